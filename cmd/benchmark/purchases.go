package main

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// unreliableLine has random times and failures, and direct hand-overs.
func (b *bench) unreliableLine(seed uint64, stations, jobs int, terms string) *scenarios.Scenario {
	rng := rand.New(rand.NewPCG(seed, 0))
	var text strings.Builder
	text.WriteString("version: 1\nstations:\n")
	for i := range stations {
		conveyor := ", conveyor: {capacity: 0}"
		if i == stations-1 {
			conveyor = ""
		}
		fmt.Fprintf(&text, "  - {name: S%d, time: %.2f, variability: {dist: exponential}, failures: {between: {dist: exponential, mean: %d}, repair: {dist: exponential, mean: %d}}%s}\n",
			i+1, 0.8+0.3*rng.Float64(), 100<<rng.IntN(3), 5<<rng.IntN(3), conveyor)
	}
	fmt.Fprintf(&text, "demand: {mode: dynamic, generate: {count: %d}}\n%s", jobs, terms)
	return b.checked(scenarios.Parse("line.yaml", []byte(text.String())))
}

func (b *bench) invest(s *scenarios.Scenario, seed uint64, replications int) *study.InvestResult {
	if b.err != nil {
		return nil
	}
	var r *study.InvestResult
	r, b.err = study.Invest(b.ctx, s, study.InvestOptions{Policy: "fifo", Options: study.Options{Seed: seed, Replications: replications}})
	return r
}

// slots compares the spread that invest finds with an even one, on a long run that neither has met.
func (b *bench) slots() []*report.Table {
	const studied, fresh = 5000, 1_000_000
	t := newTable("Conveyor slots", 0, "stations", "slots", "line", "throughput, even spread", "throughput, invest", "gain", "seconds")
	for k, size := range [][3]int{{10, 100, 1}, {10, 100, 2}, {20, 500, 1}} {
		if b.skips(k) {
			continue
		}
		stations, slots, seed := size[0], size[1], uint64(size[2])
		began := time.Now()
		terms := fmt.Sprintf("invest: {max_slots: %d, max_places: 0, conveyor_price: 1, value: 1, runs_per_year: 100, years: 5}", slots)
		r := b.invest(b.unreliableLine(seed, stations, max(10, int(studied*b.scale)), terms), b.seed, 0)
		if r == nil {
			break
		}
		seconds := time.Since(began).Seconds()
		throughput := func(capacity func(i int, name string) int) float64 {
			s := b.unreliableLine(seed, stations, max(10, int(fresh*b.scale)), "")
			for i := range stations - 1 {
				station := &s.Problem.Line.Stations[i]
				station.Conveyor.Capacity = capacity(i, station.Name)
			}
			return b.run(s, 0, false, "fifo").Runs[0].Throughput
		}
		even := throughput(func(i int, _ string) int { return (i+1)*slots/(stations-1) - i*slots/(stations-1) })
		found := throughput(func(_ int, name string) int { return r.Subject.Slots[name] })
		add(t, stations, slots, seed, even, found, fmt.Sprintf("%+.2f%%", 100*above(found, even)), fmt.Sprintf("%.0f", seconds))
	}
	return []*report.Table{t}
}

// luck prices four offers at exactly what they save, so that none is worth buying, and counts the studies that say otherwise.
func (b *bench) luck() []*report.Table {
	const studies, stations, jobs, manyRuns = 100, 5, 500, 20_000
	priced := func(prices []float64) *scenarios.Scenario {
		terms := "invest:\n  value: 1\n  runs_per_year: 1\n  years: 1\n  offers:\n"
		for k, price := range prices {
			terms += fmt.Sprintf("    - {name: S%d, price: %f, slots: {S%[1]d: 2}}\n", k+1, price)
		}
		return b.unreliableLine(1, stations, jobs, terms)
	}
	truth, savings, prices := b.invest(priced([]float64{1, 2, 3, 4}), 0, max(10, int(manyRuns*b.scale))), map[string]float64{}, []float64{}
	if truth == nil {
		return nil
	}
	for _, o := range truth.Options {
		savings[o.Name], prices = o.Gain.Mean, append(prices, max(0, o.Gain.Mean))
	}
	done, bought, covered := 0, 0, 0
	for k := range studies {
		if b.skips(k) {
			continue
		}
		r := b.invest(priced(prices), b.seed+uint64(k), 0)
		if r == nil {
			break
		}
		if done++; r.Recommended != nil {
			bought++
		}
		if o := r.Subject; float64(o.Gain.Low) <= savings[o.Name] && savings[o.Name] <= float64(o.Gain.High) {
			covered++
		}
	}
	t := newTable("Offers that only just earn their price", 0, "studies", "recommend a purchase", "the leader's interval covers its saving")
	add(t, done, bought, covered)
	return []*report.Table{t}
}
