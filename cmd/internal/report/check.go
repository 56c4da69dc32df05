package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

type stationLoad struct {
	Name string `json:"name"`
	// Work is the nominal processing time of all jobs.
	Work float64 `json:"work"`
}

// Check describes a scenario whose jobs the summary has counted.
func Check(about About, s *scenarios.Scenario, c *DemandSummary) *Report {
	p := &s.Problem
	loads := make([]stationLoad, len(p.Line.Stations))
	r := &Report{
		Title: title(s, c.jobs), Drawing: Drawing(&p.Line, Unit(s)), Warnings: c.Warnings(s, !s.Invest.Priced), Flat: [][]string{{"station", "work"}},
		Lead:  []string{"The scenario is valid."},
		Notes: []string{objectiveNote(s), "For researchers, its class (line | demand and constraints | objective) in the notation of Färber's thesis: " + class(p, c)},
	}
	for i, station := range p.Line.Stations {
		loads[i] = stationLoad{station.Name, c.work[i]}
		r.Flat = append(r.Flat, []string{textCell(station.Name), exact(c.work[i])})
	}
	t := &Table{Title: "Work, without setups", Words: 1, Header: []string{"station"}, Rows: mapped(loads, func(l stationLoad) []string { return []string{l.Name} })}
	addColumn(t, Label("total_time", Unit(s)), loads, func(l stationLoad) string { return Number(l.Work) })
	addColumn(t, Label("time_per_job", Unit(s)), loads, func(l stationLoad) string { return Number(l.Work / float64(c.jobs)) })
	r.Tables = []*Table{t}
	r.Data = struct {
		About
		Class    string            `json:"class"`
		Jobs     int               `json:"jobs"`
		Stations []stationLoad     `json:"stations"`
		Buffers  scenarios.Buffers `json:"buffers"`
		Warnings []string          `json:"warnings"`
	}{about, class(p, c), c.jobs, loads, p.Line.Buffers, append([]string{}, r.Warnings...)}
	return r
}

// Drawing shows the line from top to bottom.
func Drawing(l *line.Line, unit string) (rows []string) {
	duration := func(t line.Time) string { return strings.TrimSpace(t.String() + " " + unit) }
	route := l.Route()
	for i, stop := range route {
		var traits []string
		if !stop.Setup.IsZero() {
			traits = append(traits, "setup by "+stop.Setup.Attribute())
		}
		if stop.Variability.Shape != "" {
			traits = append(traits, string(stop.Variability.Shape)+" times")
		}
		if stop.Failures.Between.Shape != "" {
			traits = append(traits, "failures")
		}
		if rows = append(rows, strings.TrimSpace("[ "+stop.Name+" ]  "+strings.Join(traits, ", "))); i == len(route)-1 {
			break
		}
		if stop.Buffer >= 0 {
			b := &l.Buffers[stop.Buffer]
			row := "  ├─⇄ " + b.Name + ": " + Places(b)
			if len(b.After) > 1 {
				row += ", shared by " + count(len(b.After), "gate")
			}
			if b.Handling > 0 {
				row += ", handling " + duration(b.Handling)
			}
			rows = append(rows, row)
		}
		row := "  ▼   " + Conveyor(stop.Conveyor)
		if stop.Conveyor.Travel > 0 {
			row += ", travel " + duration(stop.Conveyor.Travel)
		}
		rows = append(rows, row)
	}
	return rows
}

// Places describes those of a buffer.
func Places(b *line.Buffer) string {
	text := count(len(b.Places), "place")
	if slices.Min(b.Places) == line.AnySize {
		return text
	}
	return text + " of size " + list(mapped(b.Places, func(size float64) string {
		if size == line.AnySize {
			return "any"
		}
		return Number(size)
	}))
}

// Conveyor describes its capacity.
func Conveyor(c line.Conveyor) string {
	switch {
	case !c.Limited:
		return "unlimited conveyor"
	case c.Capacity == 0:
		return "direct hand-over"
	}
	return fmt.Sprint("conveyor for ", c.Capacity)
}

// class is the α|β|γ notation of Färber's thesis, chapter 3.
func class(p *line.Problem, c *DemandSummary) string {
	l, w := &p.Line, p.Objective
	someStation := func(f func(line.Station) bool) bool { return slices.ContainsFunc(l.Stations, f) }
	someBuffer := func(f func(line.Buffer) bool) bool { return slices.ContainsFunc(l.Buffers, f) }
	var field []string
	note := func(holds bool, symbol string) {
		if holds {
			field = append(field, symbol)
		}
	}
	end := func(separator string) (joined string) {
		joined, field = strings.Join(field, separator), nil
		return joined
	}
	note(someBuffer(func(b line.Buffer) bool { return len(b.After) == 1 }), "int")
	note(someBuffer(func(b line.Buffer) bool { return len(b.After) > 1 }), "centr")
	note(someBuffer(func(b line.Buffer) bool { return slices.Min(b.Places) < c.largest }), "phsize")
	buffers := end(",")
	note(true, fmt.Sprint("F_", len(l.Stations)))
	note(buffers != "", "OffBuf_{"+buffers+"}")
	alpha := end(", ")

	note(c.mixed, "mixed")
	note(!c.mixed, "single")
	note(p.Demand.Mode.FixedEntry(), "Lifix")
	note(p.Demand.Mode.Online(), "dyn")
	note(!p.Demand.Mode.Online(), "static")
	note(true, "D_{"+end(",")+"}")
	note(len(l.Buffers) == 0, "perm")
	note(slices.ContainsFunc(l.Stations[:len(l.Stations)-1], func(s line.Station) bool { return s.Conveyor.Limited }), "block")
	note(someStation(hasSetupCost), "SC_det")
	note(someStation(func(s line.Station) bool { return s.Setup.Time > 0 || s.Setup.Times != nil }), "ST_det")
	note(c.lastArrival > 0, "R_j")
	note(c.withDue > 0, "D_j")
	note(someBuffer(func(b line.Buffer) bool { return b.Handling > 0 }), "HT")
	note(someStation(func(s line.Station) bool { return s.Variability.Shape != "" }), "stoch")
	note(someStation(func(s line.Station) bool { return s.Failures.Between.Shape != "" }), "breakdown")
	beta := end(", ")

	symbols := []string{"C_max", "SC", "ST", "ResequJobs", "F", "T"}
	for k, weight := range []float64{w.Makespan, w.SetupCost, w.SetupTime, w.JobChanges, w.FlowTime, w.Tardiness} {
		note(weight > 0, symbols[k])
	}
	return alpha + " | " + beta + " | " + end(", ")
}

func hasSetupCost(s line.Station) bool { return s.Setup.Cost > 0 || s.Setup.Costs != nil }
