package scenarios

import (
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
		`{"station": "a", "jobs": ["007"]}, ` + second:                "the order omits",
		`{"station": "a", "jobs": ["\"y\"", "007"]}, ` + second:       "fixes the entry order",
		`{"station": "a", "jobs": ["007", "007"]}, ` + second:         "listed twice",
		`{"station": "a", "jobs": ["7", "\"y\""]}, ` + second:         `no job has the id "7"`,
		`{"station": "a", "job": ["007", "\"y\""]}, ` + second:        `did you mean "jobs"?`,
		`{"station": "a", "jobs": ["007", "\"y\""]}`:                  "1 orders for 2 segments",
		`{"station": "a", "jobs": ["007", "\"y\""]}, ` + second + ",": "not valid JSON",
		second + ", " + second:                                        `begins at "a"`,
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
