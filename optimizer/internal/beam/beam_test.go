package beam

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

var usual = Tuning{Estimate: param.GateEstimates[0]}

func modelOf(t *testing.T, p *line.Problem) *model.Model {
	t.Helper()
	m, err := model.New(p, false, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func unlimited(t *testing.T) *budget.Budget { return budget.New(t.Context(), budget.Unlimited, 0) }

// reached returns the simulated objective of a pass's first plan, and whether the pass claims that none is better.
func reached(t *testing.T, m *model.Model, width int) (objective float64, exhaustive bool) {
	t.Helper()
	out := Search(m, usual, width, unlimited(t))
	if len(out.Plans) == 0 {
		t.Fatalf("width %d gives no plan", width)
	}
	result, err := m.Simulate(out.Plans[0])
	if err != nil {
		t.Fatal(err)
	}
	return result.Objective, out.Exhaustive
}

func TestAFinishedStateHasTheValueThatItsPlanSimulatesTo(t *testing.T) {
	parkings := 0
	for seed := range uint64(300) {
		m := modelOf(t, linetest.Random(seed, 12, linetest.Modes[seed%2]))
		if !m.Exact {
			continue
		}
		s := newSearch(m, usual, 5, unlimited(t))
		if !s.run() || len(s.pool) == 0 {
			t.Fatalf("seed %d: no plan", seed)
		}
		best, plan := s.pool[0], s.outcome().Plans[0]
		result, err := m.Simulate(plan)
		if err != nil || m.Problem.ValidatePlan(plan) != nil || math.Abs(best.value-result.Objective) > 1e-4 || int(best.node.Changes) != result.JobChanges {
			t.Fatalf("seed %d, plan %v: the beam says %v with %d parkings, the simulator %v with %d (%v)",
				seed, plan, best.value, best.node.Changes, result.Objective, result.JobChanges, err)
		}
		// What the guide expects of a job must be taken off again as the job moves.
		if math.Abs(best.price) > 1e-6 || slices.ContainsFunc(best.ahead, func(work float64) bool { return math.Abs(work) > 1e-3 }) {
			t.Fatalf("seed %d: all jobs are through, but the guide expects a price of %v and work of %v", seed, best.price, best.ahead)
		}
		parkings += result.JobChanges
	}
	if parkings < 100 {
		t.Errorf("only %d jobs were parked", parkings)
	}
}

func TestAWideBeamFindsTheOptimumOfSmallLines(t *testing.T) {
	for seed := range uint64(60) {
		p := linetest.Random(seed, 4, linetest.Modes[seed%2])
		m := modelOf(t, p)
		if !m.Exact {
			continue
		}
		optimum, err := linetest.Optimum(p, false)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := reached(t, m, 4000); math.Abs(got-optimum) > 1e-9 {
			t.Errorf("seed %d: %v, but the optimum is %v", seed, got, optimum)
		}
	}
}

func TestANarrowBeamComesCloseToTheProofOfAWideOne(t *testing.T) {
	var narrow, proved float64
	for seed := range uint64(20) {
		rng, colours := rand.New(rand.NewPCG(seed, 0)), make([]byte, 60)
		for k := range colours {
			colours[k] = byte('a' + rng.IntN(5))
		}
		m := modelOf(t, linetest.Paint(string(colours), 3, line.SemiDynamic))
		optimum, exhaustive := reached(t, m, 2000)
		got, claimed := reached(t, m, 8)
		if !exhaustive || claimed || got < optimum {
			t.Fatalf("seed %d: the wide beam gives %v (proved: %v), the narrow one %v (proved: %v)", seed, optimum, exhaustive, got, claimed)
		}
		narrow, proved = narrow+got, proved+optimum
	}
	if narrow > 1.05*proved {
		t.Errorf("%v changes of colour at width 8, against the optimal %v", narrow, proved)
	}
}
