package runs_test

import (
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/gatetest"
	"github.com/linesim/linesim/internal/sequence/runs"
	"github.com/linesim/linesim/line"
)

func colours(count, kinds int, rng *rand.Rand) string {
	letters := make([]byte, count)
	for k := range letters {
		letters[k] = byte('a' + rng.IntN(1+rng.IntN(kinds)))
	}
	return string(letters)
}

func TestTheBeamFindsTheFewestChanges(t *testing.T) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 1))
		g := gatetest.Of(linetest.Paint(colours(10, 5, rng), 1+int(seed%2), line.SemiDynamic), 1)
		if o := runs.Search(g, rng, gatetest.Work(1e6)); !g.Possible(o) || g.Cost(o) != gatetest.Least(g) {
			t.Fatalf("seed %d: %v costs %v, and the best order %v", seed, o.Jobs, g.Cost(o), gatetest.Least(g))
		}
	}
}

func TestOrdersArePossibleAndSaveSetupsOnAnyGate(t *testing.T) {
	var given, found float64
	for seed := range uint64(200) {
		p := gatetest.Line(seed, 60, linetest.Buffer("", 1+int(seed%12)))
		p.Objective = line.Objective{SetupCost: 1}
		g := gatetest.Of(p, 1)
		if !runs.Suits(g) {
			continue
		}
		o := runs.Search(g, rand.New(rand.NewPCG(seed, 1)), gatetest.Work(int64(seed%3)*5e4))
		if len(o.Jobs) != len(g.Jobs) || !g.Possible(o) {
			t.Fatalf("seed %d: %v is not possible", seed, o.Jobs)
		}
		given, found = given+g.Cost(g.AsTheyCome()), found+g.Cost(o)
	}
	if found > 0.75*given {
		t.Errorf("the orders cost %v, and %v as the jobs come", found, given)
	}
}

// online shows a planner the jobs within reach and some more, and returns what its order costs.
func online(all *sequence.Gate, lookahead int, work int64, rng *rand.Rand) float64 {
	planner, g := runs.NewPlanner(), *all
	g.Start = all.Clone()
	var waiting, order []int
	for came := 0; len(order) < len(all.Jobs); {
		for ; came < len(all.Jobs) && len(waiting) <= all.Reach+lookahead; came++ {
			waiting, g.Seen = append(waiting, came), append(g.Seen, all.Jobs[came].Class)
		}
		g.Jobs = nil
		for _, job := range waiting {
			g.Add(all.Jobs[job].Class)
		}
		next := planner.Revise(&g, sequence.Order{}, rng, gatetest.Work(work)).Jobs[0]
		g.Tools[0][0] = g.Setups[0].After(g.Tools[0][0], g.Classes[g.Jobs[next].Class].Values[0], -1)
		order, waiting = append(order, waiting[next]), append(waiting[:next], waiting[next+1:]...)
	}
	return all.Cost(sequence.Order{Jobs: order})
}

func TestRolloutsGainFromTheLookaheadAndLoseNothingWithout(t *testing.T) {
	for lookahead, most := range map[int]float64{0: 1.01, 15: 0.96} {
		var greedy, planned float64
		for seed := range uint64(5) {
			rng := rand.New(rand.NewPCG(seed, 2))
			g := gatetest.Of(linetest.Paint(colours(400, 12, rng), 8, line.SemiDynamic), 1)
			greedy, planned = greedy+online(g, lookahead, 1, rng), planned+online(g, lookahead, 1e5, rng)
		}
		if planned > most*greedy {
			t.Errorf("lookahead %d: rollouts need %v changes, and the greedy rule %v", lookahead, planned, greedy)
		}
	}
}
