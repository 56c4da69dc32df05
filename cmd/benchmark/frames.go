package main

import (
	"fmt"
	"time"

	"github.com/linesim/linesim/cmd/internal/randomline"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

func (c frameCase) mode() line.Mode {
	if c.static {
		return line.Static
	}
	return line.SemiDynamic
}

func (b *bench) fiveStationCase(c frameCase) *scenarios.Scenario {
	r := randomline.Frame(uint64(c.seed), c.jobs)
	switch c.layout {
	case "I22":
		return b.frame(r, c.mode(), buffer(anySize(2), 2), buffer(anySize(2), 3))
	case "C4":
		return b.frame(r, c.mode(), buffer(anySize(4), 2, 3))
	}
	r.Sizes = []int{4, 3, 3}
	return b.frame(r, c.mode(), buffer([]float64{1, 2, 3}, 2, 3))
}

func (b *bench) fiveStations() []*report.Table {
	t := newTable("Five stations, 2 s, against plain annealing for 20 s", 2, "mode", "layout", "jobs", "linesim", "annealing", "above")
	gaps := map[line.Mode][]float64{}
	for k, c := range fiveStationCases {
		if !b.skips(k) {
			found := b.strict(b.fiveStationCase(c), "auto", 2*time.Second).Objective
			gaps[c.mode()] = append(gaps[c.mode()], above(found, c.reference))
			add(t, c.mode(), c.layout, c.jobs, found, c.reference, signed(above(found, c.reference)))
		}
	}
	for _, mode := range []line.Mode{line.SemiDynamic, line.Static} {
		add(t, mode, "all", "", "", "", signed(gaps[mode]...))
	}
	return []*report.Table{t}
}

func (b *bench) tenStationCase(c frameCase) *scenarios.Scenario {
	r := randomline.Frame(uint64(c.seed), c.jobs)
	r.Stations, r.Times.High = 10, 100
	return b.frame(r, c.mode(), buffer(anySize(1), 3), buffer(anySize(1), 5), buffer(anySize(1), 8))
}

func (b *bench) proofs() []*report.Table {
	limits := map[int]time.Duration{8: time.Second, 10: 5 * time.Second, 12: time.Minute, 15: 5 * time.Second}
	t := newTable("Ten stations and three gates, by exact", 1, "mode", "jobs", "seed", "linesim", "optimum", "proved", "seconds", "limit")
	for k, c := range tenStationCases {
		if !b.skips(k) {
			run := b.strict(b.tenStationCase(c), "exact", limits[c.jobs])
			add(t, c.mode(), c.jobs, c.seed, run.Objective, c.reference, yes(run.Optimal), seconds(run), limits[c.jobs].Seconds())
		}
	}
	return []*report.Table{t}
}

func (b *bench) twentyModels(seed uint64, jobs int, mode line.Mode) *scenarios.Scenario {
	r := randomline.Frame(seed, jobs)
	r.Models = 20
	return b.frame(r, mode, buffer(anySize(4), 2, 3))
}

func (b *bench) long() []*report.Table {
	t := newTable("Semi-dynamic, 20 models, four shared places, default effort", 0, "jobs", "seed", "fifo", "auto", "gain", "seconds")
	for _, jobs := range []int{1000, 10000} {
		for k := range 5 {
			if !b.skips(k) {
				s := b.twentyModels(uint64(k+1), jobs, line.SemiDynamic)
				given, run := b.strict(s, "fifo", 0), b.strict(s, "auto", 0)
				add(t, jobs, fmt.Sprint(k+1), given.Objective, run.Objective, percent(-above(run.Objective, given.Objective)), seconds(run))
			}
		}
	}
	return []*report.Table{t}
}
