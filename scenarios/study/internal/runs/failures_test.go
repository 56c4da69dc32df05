package runs

import (
	"maps"
	"strings"
	"testing"

	"github.com/linesim/linesim/scenarios"
)

func TestFailuresAreCountedAndRareOnesNamed(t *testing.T) {
	s, err := scenarios.Parse("case.yaml", []byte(`
stations:
  - {name: worn, time: 1, failures: {between: 4.5, repair: 1}}
  - {name: timed, time: 1, machines: 2, failures: {between: 9, repair: 2, by: clock}}
  - {name: idle, time: 0, failures: {between: {dist: exponential, mean: 1}, repair: 1}}
  - {name: often, time: 1, failures: {between: {dist: exponential, mean: 0.1}, repair: 0}}
  - {name: seldom, time: 1, failures: {between: {dist: exponential, mean: 1000000}, repair: 1}}
demand: {mode: dynamic, until: 20.5, generate: {count: 100}}`))
	if err != nil {
		t.Fatal(err)
	}
	m, err := (&Experiment{Scenario: s, Policy: "fifo"}).run(t.Context(), 0, 1, 1)
	if err != nil {
		t.Fatal(err)
	}
	// The second failure of each timed machine is still under repair at the end.
	if want := map[string]int{"worn": 3, "timed": 4, "often": max(FewFailures, m.Failures["often"]), "seldom": 0}; !maps.Equal(m.Failures, want) {
		t.Errorf("got %v, want %v", m.Failures, want)
	}
	l, older := &s.Problem.Line, &Measure{}
	if got := FailureWarning(l, []*Measure{m, nil, older, m}); !strings.Contains(got, `"seldom" never failed in 2 replications, so`) || !strings.Contains(got, "--replications 40 ") {
		t.Errorf("the warning is %q", got)
	}
	if got := FailureWarning(l, []*Measure{older}); got != "" {
		t.Errorf("older records give %q", got)
	}
}
