package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// Stress reports on a stress study. Rerun is the command that repeats one replication, up to its policy and seed.
func Stress(about About, s *scenarios.Scenario, result *study.StressResult, warmUp int, rerun string) *Report {
	r := &Report{
		Title: title(s, s.Jobs()) + ", " + count(result.Replications, "replication"), Warnings: result.Warnings, Flat: flatStress(result),
		Lead: append(meanSentence(s, result), verdicts(result, s.Problem.Demand.Until > 0)...),
		Data: struct {
			About
			WarmUp int `json:"warm_up"`
			*study.StressResult
		}{about, warmUp, result},
	}
	if about.Interrupted {
		r.Lead = append([]string{"The study was interrupted; these are the replications that were finished."}, r.Lead...)
	}
	metrics := slices.DeleteFunc(study.Metrics(), func(metric string) bool {
		occurs := slices.ContainsFunc(result.Policies, func(p study.PolicyResult) bool { return p.Metrics[metric].Max > 0 })
		return metric != "objective" && (!occurs || !shownFor(&s.Problem, metric))
	})
	r.Tables = []*Table{figureTable(result, metrics, Unit(s))}
	r.brief = brief{tables: []*Table{meanTable(s, result, metrics)}, more: "every figure with its spread and its worst value"}
	if len(result.Differences) > 0 {
		r.Tables = append(r.Tables, differenceTable(result, metrics, Unit(s)))
		r.brief.more = "the differences, and " + r.brief.more
	}
	if r.Tables = append(r.Tables, filledTables(meanSpacingTable(result))...); isPlant(&s.Problem) {
		r.Tables = append(r.Tables, filledTables(meanConveyorTable(result), bottleneckTable(result))...)
	}
	if len(result.Sweep) > 0 {
		// Where jobs arrive over time, throughput only follows the arrivals, and the waiting tells more.
		telling := "throughput"
		if s.HasArrivals() {
			telling = "mean_flow_time"
		}
		r.Tables = append(r.Tables, sweepTable(result, Unit(s), "objective", "throughput", "mean_flow_time"))
		r.brief.tables = append(r.brief.tables, sweepTable(result, Unit(s), "objective", telling))
	}
	r.note(objectiveNote(s), "A replication is one random run. The true mean lies within ± with 95% confidence.")
	r.detail("Verdicts allow for all comparisons made. Differences are paired: in each replication, all policies meet the same jobs and failures.",
		"Percentile 90 is the time from arrival to exit that 90% of the jobs stay within.")
	if s.Problem.Demand.Until > 0 && len(result.Policies) > 1 {
		r.note(untilNote)
	}
	if slices.ContainsFunc(result.Policies, func(p study.PolicyResult) bool { return p.Load > 0 }) {
		r.note("The load is the rate of arrivals as a share of what the line can make.")
	}
	if warmUp > 0 {
		r.note(fmt.Sprintf("Throughput, mean flow time, its percentiles, the time in the line and work in progress leave out the first %s.", count(warmUp, "job")))
	}
	// Runs from a journal of the first release have neither all metrics nor their course.
	if len(result.Policies[0].Metrics) == len(study.Metrics()) {
		r.note(warmUpNote(result))
		r.detail("The warm-up is judged by MSER-5, which cuts off the start that leaves the most certain mean flow time.")
	}
	last := result.Policies[len(result.Policies)-1]
	r.note("To trace the worst replication of " + last.Policy + ":")
	r.Command = fmt.Sprintf("%s --policy %s --seed %d --trace worst.csv", rerun, ShellWord(last.Policy), last.Metrics["objective"].WorstSeed)
	return r
}

// warmUpNote suggests the longest warm-up that any policy needs, since they all get the same.
func warmUpNote(result *study.StressResult) string {
	longest := 0.0
	var unsettled []string
	for _, p := range result.Policies {
		if p.SuggestedWarmUp.Exists() {
			longest = max(longest, float64(p.SuggestedWarmUp))
		} else {
			unsettled = append(unsettled, p.Policy)
		}
	}
	switch {
	case len(unsettled) == len(result.Policies):
		return "No warm-up can be suggested: the runs are too short, or do not settle."
	case unsettled != nil:
		return "No warm-up can be suggested: under " + strings.Join(unsettled, " and ") + " the runs are too short, or do not settle."
	case longest == 0:
		return "The empty line at the start does not distort the figures, so no warm-up is needed."
	}
	return fmt.Sprintf("For the figures of a line that is already running, leave out the first jobs with --warm-up %.0f.", longest)
}

// Below floatNoise as a share of the mean, a spread comes from the rounding of floats.
const floatNoise = 1e-12

// plusMinus shows as many decimals as the interval can bear.
func plusMinus(i study.Interval) string {
	half := float64(i.High) - i.Mean
	if !(half > floatNoise*math.Abs(i.Mean)) {
		return Number(i.Mean)
	}
	decimals := max(0, min(9, 1-int(math.Floor(math.Log10(half)))))
	return fixed(i.Mean, decimals) + " ± " + fixed(half, decimals)
}

func verdicts(result *study.StressResult, setEnd bool) (lead []string) {
	first := result.Policies[0]
	base := first.Metrics["objective"]
	lead = append(lead, fmt.Sprintf("Under %s the objective is %s.", first.Policy, plusMinus(base.Interval)))
	for _, d := range result.Differences {
		gap := d.Metrics["objective"]
		if d.Verdict == study.Unclear {
			reason := ""
			if gap.Low > 0 || gap.High < 0 {
				reason = " once all comparisons of the study are allowed for; more replications would tell"
			}
			lead = append(lead, fmt.Sprintf("%s and %s show no clear difference (%s)%s.", d.Policy, d.Baseline, plusMinus(gap), reason))
			continue
		}
		way := "higher"
		if d.Verdict == study.Better {
			way, gap = "lower", study.Interval{Mean: -gap.Mean, Low: -gap.High, High: -gap.Low}
		}
		share := ""
		if base.Mean > 0 {
			share = " (" + percent(gap.Mean/base.Mean) + ")"
		}
		if jobs := d.Metrics["jobs"]; setEnd && (d.Verdict == study.Better && jobs.Mean < 0 || d.Verdict == study.Worse && jobs.Mean > 0) {
			lead = append(lead, fmt.Sprintf("%s has a %s objective than %s, by %s%s, but finishes %s jobs where %[3]s finishes %[7]s.", d.Policy, way, d.Baseline, plusMinus(gap), share,
				Number(first.Metrics["jobs"].Mean+jobs.Mean), Number(first.Metrics["jobs"].Mean)))
			continue
		}
		lead = append(lead, fmt.Sprintf("%s is %s than %s: its objective is %s by %s%s.", d.Policy, d.Verdict, d.Baseline, way, plusMinus(gap), share))
	}
	var loads, limits []string
	for _, p := range result.Policies {
		if p.Load > 0 {
			loads = append(loads, fmt.Sprintf("%.0f%% under %s", 100*p.Load, p.Policy))
			limits = append(limits, fmt.Sprintf("%.2f under %s", 1/p.Load, p.Policy))
		}
	}
	if limits != nil {
		lead = append(lead, "The load is "+strings.Join(loads, ", ")+".", "The line is overloaded from about this multiple of the present load: "+strings.Join(limits, ", ")+".")
	}
	return lead
}

func figureTable(result *study.StressResult, metrics []string, unit string) *Table {
	t := &Table{ID: "figures", Title: "Figures", Words: 2, Header: []string{"figure", "policy", "mean", "standard deviation", "worst"}}
	for _, metric := range metrics {
		label := figureName(metric, unit)
		for _, p := range result.Policies {
			e, sd := p.Metrics[metric], ""
			if e.SD.Exists() {
				sd = figure(metric, unit, float64(e.SD))
			}
			t.Rows, label = append(t.Rows, []string{label, p.Policy, meanFigure(metric, unit, e.Interval), sd, figure(metric, unit, e.Worst)}), ""
		}
	}
	return t
}

func differenceTable(result *study.StressResult, metrics []string, unit string) *Table {
	t := &Table{ID: "differences", Title: "Differences from " + result.Policies[0].Policy + ", paired by replication", Words: 1}
	addColumn(t, "figure", metrics, func(metric string) string { return figureName(metric, unit) })
	verdict := []string{"verdict"}
	for _, d := range result.Differences {
		t.Header, verdict = append(t.Header, d.Policy), append(verdict, string(d.Verdict))
		for k, metric := range metrics {
			t.Rows[k] = append(t.Rows[k], meanFigure(metric, unit, d.Metrics[metric]))
		}
	}
	t.Rows = slices.Insert(t.Rows, 1, verdict)
	return t
}

func sweepTable(result *study.StressResult, unit string, metrics ...string) *Table {
	t := &Table{ID: "sweep", Title: "Sweep", Words: 3, Header: []string{"variant", "policy", "verdict"}}
	t.Header = append(append(t.Header, mapped(metrics, func(metric string) string { return figureName(metric, unit) })...), "load")
	for _, point := range result.Sweep {
		variant := fmt.Sprintf("%s × %v", point.Knob, point.Factor)
		if _, sized := point.Knob.Buffer(); sized {
			variant = fmt.Sprintf("%s = %v", point.Knob, point.Factor)
		}
		for k, p := range point.Policies {
			row, load := []string{variant, p.Policy, ""}, ""
			if variant = ""; k > 0 {
				row[2] = string(point.Differences[k-1].Verdict)
			}
			if p.Load.Exists() {
				load = fixed(100*float64(p.Load), 0) + "%"
			}
			if p.Overloaded {
				load = "overloaded, " + load
			}
			t.Rows = append(t.Rows, append(append(row, mapped(metrics, func(metric string) string { return meanFigure(metric, unit, p.Metrics[metric].Interval) })...), load))
		}
	}
	// Without arrival times there is no load.
	if last := len(t.Header) - 1; !slices.ContainsFunc(t.Rows, func(row []string) bool { return row[last] != "" }) {
		t.Header, t.Rows = t.Header[:last], mapped(t.Rows, func(row []string) []string { return row[:last] })
	}
	return t
}

func meanSpacingTable(result *study.StressResult) *Table {
	t := &Table{Title: "Violations of each rule, before its weight", Words: 2, Header: []string{"station", "rule", "weight"}}
	t.Header = append(t.Header, mapped(result.Policies, func(p study.PolicyResult) string { return p.Policy })...)
	for k, rule := range result.Policies[0].Spacing {
		counts := mapped(result.Policies, func(p study.PolicyResult) string { return plusMinus(p.Spacing[k].Count.Interval) })
		t.Rows = append(t.Rows, append([]string{rule.Station, ruleName(rule.By, rule.Value, rule.AtMost, rule.In), Number(rule.Weight)}, counts...))
	}
	return t
}

func meanConveyorTable(result *study.StressResult) *Table {
	t := &Table{Title: "Conveyors", Words: 2, Header: []string{"policy", "after", "capacity", "mean jobs", "most jobs", "time full"}}
	for _, p := range result.Policies {
		policy := p.Policy
		for _, c := range p.Conveyors {
			t.Rows = append(t.Rows, []string{policy, c.After, capacityCell(c.Capacity), plusMinus(c.Mean.Interval), Number(c.Peak.Max), percent(c.Full.Mean)})
			policy = ""
		}
	}
	return t
}

func bottleneckTable(result *study.StressResult) *Table {
	t := &Table{Title: "Bottlenecks", Words: 2, Header: []string{"policy", "bottleneck", "share of the replications"}}
	for _, p := range result.Policies {
		policy := p.Policy
		for _, b := range p.Bottlenecks {
			t.Rows, policy = append(t.Rows, []string{policy, b.Name, percent(b.Share)}), ""
		}
	}
	return t
}
