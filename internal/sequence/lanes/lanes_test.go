package lanes

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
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

func TestSearchIsPossibleOnAnyBudgetAndRepeats(t *testing.T) {
	for seed := range uint64(60) {
		jobs := []int{0, 1, 40, 170}[seed%4]
		work := []int64{0, 100_000, 4_000_000}[seed%3]
		g, rng := randomGate(seed, jobs, 4, 4)
		o := Search(g, rng, gatetest.Work(work))
		if checkOrder(t, seed, g, o); cheaper(g.Cost(g.AsTheyCome()), g.Cost(o)) {
			t.Fatalf("seed %d: %v is worse than to change nothing", seed, g.Cost(o))
		}
		twin, rng := randomGate(seed, jobs, 4, 4)
		if !reflect.DeepEqual(g.Jobs, twin.Jobs) || !reflect.DeepEqual(g.Start, twin.Start) {
			t.Fatalf("seed %d: the search changed the gate", seed)
		}
		if seed < 12 && !reflect.DeepEqual(o, Search(twin, rng, gatetest.Work(work))) {
			t.Fatalf("seed %d: the search does not repeat", seed)
		}
	}
}

func TestOverlappingWindowsMakeOneOrder(t *testing.T) {
	var s searches
	for seed := range uint64(8) {
		g, _ := randomGate(seed, 100, 3, 4)
		s.tables.learn(g.Costs)
		s.caller.reset(g, &s.tables, 1)
		checkOrder(t, seed, g, s.caller.roll(4, gatetest.Work(6_000_000)))
	}
}

// least returns the cost of the best order, by trying all orders and all lanes.
func least(g *sequence.Gate) float64 {
	o, best := unchanged(g), math.Inf(1)
	var fits func(job int) bool
	fits = func(job int) bool {
		if job == len(g.Jobs) {
			return g.Possible(o)
		}
		for lane := range g.Lanes {
			if o.Lanes[job] = lane; fits(job + 1) {
				return true
			}
		}
		return false
	}
	var try func(turn int)
	try = func(turn int) {
		cost := g.Cost(sequence.Order{Jobs: o.Jobs[:turn]})
		if cost < best && turn == len(o.Jobs) && fits(standing(g)) {
			best = cost
		}
		for k := turn; k < len(o.Jobs) && cost < best; k++ {
			o.Jobs[turn], o.Jobs[k] = o.Jobs[k], o.Jobs[turn]
			try(turn + 1)
			o.Jobs[turn], o.Jobs[k] = o.Jobs[k], o.Jobs[turn]
		}
	}
	try(0)
	return best
}

func TestSearchFindsTheOptimumOfSmallGates(t *testing.T) {
	for seed := range uint64(25) {
		g, rng := randomGate(seed, 6, 3, 3)
		o := Search(g, rng, gatetest.Work(20_000_000))
		if checkOrder(t, seed, g, o); cheaper(least(g), g.Cost(o)) {
			t.Errorf("seed %d: %v, but the optimum is %v", seed, g.Cost(o), least(g))
		}
	}
}

// day returns a stream of colours and models in front of a bank, with setups, spacing rules or both.
func day(seed uint64, jobs, lanes, length int, setups, rules bool) *sequence.Gate {
	p := gatetest.Line(seed, jobs, line.Buffer{Inline: true, Lanes: slices.Repeat([]int{length}, lanes)})
	p.Limits, p.Objective = line.Limits{}, line.Objective{SetupCost: 1, Violations: 1}
	p.Line.Stations = []line.Station{{Name: "paint"}, {Name: "assembly"}}
	if setups {
		p.Line.Stations[0].Setup = line.Setup{By: "colour", Cost: 2}
	}
	for k := 0; rules && k < 2; k++ {
		p.Line.Stations[1].Spacing = append(p.Line.Stations[1].Spacing, line.Spacing{By: "model", Value: strconv.Itoa(k), AtMost: 1, In: 3, Weight: 1})
	}
	return gatetest.Of(p, 1)
}

// eachKind runs a test for setups, for spacing rules, and for both.
func eachKind(t *testing.T, test func(t *testing.T, setups, rules bool)) {
	t.Run("setups", func(t *testing.T) { test(t, true, false) })
	t.Run("rules", func(t *testing.T) { test(t, false, true) })
	t.Run("both", func(t *testing.T) { test(t, true, true) })
}

func TestLargerBanksDoBetter(t *testing.T) {
	eachKind(t, func(t *testing.T, setups, rules bool) {
		before := math.Inf(1)
		for _, size := range [][2]int{{1, 4}, {2, 2}, {2, 6}, {6, 6}} {
			g := day(1, 300, size[0], size[1], setups, rules)
			cost := g.Cost(Search(g, rand.New(rand.NewPCG(1, 1)), gatetest.Work(6_000_000)))
			if cost >= before {
				t.Errorf("%v costs %v, and the smaller bank %v", size, cost, before)
			}
			before = cost
		}
	})
}

func TestWorkStaysNearTheBudget(t *testing.T) {
	const work = 20_000_000
	g, b := day(2, 500, 5, 6, true, true), gatetest.Work(work)
	if Search(g, rand.New(rand.NewPCG(1, 1)), b); b.Spent() < work*8/10 || b.Spent() > work*11/10 {
		t.Errorf("spent %d of %d", b.Spent(), work)
	}
}
