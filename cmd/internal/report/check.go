package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

type stationLoad struct {
	Name string `json:"name"`
	// Work is the nominal processing time of all jobs.
	Work     float64 `json:"work"`
	Machines int     `json:"machines"`
}

// Check describes a scenario whose jobs the summary has counted.
func Check(about About, s *scenarios.Scenario, c *DemandSummary) *Report {
	p, parts := &s.Problem, c.loads(&s.Problem.Demand)
	limit := limitOf(parts)
	loads := make([]stationLoad, len(p.Line.Stations))
	r := &Report{
		Title: title(s, c.jobs), Drawing: Drawing(&p.Line, Unit(s)), Warnings: c.Warnings(s, !s.Invest.Priced),
		Flat: [][]string{{"station", "work", "machines", "cycle_time", "load"}},
		Lead: []string{"The scenario is valid."},
	}
	r.note(objectiveNote(s), "The cycle time is the time between two jobs that a part allows. It includes setups in the listed order, "+
		"failures, rework and repeated visits, but no waiting, so a run can be slower.")
	if limit.Load.Exists() {
		r.note("The load is the cycle time as a share of the mean time between arrivals.")
	}
	if c.sampled {
		r.note("The figures are those of the first " + count(c.jobs, "job") + ".")
	}
	r.detail("For researchers, its class (line | demand and constraints | objective) in the notation of Färber's thesis: " + class(p, c))
	if limit.CycleTime > 0 {
		pace := Span(limit.CycleTime, Unit(s))
		if Unit(s) != "" {
			pace += ", or " + figures("throughput", Unit(s), []float64{1 / limit.CycleTime})[0] + " jobs per hour"
		}
		r.Lead = append(r.Lead, fmt.Sprintf("The limit is %s, with a cycle time of %s.", partName(limit.Name, limit.Kind), pace))
	}
	r.Lead = append(r.Lead, conditions(s)...)
	for i, station := range p.Line.Stations {
		loads[i] = stationLoad{station.Name, c.work[i], max(1, station.Machines)}
		r.Flat = append(r.Flat, []string{textCell(station.Name), exact(c.work[i]), fmt.Sprint(loads[i].Machines), exact(parts[i].CycleTime), exact(parts[i].Load)})
	}
	t := &Table{Title: "Work, without setups", Words: 1, Header: []string{"station"}, Rows: mapped(loads, func(l stationLoad) []string { return []string{l.Name} })}
	addCells(t, "total time", figures("time", Unit(s), mapped(loads, func(l stationLoad) float64 { return l.Work })))
	addNumbers(t, Label("time_per_job", Unit(s)), loads, func(l stationLoad) float64 { return l.Work / float64(c.jobs) })
	r.Tables = filledTables(t, loadTable(parts, Unit(s)), ruleTable(&p.Line))
	r.brief.tables, r.brief.more = filledTables(tightestParts(parts, Unit(s)), ruleTable(&p.Line)), "the work of each station"
	r.Data = struct {
		About
		Class          string            `json:"class"`
		Jobs           int               `json:"jobs"`
		Stations       []stationLoad     `json:"stations"`
		Buffers        scenarios.Buffers `json:"buffers"`
		Warnings       []string          `json:"warnings"`
		Loads          []partLoad        `json:"loads"`
		Bottleneck     string            `json:"bottleneck"`
		BottleneckKind string            `json:"bottleneck_kind"`
	}{about, class(p, c), c.jobs, loads, p.Line.Buffers, append([]string{}, r.Warnings...), parts, limit.Name, limit.Kind}
	return r
}

func conditions(s *scenarios.Scenario) (sentences []string) {
	d := &s.Problem.Demand
	if len(d.Built) > 0 {
		sentences = append(sentences, "The run follows "+count(len(d.Built), "job")+" already built.")
	}
	if d.Pallets > 0 {
		sentences = append(sentences, "The line has "+count(d.Pallets, "pallet")+".")
	}
	if d.Until > 0 {
		sentences = append(sentences, "The run ends at "+endOfRun(s)+".")
	}
	return sentences
}

func loadTable(parts []partLoad, unit string) *Table {
	t := &Table{Title: "What each part allows", Words: 1, Header: []string{"part"}, Rows: mapped(parts, func(p partLoad) []string { return []string{p.Name} })}
	addColumn(t, "jobs at once", parts, func(p partLoad) string { return fmt.Sprint(p.Capacity) })
	addNumbers(t, Label("cycle_time", unit), parts, func(p partLoad) float64 { return p.CycleTime })
	addColumn(t, "load", parts, func(p partLoad) string {
		if !p.Load.Exists() {
			return ""
		}
		return percent(float64(p.Load))
	})
	return t
}

// tightestParts is [loadTable], but of a long line only for the parts that are nearest to being its limit.
func tightestParts(parts []partLoad, unit string) *Table {
	const most = 15
	if len(parts) <= most {
		return loadTable(parts, unit)
	}
	t := loadTable(slices.SortedStableFunc(slices.Values(parts), func(a, b partLoad) int { return cmp.Compare(b.CycleTime, a.CycleTime) })[:most], unit)
	t.Title = fmt.Sprintf("What the %d slowest of %d parts allow", most, len(parts))
	return t
}

func ruleTable(l *line.Line) *Table {
	t := &Table{Title: "Spacing rules", Words: 2, Header: []string{"station", "rule", "weight"}}
	for _, s := range l.Stations {
		for _, rule := range s.Spacing {
			t.Rows = append(t.Rows, []string{s.Name, ruleName(rule.By, rule.Value, rule.AtMost, rule.In), Number(rule.Weight)})
		}
	}
	return t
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
	note(someBuffer(func(b line.Buffer) bool { return len(b.Places) > 0 && slices.Min(b.Places) < c.largest }), "phsize")
	buffers := end(",")
	// FF, the flexible flow shop, is the usual symbol for stations with several machines.
	flexible := someStation(func(s line.Station) bool { return s.Machines > 1 })
	note(!flexible, fmt.Sprint("F_", len(l.Stations)))
	note(flexible, fmt.Sprint("FF_", len(l.Stations)))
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

	symbols := []string{"C_max", "SC", "ST", "ResequJobs", "F", "T", "violations", "displacement"}
	for k, weight := range []float64{w.Makespan, w.SetupCost, w.SetupTime, w.JobChanges, w.FlowTime, w.Tardiness, w.Violations, w.Displacement} {
		note(weight > 0, symbols[k])
	}
	return alpha + " | " + beta + " | " + end(", ")
}

func hasSetupCost(s line.Station) bool { return s.Setup.Cost > 0 || s.Setup.Costs != nil }
