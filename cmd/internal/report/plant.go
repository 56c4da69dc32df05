package report

import (
	"fmt"
	"slices"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// isPlant reports whether the problem has more than single machines and places beside the line.
// The tables of a simpler one leave out conveyors and bottlenecks.
func isPlant(p *line.Problem) bool {
	d := &p.Demand
	return d.Pallets > 0 || d.Until > 0 || p.Objective.Displacement > 0 ||
		slices.ContainsFunc(p.Line.Buffers, func(b line.Buffer) bool { return b.Inline || len(b.Lanes) > 0 }) ||
		slices.ContainsFunc(p.Line.Stations, func(s line.Station) bool {
			return s.Machines > 1 || s.Rework.Share > 0 || s.Rework.Scrap > 0 || s.Setup.Purge.Every > 0 || len(s.Spacing) > 0
		})
}

// plantFigures stand in this order in the CSV result.
var plantFigures = []struct {
	metric string
	of     func(*compare.Run) float64
}{
	{"changeovers", func(r *compare.Run) float64 { return float64(r.Changeovers) }},
	{"violations", func(r *compare.Run) float64 { return r.Violations }},
	{"displacement", func(r *compare.Run) float64 { return float64(r.Displacement) }},
	{"max_displacement", func(r *compare.Run) float64 { return float64(r.MaxDisplacement) }},
	{"reworked", func(r *compare.Run) float64 { return float64(r.Reworked) }},
	{"scrapped", func(r *compare.Run) float64 { return float64(r.Scrapped) }},
	{"mean_time_in_line", func(r *compare.Run) float64 { return r.MeanTimeInLine }},
}

// shownFor reports whether the line has what the metric counts.
func shownFor(p *line.Problem, metric string) bool {
	some := func(holds func(line.Station) bool) bool { return slices.ContainsFunc(p.Line.Stations, holds) }
	switch metric {
	case "reworked":
		return some(func(s line.Station) bool { return s.Rework.Share > 0 })
	case "scrapped":
		return some(func(s line.Station) bool { return s.Rework.Scrap > 0 })
	case "jobs":
		return p.Demand.Until > 0 || shownFor(p, "scrapped")
	}
	return true
}

func spacingTable(runs []*compare.Run) *Table {
	t := &Table{ID: "spacing", Title: "Violations of each rule, before its weight", Words: 2, Header: []string{"station", "rule", "weight"}}
	t.Header = append(t.Header, mapped(runs, func(r *compare.Run) string { return r.Policy })...)
	for k, rule := range runs[0].Spacing {
		counts := mapped(runs, func(r *compare.Run) string { return fmt.Sprint(r.Spacing[k].Count) })
		t.Rows = append(t.Rows, append([]string{rule.Station, ruleName(rule.By, rule.Value, rule.AtMost, rule.In), Number(rule.Weight)}, counts...))
	}
	return t
}

func conveyorTable(s *scenarios.Scenario, runs []*compare.Run) *Table {
	t := &Table{ID: "conveyors", Title: "Conveyors", Words: 2, Header: []string{"policy", "after", "capacity", "mean jobs", "most jobs", "time full"}}
	if !isPlant(&s.Problem) && !slices.ContainsFunc(runs, func(r *compare.Run) bool { return r.BottleneckKind == "conveyor" }) {
		return t
	}
	for _, r := range runs {
		policy := r.Policy
		for _, c := range r.Conveyors {
			t.Rows = append(t.Rows, []string{policy, c.After, capacityCell(c.Capacity), fixed(c.Mean, 2), fmt.Sprint(c.Peak), percent(c.Full)})
			policy = ""
		}
	}
	return t
}

func capacityCell(capacity int) string {
	if capacity == 0 {
		return "unlimited"
	}
	return fmt.Sprint(capacity)
}

func ruleColumn(station, by, value string, atMost, in int) string {
	return plain.Line("violations:" + station + ":" + ruleName(by, value, atMost, in))
}

func conveyorColumns(after string) []string {
	return mapped([]string{"conveyor_mean:", "conveyor_peak:", "conveyor_full:"}, func(prefix string) string { return prefix + plain.Line(after) })
}

func plantHeader(r *compare.Run) (header []string) {
	for _, f := range plantFigures {
		header = append(header, f.metric)
	}
	header = append(header, "bottleneck_kind")
	for _, rule := range r.Spacing {
		header = append(header, ruleColumn(rule.Station, rule.By, rule.Value, rule.AtMost, rule.In))
	}
	for _, c := range r.Conveyors {
		header = append(header, conveyorColumns(c.After)...)
	}
	return header
}

func plantCells(r *compare.Run) (cells []string) {
	for _, f := range plantFigures {
		cells = append(cells, exact(f.of(r)))
	}
	cells = append(cells, r.BottleneckKind)
	cells = append(cells, mapped(r.Spacing, func(rule sim.SpacingResult) string { return fmt.Sprint(rule.Count) })...)
	for _, c := range r.Conveyors {
		cells = append(cells, exact(c.Mean), fmt.Sprint(c.Peak), exact(c.Full))
	}
	return cells
}
