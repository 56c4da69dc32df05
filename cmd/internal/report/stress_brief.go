package report

import (
	"math"
	"slices"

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
	if !isTime(metric) || unit == "" {
		by := scale(metric, unit)
		return plusMinus(study.Interval{Mean: by * i.Mean, Low: study.Number(by) * i.Low, High: study.Number(by) * i.High})
	}
	if half := float64(i.High) - i.Mean; half > floatNoise*math.Abs(i.Mean) {
		return Span(i.Mean, unit) + " ± " + Span(twoDigits(half), unit)
	}
	return Span(i.Mean, unit)
}

// twoDigits rounds a margin, whose further digits mean nothing.
func twoDigits(x float64) float64 {
	step := math.Pow(10, math.Floor(math.Log10(x))-1)
	return step * math.Round(x/step)
}
