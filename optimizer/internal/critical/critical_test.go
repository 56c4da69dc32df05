package critical

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
	"github.com/linesim/linesim/optimizer/internal/soft"
)

func work(t *testing.T, units int64) *budget.Budget { return budget.New(t.Context(), units, 0) }

func laidOut(t *testing.T, p *line.Problem) *plant.Problem {
	laid, err := plant.New(p, false)
	if err != nil {
		t.Fatal(err)
	}
	return laid
}

// hybrid returns a shop with a place for each job at every gap. Some have arrivals, handling or a fixed entry order.
func hybrid(t *testing.T, seed uint64, jobs, stages, machines int) *plant.Problem {
	rng, rows := rand.New(rand.NewPCG(seed, 0)), make([][]float64, jobs)
	for j := range rows {
		for range stages {
			rows[j] = append(rows[j], float64(rng.IntN(100)))
		}
	}
	p := linetest.Shop(rows...)
	for i := range stages {
		if p.Line.Stations[i].Machines = machines; i > 0 {
			b := linetest.Buffer(fmt.Sprint("B", i), jobs, fmt.Sprint("S", i))
			if seed%4 == 1 {
				b.Handling, p.Line.Stations[i-1].Conveyor.Travel = line.Unit, 2*line.Unit
			}
			p.Line.Buffers = append(p.Line.Buffers, b)
		}
	}
	for j := 0; j < jobs && seed%4 == 2; j++ {
		p.Demand.Jobs[j].Arrival = line.Time(10*j) * line.Unit
	}
	if seed%4 == 3 {
		p.Demand.Mode = line.SemiDynamic
	}
	return laidOut(t, p)
}

func simulated(t *testing.T, p *plant.Problem, plan line.Plan) float64 {
	trial, ok := p.Evaluate(plan, line.Choices{}, work(t, budget.Unlimited))
	if !ok {
		t.Fatalf("the plan does not run: %v", plan)
	}
	return trial.Result.Makespan
}

func TestSimulatorIsNoLaterThanComputed(t *testing.T) {
	for seed := range uint64(60) {
		p := hybrid(t, seed, 3+int(seed%20), 2+int(seed%3), 1+int(seed%5))
		s := New(p)
		if _, makespan := s.schedule(p.AsListed()); line.Time(makespan).Units() != simulated(t, p, p.AsListed()) {
			t.Errorf("seed %d: the listed order is computed as %v, and simulated as %v", seed, line.Time(makespan), simulated(t, p, p.AsListed()))
		}
		plan, makespan := s.Improve(p.AsListed(), 0, param.CriticalCooling, rand.New(rand.NewPCG(seed, 1)), work(t, 2e5))
		if got := simulated(t, p, plan); got > makespan.Units() || got < Bound(p).Units() {
			t.Errorf("seed %d: simulated %v, computed %v, bound %v", seed, got, makespan, Bound(p))
		}
	}
}

func TestSweepsKnowTheSoftMakespanAndLowerItWhenCold(t *testing.T) {
	for seed := range uint64(20) {
		p := hybrid(t, seed, 20, 4, 3)
		s := New(p)
		rows, _ := s.schedule(p.AsListed())
		a := s.newAnnealer(p.AsListed(), rows, rand.New(rand.NewPCG(seed, 1)))
		a.cool(s.mean, 0)
		began := a.reference
		for range 5 {
			before := a.reference
			a.pass(2)
			a.pass(2)
			predicted := a.reference
			// Each join rounds, by up to half a unit.
			const rounding = soft.Units / 8
			if a.cool(s.mean, 0); math.Abs(float64(a.reference-predicted)) > rounding || a.reference > before+rounding {
				t.Fatalf("seed %d: from %d to %d, predicted %d", seed, before, a.reference, predicted)
			}
		}
		if a.reference >= began {
			t.Errorf("seed %d: from %d to %d", seed, began, a.reference)
		}
	}
}

func TestSmallOptimaAreFound(t *testing.T) {
	for seed := range uint64(8) {
		p := hybrid(t, seed, 5, 2, 2)
		s, optimum := New(p), math.Inf(1)
		// Every schedule is matched by one that takes the machines as they come free.
		var orders func(plan line.Plan, stage, k int)
		orders = func(plan line.Plan, stage, k int) {
			switch {
			case stage == len(plan):
				_, makespan := s.schedule(plan)
				optimum = min(optimum, line.Time(makespan).Units())
			case k == p.N || stage == 0 && s.fixed:
				orders(plan, stage+1, 0)
			default:
				for other, order := k, plan[stage]; other < p.N; other++ {
					order[k], order[other] = order[other], order[k]
					orders(plan, stage, k+1)
					order[k], order[other] = order[other], order[k]
				}
			}
		}
		orders(p.AsListed(), 0, 0)
		hot := param.Cooling{Softness: [2]float64{1, 0.02}, Temperature: [2]float64{0.3, 0.005}}
		plan, _ := s.Improve(p.AsListed(), Bound(p), hot, rand.New(rand.NewPCG(seed, 1)), work(t, 3e6))
		if got := simulated(t, p, plan); got != optimum {
			t.Errorf("seed %d: %v, want %v", seed, got, optimum)
		}
	}
}

func TestPricesArrangeALongShopNearItsBound(t *testing.T) {
	for _, seed := range []uint64{0, 1} {
		p := hybrid(t, seed, 80, 4, 3)
		bound := Bound(p)
		plan := New(p).Arrange(bound, rand.New(rand.NewPCG(seed, 1)), work(t, 3e7))
		if got := simulated(t, p, plan); got > 1.03*bound.Units() {
			t.Errorf("seed %d: %v, against a bound of %v and %v as listed", seed, got, bound, simulated(t, p, p.AsListed()))
		}
	}
}

func TestBoundHoldsOnAnyPlant(t *testing.T) {
	const plants, mostRuns = 60, 2000
	var bounds, optima float64
	for seed, tried := uint64(0), 0; tried < plants; seed++ {
		p := linetest.Plant(seed, 3, linetest.Modes[seed%2])
		if p.Objective = (line.Objective{Makespan: 1}); linetest.Runs(p) > mostRuns {
			continue
		}
		tried++
		optimum, err := linetest.Optimum(p, false)
		bound := Bound(laidOut(t, p)).Units()
		if err != nil || bound > optimum {
			t.Fatalf("seed %d: the bound is %v, the optimum %v (%v)", seed, bound, optimum, err)
		}
		bounds, optima = bounds+bound, optima+optimum
	}
	if bounds < optima*2/3 {
		t.Errorf("the bounds sum to %v, the optima to %v", bounds, optima)
	}
}

func TestBoundGivesEachMachineItsOwnFirstJob(t *testing.T) {
	p := linetest.Shop([]float64{1, 10}, []float64{4, 10}, []float64{4, 10}, []float64{4, 10})
	p.Line.Stations[0].Machines, p.Line.Stations[1].Machines = 4, 2
	// The machines begin at 1 and 4 and share 40, and 22.5 is rounded up.
	if got := Bound(laidOut(t, p)); got != 23*line.Unit {
		t.Errorf("the bound is %v, want 23", got)
	}
}
