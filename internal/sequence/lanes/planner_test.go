package lanes

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/gatetest"
)

func TestRevisedOrdersArePossibleWhateverTheFormerWas(t *testing.T) {
	p := NewPlanner()
	for seed := range uint64(600) {
		g, rng := randomGate(seed, 1+int(seed%50), 5, 6)
		last := sequence.Order{Jobs: rng.Perm(len(g.Jobs))}
		for k := 0; k < len(g.Jobs) && seed%2 == 0; k++ {
			last.Lanes, g.Seen = append(last.Lanes, rng.IntN(len(g.Lanes)+1)-1), append(g.Seen, g.Jobs[k].Class)
		}
		o := p.Revise(g, last, rng, gatetest.Work(int64(seed%3)*40_000))
		if len(o.Jobs) < min(len(g.Jobs), standing(g)+1) || len(o.Lanes) != len(g.Jobs) || !g.Possible(o) {
			t.Fatalf("seed %d: %v is too short or not possible in %v", seed, o, g.Lanes)
		}
	}
}

func TestPlannerGetsThroughADayWithEveryTerm(t *testing.T) {
	for seed := range uint64(40) {
		g, _ := randomGate(seed, 40, 4, 4)
		for k := range g.Jobs {
			g.Jobs[k].Lane, g.Jobs[k].Parked = sequence.NoLane, false
		}
		runOnline(t, g, NewPlanner(), int(seed%4)*4, 20_000)
	}
}

// greedy puts the job at the gate behind a like one or else into the emptiest lane, and calls the cheapest first job of a lane.
type greedy struct{}

func (greedy) Revise(g *sequence.Gate, _ sequence.Order, _ *rand.Rand, _ *budget.Budget) sequence.Order {
	o, front := unchanged(g), standing(g)
	lanes := make([][]int, len(g.Lanes))
	for job := range front {
		lanes[o.Lanes[job]] = append(lanes[o.Lanes[job]], job)
	}
	o.Jobs = nil
	for placed := false; len(o.Jobs) <= front; {
		best, least := -1, math.Inf(1)
		for k, jobs := range lanes {
			fit := float64(len(jobs))
			if len(jobs) > 0 && g.Jobs[jobs[len(jobs)-1]].Class == g.Jobs[front].Class {
				fit = -1
			}
			if !placed && len(jobs) < g.Lanes[k] && fit < least {
				best, least = k, fit
			}
		}
		if best >= 0 {
			lanes[best], o.Lanes[front], placed = append(lanes[best], front), best, true
		}
		least = math.Inf(1)
		for k, jobs := range lanes {
			if len(jobs) == 0 {
				continue
			}
			if cost := g.Cost(sequence.Order{Jobs: append(slices.Clip(o.Jobs), jobs[0])}); cost < least {
				best, least = k, cost
			}
		}
		o.Jobs, lanes[best] = append(o.Jobs, lanes[best][0]), lanes[best][1:]
	}
	return o
}

func TestPlannerBeatsAGreedyRuleAndGainsFromLookahead(t *testing.T) {
	eachKind(t, func(t *testing.T, setups, rules bool) {
		var rule, blind, seeing float64
		for seed := range uint64(3) {
			g := day(seed, 150, 3, 4, setups, rules)
			rule += g.Cost(runOnline(t, g, greedy{}, 0, 0))
			blind += g.Cost(runOnline(t, g, NewPlanner(), 0, 40_000))
			seeing += g.Cost(runOnline(t, g, NewPlanner(), 10, 40_000))
		}
		t.Log(rule, blind, seeing)
		if blind > 0.95*rule || seeing >= blind {
			t.Errorf("the rule costs %v, the planner %v, and with lookahead %v", rule, blind, seeing)
		}
	})
}
