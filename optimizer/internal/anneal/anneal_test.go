package anneal

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

func modelOf(t *testing.T, p *line.Problem) *model.Model {
	t.Helper()
	m, err := model.New(p, false, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// annealed returns the simulated objective of the best plan of one run from the listed order.
func annealed(t *testing.T, p *line.Problem, first float64, seed uint64, work int64) float64 {
	t.Helper()
	m := modelOf(t, p)
	var best model.Best
	best.Offer(m.NewEvaluator(), m.AsListed())
	Run(m, best.Plan, &best, first, rand.New(rand.NewPCG(seed, 0)), budget.New(t.Context(), work, 0))
	result, err := m.Simulate(best.Plan)
	if err != nil {
		t.Fatal(err)
	}
	return result.Objective
}

func TestAMoveIsPricedAsAFullEvaluationPricesIt(t *testing.T) {
	compared := 0
	for seed := range uint64(150) {
		p, allWork := linetest.Random(seed, 14, linetest.Modes[seed%3]), seed%2 == 0
		for j := 0; allWork && j < len(p.Demand.Jobs); j++ {
			for i := range p.Demand.Jobs[j].Times {
				p.Demand.Jobs[j].Times[i] += line.Unit
			}
		}
		m, rng := modelOf(t, p), rand.New(rand.NewPCG(seed, 0))
		a := &annealer{m: m, eval: m.NewEvaluator(), b: budget.New(t.Context(), budget.Unlimited, 0), editor: newEditor(m, m.AsListed(), rng)}
		full, tails := m.NewEvaluator(), m.NewTails()
		for range 200 {
			before, least := a.plan.Clone(), math.Inf(-1)
			var noteBound func(*model.Node) bool
			// Behind a job without work, a station may still be set up for a changed job, and the tails are then no bound.
			if tails != nil && allWork {
				tails.Follow(before)
				noteBound = func(n *model.Node) bool {
					least = tails.Least(n).Value
					return true
				}
			}
			predicted, ok := a.try(noteBound)
			if ok {
				compared++
				if actual, faults, _ := full.Faults(a.plan); actual != predicted || faults > 0 || !m.Admits(a.plan) || least > actual.Value+1e-9 {
					t.Fatalf("seed %d, %v to %v: predicted %v and at least %v, but it is %v with %d faults", seed, before, a.plan, predicted, least, actual, faults)
				}
			}
			if ok && rng.IntN(2) == 0 {
				a.eval.Changed(a.commit())
			} else if a.undo(); !reflect.DeepEqual(a.plan, before) {
				t.Fatalf("seed %d: undoing gives %v, not %v", seed, a.plan, before)
			}
		}
	}
	if compared < 5000 {
		t.Errorf("only %d moves were allowed", compared)
	}
}

func TestTheOptimumOfSmallLinesIsFound(t *testing.T) {
	for seed := range uint64(30) {
		p := linetest.Random(seed, 4, linetest.Modes[seed%2])
		if !modelOf(t, p).Exact {
			continue
		}
		optimum, err := linetest.Optimum(p, false)
		if err != nil {
			t.Fatal(err)
		}
		if got := annealed(t, p, 2, seed, 1e6); math.Abs(got-optimum) > 1e-9 {
			t.Errorf("seed %d: %v, but the optimum is %v", seed, got, optimum)
		}
	}
}

// A random walk would pass the test above, but not this one.
func TestColoursAreSortedWhereTheEntryOrderIsFree(t *testing.T) {
	for seed := range uint64(5) {
		if got := annealed(t, linetest.Paint(strings.Repeat("abcde", 6), 1, line.Static), 0.3, seed, 1e7); got != 4 {
			t.Errorf("seed %d: %v changes between five colours, want 4", seed, got)
		}
	}
}
