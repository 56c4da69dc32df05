package main

import (
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
)

// timed runs policies at the default effort, and times their decisions.
func (b *bench) timed(s *scenarios.Scenario, policies ...string) []*compare.Run {
	return b.request(compare.Request{Scenario: s, Policies: policies, Timed: true}, false).Runs
}

func factory(seed uint64, jobs, capacity int, mode line.Mode) *scenarios.Scenario {
	p := linetest.Factory(seed, 0, jobs, capacity, mode, mode.Online())
	return &scenarios.Scenario{Name: fmt.Sprintf("plant %d with %d places", seed, capacity), Problem: *p}
}

func (b *bench) plants() []*report.Table {
	const count, jobs = 12, 400
	rules := slices.DeleteFunc(policy.Names(), policy.Optimizes)
	t := newTable(fmt.Sprintf("%d random plants with %d jobs: auto against the best rule, and against itself with the size before", count, jobs), 1,
		"demand", "places", "mean against the best rule", "worst", "mean against the size before", "worst")
	for _, mode := range []line.Mode{line.SemiDynamic, line.Dynamic} {
		before := map[int]float64{}
		for _, capacity := range []int{1, 4, 15, 50, 200} {
			var gains, steps []float64
			for seed := range count {
				if b.skips(seed) {
					continue
				}
				s, limit := factory(uint64(seed), jobs, capacity, mode), time.Second
				if mode.Online() {
					limit = 0
				}
				runs := b.run(s, limit, false, append([]string{"auto"}, rules...)...).Runs
				auto, best := runs[0].Objective, runs[1].Objective
				for _, run := range runs[2:] {
					best = min(best, run.Objective)
				}
				if gains = append(gains, above(auto, best)); before[seed] > 0 {
					steps = append(steps, above(auto, before[seed]))
				}
				before[seed] = auto
			}
			if len(steps) > 0 {
				add(t, mode, capacity, signed(gains...), signed(slices.Max(gains)), signed(steps...), signed(slices.Max(steps)))
			} else if len(gains) > 0 {
				add(t, mode, capacity, signed(gains...), signed(slices.Max(gains)), "", "")
			}
		}
	}
	return []*report.Table{t}
}

func (b *bench) stream() []*report.Table {
	const places = 500
	t := newTable(fmt.Sprintf("Online auto with a store of %d places", places), 1, "objective", "jobs", "against the best rule", "seconds", "ms a job", "memory so far (MB)")
	for k, objective := range []string{"setup cost", "all terms"} {
		for _, jobs := range []int{5000, 20000} {
			if b.skips(k) {
				continue
			}
			jobs = max(1, int(float64(jobs)*min(1, b.scale)))
			s := factory(0, jobs, places, line.Dynamic)
			if s.Problem.Line.Buffers = []line.Buffer{{Name: "store", After: []string{"body"}, Places: anySize(places)}}; k == 0 {
				s.Problem.Objective = line.Objective{SetupCost: 1}
			}
			runs := b.timed(s, "auto", "fifo", "least-setup", "level")
			var memory runtime.MemStats
			runtime.ReadMemStats(&memory)
			add(t, objective, jobs, signed(above(runs[0].Objective, min(runs[1].Objective, runs[2].Objective, runs[3].Objective))),
				seconds(runs[0]), fmt.Sprintf("%.2f", 1000*runs[0].Timing.Seconds/float64(jobs)), memory.Sys>>20)
		}
	}
	return []*report.Table{t}
}

// day runs a plant's own scenario online, which takes one core.
func (b *bench) day() []*report.Table {
	const seeds = 10
	var tables []*report.Table
	for _, file := range b.scenarios {
		t := newTable(filepath.Base(file)+": means of 10 seeds", 1,
			"policy", "objective", "changeovers", "violations", "makespan against fifo", "median seconds", "greatest 99th percentile of a decision (ms)")
		policies := []string{"fifo", "least-setup", "level", "auto"}
		runs, first := make([][]*compare.Run, len(policies)), b.seed
		for k := range seeds {
			if b.seed = first + uint64(k); !b.skips(k) {
				for at, run := range b.timed(b.checked(scenarios.Load(file)), policies...) {
					runs[at] = append(runs[at], run)
				}
			}
		}
		b.seed = first
		for at, name := range policies {
			column := func(at int, figure func(*compare.Run) float64) (values []float64) {
				for _, run := range runs[at] {
					values = append(values, figure(run))
				}
				return slices.Sorted(slices.Values(values))
			}
			mean := func(at int, figure func(*compare.Run) float64) float64 { return stat.Mean(column(at, figure), nil) }
			makespan := func(r *compare.Run) float64 { return r.Makespan }
			if b.err == nil {
				add(t, name, mean(at, func(r *compare.Run) float64 { return r.Objective }), mean(at, func(r *compare.Run) float64 { return float64(r.Changeovers) }),
					mean(at, func(r *compare.Run) float64 { return r.Violations }), signed(above(mean(at, makespan), mean(0, makespan))),
					fmt.Sprintf("%.1f", stat.Quantile(0.5, stat.Empirical, column(at, func(r *compare.Run) float64 { return r.Timing.Seconds }), nil)),
					fmt.Sprintf("%.1f", slices.Max(column(at, func(r *compare.Run) float64 { return r.Timing.P99 }))))
			}
		}
		tables = append(tables, t)
	}
	return tables
}
