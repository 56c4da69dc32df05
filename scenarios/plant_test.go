package scenarios

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

func noted(t *testing.T, notes []string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if all := strings.Join(notes, "\n"); !strings.Contains(all, part) {
			t.Errorf("no %q among the notes %q", part, all)
		}
	}
}

func TestPlantKeysAreRead(t *testing.T) {
	s := must(Load("testdata/plant-keys.yaml"))(t)
	p := s.Problem
	want := line.Line{
		Stations: []line.Station{
			{Name: "weld", Failures: line.Failures{
				Between: line.Distribution{Shape: line.Exponential, Mean: 12}, Repair: line.Distribution{Shape: line.Uniform, Min: 2, Max: 6}, ByClock: true,
			}},
			{
				Name: "coat", Machines: 3, Setup: line.Setup{By: "colour", Time: line.Unit / 2, Cost: 9, Purge: line.Purge{Every: 5, Time: line.Unit / 4, Cost: 2}},
				Rework: line.Rework{Share: 0.1, Scrap: 0.01, Time: line.Distribution{Shape: line.Fixed, Mean: 60}, Bays: 2, BackTo: "weld"},
			},
			{Name: "fit", Spacing: []line.Spacing{{By: "roof", Value: "yes", AtMost: 1, In: 3, Weight: 2.5}, {By: "colour", AtMost: 2, In: 3, Weight: 1}}},
		},
		Buffers: []line.Buffer{{Name: "bank", After: []string{"weld"}, Lanes: []int{2, 3}, Inline: true, Handling: line.Unit / 10}},
	}
	if !reflect.DeepEqual(p.Line, want) {
		t.Errorf("got\n%+v\nwant\n%+v", p.Line, want)
	}
	equal(t, p.Objective, line.Objective{Violations: 2, Displacement: 0.5})
	equal(t, fmt.Sprint(p.Demand.Pallets, p.Demand.Until, s.Notes), "7 480 []")
	equal(t, each(p.Demand.Built, id)+", "+each(p.Demand.Jobs, func(j line.Job) string { return j.ID + j.Value("roof") }), "A, B Cno Dyes")
}

func TestPlantChangesAreWritten(t *testing.T) {
	for name, change := range map[string]func(*line.Problem){
		"nothing":    func(*line.Problem) {},
		"free purge": func(p *line.Problem) { p.Line.Stations[1].Setup.Purge.Time = 0 },
		"scrap only": func(p *line.Problem) { p.Line.Stations[1].Rework = line.Rework{Scrap: 0.5} },
		"no share":   func(p *line.Problem) { p.Line.Stations[1].Rework.Share = 0 },
		"weight 0":   func(p *line.Problem) { p.Line.Stations[2].Spacing[0].Weight = 0 },
		"until":      func(p *line.Problem) { p.Demand.Until = 5 },
		"no end":     func(p *line.Problem) { p.Demand.Until = 0 },
		"none built": func(p *line.Problem) { p.Demand.Built = nil },
		"other built": func(p *line.Problem) {
			p.Demand.Built, p.Demand.Jobs = append(p.Demand.Built, p.Demand.Jobs[2]), p.Demand.Jobs[:2]
		},
	} {
		for _, file := range []string{"copy.yaml", "copy.json"} {
			s := must(Load("testdata/plant-keys.yaml"))(t)
			change(&s.Problem)
			if got := roundTrip(t, s, file).Problem; !reflect.DeepEqual(got, s.Problem) {
				t.Errorf("%s in %s: got\n%+v\nwant\n%+v", name, file, got, s.Problem)
			}
		}
	}
}

func TestPurgeTakesWhatItLacksFromTheSetup(t *testing.T) {
	for setup, want := range map[string]line.Purge{
		"time: 2, cost: 3, purge: {every: 4}":                         {Every: 4, Time: 2 * line.Unit, Cost: 3},
		"time: 2, cost: 3, purge: {every: 4, time: 0}":                {Every: 4, Cost: 3},
		"values: x, time: [[1]], cost: 3, purge: {every: 1, time: 0}": {Every: 1, Cost: 3},
	} {
		s := parsed(t, "stations: [{name: a, time: 1, setup: {by: id, "+setup+"}}]\n"+oneJob)
		equal(t, s.Problem.Line.Stations[0].Setup.Purge, want)
		equal(t, roundTrip(t, s, "s.json").Problem.Line.Stations[0].Setup.Purge, want)
	}
}

func TestDurationsStandForAnyTime(t *testing.T) {
	const text = `time_unit: min
stations:
  - {name: a, time: T, conveyor: {capacity: 1, travel: T}, setup: {by: id, values: x, time: [[T]]}}
  - name: b
    failures: {between: {dist: triangular, min: T, mode: T, max: T}, repair: {dist: empirical, values: [T]}}
    rework: {share: 0.1, time: {dist: gamma, mean: T, cv: 1}}
models: [{name: m, times: [T, T]}]
buffers: [{name: p, after: a, places: 1, handling: T}]
policies: {hold: {duration: T}}
invest: {value: 1, runs_per_year: 1, years: 1, offers: [{name: o, price: 1, buffers: [{name: q, after: entry, places: 1, handling: T}]}]}
demand: {launch_interval: T, until: T, durations: "m:ss", jobs: [{id: x, model: m, arrival: T, due: T}]}`
	all := func(s *Scenario) []any { return []any{s.Problem, s.Policies, s.Invest} }
	want := all(parsed(t, strings.ReplaceAll(text, "T", "1.5")))
	for _, duration := range []string{"90s", "1min 30s", "1.5 minutes", `"1:30"`, "0:01:30", "PT1M30S"} {
		s := parsed(t, strings.ReplaceAll(text, "T", duration))
		if !reflect.DeepEqual(all(s), want) || !reflect.DeepEqual(all(roundTrip(t, s, "s.json")), want) {
			t.Errorf("%s is not 1.5 everywhere:\n%+v", duration, all(s))
		}
	}
}

func TestBadPlants(t *testing.T) {
	station := func(keys string) string {
		return "time_unit: s\nstations: [{name: a, time: 1, " + keys + "}, {name: b, time: 1}]\n" + oneJob
	}
	buffer := func(keys string) string { return twoStations + "buffers: [{name: p, " + keys + "}]\n" + oneJob }
	demand := func(keys string) string { return twoStations + "demand: {" + keys + "}" }
	const roof = "stations: [{name: a, time: 1, spacing: [{by: roof, at_most: 1, in: 2}]}]\n"
	const narrow = twoStations + "buffers: [{name: p, after: a, places: [1], inline: true}]\n"
	for _, c := range [][2]string{
		{station("machines: 0"), "machines: 0 is not possible here; write a whole number from 1 to 1000"},
		{station("machines: 2, setup: {by: id, time: 1, starts: early}"), "setup.starts: with 2 machines"},
		{station("setup: {by: id, time: 1, purge: {}}"), "purge.every: is missing"},
		{station("setup: {by: id, time: 1, purge: 10}"), "keys are expected"},
		{station("setup: {by: id, values: x, time: [[1]], purge: {every: 2}}"), "purge.time: is missing; the setup's times are a matrix"},
		{station("setup: {by: id, values: x, cost: [[1]], purge: {every: 2}}"), "purge.cost: is missing"},
		{station("rework: {time: 5}"), "rework.share: is missing"},
		{station("rework: {share: 12}"), "0.12 for 12%"},
		{station("rework: {share: 0.6, scrap: 0.5}"), "sum to more than 1"},
		{station("rework: {share: 1, back_to: a}"), "for ever"},
		{station("rework: {share: 0.1, back_to: b}"), "downstream"},
		{station("rework: {share: 0.1, bays: 0}"), "rework.bays: 0"},
		{station("spacing: [{by: id, at_most: 3, in: 3}]"), "can never be broken"},
		{station("spacing: [{by: id, at_most: 3}]"), "in: is missing"},
		{station("spacing: [{by: id, value: '', at_most: 1, in: 2}]"), "an empty value"},
		{station("spacing: [{by: size, at_most: 1, in: 2}]"), "meaning of its own"},
		{station("spacing: [" + strings.Repeat("{by: id, at_most: 1, in: 2},", 201) + "]"), "limit of 200 for"},
		{station("spacing: [" + strings.Repeat("{},", 2001) + "]"), "limit of 2000 spacing rules"},
		{roof + oneJob, `spacing[0].by: no job has the attribute "roof"`},
		{roof + "demand: {generate: {count: 1}}", `spacing[0].by: no job has the attribute "roof"`},
		{station("failures: {availability: 98, repair: 1}"), "0.98 for 98%"},
		{station("failures: {availability: 0, repair: 1}"), "no share of up time"},
		{station("failures: {availability: 0.9}"), "repair: is missing"},
		{station("failures: {availability: 0.9, repair: 0}"), "take no time"},
		{station("failures: {availability: 0.9, repair: 1, between: 9}"), "keep one"},
		{station("failures: {availability: 0.99999999999999, repair: 1}"), "cannot count"},
		{station("failures: {by: clock}"), "need both"},
		{station("variability: {dist: gamma, mean: 5s, cv: 1}"), "without a unit"},
		{station("conveyor: {travel: 2 weeks}"), "is not a time"},
		{"stations: [{name: a, time: 90s}]\n" + oneJob, "set time_unit"},
		{buffer("after: a, lanes: [2, 0]"), "lanes[1]: 0"},
		{buffer("after: a, lanes: []"), "[6, 6, 6]"},
		{buffer("after: a, lanes: 5"), "[6, 6, 6]"},
		{buffer("after: a, lanes: [1], places: 1"), "both places and lanes"},
		{buffer("after: [entry, a], lanes: [1]"), "one gate"},
		{buffer("after: [entry, a], places: 1, inline: true"), "one gate"},
		{narrow + "demand: {jobs: [{size: 2}]}", "fits no place"},
		{narrow + "demand: {generate: {count: 1, sizes: {1: 999, 2: 1}}}", "generate.sizes: a generated job of size 2"},
		{demand("already_built: 2, jobs: [{id: x}]"), "already_built: 2 jobs already built leave none of the 1"},
		{demand("already_built: 3, generate: {count: 3}"), "leave none of the 3"},
		{demand("pallets: 0, jobs: [{id: x}]"), "pallets: 0"},
		{demand("until: 0, jobs: [{id: x}]"), "as it begins"},
		{"time_unit: h\n" + demand("until: 2026-03-02 10:00, jobs: [{id: x}]"), "set start"},
		{"time_unit: h\n" + demand("until: 2026-03-02 10:00, jobs: [{arrival: 2026-03-03}]"), "write a later end"},
		{demand("interarrival: 1, generate: {count: 3}"), "move it under generate"},

		{station("capacity: 40"), "machines: N"},
		{buffer("after: a, places: 1, capacity: 40"), "places: N"},
		{station("Takt: 60"), "launch_interval"},
		{station("mtbf: 60"), "between"},
		{station("failures: {mttr: 60}"), "failures.repair"},
		{station("oven: 40"), "machines: 40"},
		{station("operators: 2"), "not modelled"},
		{station("rework: {share: 0.1, capacity: 2}"), "bays: N"},
		{station("mashines: 2"), `did you mean "machines"?`},
		{station("type: 2"), "the choices are name, time,"},
	} {
		t.Run(c[1], func(t *testing.T) {
			_, err := Parse("s.yaml", []byte(c[0]))
			refused(t, err, "s.yaml:", c[1])
			equal(t, strings.Count(err.Error(), "\n"), 0)
		})
	}
}

func TestPlantNotes(t *testing.T) {
	rule := func(value string) string {
		return "stations: [{name: a, time: 1, spacing: [{by: roof, value: " + value + ", at_most: 1, in: 2}]}]\n"
	}
	for text, note := range map[string]string{
		rule("1.0") + "demand: {jobs: [{roof: 0}, {roof: 1}]}":                                                                                           `did you mean "1"?`,
		rule("true") + "demand: {generate: {count: 1, attributes: {roof: {yes: 1}}}}":                                                                    `did you mean "yes"?`,
		rule("open") + "demand: {jobs: [{roof: steel}, {roof: glass}]}":                                                                                  "counts nothing; the choices are steel, glass",
		rule("1") + "demand: {jobs: [{roof: 1}, {roof: 1.0}]}":                                                                                           "two values in spacing rules",
		"stations: [{name: a, time: 1, setup: {purge: {every: 2}}}]\n" + oneJob:                                                                          "the purge has no effect",
		"stations: [{name: a, time: 1, conveyor: {travel: 1}}, {name: b, time: 1}]\nbuffers: [{name: p, after: a, lanes: [1], inline: true}]\n" + oneJob: `the conveyor of "a" is not used`,
	} {
		noted(t, parsed(t, text).Notes, note)
	}
	noted(t, must(loadTable(t, rule("yes"), "roof\nYes\nNo\n"))(t).Notes, `did you mean "Yes"?`)
	for _, table := range []string{"id,roof\nA,\nB,1\n", `{"id": "A"}` + "\n" + `{"id": "B", "roof": 1}`} {
		s := must(loadTable(t, rule("1"), table))(t)
		equal(t, fmt.Sprint(each(s.Problem.Demand.Jobs, func(j line.Job) string { return j.ID + j.Value("roof") }), s.Notes), "A B1[]")
	}
	_, err := loadTable(t, rule("1"), "id,rof\nA,1\n")
	refused(t, err, `no column is headed "roof"`)
}

func TestANarrowedNormalGetsAWarning(t *testing.T) {
	normal := func(cv string) *Scenario {
		return parsed(t, "stations: [{name: a, time: 1, variability: {dist: normal, cv: "+cv+"}}]\n"+oneJob)
	}
	noted(t, normal("1").Notes, "s.yaml:1: stations[0].variability", "0.62 and not 1", "gamma")
	mild := normal("0.4")
	equal(t, len(mild.Notes), 0)
	wide := must(mild.Scaled(VariabilityKnob, 2.5))(t)
	noted(t, wide.asRead.SpreadWarnings(&wide.Problem.Line), "0.62 and not 1")
}

func TestCarPlantExample(t *testing.T) {
	s := must(Load("example:car-plant"))(t)
	p, source, err := s.Draw(1)
	must(0, err)(t)
	p.Demand.Jobs = must(Collect(source))(t)
	must(0, p.Validate())(t)
	equal(t, fmt.Sprint(len(p.Demand.Built), len(p.Demand.Jobs), s.Jobs(), s.Notes), "10 720 720 []")
}

func TestAStartGivesGeneratedJobsAClock(t *testing.T) {
	s := parsed(t, "time_unit: min\nstart: 2026-05-04 06:00\nstations: [{name: a, time: 1}]\ndemand: {generate: {count: 3}}")
	if s.Clock == nil {
		t.Fatal("there is no clock")
	}
	at, _ := s.Clock.At(90 * line.Unit)
	equal(t, at.Format("2006-01-02 15:04"), "2026-05-04 07:30")
}
