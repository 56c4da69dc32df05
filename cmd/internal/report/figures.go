package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// figureName is [Label] for a table whose cells are made by [figure]. It explains the terms that a plant may not use.
func figureName(metric, unit string) string {
	if metric == "throughput" && unit != "" {
		return "throughput (jobs per hour)"
	}
	return cmp.Or(map[string]string{
		"throughput": "throughput (jobs per time unit)", "wip": "work in progress (jobs)", "violations": "rule violations (weighted)",
		"max_displacement": "positions behind (worst job)", "displacement": "displacement (all jobs' sum)",
		"job_changes": "parkings (jobs set aside)", "makespan": "makespan (length of the run)", "tardiness": "tardiness (total time late)",
		"mean_flow_time": "mean flow time (from arrival)", "flow_time": "flow time (all jobs' sum)", "place_wait": "wait for a free place",
		"jobs": "jobs done",
	}[metric], Label(metric, ""))
}

// scale converts a figure to what [figureName] says it is.
func scale(metric, unit string) float64 {
	if metric != "throughput" {
		return 1
	}
	return cmp.Or(map[string]float64{"s": 3600, "min": 60}[unit], 1)
}

// figure writes one value of a metric for people.
func figure(metric, unit string, x float64) string {
	if isTime(metric) {
		return Span(x, unit)
	}
	return Number(x * scale(metric, unit))
}

// figures is [figure] for values that stand side by side.
func figures(metric, unit string, values []float64) []string {
	switch {
	case isTime(metric) && unit != "":
		return mapped(values, func(x float64) string { return Span(x, unit) })
	case metric == "throughput" || metric == "wip" || metric == "mean_displacement":
		// Three digits are as many as a mean of one run can bear.
		values = mapped(values, func(x float64) float64 { return x * scale(metric, unit) })
		decimals := max(0, decimalsFor(slices.Max(values))-1)
		return mapped(values, func(x float64) string { return fixed(x, decimals) })
	}
	return aligned(values)
}

func hasSetups(l *line.Line) bool {
	return slices.ContainsFunc(l.Stations, func(s line.Station) bool { return !s.Setup.IsZero() })
}

func hasRules(l *line.Line) bool {
	return slices.ContainsFunc(l.Stations, func(s line.Station) bool { return len(s.Spacing) > 0 })
}

// policyTable has a column for each policy. It begins with what a plant counts, and has each figure only where the line has it.
func policyTable(s *scenarios.Scenario, runs []*compare.Run) *Table {
	p, w, unit := &s.Problem, s.Problem.Objective, Unit(s)
	t := &Table{ID: "policies", Title: "Policies", Words: 1, Header: append([]string{"figure"}, mapped(runs, func(r *compare.Run) string { return r.Policy })...)}
	words := func(name string, cell func(*compare.Run) string) {
		if cells := mapped(runs, cell); slices.Max(cells) != "" {
			t.Rows = append(t.Rows, append([]string{name}, cells...))
		}
	}
	// A figure that is 0 under all policies is left out, unless it is wanted.
	named := func(name, metric string, wanted bool, of func(*compare.Run) float64) {
		if values := mapped(runs, of); wanted || slices.Max(values) > 0 {
			t.Rows = append(t.Rows, append([]string{name}, figures(metric, unit, values)...))
		}
	}
	row := func(metric string, wanted bool, of func(*compare.Run) float64) {
		named(figureName(metric, unit), metric, wanted, of)
	}
	row("throughput", true, func(r *compare.Run) float64 { return r.Throughput })
	if p.Demand.Until > 0 || slices.ContainsFunc(runs, func(r *compare.Run) bool { return r.Cut }) {
		row("jobs", true, func(r *compare.Run) float64 { return float64(r.Jobs) })
		row("unfinished", true, func(r *compare.Run) float64 { return float64(r.Unfinished) })
	}
	row("changeovers", hasSetups(&p.Line), func(r *compare.Run) float64 { return float64(r.Changeovers) })
	row("mean_time_in_line", true, func(r *compare.Run) float64 { return r.MeanTimeInLine })
	row("wip", true, func(r *compare.Run) float64 { return r.WIP })
	row("violations", w.Violations > 0 || hasRules(&p.Line), func(r *compare.Run) float64 { return r.Violations })
	row("max_displacement", w.Displacement > 0, func(r *compare.Run) float64 { return float64(r.MaxDisplacement) })
	if w.Displacement > 0 {
		row("displacement", true, func(r *compare.Run) float64 { return float64(r.Displacement) })
	} else {
		named("positions behind (mean)", "mean_displacement", false, func(r *compare.Run) float64 { return float64(r.Displacement) / float64(max(1, r.Jobs)) })
	}
	row("tardiness", w.Tardiness > 0, func(r *compare.Run) float64 { return r.Tardiness })
	row("job_changes", w.JobChanges > 0 || len(p.Line.Buffers) > 0, func(r *compare.Run) float64 { return float64(r.JobChanges) })
	if len(p.Line.Buffers) > 0 {
		words("buffer places in use", func(r *compare.Run) string { return percent(placesInUse(&p.Line, r)) })
	}
	row("reworked", shownFor(p, "reworked"), func(r *compare.Run) float64 { return float64(r.Reworked) })
	row("scrapped", shownFor(p, "scrapped"), func(r *compare.Run) float64 { return float64(r.Scrapped) })
	row("makespan", true, func(r *compare.Run) float64 { return r.Makespan })
	if w.FlowTime > 0 {
		row("mean_flow_time", true, func(r *compare.Run) float64 { return r.MeanFlowTime })
	}
	row("setup_time", w.SetupTime > 0, func(r *compare.Run) float64 { return r.SetupTime })
	row("setup_cost", w.SetupCost > 0, func(r *compare.Run) float64 { return r.SetupCost })
	row("objective", true, func(r *compare.Run) float64 { return r.Objective })
	words("gain in the objective", func(r *compare.Run) string {
		if r == runs[0] || !bothWhole(r, runs[0]) {
			return ""
		}
		return percent(1 - r.Objective/runs[0].Objective)
	})
	words("share of hindsight's saving", func(r *compare.Run) string {
		if r.SavingKept == nil {
			return ""
		}
		return percent(*r.SavingKept)
	})
	return t
}

// rowPerPolicy turns the leading figures of a [policyTable] round, for more policies than fit side by side.
func rowPerPolicy(all *Table, unit string) *Table {
	headers := map[string]string{}
	for metric, header := range map[string]string{
		"throughput": "jobs per " + map[bool]string{true: "time unit", false: "hour"}[unit == ""], "jobs": "jobs done", "changeovers": "changeovers",
		"mean_time_in_line": "mean time in line", "wip": "jobs in line", "violations": "violations", "max_displacement": "most behind", "objective": "objective",
	} {
		headers[figureName(metric, unit)] = header
	}
	t := &Table{Title: all.Title, Words: 1}
	addCells(t, "policy", all.Header[1:])
	for _, row := range all.Rows {
		if header, leads := headers[row[0]]; leads {
			addCells(t, header, row[1:])
		}
	}
	if slices.Contains(t.Header, "most behind") {
		t.Title += " (most behind: the most positions that a job loses in the order)"
	}
	return t
}

// placesInUse is the utilization of all buffers together.
func placesInUse(l *line.Line, r *compare.Run) float64 {
	used, room := 0.0, 0.0
	for b, buffer := range r.Buffers {
		places := float64(l.Buffers[b].Capacity())
		used, room = used+places*buffer.Utilization, room+places
	}
	return used / math.Max(1, room)
}

// plantCounts are the figures of a policy with which a report begins. Over several runs they are means.
type plantCounts struct {
	policy                                              string
	throughput, jobs, makespan, changeovers, violations float64
}

// plantSentence gives the output, changeovers and violations under the best policy, and those under the first if that is another.
func plantSentence(s *scenarios.Scenario, best, first plantCounts) string {
	unit := Unit(s)
	verb, noun, output := "makes", " jobs per hour", figures("throughput", unit, []float64{best.throughput, first.throughput})
	if unit == "" && s.Problem.Demand.Until > 0 {
		verb, noun, output = "finishes", " of the jobs", []string{Number(best.jobs), Number(first.jobs)}
	} else if unit == "" {
		verb, noun, output = "needs", " units of time", []string{Number(best.makespan), Number(first.makespan)}
	}
	var is, was []string
	add := func(noun string, now, before float64) {
		if now != 1 {
			noun += "s"
		}
		is, was = append(is, Number(now)+" "+noun), append(was, Number(before))
	}
	if hasSetups(&s.Problem.Line) {
		add("changeover", best.changeovers, first.changeovers)
	}
	if hasRules(&s.Problem.Line) {
		add("weighted violation", best.violations, first.violations)
	}
	with := func(counts []string) string {
		if counts == nil {
			return ""
		}
		return " with " + list(counts)
	}
	text := fmt.Sprintf("Under %s the line %s %s%s%s", best.policy, verb, output[0], noun, with(is))
	if best.policy != first.policy {
		text += fmt.Sprintf("; under %s it %s %s%s", first.policy, verb, output[1], with(was))
	}
	return text + "."
}

func countsOf(r *compare.Run) plantCounts {
	return plantCounts{r.Policy, r.Throughput, float64(r.Jobs), r.Makespan, float64(r.Changeovers), r.Violations}
}
