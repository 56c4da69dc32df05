package reorder

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/gatetest"
	"github.com/linesim/linesim/line"
)

// randomGate adds to those of gatetest: long windows, limits on runs, due turns, paid parkings and busy machines.
func randomGate(seed uint64, jobs, places int) *sequence.Gate {
	rng := rand.New(rand.NewPCG(seed, 3))
	p := gatetest.Line(seed, jobs, linetest.Buffer("", places))
	if in := 2 + rng.IntN(jobs); seed%2 == 0 {
		paint := &p.Line.Stations[0]
		paint.Spacing = append(paint.Spacing,
			line.Spacing{By: "colour", Value: []string{"", "2"}[rng.IntN(2)], AtMost: 1 + rng.IntN(1+in/4), In: in, Weight: 0.5},
			line.Spacing{By: "colour", AtMost: 1 + in%3, In: 2 + in%3, Weight: 8})
	}
	g := gatetest.Of(p, 1)
	if seed%3 == 0 {
		g.Tardiness = 0.5
		for k := range g.Jobs {
			g.Jobs[k].Due, g.Jobs[k].Parked = k-3+rng.IntN(12), k < places && rng.IntN(2) == 0
		}
	}
	for k := range g.Setups {
		if s := &g.Setups[k]; s.Machines > 1 && rng.IntN(2) == 0 {
			s.Busy, s.Wait = float64(s.Machines)-0.25, 0.5
		}
	}
	return g
}

func TestAMoveChangesTheCostAsPredicted(t *testing.T) {
	var made [kinds]int
	for seed := range uint64(240) {
		jobs := []int{5, 20, 150}[seed%7%3]
		g := randomGate(seed, jobs, []int{2, 10, 200}[seed%5%3])
		a := &annealer{rng: random(seed), front: jobs}
		a.open(g)
		a.set(g.AsTheyCome())
		a.prepare(0)
		a.reset(&a.state)
		for k := range a.heat {
			a.heat[k] = 1e9
		}
		cost := g.Cost(a.order())
		constant := cost - a.cost
		for range 120 {
			tactic := &a.tactics[a.rng.below(len(a.tactics))]
			change := a.try(tactic, 1)
			if change == refused {
				continue
			}
			made[tactic.kind]++
			o := a.order()
			now := g.Cost(o)
			if !g.Possible(o) || math.Abs(now-cost-change) > 1e-6 || math.Abs(now-constant-a.survey()) > 1e-6 {
				t.Fatalf("seed %d: %+v takes the cost from %v to %v, not by %v; possible: %v", seed, a.move, cost, now, change, g.Possible(o))
			}
			cost = now
		}
	}
	if slices.Min(made[:]) < 50 {
		t.Errorf("too few moves of some kind: %v", made)
	}
}
