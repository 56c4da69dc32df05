package reorder

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/gatetest"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 4)) }

func TestImproveFindsTheOptimumOfSmallGates(t *testing.T) {
	for seed := range uint64(100) {
		g := randomGate(seed, 6, 1+int(seed%5))
		o := Improve(g, g.AsTheyCome(), seeded(seed), gatetest.Work(1e6))
		if cost, least := g.Cost(o), gatetest.Least(g); !g.Possible(o) || cost > least+1e-9 {
			t.Errorf("seed %d: %v costs %v, and the best order %v; possible: %v", seed, o, cost, least, g.Possible(o))
		}
	}
}

func TestImproveIsPossibleNoWorseAndRepeats(t *testing.T) {
	for seed := range uint64(40) {
		g := randomGate(seed, 2+int(seed)*7, []int{1, 8, 400}[seed%3])
		start := g.AsTheyCome()
		for _, work := range []int64{0, 100, 5e5, 5e4} {
			o := Improve(g, start, seeded(seed), gatetest.Work(work))
			if len(o.Jobs) != len(g.Jobs) || !g.Possible(o) || g.Cost(o) > g.Cost(start) {
				t.Fatalf("seed %d, work %d: the cost goes from %v to %v; possible: %v", seed, work, g.Cost(start), g.Cost(o), g.Possible(o))
			}
			if again := Improve(g, start, seeded(seed), gatetest.Work(work)); !reflect.DeepEqual(o, again) {
				t.Fatalf("seed %d, work %d: two runs differ", seed, work)
			}
			start = o
		}
	}
}

// plant returns a gate whose jobs have one of 16 colours, and each option by chance at four fifths of what its rule allows.
func plant(seed uint64, jobs, reach int, change float64, rules ...sequence.Window) *sequence.Gate {
	rng := seeded(seed)
	g := &sequence.Gate{Costs: &sequence.Costs{Windows: rules}, Reach: reach, Hold: sequence.Never}
	if change > 0 {
		g.Setups, g.Tools = []sequence.Setup{{Machines: 1, Change: change}}, [][]sequence.Tooling{{{}}}
	}
	for range jobs {
		colour := int32(rng.IntN(1 + rng.IntN(16)))
		class := sequence.Class{Values: slices.Repeat([]int32{colour}, len(g.Setups)), Marks: make([]int32, len(rules))}
		for k, rule := range rules {
			if rule.EachValue {
				class.Marks[k] = colour + 1
			} else if rng.IntN(5*rule.In) < 4*rule.AtMost {
				class.Marks[k] = 1
			}
		}
		at := slices.IndexFunc(g.Classes, func(c sequence.Class) bool { return reflect.DeepEqual(c, class) })
		if at < 0 {
			at, g.Classes = len(g.Classes), append(g.Classes, class)
		}
		g.Add(at)
	}
	return g
}

var options = []sequence.Window{{AtMost: 1, In: 2, Weight: 1}, {AtMost: 2, In: 5, Weight: 1}, {AtMost: 1, In: 6, Weight: 1}}

func TestImproveEndsAtALowerBound(t *testing.T) {
	const work, limit = 1e9, 10
	spaced := plant(1, 300, sequence.Never, 0, options...)
	batched := plant(1, 300, sequence.Never, 1, sequence.Window{AtMost: limit, In: limit + 1, Weight: 1e9, EachValue: true})
	batched.Jobs = batched.Jobs[:0] // Its classes differ only in colour.
	for job := range 300 {
		batched.Add(job % 4)
	}
	// Each of the four colours has 75 jobs, which need eight runs.
	for g, want := range map[*sequence.Gate]float64{spaced: 0, batched: 4*8 - 1} {
		b := gatetest.Work(work)
		if cost := g.Cost(Improve(g, g.AsTheyCome(), seeded(1), b)); cost != want || b.Used() > 0.5 {
			t.Errorf("the cost is %v after %d units, want %v", cost, b.Spent(), want)
		}
	}
}

func TestALighterTierIsImprovedWithoutHarmToAHeavier(t *testing.T) {
	rules := slices.Clone(options)
	rules[0].Weight, rules[1].Weight = 1e6, 1e3
	g := plant(2, 200, sequence.Never, 0, rules...)
	if cost := g.Cost(Improve(g, g.AsTheyCome(), seeded(1), gatetest.Work(3e7))); cost != 0 {
		t.Errorf("the cost is %v, want 0", cost)
	}
}

func TestALargeBufferIsNoWorseWhereDelaysHaveAPrice(t *testing.T) {
	var costs []float64
	for _, places := range []int{30, 500} {
		g := plant(3, 600, places, 1)
		g.Displacement = 0.005
		for k := range g.Jobs {
			g.Jobs[k].Listed = k
		}
		costs = append(costs, g.Cost(Improve(g, g.AsTheyCome(), seeded(1), gatetest.Work(3e6))))
	}
	if costs[1] > costs[0] {
		t.Errorf("30 and 500 places cost %v", costs)
	}
}
