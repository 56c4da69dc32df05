package report

import (
	"math"
	"testing"

	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// TestLoads holds the limit that check names against a value by hand, and against a run in which jobs never run out.
func TestLoads(t *testing.T) {
	for _, c := range []struct {
		stations, rest, demand string
		limit                  string
		perJob                 float64
	}{
		{`{name: a, time: 15}, {name: b, time: 12, failures: {between: 30, repair: 30}}`, "", "", "b", 24},
		{`{name: a, time: 3}, {name: oven, time: 100, machines: 40}`, "", "", "a", 3},
		{`{name: a, time: 3, setup: {time: 4, purge: {every: 2}}, failures: {by: clock, between: 90, repair: 10}}`, "", "", "a", 5 / 0.9},
		{`{name: a, time: 3, conveyor: {capacity: 2, travel: 10}}, {name: b, time: 3}`, "", "", "conveyor after a", 5},
		{`{name: a, time: 3}, {name: b, time: 3}`, "buffers: [{name: bank, after: a, lanes: [2], inline: true, handling: 5}]", "", "bank", 5},
		{`{name: a, time: 0.1, rework: {share: 0.5, time: 40, bays: 2}}`, "", "", "rework bays of a", 10},
		{`{name: a, time: 3, conveyor: {travel: 6}}, {name: b, time: 3}`, "", "pallets: 2,", "pallets", 6},
		{`{name: a, time: 1, rework: {scrap: 0.5}}, {name: b, time: 6}`, "", "", "b", 3},
		{`{name: a, time: 1}, {name: b, time: 3, rework: {share: 0.2, back_to: b}}, {name: c, time: 1, rework: {share: 0.5, back_to: a}}`, "", "", "b", 7.5},
		{`{name: a, time: 1, rework: {scrap: 0.5}}, {name: b, time: 6, rework: {share: 0.5, back_to: a}}`, "", "", "b", 4},
	} {
		s, err := scenarios.Parse("case.yaml", []byte("stations: ["+c.stations+"]\n"+c.rest+"\nmodels: [{name: m}]\ndemand: {mode: dynamic, "+c.demand+" generate: {count: 20000}}"))
		if err != nil {
			t.Fatal(err)
		}
		p, source, err := s.Draw(1)
		if err != nil {
			t.Fatal(err)
		}
		summary := NewDemandSummary(&p.Line)
		result := runFifo(t, s, summary.Follow(p, source, math.MaxInt))
		limit := limitOf(summary.loads(&p.Demand))
		if limit.Name != c.limit || math.Abs(limit.CycleTime/c.perJob-1) > 1e-3 {
			t.Errorf("%s: the limit is %s at %v, want %s at %v", c.stations, limit.Name, limit.CycleTime, c.limit, c.perJob)
		}
		if got := result.Makespan / float64(s.Jobs()); result.Bottleneck != c.limit || math.Abs(got/c.perJob-1) > 0.03 {
			t.Errorf("%s: a run is limited by %s, at %v", c.stations, result.Bottleneck, got)
		}
	}
}

func runFifo(t *testing.T, s *scenarios.Scenario, source sim.Source) sim.Result {
	t.Helper()
	fifo, err := policy.Prepare(t.Context(), "fifo", &s.Problem, policy.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	simulator, err := sim.New(&s.Problem)
	if err != nil {
		t.Fatal(err)
	}
	result, err := simulator.Run(t.Context(), fifo.New(t.Context()), sim.Options{Source: source, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	return result
}
