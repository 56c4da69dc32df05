package crossing

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/soft"
)

func shop(t *testing.T, p *line.Problem, places, every int, strict bool) *model.Model {
	for i := 1; i < len(p.Line.Stations); i += every {
		p.Line.Buffers = append(p.Line.Buffers, linetest.Buffer(fmt.Sprint("B", i), places, fmt.Sprint("S", i)))
	}
	m, err := model.New(p, strict, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func random(rng *rand.Rand, jobs, stations int) *line.Problem {
	rows := make([][]float64, jobs)
	for j := range rows {
		for range stations {
			rows[j] = append(rows[j], float64(1+rng.IntN(99)))
		}
	}
	return linetest.Shop(rows...)
}

func TestPredictedLengthIsTheSimulators(t *testing.T) {
	for seed := range uint64(30) {
		rng := rand.New(rand.NewPCG(seed, 0))
		m := shop(t, random(rng, 16, 7), 16, 1+int(seed%3), false)
		s, b := newSearch(m, m.AsListed(), rng), budget.New(t.Context(), budget.Unlimited, 0)
		// So hard a maximum is the makespan to within a unit of time.
		const softness = float64(line.Unit) / 8
		s.cool(softness, softness/10)
		first, _ := m.Simulate(s.plan)
		last := first
		for range 10 {
			s.sweep(b)
			result, err := m.Simulate(s.plan)
			predicted := float64(s.reference) / soft.Units * softness / float64(line.Unit)
			if err != nil || math.Abs(predicted-result.Makespan) >= 1 || result.Makespan > last.Makespan+1 {
				t.Fatalf("seed %d: from %v to %v, predicted %v (%v)", seed, last.Makespan, result.Makespan, predicted, err)
			}
			last = result
		}
		if last.Makespan >= first.Makespan {
			t.Errorf("seed %d: no gain on %v", seed, first.Makespan)
		}
	}
}

func improved(t *testing.T, m *model.Model, work int64) (listed float64, best model.Best) {
	best.Offer(m.NewEvaluator(), m.AsListed())
	listed = best.Score.Value
	Improve(m, &best, rand.New(rand.NewPCG(1, 1)), budget.New(t.Context(), work, 0))
	return listed, best
}

func TestOptimumThatNeedsOvertakingIsFound(t *testing.T) {
	// Both single orders take 14.
	m := shop(t, linetest.Shop([]float64{1, 4, 4, 1}, []float64{4, 1, 1, 4}), 1, 1, true)
	if _, best := improved(t, m, 1e5); best.Score != (model.Score{Value: 12, Changes: 1}) {
		t.Errorf("got %+v, want 12 with one job change", best.Score)
	}
}

func TestOnePlaceIsEnoughForAStrictGain(t *testing.T) {
	m := shop(t, random(rand.New(rand.NewPCG(1, 0)), 40, 12), 1, 1, true)
	listed, best := improved(t, m, 1e7)
	result, err := m.Simulate(best.Plan)
	if err != nil || result.PlaceWait > 0 || result.Objective != best.Score.Value || result.Objective > 0.97*listed {
		t.Errorf("from %v to %v, simulated as %v with a wait of %v (%v)", listed, best.Score, result.Objective, result.PlaceWait, err)
	}
}
