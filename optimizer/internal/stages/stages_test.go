package stages

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

func work(t *testing.T, units int64) *budget.Budget { return budget.New(t.Context(), units, 0) }

// untied returns a random plant whose times are uneven, so that no two jobs finish in the same instant.
func untied(t *testing.T, seed uint64, jobs int) *plant.Problem {
	p, rng := linetest.Plant(seed, jobs, linetest.Modes[seed%2]), rand.New(rand.NewPCG(seed, 0))
	for j := range p.Demand.Jobs {
		if seed%8 > 1 {
			p.Demand.Jobs[j].Size = 0
		}
		for i := range p.Demand.Jobs[j].Times {
			p.Demand.Jobs[j].Times[i] += 1 + line.Time(rng.IntN(int(line.Unit)))
		}
	}
	laid, err := plant.New(p, false)
	if err != nil {
		t.Fatal(err)
	}
	return laid
}

func roughly(s *Shop) bool {
	return slices.ContainsFunc(s.gates, func(g gate) bool { return len(g.After) > 1 || len(g.Lanes) > 1 || g.sizes != nil })
}

// wander takes every move of some sweeps, and calls check with the predicted objective after each.
func wander(t *testing.T, s *Shop, seed uint64, check func(a *annealer, predicted float64)) {
	a, b := s.newAnnealer(Options{}, rand.New(rand.NewPCG(seed, 1))), work(t, budget.Unlimited)
	a.marks, a.to = make([]state, s.N), s.N
	a.marks[0].set(&a.start)
	for sweep := 0; sweep < 2 && len(a.kinds) > 0; sweep++ {
		a.mark(b)
		for position := s.N - 1; position >= 0; position-- {
			a.move(position)
			predicted := a.try(position, b).Value
			a.see(&a.marks[position])
			check(a, predicted)
		}
	}
}

func TestPredictedChangeIsTheSimulators(t *testing.T) {
	var compared, rough, stuck int
	for seed := range uint64(300) {
		s := New(untied(t, seed, 14))
		fresh := s.newRun()
		wander(t, s, seed, func(a *annealer, predicted float64) {
			if fresh.copyFrom(&a.genes); math.Abs(fresh.whole()-predicted) > 1e-9*predicted {
				t.Fatalf("seed %d: %v from the mark, %v from the start", seed, predicted, fresh.objective())
			}
			// A job that is let out before any other has passed it was never parked, as the simulator sees it.
			fresh.forgetIdleWaits()
			predicted = fresh.whole()
			plan, choices := fresh.plan()
			trial, ok := s.Evaluate(plan, choices, work(t, budget.Unlimited))
			if roughly(s) {
				if rough++; !ok {
					stuck++
				}
				return
			}
			if compared++; !ok || math.Abs(trial.Result.Objective-predicted) > 1e-9*predicted || trial.Result.JobChanges != fresh.changes {
				t.Fatalf("seed %d: predicted %v with %d changes, simulated %v with %d (runs: %v)", seed, predicted, fresh.changes, trial.Result.Objective, trial.Result.JobChanges, ok)
			}
		})
	}
	if compared < 1000 || stuck > rough/20 {
		t.Errorf("%d plans were compared, and %d of %d others do not run", compared, stuck, rough)
	}
}

func improved(t *testing.T, p *plant.Problem, units int64) (before, after float64) {
	b := work(t, units)
	best, err := p.Baseline(b)
	if err != nil {
		t.Fatal(err)
	}
	before = best.Result.Objective
	New(p).Improve(best, Options{Temperature: 0.3}, rand.New(rand.NewPCG(1, 1)), b, func(plan line.Plan, choices line.Choices) {
		trial, _ := p.Evaluate(plan, choices, b)
		best.Take(trial)
	})
	return before, best.Result.Objective
}

func TestSmallOptimaAreFound(t *testing.T) {
	const plants, mostRuns = 30, 3000
	found := 0
	for seed, tried := uint64(0), 0; tried < plants; seed++ {
		p := untied(t, seed, 4)
		if linetest.Runs(p.Problem) > mostRuns || roughly(New(p)) {
			continue
		}
		optimum, err := linetest.Optimum(p.Problem, false)
		if err != nil {
			t.Fatal(err)
		}
		if before, after := improved(t, p, 1e6); before > optimum+1e-9 {
			if tried++; after < optimum+1e-9 {
				found++
			}
		}
	}
	// The moves do not reach all plans: a job waits for a certain machine only for the sake of a setup, and shares a lane only with its like.
	if found < plants*3/4 {
		t.Errorf("%d of %d optima were found", found, plants)
	}
}

func TestWindowsKeepTheGainOnALongDemand(t *testing.T) {
	gain := func(jobs int) float64 {
		rng := rand.New(rand.NewPCG(1, 2))
		colours := make([]byte, jobs)
		for j := range colours {
			colours[j] = byte('a' + rng.IntN(6))
		}
		p := linetest.Paint(string(colours), 6, line.SemiDynamic)
		p.Line.Stations[0].Machines, p.Line.Stations[0].Setup.Time, p.Objective = 2, 2*line.Unit, line.Objective{Makespan: 1}
		laid, err := plant.New(p, false)
		if err != nil {
			t.Fatal(err)
		}
		before, after := improved(t, laid, int64(jobs)*50_000)
		return 1 - after/before
	}
	if short, long := gain(100), gain(1000); short < 0.2 || long < 0.9*short {
		t.Errorf("with the same work for each job, 100 jobs gain %.3f and 1,000 gain %.3f", short, long)
	}
}
