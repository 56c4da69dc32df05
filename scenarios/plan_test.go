package scenarios

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

func TestPlans(t *testing.T) {
	p := &parsed(t, twoStations+"buffers: [{name: p, after: a, places: 1}]\ndemand: {mode: semi-dynamic, jobs: [{id: 007}, {id: '\"y\"'}]}").Problem
	want := PlanFile{Plan: line.Plan{{0, 1}, {1, 0}}, Overflow: true}
	if got := must(ReadPlan(write(t, t.TempDir(), "p.json", string(want.Marshal(p))), p))(t); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	const second = `{"station": "b", "jobs": ["007", "\"y\""]}`
	for orders, want := range map[string]string{
		`{"station": "a", "jobs": ["007"]}, ` + second:                 "the order omits",
		`{"station": "a", "jobs": ["\"y\"", "007"]}, ` + second:        "fixes the entry order",
		`{"station": "a", "jobs": ["007", "007"]}, ` + second:          "listed twice",
		`{"station": "a", "jobs": ["7", "\"y\""]}, ` + second:          `no job has the id "7"`,
		`{"station": "a", "job": ["007", "\"y\""]}, ` + second:         `did you mean "jobs"?`,
		`{"station": "a", "jobs": ["007", "\"y\""]}`:                   "1 orders for 2 segments",
		`{"station": "a", "jobs": ["007", "\"y\""]}, ` + second + ",,": "not valid JSON",
		second + ", " + second:                                         `begins at "a"`,
	} {
		_, err := ReadPlan(write(t, t.TempDir(), "p.json", "{\"version\": 1,\n\"orders\": ["+orders+"]}"), p)
		refused(t, err, "p.json:2: ", want)
	}
}

func TestWhatIsNoPlan(t *testing.T) {
	p := &parsed(t, twoStations+oneJob).Problem
	for text, want := range map[string]string{
		"":                            "empty",
		"[]":                          "keys are expected",
		"{}":                          "0 orders for 1 segments",
		`{"orders": 3}`:               "a list is expected",
		`{"orders": [{"jobs": "x"}]}`: `begins at "a"`,
		`{"orders": [{"station": "a", "jobs": ["x"]}], "overflow": 1}`: "true, false",
	} {
		_, err := ReadPlan(write(t, t.TempDir(), "p.json", text), p)
		refused(t, err, "p.json:", want)
		if strings.Contains(err.Error(), "linesim init") {
			t.Errorf("the mend is for a scenario: %v", err)
		}
	}
	_, err := ReadPlan("absent.json", p)
	refused(t, err, "absent.json: there is no such file")
}

func TestNewerPlanGetsOneMessage(t *testing.T) {
	_, err := ReadPlan(write(t, t.TempDir(), "p.json", `{"version": 2, "turns": []}`), &parsed(t, twoStations+oneJob).Problem)
	refused(t, err, "newer linesim")
	equal(t, strings.Count(err.Error(), "\n"), 0)
}

const lanesAndMachines = `stations: [{name: a, time: 1}, {name: b, time: 1, machines: 2}]
buffers: [{name: p, after: a, lanes: [2, 2]}]
`

func TestPlansNameLanesAndMachines(t *testing.T) {
	p := &parsed(t, lanesAndMachines+"demand: {already_built: 1, jobs: [{id: w}, {id: x}, {id: y}]}").Problem
	read := func(lanes, machines string) (PlanFile, error) {
		return ReadPlan(write(t, t.TempDir(), "p.json", `{"orders": [{"station": "a", "jobs": ["x", "y"]},
			{"station": "b", "jobs": ["y", "x"], "lanes": {`+lanes+`}}], "machines": {`+machines+`}}`), p)
	}
	equal(t, fmt.Sprint(must(read(`"x": 2`, `"b": {"y": 1}`))(t).Choices), "{[[] [2 0]] [[] [0 1]]}")
	equal(t, fmt.Sprint(must(read("", `"b": {}`))(t).Choices), "{[] []}")
	for _, c := range [][3]string{
		{`"x": 3`, "", "orders[1].lanes.x: there is no lane 3"},
		{`"x": 0`, "", "from 1"},
		{`"w": 1`, "", "already built"},
		{`"z": 1`, "", `no job has the id "z"`},
		{"", `"b": {"x": 3}`, "machines.b.x: there is no machine 3"},
		{"", `"c": {"x": 1}`, "no station has this name"},
	} {
		_, err := read(c[0], c[1])
		refused(t, err, "p.json:2: ", c[2])
	}
}

func TestAPlanHoldsAChoiceForEachOfManyJobs(t *testing.T) {
	const jobs = 12_000 // more than the keys that a scenario may have side by side
	p, _, err := parsed(t, lanesAndMachines+fmt.Sprintf("demand: {generate: {count: %d}}", jobs)).Draw(1)
	must(0, err)(t)
	var order, named []int
	for j := range jobs {
		order, named = append(order, j), append(named, 1+j%2)
	}
	want := PlanFile{Plan: line.Plan{order, order}, Choices: line.Choices{Lanes: [][]int{nil, named}, Machines: [][]int{nil, named}}}
	if got := must(ReadPlan(write(t, t.TempDir(), "p.json", string(want.Marshal(p))), p))(t); !reflect.DeepEqual(got, want) {
		t.Error("the plan comes back changed")
	}
}
