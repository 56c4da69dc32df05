package scenarios

import (
	"strings"
	"testing"
)

const paintLine = `time_unit: min
stations: [{name: cut, time: 5}, {name: paint, time: 5, setup: {by: colour, time: 10}}]
`

func loadTable(t *testing.T, scenario, table string) (*Scenario, error) {
	t.Helper()
	folder := t.TempDir()
	write(t, folder, "jobs.csv", table)
	return Load(write(t, folder, "s.yaml", scenario+"demand: {file: jobs.csv}\n"))
}

func TestLikelyTyposGetAWarning(t *testing.T) {
	const big = "models: [{name: big, times: [20, 20]}]\n"
	for _, c := range []struct{ scenario, typo, correct, note string }{
		{paintLine + big, "model,colour\nbig,red\nBig,red\n", "model,colour\nbig,red\n,red\n", `the model "Big" is not under models`},
		{paintLine, "colour\ndark red\nDark  Red\n", "colour\ndark red\nred\ndark red\n", `"dark red" and "Dark  Red" count as two values`},
		{"stations: [{name: a, time: 1, setup: {time: 1}}]\n", "model\nvan\nVAN\n", "model\nvan\ncar\n", `"van" and "VAN" count as two values`},
		{paintLine, "colour,cut\nred,2.000\n", "colour,cut\nred,2.000\nred,2.5\n", "read with a decimal point"},
		{paintLine, "colour,arrival,due\nred,2026-05-04 06:00,2026-05-04\n", "colour,arrival,due\nred,2026-05-04,2026-05-04 24:00\n", "the start of that day"},
	} {
		if notes := strings.Join(must(loadTable(t, c.scenario, c.typo))(t).Notes, "\n"); !strings.Contains(notes, c.note) {
			t.Errorf("no %q among the notes %q", c.note, notes)
		}
		if notes := must(loadTable(t, c.scenario, c.correct))(t).Notes; notes != nil {
			t.Errorf("%q gets the notes %q", c.correct, notes)
		}
	}
	for text, note := range map[string]string{
		paintLine + "demand: {jobs: [{colour: red}, {colour: Red}]}":                                 "count as two values",
		"stations: [{name: a, time: 1}, {name: b, time: 1, conveyor: {travel: 50}}]\n" + oneJob:      `the conveyor of "b" has no effect`,
		twoStations + oneJob + "invest: {place_price: 30.000, value: 1, runs_per_year: 1, years: 1}": "s.yaml:3: invest.place_price: 30.000 is read with a decimal point, as 30",
	} {
		if notes := strings.Join(parsed(t, text).Notes, "\n"); !strings.Contains(notes, note) {
			t.Errorf("no %q among the notes %q", note, notes)
		}
	}
}

func TestWhatCouldBeMisreadIsRefused(t *testing.T) {
	for table, want := range map[string]string{
		"colour;quantity\nred;2.000\n":          "demand.decimal",
		"colour,arrival,due\nred,22:00,02:00\n": "next day",
	} {
		_, err := loadTable(t, paintLine, table)
		refused(t, err, "jobs.csv:2", want)
	}
	const returns = "value: 1, runs_per_year: 1, years: 1"
	for text, want := range map[string]string{
		oneJob + "invest: {place_price: 30,000, " + returns + "}":                                                                   "cuts 30,000 in two",
		"demand: {jobs: [{id: x, size: 1,5}]}":                                                                                      "cuts 1,5 in two",
		oneJob + "objective:\n  makespan: 0,5":                                                                                      "has a comma",
		oneJob + "invest: {place_price: 1, budget: 7%, " + returns + "}":                                                            "0.07 for 7%",
		oneJob + "invest: {place_price: 1, budget: 0, " + returns + "}":                                                             "0 buys nothing",
		oneJob + "invest: {handling: 3, offers: [{name: o, price: 1, buffers: [{name: p, after: a, places: 1}]}], " + returns + "}": "invest.handling: an offer says itself",
	} {
		_, err := Parse("s.yaml", []byte(twoStations+text))
		refused(t, err, want)
	}
}
