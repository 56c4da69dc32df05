package scenarios

import (
	"archive/zip"
	"fmt"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/input"
)

func TestLimits(t *testing.T) {
	list := func(item string, count int) string { return "[" + strings.Repeat(item+",", count) + "]" }
	for want, text := range map[string]string{
		"1001 stations":          "stations: " + list("{}", 1001),
		"1001 buffers":           twoStations + "buffers: " + list("{places: 1000}", 1001),
		"10001 models":           twoStations + "models: " + list("{}", 10001),
		"201 offers":             twoStations + "invest: {offers: " + list("{}", 201) + "}",
		"2000 buffers in all":    twoStations + "invest: {offers: [{buffers: " + list("{}", 2001) + "}]}",
		"1001 gates":             twoStations + "invest: {gates: " + list("a", 1001) + "}",
		"10000 gates in all":     twoStations + "buffers: [{after: " + list("a", 10001) + "}]",
		"limit of 100 entries":   twoStations + "shifts: {week: " + list("{}", 101) + "}",
		"up to 1000 stations":    "1 1001\n1\n",
		":2: the line is longer": "1 1\n" + strings.Repeat("1 ", 2<<20+1),
		"limit of 6000000 setup": "2500\n1\n" + strings.Repeat("1\n", 2502),
		"5001 places":            twoStations + "buffers: [{places: " + list("1", 5001) + "}]",
		"1001 values":            "stations: [{setup: {values: " + list("v", 1001) + "}}]",
		"limit of 5000000 jobs":  twoStations + fmt.Sprintf("demand: {file: %q}", write(t, t.TempDir(), "j.csv", "quantity\n"+strings.Repeat("1000000\n", 6))),
	} {
		_, err := Parse("s.yaml", []byte(text))
		refused(t, err, want)
	}
	large := write(t, t.TempDir(), "large.yaml", "")
	if err := os.Truncate(large, input.MaxFileSize+1); err != nil {
		t.Fatal(err)
	}
	_, err := Load(large)
	refused(t, err, "limit of 32 MB")
	_, _, err = parsed(t, twoStations+"demand: {generate: {count: 5000001}}").Draw(1)
	refused(t, err, "s.yaml:2: demand.generate.count", "dynamic mode")
}

// repacked returns a workbook of two jobs with one part edited.
func repacked(t testing.TB, name string, edit func(string) string) string {
	t.Helper()
	data := workbook(t, []any{"weld", "colour"}, []any{1, "r"}, []any{2, "r"})
	var out strings.Builder
	w, text := zip.NewWriter(&out), ""
	for _, part := range must(zip.NewReader(strings.NewReader(data), int64(len(data))))(t).File {
		if part.Name == name {
			text = string(must(io.ReadAll(must(part.Open())(t)))(t))
		} else {
			must(0, w.Copy(part))(t)
		}
	}
	must(io.WriteString(must(w.Create(name))(t), edit(text)))(t)
	must(0, w.Close())(t)
	return out.String()
}

func TestTableLimits(t *testing.T) {
	const sheet, short = "xl/worksheets/sheet2.xml", "weld,colour\n"
	before := func(mark, text string) func(string) string {
		return func(part string) string { return strings.Replace(part, mark, text+mark, 1) }
	}
	var bomb strings.Builder
	w := zip.NewWriter(&bomb)
	must(w.CreateRaw(&zip.FileHeader{Name: sheet, Method: zip.Deflate, UncompressedSize64: 1 << 40}))(t)
	must(0, w.Close())(t)
	for want, data := range map[string]string{
		":2: the row is longer than the limit of 1 MB": short + "1,\"" + strings.Repeat("r\n", 1<<20),
		":1: the row is longer than the limit of 1 MB": strings.Repeat("r", 2<<20),
		"whole number up to 1000000":                   "weld,colour,quantity\n1,r,1000001\n",
		"unpacks to more than the limit of 256 MB":     bomb.String(),
		"a row or a text longer":                       repacked(t, sheet, before("</row>", strings.Repeat("<c><v>"+strings.Repeat("1", 200)+"</v></c>", 6_000))),
		"nested deeper":                                repacked(t, sheet, before("</row>", strings.Repeat("<c>", 100))),
		"styles and names":                             repacked(t, "xl/styles.xml", before("</cellXfs>", strings.Repeat("<xf/>", 1_000_000))),
	} {
		_, _, err := asPipe(t, "", data)
		refused(t, err, "jobs:", want)
	}
}

func TestDamagedSheetDropsNoRows(t *testing.T) {
	for name, edit := range map[string]func(string) string{
		"xl/worksheets/sheet2.xml": func(part string) string { return part[:strings.LastIndex(part, "<row")] },
		"xl/sharedStrings.xml":     func(string) string { return "" },
	} {
		_, _, err := asPipe(t, "", repacked(t, name, edit))
		refused(t, err, "damaged", name)
	}
}

func TestUnneededPartsAreNotRead(t *testing.T) {
	jobs, _, err := asPipe(t, "", repacked(t, "xl/calcChain.xml", func(string) string { return "<calcChain><c" }))
	equal(t, len(must(jobs, err)(t)), 2)
}
