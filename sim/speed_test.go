package sim_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

const speedStations = 10

// speedRun goes through the event loop if the mode leaves the entry order to the policy, and else through the recurrence.
func speedRun(tb testing.TB, jobs int, mode line.Mode) func() {
	tb.Helper()
	rng, rows := rand.New(rand.NewPCG(1, 1)), make([][]float64, jobs)
	for j := range rows {
		for range speedStations {
			rows[j] = append(rows[j], float64(1+rng.IntN(99)))
		}
	}
	p := linetest.Shop(rows...)
	p.Demand.Mode = mode
	for i := range p.Line.Stations {
		p.Line.Stations[i].Conveyor = line.Conveyor{Limited: true, Capacity: 2}
	}
	s, err := sim.New(p)
	if err != nil {
		tb.Fatal(err)
	}
	if s.UsesRecurrence(sim.Options{}) != mode.FixedEntry() {
		tb.Fatalf("%s demand would measure the wrong loop", mode)
	}
	return func() {
		if r, err := s.Run(context.Background(), firstCome{}, sim.Options{}); err != nil || r.Jobs != jobs {
			tb.Fatalf("%d of %d jobs finished: %v", r.Jobs, jobs, err)
		}
	}
}

func BenchmarkVisits(b *testing.B)     { benchmarkVisits(b, line.Static) }
func BenchmarkRecurrence(b *testing.B) { benchmarkVisits(b, line.SemiDynamic) }

func benchmarkVisits(b *testing.B, mode line.Mode) {
	b.Helper()
	for _, jobs := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(jobs, "-jobs"), func(b *testing.B) {
			run := speedRun(b, jobs, mode)
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.N*jobs*speedStations)/b.Elapsed().Seconds()/1e6, "Mvisits/s")
		})
	}
}

func TestVisitsAllocateNothing(t *testing.T) {
	for _, mode := range []line.Mode{line.Static, line.SemiDynamic} {
		if few, many := testing.AllocsPerRun(3, speedRun(t, 500, mode)), testing.AllocsPerRun(3, speedRun(t, 5000, mode)); many > few+2 {
			t.Errorf("%s: %v allocations for 500 jobs, %v for 5,000", mode, few, many)
		}
	}
}

// plantRun has all that a car plant has, on six stations. The oven and the store are as large as given.
func plantRun(tb testing.TB, jobs, machines, places int) func() {
	tb.Helper()
	rng, rows := rand.New(rand.NewPCG(1, 1)), make([][]float64, jobs)
	for j := range rows {
		rows[j] = []float64{54, 55, 100, 50 * float64(machines), 50, 60}
	}
	p := linetest.Shop(rows...)
	p.Demand.Mode, p.Demand.Lookahead = line.Dynamic, 20
	s := p.Line.Stations
	s[0].Variability = line.Distribution{Shape: line.Lognormal, Mean: 1, CV: 0.1}
	s[0].Failures = line.Failures{Between: exponential(12000), Repair: exponential(240), ByClock: true}
	s[2].Machines, s[2].Setup = 2, line.Setup{Time: 20 * line.Unit, Cost: 15, Purge: line.Purge{Every: 10, Cost: 15}}
	s[3].Machines, s[4].Rework = machines, line.Rework{Share: 0.12, Time: exponential(1800), Bays: 8}
	for i := range s {
		s[i].Conveyor = line.Conveyor{Limited: true, Capacity: 4}
	}
	options := []string{"sunroof", "hybrid", "tow bar", "leather", "seven seats"}
	for k, option := range options {
		s[5].Spacing = append(s[5].Spacing, line.Spacing{By: option, Value: "1", AtMost: 1, In: 2 + k, Weight: 1})
	}
	for j := range p.Demand.Jobs {
		job := &p.Demand.Jobs[j]
		job.Model, job.Attributes = fmt.Sprint(rng.IntN(4)), map[string]string{}
		for k, option := range options {
			job.Attributes[option] = fmt.Sprint(rng.IntN(3 + k))
		}
	}
	p.Line.Buffers = []line.Buffer{{Name: "bank", After: []string{"S2"}, Lanes: []int{6, 6, 6, 6, 6}, Inline: true}, linetest.Buffer("store", places, "S5")}
	p.Line.Buffers[1].Inline, p.Line.Buffers[1].Handling = true, 45*line.Unit
	simulator, err := sim.New(p)
	if err != nil {
		tb.Fatal(err)
	}
	return func() {
		if r, err := simulator.Run(context.Background(), firstCome{}, sim.Options{}); err != nil || r.Jobs != jobs {
			tb.Fatalf("%d of %d jobs finished: %v", r.Jobs, jobs, err)
		}
	}
}

func BenchmarkPlantVisits(b *testing.B) {
	const jobs, stations = 20_000, 6
	for _, size := range [][2]int{{4, 5}, {40, 60}, {100, 500}, {1000, 5000}} {
		b.Run(fmt.Sprint(size[0], "-machines-", size[1], "-places"), func(b *testing.B) {
			run := plantRun(b, jobs, size[0], size[1])
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.N*jobs*stations)/b.Elapsed().Seconds()/1e6, "Mvisits/s")
		})
	}
}

func TestPlantVisitsAllocateNothing(t *testing.T) {
	// A few lists still grow, as rare peaks come.
	if few, many := testing.AllocsPerRun(1, plantRun(t, 2000, 40, 60)), testing.AllocsPerRun(1, plantRun(t, 10_000, 40, 60)); many > few+10 {
		t.Errorf("%v allocations for 2,000 jobs, %v for 10,000", few, many)
	}
}
