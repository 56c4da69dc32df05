package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/linesim/linesim/line"
)

const tableLine = "time_unit: min\ntime_zone: Europe/Berlin\nstations: [{name: weld}, {name: top coat, time: 4, setup: {by: colour, cost: 1}}]\n"

func encodings(text string) map[string]string {
	in := func(e encoding.Encoding) string {
		encoded, _ := e.NewEncoder().String(text)
		return encoded
	}
	return map[string]string{
		"utf-8": text, "byte-order mark": "\ufeff" + text, "windows-1252": in(charmap.Windows1252),
		"utf-16le": in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)), "utf-16be": in(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"utf-16 unmarked": in(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"crlf":            strings.ReplaceAll(text, "\n", "\r\n"), "cr": strings.ReplaceAll(text, "\n", "\r"), "no last line end": strings.TrimSuffix(text, "\n"),
	}
}

func workbook(t testing.TB, rows ...[]any) string {
	t.Helper()
	book := excelize.NewFile()
	defer func() { _ = book.Close() }()
	must(book.NewSheet("Orders"))(t)
	err := book.SetCellValue("Sheet1", "A1", "Read me first")
	for k, row := range rows {
		err = errors.Join(err, book.SetSheetRow("Orders", fmt.Sprint("B", k+2), &row))
	}
	if err != nil {
		t.Fatal(err)
	}
	return must(book.WriteToBuffer())(t).String()
}

// way is one of the three by which a table comes in.
type way func(t *testing.T, settings, data string) (jobs []line.Job, notes []string, err error)

func asDemand(t *testing.T, settings, data string) ([]line.Job, []string, error) {
	folder := t.TempDir()
	write(t, folder, "jobs", data)
	s, err := Load(write(t, folder, "s.yaml", tableLine+"demand: {file: jobs, "+settings+"}"))
	if err != nil {
		return nil, nil, err
	}
	return s.Problem.Demand.Jobs, s.Notes, nil
}

func streamed(open func(t *testing.T, s *Scenario, data string, note func(string)) (*Stream, error)) way {
	return func(t *testing.T, settings, data string) (jobs []line.Job, notes []string, err error) {
		s := lineOnly(t, tableLine+"demand: {"+settings+"}")
		st, err := open(t, s, data, func(note string) { notes = append(notes, note) })
		if err != nil {
			return nil, nil, err
		}
		defer func() { _ = st.Close() }()
		jobs, err = Collect(st)
		return jobs, notes, err
	}
}

var (
	asFile = streamed(func(t *testing.T, s *Scenario, data string, note func(string)) (*Stream, error) {
		return s.OpenStream(write(t, t.TempDir(), "jobs", data), note)
	})
	asPipe = streamed(func(_ *testing.T, s *Scenario, data string, note func(string)) (*Stream, error) {
		return s.ReadStream("jobs", iotest.OneByteReader(strings.NewReader(data)), note)
	})
	fileWays = map[string]way{"demand": asDemand, "file": asFile}
	allWays  = map[string]way{"demand": asDemand, "file": asFile, "pipe": asPipe}
)

func TestVariantsGiveTheSameJobs(t *testing.T) {
	// The clocks go forward between the two arrivals.
	const first, second = "2026-03-28 23:30:00", "2026-03-29 13:15:00"
	const header, rows = "id,arrival,weld,top coat,colour\n", "007," + first + ",1.5,,grün\nB," + second + ",1200,2,red\n"
	const clean, want = header + rows, "{007  [1.5 4] 1 0 0 false map[colour:grün]} {B  [1200 2] 1 765 0 false map[colour:red]}"
	with := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	variants := map[string]string{
		"tabs":                with(",", "\t"),
		"decimal commas":      with(",", ";", ".", ",", "1200", "1.200,0"),
		"grouped":             with("1200", `"1,200"`),
		"spaced":              with("1200", "1\u00a0200"),
		"sep line":            "sep=|\n" + with(",", "|"),
		"title":               "Orders, week 13\n\nprinted on Monday,,,\n" + clean,
		"empty rows":          with("\n", "\n\n,,,,\n  \n"),
		"trailing separators": with("\n", ",,\n"),
		"headers":             " ID , Arrival,WELD,Top_Coat ,\"Colour\"\n" + rows,
		"broken header":       with("top coat", "\"top\ncoat\""),
		"repeated header":     with("\nB", "\n"+header+"B"),
		"padded and quoted":   with(",", " , ", "red", `"red"`),
		"other columns":       with("\n", ",remark\n"),
		"iso with zones":      with(first, "2026-03-28T22:30:00Z", second, "2026-03-29T13:15:00+02:00"),
		"iso short":           with(first, "2026-03-28T23:30", second, "2026/03/29 13:15 +0200"),
		"dotted":              with(first, "28.03.2026 23:30", second, "29.3.26 13.15"),
		"us":                  with(first, "3/28/2026 11:30 PM", second, "03/29/2026 1:15:00 pm"),
		"british":             with(first, "28/03/2026 23:30", second, "29-03-2026 13:15"),
		"named months":        with(first, "28-Mar-2026 23:30", second, `"March 29, 2026 1:15 PM"`),
		"excel days":          with(first, "46109.979166667", second, "46110.552083333"),
		"durations":           with("1.5", "1:30", "1200", "20:00:00"),
		"units":               with("1.5", "90s", "1200", "19h 60min"),
		"quantity":            with("colour\n", "colour,quantity\nC,"+first+",1,1,red,0\n", "grün", "grün,1", "2,red", "2,red,"),
		"mapped":              with("id,", "Ident,", "colour", "Paint Color"),
		"json lines": `{"id": "007", "arrival": "` + first + `", "weld": 1.5, "top coat": null, "colour": "gr\u00fcn"}` + "\n\n" +
			`{"ID": "B", "arrival": "` + second + `", "times": [1.2e3, "2"], "colour": "red"}`,
		"xlsx": workbook(t, []any{"Orders"}, nil, []any{"id", "arrival", "weld", "top coat", "colour"},
			[]any{"007", time.Date(2026, 3, 28, 23, 30, 0, 0, time.UTC), 90 * time.Second, nil, "grün"}, nil,
			[]any{"B", time.Date(2026, 3, 29, 13, 15, 0, 0, time.UTC), 1200, 2, "red", "a remark"}),
	}
	maps.Copy(variants, encodings(clean))
	settings := map[string]string{"excel days": "dates: excel", "mapped": "columns: {id: Ident, colour: paint color}"}
	for name, data := range variants {
		for how, read := range allWays {
			t.Run(name+" as "+how, func(t *testing.T) {
				jobs, _, err := read(t, settings[name], data)
				equal(t, each(must(jobs, err)(t), whole), want)
			})
		}
	}
}

func TestReadings(t *testing.T) {
	weld := func(j line.Job) string { return j.Times[0].String() }
	arrives := func(j line.Job) string { return j.ID + "@" + j.Arrival.String() }
	const timed = "weld,colour,id,arrival\n"
	for _, c := range []struct {
		name, settings, data string
		feature              func(line.Job) string
		want, note           string
		ways                 map[string]way
	}{
		{"a later row tells the decimal sign", "", "weld;colour\n1,234;r\n2,5;r\n", weld, "1.234 2.5", "", fileWays},
		{"a later row tells the grouping", "", "weld;colour\n1.234;r\n2,5;r\n", weld, "1234 2.5", "", fileWays},
		{"the setting tells", "decimal: point", "weld;colour\n1,234;r\n", weld, "1234", "", allWays},
		{"JSON numbers keep their point", "decimal: comma", `{"weld": 1.234, "colour": "r"}` + "\n" + `{"weld": "1.234", "colour": "r"}`, weld, "1.234 1234", "", allWays},
		{"workbook numbers keep their point", "", workbook(t, []any{"weld", "colour"}, []any{"2,5", "r"}, []any{1.234, "r"}), weld, "2.5 1.234", `sheet "Orders"`, allWays},
		{"a later row tells the date order", "", timed + "1,r,a,03/04/2026\n1,r,b,13/04/2026\n", arrives, "a@0 b@14400", "", fileWays},
		{"quantity", "", "id,weld,colour,quantity\nA,1,r,2\nB,1,r,\n", id, "A-1 A-2 B", "", allWays},
		{"escaped formula", "", "id,weld,colour\n'=A1,1,r\n", id, "=A1", "", allWays},
		{"out of order", "", timed + "1,r,a,9\n1,r,b,2\n1,r,c,2\n", arrives, "b@2 c@2 a@9", "sorted by arrival", fileWays},
		{"the hour that repeats", "", timed + "1,r,a,2026-10-25 02:40\n1,r,b,2026-10-25 02:10\n", arrives, "a@0 b@30", "end of summer time", allWays},
		{"a date that comes again", "", timed + "1,r,a,4.5.2026 6:00\n1,r,b,4.5.2026 06:10:30\n1,r,c,4.5.2026 7:00 PM\n1,r,d,4.5.2026 24:00\n", arrives, "a@0 b@10.5 c@780 d@1080", "", allWays},
		{"times of day", "", timed + "1,r,a,8:15\n1,r,b,9:00\n", arrives, "a@0 b@45", "times of day", allWays},
		{"whole day numbers", "", timed + "1,r,a,46109\n", arrives, "a@46109", "set demand.dates to excel", allWays},
		{"totals", "", "id,weld,colour\nA,1,r\nTotal,1,r\n", id, "A Total", "line 3 looks like a row of totals", allWays},
		{"a slip in a header", "", "weld,colour,arival\n1,r,5\n", arrives, "1@0", `"arival" is not read as "arrival"`, allWays},
		{"another word for the quantity", "", "id,weld,colour,Order_Qty (pcs)\nA,1,r,5\n", id, "A", `"Order_Qty (pcs)" is not read as "quantity", so each row is one job`, allWays},
		{"another word for the due date", "", "id,weld,colour,Delivery date\nA,1,r,5\n", id, "A", "name it under demand.columns.due", allWays},
		{"a stray byte", "", "id,weld,colour\nT\xfcr,1,r\nTüren,1,r\n", id, "Tür Türen", "Windows-1252", fileWays},
	} {
		for how, read := range c.ways {
			t.Run(c.name+" as "+how, func(t *testing.T) {
				jobs, notes, err := read(t, c.settings, c.data)
				equal(t, each(must(jobs, err)(t), c.feature), c.want)
				if !strings.Contains(fmt.Sprint(notes), c.note) || c.note == "" && notes != nil {
					t.Errorf("notes %q, want %q", notes, c.note)
				}
			})
		}
	}
}

func TestBadTables(t *testing.T) {
	const short, timed = "weld;colour\n", "weld,colour,arrival\n"
	for _, c := range []struct{ data, where, want, settings string }{
		{data: short + "1,234;r\n", where: ":2:", want: "set demand.decimal"},
		{data: timed + "1,r,03/04/2026\n", where: ":2:", want: "set demand.dates to day-first or month-first"},
		{data: timed + "1,r,13/04/2026\n1,r,04/14/2026\n", want: "write them one way"},
		{data: timed + "1,r,46109\n1,r,46109.5\n", where: ":3:", want: "excel or numbers"},
		{data: timed + "1,r,2026-03-29 02:30\n", where: ":2:", want: "summer time skips"},
		{data: timed + "1,r,2026-03-02 06:00\n1,r,\n", where: ":3:", want: "all one way"},
		{data: short + "1;r\n\n-1;r\n", where: ":4:", want: "is negative"},
		{data: short + ";r\n", where: ":2:", want: `no time in a column "weld"`},
		{data: short + "1;\n", where: ":2:", want: `has no "colour"`},
		{data: short + "1;r;x\n", where: ":2:", want: "3 cells under a header of 2"},
		{data: short + "1;r\n1", where: ":3:", want: "cut short"},
		{data: short + "1;\"r\n1;r\n", where: ":2:", want: "quote"},
		{data: short, want: "no jobs"},
		{data: "", want: "empty"},
		{data: "weld;color\n1;r\n", where: ":1:", want: "demand.columns.colour"},
		{data: ";stations\n", where: ":1:", want: `(the choices are stations)`},
		{data: "weld;colour;Weld\n1;r;1\n", where: ":1:", want: "two columns"},
		{data: "id,weld,colour\nA,1,r\nA,1,r\n", where: ":3:", want: `already has the id "A"`},
		{data: "weld,colour,quantity\n1,r,1.5\n", where: ":2:", want: "no quantity"},
		{data: `{"weld": 1, "colour": "r"}` + "\n{\"weld\": 1", where: ":2:", want: "not one JSON object"},
		{data: `{"weld": 1, "colour": "r", "weld": 2}`, where: ":1:", want: `two columns are headed "weld"`},
		{data: `{"times": [1, 1], "colour": "r", "weld": 2}`, where: ":1:", want: `two columns are headed "weld"`},
		{data: short + "2.5;r\n2,5;r\n1.234;r\n", where: ":4:", want: "set demand.decimal"},
		{data: `{"times": [1], "colour": "r"}`, where: ":1:", want: "1 numbers for 2 stations"},
		{data: `[{"weld": 1}]`, where: ":1:", want: "JSON Lines"},
		{data: "\xd0\xcf\x11\xe0", want: "old .xls"},
		{data: workbook(t)[:900], want: "damaged"},
		{data: workbook(t), want: `did you mean "Orders"?`, settings: "sheet: Order"},
	} {
		for how, read := range allWays {
			t.Run(c.want+" as "+how, func(t *testing.T) {
				_, _, err := read(t, c.settings, c.data)
				refused(t, err, "jobs"+cmp.Or(c.where, ":"), c.want)
			})
		}
	}
	for _, read := range fileWays {
		_, _, err := read(t, "", short+"x;r\n1;\n1;\"r\n")
		refused(t, err, "jobs:2:", "jobs:3:", "jobs:4:")
	}
	jobs, _, err := asPipe(t, "", timed+"1,r,9\n1,r,2\n")
	refused(t, err, "row 3 arrives before row 2")
	equal(t, len(jobs), 1)
}
