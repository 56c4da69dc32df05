package scenarios

import (
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

func TestExamplesLoad(t *testing.T) {
	for _, name := range Examples() {
		t.Run(name, func(t *testing.T) {
			s := must(Load("example:" + name))(t)
			p, source, err := s.Draw(1)
			if source != nil {
				p.Demand.Jobs, err = Collect(source)
			}
			if err != nil || p.Validate() != nil || len(p.Demand.Jobs) != s.Jobs() || s.Notes != nil {
				t.Errorf("error %v, faults %v, %d of %d jobs, notes %q", err, p.Validate(), len(p.Demand.Jobs), s.Jobs(), s.Notes)
			}
		})
	}
}

func TestBadNames(t *testing.T) {
	for name, want := range map[string]string{
		"example:two-job": `did you mean "two-jobs"`, "taillard:ta121": "ta001 to taillard:ta120", "absent.yaml": "no such file", t.TempDir(): "this is a folder",
	} {
		_, err := Load(name)
		refused(t, err, name, want)
	}
}

func TestBadScenarios(t *testing.T) {
	station := func(keys string) string { return oneJob + "stations:\n- {name: a, " + keys + "}" }
	jobs := func(list string) string { return twoStations + "demand:\n  jobs: " + list }
	generate := func(keys string) string { return twoStations + "demand:\n  generate: {" + keys + "}" }
	third := func(text string) string { return twoStations + oneJob + text }
	const returns = "value: 1, runs_per_year: 1, years: 1"
	// Each has one fault, on line 3.
	for _, c := range []struct{ text, want string }{
		{third("objektive: {}"), `objektive: unknown key; did you mean "objective"?`},
		{station("time: 1, conveyor: {capacty: 1}"), `did you mean "capacity"?`},
		{station("time: fast"), `"fast" is not a number`},
		{station(`time: "4,5"`), "has a comma"},
		{station("time: [4]"), "a list stands where a number is expected"},
		{station("time: 1, conveyor: 2"), "where keys are expected"},
		{station("time: -1"), "is negative"},
		{station("time: NaN"), "is not finite"},
		{station("time: .inf"), "is not a number"},
		{station("time: 1e13"), "overflow"},
		{station("time: 1, time: 2"), "stands already on line 3"},
		{station("time: 1, conveyor: {capacity: 1.5}"), "whole number"},
		{station("time: 0, setup: {values: [p, q], time: [[0, 1], [1]]}"), "time[1]: row 2 has 1 numbers for 2 values"},
		{station("time: 0, setup: {by: size, time: 1}"), "size_class"},
		{station("time: 1, variability: {dist: gauss}"), "lognormal"},
		{station("time: 1, variability: {dist: normal}"), "variability.cv: is missing"},
		{station("time: 1, variability: {dist: uniform, min: 2, max: 1}"), "variability.max"},
		{station("time: 1, variability: {dist: exponential, cv: 1}"), "cv: unknown key"},
		{station("time: 1, failures: {between: 5}"), "both between and repair"},
		{oneJob + "stations: [{name: a, time: 1},\n {name: a, time: 1}]", `another station is already named "a"`},
		{"stations: [{name: a, time: 1, setup: {values: [p], time: [[1]]}}]\ndemand:\n  jobs: [{model: q}]", "missing from the setup values"},
		{"stations: [{name: a}]\nmodels: [{name: tall, times: [1]}]\ndemand: {jobs: [{model: tal}]}", `did you mean the model "tall"?`},
		{third("models: [{name: m}, {name: m}]"), "another model"},
		{third("buffers: [{name: p, after: a, places: 1}, {name: q, after: a, places: 1}]"), "already leads to buffer"},
		{third("buffers: [{name: p, after: b, places: 1}]"), "last station"},
		{third("buffers: [{name: p, after: a, places: 0}]"), "from 1 to 5000"},
		{third("buffers: [{name: p, after: a, places: [1, 0]}]"), "no size for a place"},
		{third("objective: {makespan: 0}"), "every weight is 0"},
		{third("version: 2"), "newer linesim"},
		{third("name:"), "has no value"},
		{third("name: a: b"), "not valid YAML"},
		{third("---\nname: b"), "second document"},
		{third("policies: {horizn: 3}"), `did you mean "horizon"?`},
		{third("policies: {hold: {positions: -1}}"), "whole number"},
		{third("time_zone: Mars/Olympus"), "no time zone"},
		{third("start: 2026-03-02 06:00"), "set time_unit"},
		{third("shifts: {week: [{days: mon-fry, from: 06:00, to: 14:00}]}\ntime_unit: h"), "no day of the week"},
		{third("shifts: {week: [{from: 06:00, to: 124:00}]}\ntime_unit: h"), "no time of day"},
		{third("shifts: {week: [{from: 06:00, to: 07:00}], breaks: [{from: 05:00, to: 08:00}]}\ntime_unit: h"), "no working time"},
		{jobs("[]"), "there are no jobs"},
		{jobs("[{id: x}, {id: x}]"), `already has the id "x"`},
		{jobs("[{times: [1]}]"), "1 times for 2 stations"},
		{jobs("[{arival: 1}]"), `did you mean "arrival"?`},
		{jobs("[{quantity: 1.5}]"), "quantity"},
		{jobs("[{due: 2026-03-02 06:00}]\ntime_unit: h"), "set start"},
		{jobs("[{due: 14:00}]\ntime_unit: h\nstart: 2026-03-02 06:00"), "only one has a date"},
		{jobs("[{arrival: 2026-03-02 06:00}, {arrival: 4}]\ntime_unit: h"), "all one way"},
		{twoStations + "\ndemand: {jobs: [{times: [1e12, 1e12]}]}", "could overflow"},
		{twoStations + "\ndemand: {mode: nearly-dynamic, jobs: [{}]}", "needs a window"},
		{twoStations + "\ndemand: {jobs: [{}], file: x.csv}", "keep one"},
		{twoStations + "\ndemand: {jobs: [{}], columns: {idd: Nr}}", `did you mean "id"?`},
		{twoStations + "\ndemand: {shuffle: true, generate: {count: 1}}", "remove shuffle"},
		{generate("count: 1, mix: {m: 0}"), "weight above 0"},
		{generate("count: 1, burst: 3"), "interarrival: is missing"},
		{generate("count: 1, block: 3"), "no recorded jobs"},
		{generate("count: 1, sizes: {big: 1}"), "is no size"},
		{generate("count: 1, attributes: {colour: {red: 1}}"), "no setup or spacing rule goes by"},
		{third("invest: {gates: [b]}"), "last station"},
		{third("invest: {sharing: all}"), "separate, shared, both"},
		{third("invest: {" + returns + "}"), "place_price: is missing"},
		{third("invest: {place_price: 1, value: 1, years: 1}"), "runs_per_year: is missing"},
		{third("invest: {place_price: 1, discount_rate: 8, " + returns + "}"), "0.08 for 8%"},
		{third("invest: {place_price: 1, max_slots: 1, " + returns + "}"), "conveyor_price: is missing"},
		{third("invest: {place_price: [{size: 1, price: 1}, {size: 1, price: 2}], " + returns + "}"), "listed twice"},
		{third("invest: {offers: [], " + returns + "}"), "no offers"},
		{third("invest: {offers: [{name: o, price: 1}], " + returns + "}"), "adds nothing"},
		{third("invest: {offers: [{name: o, price: 1, slots: {a: 1}}], " + returns + "}"), "no conveyor with a capacity"},
		{third("invest: {offers: [{name: o, price: 1, buffers: [{name: p, after: c, places: 1}]}], " + returns + "}"), `no station is named "c"`},
	} {
		t.Run(c.want, func(t *testing.T) {
			_, err := Parse("s.yaml", []byte(c.text))
			refused(t, err, "s.yaml:3: ", c.want)
			if strings.Contains(err.Error(), "\n") {
				t.Errorf("one fault gives several messages:\n%v", err)
			}
		})
	}
}

func TestAllFaultsAtOnce(t *testing.T) {
	_, err := Parse("s.json", []byte(`{"stations": [
		{"name": "a", "time": -1},
		{"name": "a", "tim": 1, "time": 1}],
		"buffers": [{"name": "p", "after": ["c"], "places": 1}],
		"demand": {"jobs": [{"id": "x"},
		{"id": "x"}]},
		"invest": {"max_places": 1.5}}`))
	refused(t, err, ":2: stations[0].time", ":3: stations[1].tim:", ":3: stations[1].name", ":4: buffers[0].after[0]", ":6: demand.jobs[1].id", ":7: invest.max_places")
}

func TestNamesAndDefaults(t *testing.T) {
	s := parsed(t, `stations: [{name: Op.10, time: 1}, {name: op.10, time: 2, setup: {by: Colour.Code, cost: 1}}]
models: [&m {name: M, times: [3, 4], size: 2, Colour.Code: no}, {<<: *m, name: N}]
demand: {jobs: [{id: 007, model: N}, {model: Z, Colour.Code: 1.50, due: 0, remark: rush}]}`)
	equal(t, each(s.Problem.Demand.Jobs, whole), "{007 N [3 4] 2 0 0 false map[Colour.Code:no]} {2 Z [1 2] 1 0 0 true map[Colour.Code:1.50]}")
	equal(t, s.Problem.Objective, line.Objective{Makespan: 1})
	equal(t, fmt.Sprint(s.Invest.Gates, s.Invest.MaxPlaces, s.Invest.Priced), "[] 4 false")
	equal(t, fmt.Sprint(s.Notes), `[the attribute "remark" has no effect, since no setup or spacing rule goes by it `+
		`the model "Z" is not under models, so its jobs get no defaults from there; the choices are M, N]`)
}

func TestScenarioEncodings(t *testing.T) {
	const text = "name: Tür\n" + twoStations + oneJob
	for name, data := range encodings(text) {
		s := parsed(t, data)
		if s.Name != "Tür" || (s.Notes != nil) != (name == "windows-1252") {
			t.Errorf("%s: name %q, notes %q", name, s.Name, s.Notes)
		}
	}
}

func TestMarshalRoundTrips(t *testing.T) {
	sources := []string{"testdata/every-key.yaml", "testdata/from-table.yaml", "testdata/version-1.json", "taillard:ta001", write(t, t.TempDir(), "odd.yaml",
		"stations: [{name: 01.5, time: 05}, {name: +1, time: .5}, {name: 'null', time: 1.}]\ndemand: {jobs: [{id: 007, arrival: 01}, {id: 1.}, {id: 'a: #b'}]}\nname: odd")}
	for _, name := range Examples() {
		sources = append(sources, "example:"+name)
	}
	for _, source := range sources {
		for _, name := range []string{"copy.yaml", "copy.json"} {
			t.Run(filepath.Base(source)+" "+name, func(t *testing.T) {
				s, path := must(Load(source))(t), filepath.Join(t.TempDir(), name)
				s.Problem.Line.Stations[0].Conveyor = line.Conveyor{Limited: true, Capacity: 7, Travel: line.Unit / 4}
				s.Problem.Demand.Mode, s.Problem.Limits.Up = line.SemiDynamic, 3
				again := must(Parse(path, must(s.Marshal(path))(t)))(t)
				if !reflect.DeepEqual([]any{s.Name, s.Problem, s.Invest, s.Policies, s.asRead.Generator}, []any{again.Name, again.Problem, again.Invest, again.Policies, again.asRead.Generator}) {
					t.Errorf("got\n%+v\nwant\n%+v", again, s)
				}
			})
		}
	}
}

// The stored files stand for those that users keep. They are never to be edited to make this pass.
func TestVersion1StillReads(t *testing.T) {
	p := &must(Load("testdata/version-1.json"))(t).Problem
	const unit = line.Unit
	oak, ash := map[string]string{"tone": "oak"}, map[string]string{"tone": "ash"}
	want := &line.Problem{
		Line: line.Line{
			Stations: []line.Station{
				{Name: "saw", Conveyor: line.Conveyor{Limited: true, Capacity: 1, Travel: unit / 2}},
				{Name: "stain", Setup: line.Setup{By: "tone", Values: []string{"oak", "ash"}, Times: [][]line.Time{{0, 4 * unit}, {unit, 0}}, Cost: 7}},
			},
			Buffers: []line.Buffer{{Name: "trolley", After: []string{"saw"}, Places: []float64{2, line.AnySize}, Handling: unit / 4}},
		},
		Demand: line.Demand{Mode: line.SemiDynamic, Jobs: []line.Job{
			{ID: "01", Model: "shelf", Times: []line.Time{unit, 5 * unit}, Size: 2, Attributes: oak},
			{ID: "02", Times: []line.Time{5 * unit / 2, unit}, Size: 3, Arrival: unit, Due: 20 * unit, HasDue: true, Attributes: ash},
			{ID: "03", Times: []line.Time{2 * unit, 3 * unit}, Size: 1, Arrival: 2 * unit, Attributes: oak},
		}},
		Objective: line.Objective{Makespan: 1, SetupCost: 0.5},
	}
	if !reflect.DeepEqual(p, want) {
		t.Errorf("got\n%+v\nwant\n%+v", p, want)
	}
	equal(t, fmt.Sprint(must(ReadPlan("testdata/version-1.plan.json", p))(t)), "{[[0 1 2] [0 2 1]] true {[] []}}")
}
