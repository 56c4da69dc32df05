package lanes

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/gatetest"
	"github.com/linesim/linesim/line"
)

// randomGate has every term by chance, and sometimes jobs that stand in lanes.
func randomGate(seed uint64, jobs, lanes, length int) (*sequence.Gate, *rand.Rand) {
	rng := rand.New(rand.NewPCG(seed, 3))
	buffer := line.Buffer{Inline: rng.IntN(2) == 0}
	for range 1 + rng.IntN(lanes) {
		buffer.Lanes = append(buffer.Lanes, 1+rng.IntN(length))
	}
	g := gatetest.Of(gatetest.Line(seed, jobs, buffer), 1)
	for k := range g.Setups {
		if s := &g.Setups[k]; s.Machines > 1 && rng.IntN(2) == 0 {
			s.Busy, s.Wait = float64(s.Machines)-0.25, 0.5
		}
	}
	if rng.IntN(3) == 0 {
		g.Tardiness = 0.25
		for k := range g.Jobs {
			g.Jobs[k].Due = k - 3 + rng.IntN(8)
		}
	}
	loads := make([]int, len(g.Lanes))
	for k := range rng.IntN(2) * rng.IntN(jobs+1) {
		lane := rng.IntN(len(loads))
		if loads[lane]++; loads[lane] > g.Lanes[lane] {
			break
		}
		g.Jobs[k].Lane, g.Jobs[k].Parked = lane, !g.Inline || rng.IntN(2) == 0
	}
	return g, rng
}

func checkOrder(t *testing.T, seed uint64, g *sequence.Gate, o sequence.Order) {
	t.Helper()
	if len(o.Jobs) != len(g.Jobs) || len(o.Lanes) != len(g.Jobs) || !g.Possible(o) {
		t.Fatalf("seed %d: %v is not a complete and possible order in %v", seed, o, g.Lanes)
	}
}

func TestInserterKnowsItsCost(t *testing.T) {
	var s searches
	for seed := range uint64(400) {
		g, rng := randomGate(seed, 30, 5, 5)
		s.tables.learn(g.Costs)
		s.inserter.reset(g, &s.tables, 1)
		o, cost := s.inserter.search(resume(g, rng.Perm(len(g.Jobs))), len(g.Jobs), gatetest.Work(int64(seed%3)*30_000))
		if checkOrder(t, seed, g, o); math.Abs(cost-g.Cost(o)) > 1e-9 {
			t.Fatalf("seed %d: the search counts %v for an order of %v", seed, cost, g.Cost(o))
		}
	}
}

func TestCallerKnowsItsCostAndKeepsItsGuide(t *testing.T) {
	var s searches
	for seed := range uint64(400) {
		g, _ := randomGate(seed, 30, 5, 5)
		s.tables.learn(g.Costs)
		guide, o := s.insert(g, 1, gatetest.Work(50_000)), unchanged(g)
		s.caller.reset(g, &s.tables, 1)
		s.caller.lead(guide, 0)
		pace := newPacer(gatetest.Work(int64(seed%3)*30_000), capacity(g), 1000)
		cost := s.caller.drain(0, 0, &pace, o)
		if checkOrder(t, seed, g, o); math.Abs(cost-g.Cost(o)) > 1e-9 || cheaper(g.Cost(guide), cost) {
			t.Fatalf("seed %d: the search counts %v for an order of %v, with a guide of %v", seed, cost, g.Cost(o), g.Cost(guide))
		}
	}
}
