package scenarios

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

const typedScenario = `%YAML 1.2
---
Time Unit: Minutes
time-zone: europe/vienna
SHIFTS: {Week: [{Days: "Mon – Wed, Fri", From: 6am, To: "14:00:00"}]}
Stations:
  - {Name: sew, Time: 2 Min., Machines: "02", Variability: {Dist: LogNormal, CV: 20%}}
  - {name: fit, time: "1.5", Setup: {By: Model, time: 90` + "\u00a0" + `s, Starts: On_Arrival}, Failures: {Availability: 98.1 %, Repair: “4”, by: Clock}}
  - {name: pack, time:1, spacing: [{by: cloth, atMost: ' 1 ', IN: 3}]}
Buffers: [{name: p, After: Entry, places: [ANY, "2"], Inline: No}]
Policies: {Multistart: {Feedback: Successor}, GA: {Free: {Overwrite-Random: Off, population: 0120}}}
Demand: {Mode: Semi-Dynamic, Shuffle: False, Jobs: [{ID: a, Model: m, Cloth: Red, Arrival: "3", Quantity: "2"}]}
`

const cleanScenario = `time_unit: min
time_zone: Europe/Vienna
shifts: {week: [{days: [mon-wed, fri], from: "06:00", to: "14:00"}]}
stations:
  - {name: sew, time: 2, machines: 2, variability: {dist: lognormal, cv: 0.2}}
  - {name: fit, time: 1.5, setup: {by: model, time: 1.5, starts: on-arrival}, failures: {availability: 0.981, repair: 4, by: clock}}
  - {name: pack, time: 1, spacing: [{by: cloth, at_most: 1, in: 3}]}
buffers: [{name: p, after: entry, places: [any, 2]}]
policies: {multistart: {feedback: successor}, ga: {free: {overwrite_random: false, population: 120}}}
demand: {mode: semi-dynamic, jobs: [{id: a, model: m, cloth: Red, arrival: 3, quantity: 2}]}
`

func sameScenario(t *testing.T, got, want *Scenario) {
	t.Helper()
	content := func(s *Scenario) []any {
		var clock string
		if s.Clock != nil {
			// This much working time spans a weekend.
			clock = fmt.Sprint(s.Clock.axis().Origin(), s.Clock.axis().Elapsed(5000*line.Unit))
		}
		return []any{s.Problem, s.TimeUnit, clock, s.Invest, s.Policies, s.asRead.Generator, s.asRead.Shuffle, len(s.Notes)}
	}
	for k, part := range content(got) {
		if wanted := content(want)[k]; !reflect.DeepEqual(part, wanted) {
			t.Errorf("got\n%+v\nwant\n%+v\nwith the notes %q", part, wanted, got.Notes)
		}
	}
}

func TestTypedScenarioReadsLikeItsCleanTwin(t *testing.T) {
	typed, clean := parsed(t, typedScenario), parsed(t, cleanScenario)
	sameScenario(t, typed, clean)
	for _, name := range []string{"s.yaml", "s.json"} {
		sameScenario(t, must(Parse(name, must(typed.Marshal(name))(t)))(t), clean)
	}
}

// The fixtures hold every key, so this finds a reader that looks at a key before it is respelled.
func TestEveryKeyInCapitalsAndEveryNumberInQuotes(t *testing.T) {
	namesAsKeys := regexp.MustCompile(`\.(mix|machine_price|slots|offers\[\d+\]\.machines|attributes\.\w+)\.[^.]+$`)
	keywords := regexp.MustCompile(`(^time_unit|\.(mode|dist|starts|sharing|shuffle|inline|decimal|dates|durations|feedback|days|overwrite_random|failures\.by))$`)
	for _, name := range keyFixtures {
		doc := parsedTree(t, name)
		var keys []*tree.Node
		doc.Walk(func(n *tree.Node) {
			if keywords.MatchString(n.Path()) {
				n.Raw = strings.ToUpper(n.Raw)
			}
			if !namesAsKeys.MatchString(n.Path()) {
				keys = append(keys, n)
			}
			if n.Kind == tree.Bare {
				n.Kind = tree.Quoted
			}
		})
		for _, n := range keys {
			n.Key = strings.ToUpper(n.Key)
		}
		sameScenario(t, must(Parse(name, doc.JSON()))(t), must(Load(name))(t))
	}
}

func TestRespellingKeepsNamesApart(t *testing.T) {
	s := parsed(t, `stations: [{name: Entry, time: 1, setup: {by: Model, time: 1}}, {name: b, time: 1, setup: {by: Size, time: 1}}]
buffers: [{name: p, after: Entry, places: 1}]
demand: {jobs: [{model: m, Model: x, size: 2, Size: L}]}`)
	equal(t, each(s.Problem.Demand.Jobs, whole), "{1 m [1 1] 2 0 0 false map[Model:x Size:L]}")
	equal(t, s.Problem.Line.Buffers[0].After[0], "Entry")
	s = parsed(t, "Stations: [{Name: a, Time: 1, Setup: {By: Model, Time: 1}}]\nModels: [{Name: m, Times: [7]}]\nDemand: {Jobs: [{Model: m}]}")
	equal(t, each(s.Problem.Demand.Jobs, times), "[7]")
	for text, want := range map[string]string{
		"stations: [{name: a, time: 1,\n Time: 2}]\n" + oneJob:                                       ":2: stations[0].Time: the key stands already on line 1",
		twoStations + oneJob + "buffers: [{name: p, after: “a”, places: 1}]":                         "curly quotes",
		twoStations + "demand: {generate: {count: 1.200}}":                                           "without thousands separators",
		twoStations + `demand: {file: "plant\new.csv"}`:                                              "backslash",
		twoStations + oneJob + "INVEST: {OFFERS: [" + strings.Repeat("{name: o},", 201) + "]}":       "limit of 200",
		"stations: [{name: a, time: '', rework: {share: '1,5%'}}]\ndemand: {shuffle: 2, jobs: [{}]}": "has a comma",
	} {
		_, err := Parse("s.yaml", []byte(text))
		refused(t, err, want)
	}
}

func TestNotesOnWhatMayBeMeantOtherwise(t *testing.T) {
	scenario := func(station, jobs string) string {
		return "time_unit: s\nstations: [{name: a, setup: {by: cloth, time: 1}, " + station + "}]\ndemand: {jobs: [" + jobs + "]}"
	}
	for _, c := range [][2]string{
		{scenario("time: 1", "{cloth: red}, {cloth: “red”}"), "s.yaml:3: demand.jobs[1].cloth: the curly quotes in “red”"},
		{scenario("time: 1", "{cloth: ‘red’}"), "curly quotes"},
		{scenario("time: 1", "{cloth: red, arrival: 20260514}"), "look like dates"},
		{scenario("time: 1", "{cloth: o'red}, {cloth: o’red}"), "look alike"},
		{scenario("time: 1", "{cloth: red}, {cloth: re\u200bd}"), "look alike"},
		{scenario("time: 1", "{cloth: o’red}"), ""},
		{scenario("time: 1.200", "{cloth: red, due: 0.5}"), "s.yaml:2: stations[0].time: 1.200 is read with a decimal point, as 1.2;"},
		{scenario("time: 1.125", "{cloth: red}"), "as 1.125;"},
		{scenario("time: 1.125", "{cloth: red, due: 0.5}"), ""},
		{scenario("time: 3.600 s", "{cloth: red}"), "as 3.6;"},
		{scenario("time: 1", "{cloth: red, quantity: 2.000}"), "as 2;"},
		{scenario("time: 0.200", "{cloth: 1.200, id: 1.300}"), ""},
		{"stations: [{name: a, time: 0.5, setup: {cost: 1.234}}]\ndemand: {jobs: [{model: m}]}", "as 1.234;"},
	} {
		notes := parsed(t, c[0]).Notes
		if len(notes) != min(1, len(c[1])) || !strings.Contains(fmt.Sprint(notes), c[1]) {
			t.Errorf("%s\nhas the notes %q, want %q", c[0], notes, c[1])
		}
	}
	jobs := parsed(t, scenario("time: 1", "{cloth: e\u0301cru}, {cloth: écru}")).Problem.Demand.Jobs
	equal(t, jobs[0].Attributes["cloth"], jobs[1].Attributes["cloth"])
}

const orLibrary = `3 shops: see the note (below).
Each instance has a line of description.
 1 2
 ++++++++++++++

 instance ab1

 ++++++++++++++
 Someone's 2x2 instance
 2 2
 0 1 1 2
 0 3 1 4
 ++++++++++++++

 instance reX02

 ++++++++++++++
 1 by 3
 1 3
 0 5 1 6 2 7

 ++++++++++++++
 instance long
 ++++++++++++++
 1 1
 0 5
 0 6
 +++++ EOF +++++
`

func TestORLibrary(t *testing.T) {
	name := write(t, t.TempDir(), "shops.txt", strings.ReplaceAll(orLibrary, "\n", "\r\n"))
	first := must(Load(name))(t)
	equal(t, each(first.Problem.Demand.Jobs, times), "[1 2] [3 4]")
	equal(t, len(first.Notes), 1)
	for _, instance := range []string{"#2", "#reX02", "#rex02"} {
		s := must(Load(name + instance))(t)
		equal(t, s.Name+each(s.Problem.Demand.Jobs, times), "shops.txt#2 (reX02)[5 6 7]")
	}
	for instance, want := range map[string]string{"#3": ":27: more follows", "#4": "#1 to #3", "#0": "#1 to #3", "#rex2": `did you mean "reX02"`} {
		_, err := Load(name + instance)
		refused(t, err, want)
	}
	equal(t, each(parsed(t, "instance a\n+++++\n1 1\n0 5\n+++++ EOF +++++\n").Problem.Demand.Jobs, times), "[5]")
	_, err := Parse("s", []byte(strings.Replace(orLibrary, " 0 3 1 4", " 1 3 0 4", 1)))
	refused(t, err, "s:12: ", "job shop")
}

func TestSavedScenarioFindsItsTableThroughLinks(t *testing.T) {
	top := t.TempDir()
	t.Chdir(top)
	for _, folder := range []string{"work/data", "work/plain", "far/away/deep"} {
		must(0, os.MkdirAll(folder, 0o700))(t)
	}
	if err := os.Symlink(filepath.Join(top, "far/away/deep"), "work/linked"); err != nil {
		t.Skip("no links here:", err)
	}
	must(0, os.Symlink("../far/named.yaml", "work/link.yaml"))(t)
	write(t, "work/data", "jobs.csv", "id\nright\n")
	s := must(Load(write(t, "work", "s.yaml", twoStations+`demand: {file: data\jobs.csv}`)))(t)
	for saved, behind := range map[string]string{"work/linked/new.yaml": "far/away/deep/new.yaml", "work/link.yaml": "far/named.yaml", "work/plain/new.yaml": "work/plain/new.yaml"} {
		text := string(must(s.Marshal(saved))(t))
		write(t, "", saved, text)
		for _, name := range []string{saved, behind} {
			equal(t, each(must(Load(name))(t).Problem.Demand.Jobs, id), "right")
		}
		equal(t, strings.Contains(text, "file: ../data/jobs.csv"), saved == behind)
	}
	// To the system, .. in a linked folder is the folder above the real one.
	write(t, "far/away", "above.csv", "id\nabove\n")
	equal(t, each(must(Load(write(t, "work/linked", "up.yaml", twoStations+"demand: {file: ../above.csv}")))(t).Problem.Demand.Jobs, id), "above")
}
