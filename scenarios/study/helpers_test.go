package study_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

func parse(t *testing.T, format string, args ...any) *scenarios.Scenario {
	t.Helper()
	s, err := scenarios.Parse("case.yaml", fmt.Appendf([]byte("version: 1\n"), format, args...))
	if err != nil {
		t.Fatal(err)
	}
	if s.Problem.Demand.Mode == "" {
		s.Problem.Demand.Mode = line.Static
	}
	return s
}

func stress(t *testing.T, s *scenarios.Scenario, opts study.StressOptions) *study.StressResult {
	t.Helper()
	if opts.Policies == nil {
		opts.Policies = []string{"fifo"}
	}
	r, err := study.Stress(t.Context(), s, opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func invest(t *testing.T, s *scenarios.Scenario, opts study.InvestOptions) *study.InvestResult {
	t.Helper()
	r, err := study.Invest(t.Context(), s, opts)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func asJSON(t *testing.T, result any) string {
	t.Helper()
	text, err := json.Marshal(result)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// coating is a small line with every kind of randomness.
const coating = `
stations:
  - {name: wash, time: 3, variability: {dist: lognormal, cv: 0.3}, conveyor: {capacity: 1}}
  - name: coat
    time: 3
    setup: {by: colour, time: 2, cost: 25}
    failures: {between: {dist: exponential, mean: 100}, repair: 5}
buffers: [{name: rack, after: [wash], places: 2}]
objective: {makespan: 1, setup_cost: 1}
demand:
  mode: dynamic
  lookahead: 3
  generate: {count: 60, attributes: {colour: {grey: 3, black: 2, green: 1}}, interarrival: {dist: exponential, mean: 6}}
`
