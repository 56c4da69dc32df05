package report

import (
	"math"
	"slices"
	"strings"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// meanTable has the means of what a plant counts and of what the objective weighs, with a column for each policy.
func meanTable(s *scenarios.Scenario, result *study.StressResult, measured []string) *Table {
	w, unit := s.Problem.Objective, Unit(s)
	t := &Table{Title: "Means", Words: 1}
	unwanted := map[string]bool{"displacement": w.Displacement == 0, "mean_flow_time": w.FlowTime == 0, "setup_time": w.SetupTime == 0}
	metrics := slices.DeleteFunc([]string{
		"throughput", "jobs", "changeovers", "mean_time_in_line", "wip", "violations", "max_displacement", "displacement", "tardiness",
		"job_changes", "reworked", "scrapped", "makespan", "mean_flow_time", "setup_time", "setup_cost", "objective",
	}, func(metric string) bool { return unwanted[metric] || !slices.Contains(measured, metric) })
	addColumn(t, "figure", metrics, func(metric string) string { return figureName(metric, unit) })
	for _, p := range result.Policies {
		addColumn(t, p.Policy, metrics, func(metric string) string { return meanFigure(metric, unit, p.Metrics[metric].Interval) })
	}
	return t
}

// meanFigure is [figure] for a mean with its interval.
func meanFigure(metric, unit string, i study.Interval) string {
	times := func(by float64) string {
		return plusMinus(study.Interval{Mean: by * i.Mean, Low: study.Number(by) * i.Low, High: study.Number(by) * i.High})
	}
	if !isTime(metric) || unit == "" {
		return times(scale(metric, unit))
	}
	seconds, half := unitLengths[unit].Seconds(), float64(i.High)-i.Mean
	switch size := seconds * max(math.Abs(i.Mean), half); {
	case !(half > floatNoise*math.Abs(i.Mean)):
		return Span(i.Mean, unit)
	case size < 2*60:
		return times(seconds) + " s"
	case size < 3600:
		return times(seconds/60) + " min"
	}
	// Beside hours, a margin is given in whole minutes, rounded up.
	return Span(i.Mean, unit) + " ± " + Span(math.Ceil(half*seconds/60), "min")
}

// meanSentence is [plantSentence] for the policy that is clearly best, or else the first.
func meanSentence(s *scenarios.Scenario, result *study.StressResult) []string {
	first, best := result.Policies[0], result.Policies[0]
	// A journal of the first release lacks them.
	if _, counted := first.Metrics["changeovers"]; !counted {
		return nil
	}
	for k, d := range result.Differences {
		if rival := result.Policies[k+1]; d.Verdict == study.Better && rival.Metrics["objective"].Mean < best.Metrics["objective"].Mean {
			best = rival
		}
	}
	counts := func(p study.PolicyResult) plantCounts {
		mean := func(metric string) float64 {
			// A fraction matters only in a small count.
			if x := p.Metrics[metric].Mean; x < 10 {
				return math.Round(10*x) / 10
			}
			return math.Round(p.Metrics[metric].Mean)
		}
		return plantCounts{p.Policy, p.Metrics["throughput"].Mean, mean("jobs"), p.Metrics["makespan"].Mean, mean("changeovers"), mean("violations")}
	}
	return []string{"On average, under" + strings.TrimPrefix(plantSentence(s, counts(best), counts(first)), "Under")}
}
