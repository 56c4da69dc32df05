package scenarios

import (
	"archive/zip"
	"compress/gzip"
	"fmt"
	"html"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

// zipOf takes names and contents in turn.
func zipOf(t testing.TB, parts ...string) string {
	var out strings.Builder
	w := zip.NewWriter(&out)
	for k := 0; k < len(parts); k += 2 {
		must(io.WriteString(must(w.Create(parts[k]))(t), parts[k+1]))(t)
	}
	must(0, w.Close())(t)
	return out.String()
}

func gzipOf(t testing.TB, text string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	must(io.WriteString(w, text))(t)
	must(0, w.Close())(t)
	return out.String()
}

func textCells(texts ...string) (cells string) {
	for _, text := range texts {
		cells += `<c t="inlineStr"><is><t>` + text + `</t></is></c>`
	}
	return cells
}

// xlsxOf has rows under the header id, weld, colour, arrival. Style 1 has the format code.
func xlsxOf(t testing.TB, code, rows, after string) string {
	return zipOf(t, "xl/workbook.xml", `<workbook><sheets><sheet name="S" r:id="a"/></sheets><calcPr fullCalcOnLoad="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="x/worksheet" Target="s.xml"/></Relationships>`,
		"xl/styles.xml", `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="`+html.EscapeString(code)+`"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`,
		"xl/s.xml", "<worksheet><sheetData><row>"+textCells("id", "weld", "colour", "arrival")+"</row>"+rows+"</sheetData>"+after+"</worksheet>")
}

func weldRow(id, cell string) string {
	return "<row>" + textCells(id) + cell + textCells("red") + "</row>"
}

const (
	odsCells = `<table-cell value-type="float" value="2"/><table-cell><p>red</p></table-cell>`
	htmlHead = "<table><tr><th>id<th>weld<th>colour"
	xml2003  = `<?xml version="1.0"?><Workbook><Worksheet ss:Name="S"><Table><Row><Cell><Data>weld</Data></Cell><Cell ss:Index="3"><Data>colour</Data></Cell></Row>` +
		`<Row><Cell ss:MergeAcross="1"><Data ss:Type="DateTime">1899-12-31T00:02:30.000</Data></Cell><Cell><Data ss:Type="String">red</Data></Cell></Row></Table></Worksheet></Workbook>`
)

func odsOf(t testing.TB, rows string) string {
	return zipOf(t, "content.xml", `<document-content><body><table name="S"><table-row><table-cell><p>weld</p></table-cell><table-cell><p>colour</p></table-cell></table-row>`+rows+`</table></body></document-content>`)
}

func idAndWeld(j line.Job) string { return j.ID + "=" + j.Times[0].String() }

func TestNumberFormatsTellTheType(t *testing.T) {
	const seconds150 = "0.001736111111111111"
	for _, c := range [][3]string{
		{"[s]", seconds150, "2.5"}, {"[mm]", seconds150, "2.5"}, {"[h]:mm:ss", seconds150, "2.5"}, {"mm:ss.0", seconds150, "2.5"}, {`[ss] "sec"`, seconds150, "2.5"},
		{"# ?/?", "2.5", "2.5"}, {`0.0 "days of May"`, "2.5", "2.5"}, {"#,##0", "1200.5", "1200.5"}, {"00-000", "1001", "1001"}, {"0.00E+00", "2.5", "2.5"},
		{`0 "s"`, "150", "2.5"}, {"[Red]0.0;;", "2.5", "2.5"}, {"[h]:mm", "1.5", "2160"},
	} {
		jobs, _, err := asPipe(t, "", xlsxOf(t, c[0], weldRow("A", `<c s="1"><v>`+c[1]+`</v></c>`), ""))
		equal(t, c[0]+" "+each(must(jobs, err)(t), idAndWeld), c[0]+" A="+c[2])
	}
	for code, want := range map[string]string{"00-000": "01-001", "000000": "001001", `"2026-"0`: "2026-1001", "#,##0": "1001", "General": "1001"} {
		jobs, _, err := asPipe(t, "", xlsxOf(t, code, `<row><c s="1"><v>1001</v></c><c><v>1</v></c>`+textCells("red")+"</row>", ""))
		equal(t, each(must(jobs, err)(t), id), want)
	}
	const dated = `<row><c/><c><v>1</v></c><c><v>7</v></c><c s="1"><v>%v</v></c></row>`
	for _, code := range []string{"[$-407]d. mmmm yyyy", "dddd", "h:mm", `yyyy"年"m"月"`} {
		jobs, _, err := asPipe(t, "", xlsxOf(t, code, fmt.Sprintf(dated+dated, 46156.25, 46157), ""))
		equal(t, each(must(jobs, err)(t), arrival), "0 1080")
	}
}

func TestWorkbooksAndContainers(t *testing.T) {
	const two = "<c><v>2.5</v></c>"
	for _, c := range []struct{ name, data, want, note string }{
		{"merged", xlsxOf(t, "", weldRow("A", two)+weldRow("B", "<c/>"), `<mergeCells><mergeCell ref="B2:B3"/></mergeCells>`), "A=2.5 B=2.5", "merged cells"},
		{"hidden row", xlsxOf(t, "", weldRow("A", two)+strings.Replace(weldRow("B", two), "<row", `<row hidden="1"`, 1), ""), "A=2.5 B=2.5", "1 hidden row (row 3)"},
		{"totals in a format", xlsxOf(t, `"ca. "0`, weldRow("A", `<c s="1"><v>2</v></c>`)+weldRow("B", `<c s="1"><v>3</v></c>`)+`<row><c/><c s="1"><v>5</v></c></row>`, ""), "A=2 B=3", "total"},
		{"ods repeats", odsOf(t, `<table-row number-rows-repeated="2">`+odsCells+`</table-row><table-row number-rows-repeated="99999999"><table-cell number-columns-repeated="16384"/></table-row>`), "1=2 2=2", ""},
		{"gzip", gzipOf(t, "id,weld,colour\nA,2,red\n"), "A=2", ""},
		{"gzip of a workbook", gzipOf(t, xlsxOf(t, "", weldRow("A", two), "")), "A=2.5", ""},
		{"html", "\ufeff\n" + htmlHead + `<tr><td>R&amp;D<td rowspan=2 x:num="2.25">2,3<td>red<tr><td>&nbsp;B<td>red</table>`, "R&D=2.25 B=2.25", "merged cells"},
		{"html in a code page", `<meta charset="windows-1250">` + htmlHead + "<tr><td>\xe8<td>2<td>red</table>", "č=2", ""},
		{"web archive", "MIME-Version: 1.0\nContent-Type: multipart/related; boundary=b\n\n--b\nContent-Type: text/html\n\n" + htmlHead + "<tr><td>A<td>2<td>red</table>\n--b--\n", "A=2", ""},
		{"xml of 2003", xml2003, "1=2.5", ""},
	} {
		for how, read := range allWays {
			t.Run(c.name+" as "+how, func(t *testing.T) {
				jobs, notes, err := read(t, "", c.data)
				equal(t, each(must(jobs, err)(t), idAndWeld), c.want)
				equal(t, strings.Contains(fmt.Sprint(notes), c.note), true)
			})
		}
	}
	jobs, _, err := asFile(t, "", xlsxOf(t, "", weldRow("A", textCells("1.200"))+weldRow("B", textCells("2,5"))+weldRow("C", "<c><v>1.234</v></c>"), ""))
	equal(t, each(must(jobs, err)(t), idAndWeld), "A=1200 B=2.5 C=1.234")
}

// The files hold one workbook as LibreOffice saves it, with a hidden sheet of old orders first.
func TestFilesOfLibreOffice(t *testing.T) {
	s := lineOnly(t, tableLine)
	const hiddenRow = "D@120[1560 4] "
	const want = "02-007@0[1.5 3] WO-0012@20[1.25 3] C@60[3.5 7] " + hiddenRow + "E@180[0.75 1234.567] F@1080[2.5 2]"
	for kind, want := range map[string]string{"xlsx": want, "ods": want, "html": strings.Replace(want, hiddenRow, "", 1)} {
		st := must(s.OpenStream("testdata/libreoffice/orders."+kind, func(string) {}))(t)
		equal(t, each(must(Collect(st))(t), func(j line.Job) string { return fmt.Sprintf("%s@%v%v", j.ID, j.Arrival, j.Times) }), want)
		must(0, st.Close())(t)
	}
	for _, kind := range []string{"xlsx", "ods"} {
		_, _, err := asFile(t, "sheet: Errors", string(must(os.ReadFile("testdata/libreoffice/orders."+kind))(t)))
		refused(t, err, `:2: column "colour": "#N/A"`, `:3: column "weld": "#DIV/0!"`)
	}
}

func TestUnreadFilesGetTheirCause(t *testing.T) {
	packed := gzipOf(t, "weld,colour\n1,red\n")
	for _, c := range [][2]string{
		{`"=5/2" is a formula without a stored value`, xlsxOf(t, "", weldRow("A", "<c><f>5/2</f><v></v></c>"), "")},
		{"without a stored value", xlsxOf(t, "", weldRow("A", "<c><f>5/2</f><v>0</v></c>"), "")},
		{"formatted as a date", xlsxOf(t, "d-mmm", weldRow("A", `<c s="1"><v>2.5</v></c>`), "")},
		{"old .xls", string(must(os.ReadFile("testdata/libreoffice/orders.xls"))(t))},
		{"encrypted", "\xd0\xcf\x11\xe0" + strings.Join(strings.Split("EncryptedPackage", ""), "\x00")},
		{"encrypted", zipOf(t, "content.xml", "?", "META-INF/manifest.xml", "<encryption-data/>")},
		{".xlsb", zipOf(t, "xl/workbook.bin", "")},
		{`zip archive of "a.csv"`, zipOf(t, "a.csv", "weld\n1\n")},
		{"PDF", "%PDF-1.7\n"},
		{"no spreadsheet", `<?xml version="1.0"?><orders/>`},
		{"cut short", htmlHead + "<tr><td>A<td>2<td>red"},
		{"cut short", packed[:len(packed)-4]},
		{"gzip twice", gzipOf(t, packed)},
		{"limit of 256 MB", strings.Repeat(gzipOf(t, strings.Repeat("\n", 1<<20)), 257)},
		{"1048576 rows", odsOf(t, `<table-row number-rows-repeated="999999999999">`+odsCells+"</table-row>")},
		{"16384 columns", odsOf(t, `<table-row><table-cell number-columns-repeated="99999"><p>x</p></table-cell></table-row>`)},
		{"50000000 cells", odsOf(t, `<table-row number-rows-repeated="9999"><table-cell number-columns-repeated="9999"><p>x</p></table-cell></table-row>`)},
		{"nested deeper", strings.Repeat("<table>", 100)},
	} {
		_, _, err := asFile(t, "", c[1])
		refused(t, err, c[0])
	}
}

func FuzzNumberFormat(f *testing.F) {
	f.Add(`[$-407][<1]d. mmmm "x" [h]:mm;00-0#\s`)
	fuzzTable(f, func(t testing.TB, code string) string {
		return xlsxOf(t, code, "<row>"+strings.Repeat(`<c s="1"><v>12</v></c>`, 4)+"</row>", "")
	})
}

func FuzzOpenDocument(f *testing.F) {
	f.Add(`<table-row number-rows-repeated="2"><table-cell number-rows-spanned="2" value-type="time" time-value="PT1M"/><table-cell><p>r<s c="2"/>d</p></table-cell></table-row>`)
	fuzzTable(f, odsOf)
}

func FuzzContainer(f *testing.F) {
	f.Add(htmlHead + `<tr><td colspan=2 rowspan=2 sdval="1" sdnum="1;1;0">1<td>r</table>`)
	f.Add(xml2003)
	f.Add(gzipOf(f, "weld,colour\n1,r\n"))
	fuzzTable(f, func(_ testing.TB, data string) string { return data })
}
