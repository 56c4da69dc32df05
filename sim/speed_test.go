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

func speedRun(tb testing.TB, jobs int) func() {
	tb.Helper()
	rng, rows := rand.New(rand.NewPCG(1, 1)), make([][]float64, jobs)
	for j := range rows {
		for range speedStations {
			rows[j] = append(rows[j], float64(1+rng.IntN(99)))
		}
	}
	p := linetest.Shop(rows...)
	for i := range p.Line.Stations {
		p.Line.Stations[i].Conveyor = line.Conveyor{Limited: true, Capacity: 2}
	}
	s, err := sim.New(p)
	if err != nil {
		tb.Fatal(err)
	}
	return func() {
		if r, err := s.Run(context.Background(), firstCome{}, sim.Options{}); err != nil || r.Jobs != jobs {
			tb.Fatalf("%d of %d jobs finished: %v", r.Jobs, jobs, err)
		}
	}
}

func BenchmarkVisits(b *testing.B) {
	for _, jobs := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(jobs, "-jobs"), func(b *testing.B) {
			run := speedRun(b, jobs)
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
			b.ReportMetric(float64(b.N*jobs*speedStations)/b.Elapsed().Seconds()/1e6, "Mvisits/s")
		})
	}
}

func TestVisitsAllocateNothing(t *testing.T) {
	if few, many := testing.AllocsPerRun(3, speedRun(t, 500)), testing.AllocsPerRun(3, speedRun(t, 5000)); many > few+2 {
		t.Errorf("%v allocations for 500 jobs, %v for 5,000", few, many)
	}
}
