package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"time"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

func kept(run *compare.Run) float64 {
	if run.SavingKept == nil {
		return 0
	}
	return *run.SavingKept
}

func slowDecision(run *compare.Run) string { return fmt.Sprintf("%.1f", run.Timing.P99) }

func (b *bench) online() []*report.Table {
	s := b.twentyModels(b.seed, 1000, line.Dynamic)
	s.Problem.Demand.Lookahead = 10
	outcome := b.run(s, 0, true, "fifo", "overflow", "spt", "edd", "least-setup", "auto", "ga", "exact")
	t := newTable("1,000 jobs of 20 models, four shared places, lookahead 10", 1, "policy", "objective", "saving kept", "99th percentile of a decision (ms)")
	for _, run := range outcome.Runs {
		add(t, run.Policy, run.Objective, percent(kept(run)), slowDecision(run))
	}
	add(t, "hindsight", outcome.Hindsight.Objective, "", "")
	return []*report.Table{t}
}

func (b *bench) paintBooth(stream string, mode line.Mode, lookahead int) *scenarios.Scenario {
	file, _ := json.Marshal(stream)
	s := b.checked(scenarios.Parse(filepath.Base(stream)+".yaml", fmt.Appendf(nil, `
version: 1
stations: [{name: paint, time: 1, setup: {by: colour, cost: 1}}]
buffers: [{name: pull-off, after: [entry], places: 3}]
demand: {file: %s, columns: {id: Ident, colour: Paint Color}}
objective: {setup_cost: 1}`, file)))
	s.Problem.Demand.Mode, s.Problem.Demand.Lookahead = mode, lookahead
	return s
}

func (b *bench) paint() []*report.Table {
	known := newTable("Colour changes with three places, the day known, 2 s", 1, "stream", "as they come", "least-setup", "auto", "proved", "seconds")
	online := newTable("Colour changes with three places, online", 2, "stream", "policy", "lookahead", "changes", "saving kept", "99th percentile of a decision (ms)")
	for _, stream := range b.streams {
		runs := b.run(b.paintBooth(stream, line.SemiDynamic, 0), 2*time.Second, false, "fifo", "least-setup", "auto").Runs
		add(known, filepath.Base(stream), runs[0].Objective, runs[1].Objective, runs[2].Objective, yes(runs[2].Optimal), seconds(runs[2]))
	}
	for _, lookahead := range []int{5, 20} {
		var shares []float64
		for _, stream := range b.streams {
			runs := b.run(b.paintBooth(stream, line.Dynamic, lookahead), 0, true, "auto", "ga", "exact", "least-setup").Runs
			for _, run := range runs {
				add(online, filepath.Base(stream), run.Policy, lookahead, run.Objective, percent(kept(run)), slowDecision(run))
			}
			shares = append(shares, kept(runs[0]))
		}
		if len(shares) > 0 {
			add(online, "all", "auto", lookahead, "", percent(shares...), "")
		}
	}
	return []*report.Table{known, online}
}
