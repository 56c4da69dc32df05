package strategy

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

// uniformShop has times from 1 to 99, and so many places at every gap.
func uniformShop(seed uint64, jobs, stations, machines, places int) *line.Problem {
	rng, rows := rand.New(rand.NewPCG(seed, 0)), make([][]float64, jobs)
	for j := range rows {
		for range stations {
			rows[j] = append(rows[j], float64(1+rng.IntN(99)))
		}
	}
	p := linetest.Shop(rows...)
	for i := range stations {
		if p.Line.Stations[i].Machines = machines; i > 0 && places > 0 {
			p.Line.Buffers = append(p.Line.Buffers, linetest.Buffer(fmt.Sprint("B", i), places, fmt.Sprint("S", i)))
		}
	}
	return p
}

func plantBy(t *testing.T, p *line.Problem, work int64, method func(*solve.Plant, *budget.Budget)) optimizer.Solution {
	t.Helper()
	sol, err := solve.RunPlant(t.Context(), p, optimizer.Options{Seed: 1}, solve.Allowance{Work: work}, method)
	if err != nil {
		t.Fatal(err)
	}
	return sol
}

func lineBy(t *testing.T, p *line.Problem, work int64) float64 {
	t.Helper()
	sol, err := solve.Run(t.Context(), p, optimizer.Options{Seed: 1}, solve.Allowance{Work: work}, Auto)
	if err != nil {
		t.Fatal(err)
	}
	return sol.Result.Objective
}

func TestAHybridShopEndsNearItsBound(t *testing.T) {
	// With eight places, plans by prices may not fit, and with one they are not tried.
	for _, places := range []int{60, 8, 1} {
		if sol := plantBy(t, uniformShop(1, 60, 4, 3, places), 4e7, AutoPlant); sol.Result.Objective > 1.04*sol.LowerBound {
			t.Errorf("%d places: %v against a bound of %v", places, sol.Result.Objective, sol.LowerBound)
		}
	}
}

func TestClockedSearchesBeatAnnealingByTheSimulator(t *testing.T) {
	const plants, work = 6, 8e6
	var ratio float64
	for seed := range uint64(plants) {
		p := linetest.Plant(seed, 80, linetest.Modes[seed%2])
		p.Line.Stations[0].Machines, p.Objective = 2, []line.Objective{{Makespan: 1}, {FlowTime: 1}, {Tardiness: 1, SetupCost: 1}}[seed%3]
		ratio += plantBy(t, p, work, timePlant).Result.Objective / plantBy(t, p, work, annealPlant).Result.Objective / plants
	}
	if ratio > 0.97 {
		t.Errorf("the objective is %.3f times that of annealing", ratio)
	}
}

func TestBuffersAtEveryGapMakeALargeShopNoWorse(t *testing.T) {
	var gain float64
	for seed := range uint64(2) {
		without, with := lineBy(t, uniformShop(seed, 70, 20, 1, 0), 5e7), lineBy(t, uniformShop(seed, 70, 20, 1, 4), 5e7)
		if gain += without - with; with > without {
			t.Errorf("seed %d: %v with buffers, %v without", seed, with, without)
		}
	}
	if gain == 0 {
		t.Error("the buffers gain nothing")
	}
}

func TestPlacesThatAreOfNoUseCostNothing(t *testing.T) {
	for k, objective := range []line.Objective{{Makespan: 1}, {FlowTime: 1}, {Tardiness: 1, Makespan: 1}} {
		for _, mode := range linetest.Modes[:2] {
			with := func(places int) float64 {
				p := uniformShop(uint64(k), 100, 3, 1, places)
				p.Objective, p.Demand.Mode = objective, mode
				for j := range p.Demand.Jobs {
					p.Demand.Jobs[j].Due, p.Demand.Jobs[j].HasDue = line.Time(40*j)*line.Unit, true
				}
				return lineBy(t, p, 1e7)
			}
			if few, many := with(4), with(500); many > 1.01*few {
				t.Errorf("%+v, %s: %v with 4 places, %v with 500", objective, mode, few, many)
			}
		}
	}
}
