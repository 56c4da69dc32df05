package scenarios

import (
	"errors"
	"io"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/internal/document"
)

// accepted fails unless there is no error, or bad input that names a file and a mend.
func accepted(t *testing.T, err error, name string) bool {
	t.Helper()
	if bad := new(input.Error); err != nil && (!errors.As(err, &bad) || !strings.HasPrefix(err.Error(), name+":") || !strings.Contains(err.Error(), "; ")) {
		t.Fatalf("a poor refusal: %v", err)
	}
	return err == nil
}

func fuzzParse(t *testing.T, text string) {
	// A scenario that names a table would read this machine's files.
	if decoded := string(input.Decode([]byte(text))); strings.Contains(strings.NewReplacer("_", "", "-", "", " ", "").Replace(strings.ToLower(decoded)), "file") || strings.Contains(decoded, `\`) {
		return
	}
	s, err := Parse("s", []byte(text))
	if !accepted(t, err, "s") {
		return
	}
	must(0, s.Validate())(t)
	for _, name := range []string{"s.yaml", "s.json"} {
		data := must(s.Marshal(name))(t)
		if again, err := Parse(name, data); err != nil || !reflect.DeepEqual([]any{s.Problem, s.Invest, s.Policies.Changed()}, []any{again.Problem, again.Invest, again.Policies.Changed()}) {
			t.Errorf("the problem comes back changed (%v) from:\n%s", err, data)
		}
	}
}

func FuzzScenario(f *testing.F) {
	for _, name := range keyFixtures {
		f.Add(string(must(os.ReadFile(name))(f)))
	}
	f.Add(twoStations + "time_unit: h\n" + dayShift + "demand: {jobs: [{arrival: 2026-03-02 07:00, due: 4.3.2026}]}")
	f.Add(twoStations + oneJob + "invest: {value: 1, runs_per_year: 1, years: 1, offers: [{name: o, price: 1, buffers: [{name: p, after: a, places: 1}]}]}")
	f.Add("stations: [{name: 1e3, time: !!float 1, setup: {by: '<<', values: [true, ~x, 0x1], cost: 1e1}}]\ndemand: {jobs: [{id: -0, '<<': 0x1, size: +1, due: ~}]}")
	f.Add(typedScenario)
	f.Fuzz(fuzzParse)
}

func FuzzBenchmark(f *testing.F) {
	for _, text := range layouts {
		f.Add(text)
	}
	f.Add(carSequencing)
	f.Add(parallelShop)
	f.Add(orLibrary)
	f.Fuzz(fuzzParse)
}

func FuzzPlan(f *testing.F) {
	p := &must(Load("testdata/version-1.json"))(f).Problem
	f.Add(must(os.ReadFile("testdata/version-1.plan.json"))(f))
	f.Fuzz(func(t *testing.T, data []byte) {
		if file, err := document.ParsePlan("p", data, p); accepted(t, err, "p") {
			must(0, p.ValidatePlan(file.Plan))(t)
		}
	})
}

func fuzzTable(f *testing.F, table func(testing.TB, string) string) {
	s := lineOnly(f, tableLine+dayShift)
	check := s.Problem.Line.JobCheck()
	f.Fuzz(func(t *testing.T, data string) {
		st, err := s.ReadStream("jobs", strings.NewReader(table(t, data)), func(string) {})
		if !accepted(t, err, "jobs") {
			return
		}
		defer func() { _ = st.Close() }()
		for range 100 {
			job, err := st.Next()
			if errors.Is(err, io.EOF) || !accepted(t, err, "jobs") {
				return
			}
			if faults := check(job); faults != nil {
				t.Fatal(faults)
			}
		}
	})
}

func FuzzTable(f *testing.F) {
	for _, text := range encodings("sep=;\nTitle\nid;arrival;due;weld;colour;quantity\nA;2.3.2026 06:00;2026-03-04;1,5;\"grün\";2\n") {
		f.Add(text)
	}
	f.Add(`{"arrival": "2026-03-02T06:00:00Z", "times": [1, "90s"], "colour": "r", "size": 2}`)
	for _, c := range exports {
		f.Add(strings.ReplaceAll(c.data, "press", "colour,weld"))
	}
	f.Add("id,colour,station,time (s)\nA,r,weld,90\n,,top coat,1\nTotal,,,91\n")
	fuzzTable(f, func(_ testing.TB, text string) string { return text })
}

// FuzzSheet works inside the archive, whose checksums would turn away every change.
func FuzzSheet(f *testing.F) {
	f.Add(`<row r="9"><c r="B9" s="1"><v>1.5</v></c><c t="s"><v>1</v></c><c t="inlineStr"><is><t>x</t></is></c></row>`)
	fuzzTable(f, func(t testing.TB, rows string) string {
		return repacked(t, "xl/worksheets/sheet2.xml", func(string) string {
			const header = `<row><c t="str"><v>due</v></c><c t="str"><v>weld</v></c><c t="str"><v>colour</v></c><c t="str"><v>arrival</v></c></row>`
			return "<worksheet><sheetData>" + header + rows + "</sheetData></worksheet>"
		})
	})
}
