package sequence_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/gatetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// simulate follows an order, with the gate's choice of machines.
func simulate(t *testing.T, p *line.Problem, g *sequence.Gate, o sequence.Order) (sim.Result, error) {
	t.Helper()
	s, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	choices := line.Choices{Lanes: [][]int{nil, nil}, Machines: make([][]int, len(p.Line.Stations))}
	for _, lane := range o.Lanes {
		choices.Lanes[1] = append(choices.Lanes[1], lane+1)
	}
	for k, row := range g.Machines(o) {
		for _, machine := range row {
			column := g.Setups[k].Column
			choices.Machines[column] = append(choices.Machines[column], machine+1)
		}
	}
	return s.Run(t.Context(), sim.FollowChoices(line.Plan{g.AsTheyCome().Jobs, o.Jobs}, choices), sim.Options{})
}

func shuffled(g *sequence.Gate, swaps int, rng *rand.Rand) sequence.Order {
	o := g.AsTheyCome()
	for range swaps {
		k := rng.IntN(len(o.Jobs) - 1)
		o.Jobs[k], o.Jobs[k+1] = o.Jobs[k+1], o.Jobs[k]
	}
	return o
}

func TestCostsDifferAsTheSimulatorsObjectiveDoes(t *testing.T) {
	for seed := range uint64(400) {
		p := gatetest.Line(seed, 12, linetest.Buffer("", 11))
		// Several machines may change the order, which the gate does not follow.
		p.Limits, p.Line.Stations[0].Machines = line.Limits{}, 1
		if p.Line.Stations[1].Machines > 1 {
			p.Objective.Displacement = 0
		}
		g, rng := gatetest.Of(p, 1), rand.New(rand.NewPCG(seed, 1))
		var offsets [2]float64
		for k := range offsets {
			o := shuffled(g, 30, rng)
			result, err := simulate(t, p, g, o)
			if err != nil {
				t.Fatal(seed, err)
			}
			offsets[k] = result.Objective - g.Cost(o)
		}
		// Jobs already built may break a rule among themselves, whatever follows.
		if math.Abs(offsets[0]-offsets[1]) > 1e-9 || len(p.Demand.Built) == 0 && math.Abs(offsets[0]) > 1e-9 {
			t.Fatalf("seed %d: the objective exceeds the costs by %v", seed, offsets)
		}
	}
}

func TestAnOrderIsPossibleExactlyWhenItRuns(t *testing.T) {
	possible := map[bool]int{}
	for seed := range uint64(1500) {
		rng := rand.New(rand.NewPCG(seed, 2))
		buffer := linetest.Buffer("", 1+rng.IntN(3))
		if buffer.Inline = seed%2 == 0; seed%3 > 0 {
			buffer.Places, buffer.Lanes = nil, []int{1 + rng.IntN(3), 1 + rng.IntN(2)}
		}
		p := gatetest.Line(seed, 7, buffer)
		p.Limits = line.Limits{}
		g := gatetest.Of(p, 1)
		o := shuffled(g, rng.IntN(8), rng)
		for k := 0; k < len(g.Jobs) && g.Lanes != nil; k++ {
			o.Lanes = append(o.Lanes, rng.IntN(2))
		}
		_, err := simulate(t, p, g, o)
		if possible[err == nil]++; g.Possible(o) != (err == nil) {
			t.Fatalf("seed %d: %v in %+v is possible: %v, but the run gives %v", seed, o, buffer, g.Possible(o), err)
		}
	}
	if min(possible[true], possible[false]) < 200 {
		t.Errorf("too few cases of one kind: %v", possible)
	}
}
