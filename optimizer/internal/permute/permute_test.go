package permute

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// The features of a test line, as bits.
const (
	withSetups = 1 << iota
	withBlocking
	allFeatures = withSetups | withBlocking
)

func randomShop(t *testing.T, seed uint64, jobs int, features uint64) (*Shop, *model.Model) {
	t.Helper()
	rng, rows := rand.New(rand.NewPCG(seed, 0)), make([][]float64, jobs)
	for j := range rows {
		for range 5 {
			rows[j] = append(rows[j], float64(1+rng.IntN(50)))
		}
	}
	p := linetest.Shop(rows...)
	stations := p.Line.Stations
	if features&withSetups != 0 {
		p.Objective.SetupCost = 0.5
		stations[1].Setup, stations[3].Setup = line.Setup{Time: 9 * line.Unit, Cost: 8}, line.Setup{Time: 20 * line.Unit}
		for j := range p.Demand.Jobs {
			p.Demand.Jobs[j].Model = string(rune('a' + rng.IntN(3)))
		}
	}
	if features&withBlocking != 0 {
		stations[0].Conveyor.Limited, stations[2].Conveyor.Limited = true, true
	}
	m, err := model.New(p, false, nil)
	if err != nil {
		t.Fatal(err)
	}
	s := New(m)
	if s == nil || !s.Faithful {
		t.Fatalf("seed %d: the shop does not stand for the line", seed)
	}
	return s, m
}

func unlimited(t *testing.T) *budget.Budget { return budget.New(t.Context(), budget.Unlimited, 0) }

// simulated returns the objective of an order in the shop's unit.
func simulated(t *testing.T, m *model.Model, order []int) int64 {
	t.Helper()
	result, err := m.Simulate(m.Permutation(order))
	if err != nil {
		t.Fatal(err)
	}
	return int64(line.TimeOf(result.Objective))
}

func optimum(t *testing.T, m *model.Model) int64 {
	t.Helper()
	least, err := linetest.Optimum(m.Problem, false)
	if err != nil {
		t.Fatal(err)
	}
	return int64(line.TimeOf(least))
}

func TestAnInsertionIsPricedAsTheSimulatorPricesIt(t *testing.T) {
	for seed := range uint64(24) {
		s, m := randomShop(t, seed, 9, seed&allFeatures)
		q, rng := s.newSequence(unlimited(t)), rand.New(rand.NewPCG(seed, 1))
		q.set(rng.Perm(m.N))
		// One sequence takes all the moves, so that stale heads and tails show.
		for range 20 {
			length := 1 + rng.IntN(3)
			block := q.remove(rng.IntN(m.N-length+1), length, nil)
			values, least := make([]int64, len(q.jobs)+1), int64(math.MaxInt64)
			for at := range values {
				values[at] = simulated(t, m, slices.Insert(slices.Clone(q.jobs), at, block...))
				least = min(least, values[at])
			}
			if at, predicted := q.bestGap(block, -1); predicted != values[at] || predicted != least {
				t.Fatalf("seed %d, %v into %v: predicted %v at %d, but the gaps give %v", seed, block, q.jobs, predicted, at, values)
			}
			at := rng.IntN(len(values))
			if q.insert(at, block); q.value() != values[at] {
				t.Fatalf("seed %d: %v has the value %v, but simulates to %v", seed, q.jobs, q.value(), values[at])
			}
		}
	}
}

func TestIteratedGreedyFindsTheOptimum(t *testing.T) {
	missedByNEH := 0
	for seed := range uint64(12) {
		s, m := randomShop(t, seed, 7, seed&allFeatures)
		start, want := s.NEH(unlimited(t)), optimum(t, m)
		if simulated(t, m, start) > want {
			missedByNEH++
		}
		order := s.IteratedGreedy(start, 1, rand.New(rand.NewPCG(seed, 1)), budget.New(t.Context(), 3e5, 0))
		if got := simulated(t, m, order); got != want {
			t.Errorf("seed %d: %v, but the optimum is %v", seed, got, want)
		}
	}
	if missedByNEH == 0 {
		t.Error("every start was optimal already")
	}
}

func TestTheTwoEndedBeamProvesTheOptimum(t *testing.T) {
	for seed := range uint64(10) {
		s, m := randomShop(t, seed, 7, 0)
		want := optimum(t, m)
		for variant := range 2 {
			// With a tight value to beat, a bound that is too high cuts the optimum off.
			for _, toBeat := range []int64{2 * want, want + 1} {
				order, proved := s.TwoEnded(toBeat, variant, budget.New(t.Context(), 1e8, 0))
				if order == nil || !proved || simulated(t, m, order) != want {
					t.Errorf("seed %d, variant %d, below %v: order %v, proved %v; the optimum is %v", seed, variant, toBeat, order, proved, want)
				}
			}
			if order, proved := s.TwoEnded(want, variant, budget.New(t.Context(), 1e8, 0)); order != nil || !proved {
				t.Errorf("seed %d, variant %d, below the optimum: order %v, proved %v", seed, variant, order, proved)
			}
		}
	}
}
