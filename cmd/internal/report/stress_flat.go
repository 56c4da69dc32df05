package report

import (
	"fmt"

	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/scenarios/study"
)

func flatStress(result *study.StressResult) [][]string {
	rows := [][]string{{"knob", "factor", "policy", "baseline", "metric", "mean", "low", "high", "sd", "worst", "worst_seed", "verdict", "overloaded"}}
	rows = append(rows, flatComparison("", "", result.Comparison)...)
	for _, point := range result.Sweep {
		rows = append(rows, flatComparison(textCell(string(point.Knob)), exact(point.Factor), point.Comparison)...)
	}
	return rows
}

func flatComparison(knob, factor string, c study.Comparison) (rows [][]string) {
	add := func(p study.PolicyResult, metric string, e study.Estimate) {
		rows = append(rows, []string{
			knob, factor, textCell(p.Policy), "", metric, exact(e.Mean), exact(e.Low), exact(e.High), exact(e.SD), exact(e.Worst), fmt.Sprint(e.WorstSeed), "", fmt.Sprint(p.Overloaded),
		})
	}
	for _, metric := range study.Metrics() {
		// A journal of an earlier release lacks the metrics that came later.
		if _, measured := c.Policies[0].Metrics[metric]; !measured {
			continue
		}
		for _, p := range c.Policies {
			add(p, metric, p.Metrics[metric])
		}
		for _, d := range c.Differences {
			i, verdict := d.Metrics[metric], ""
			if metric == "objective" {
				verdict = string(d.Verdict)
			}
			rows = append(rows, []string{knob, factor, textCell(d.Policy), textCell(d.Baseline), metric, exact(i.Mean), exact(i.Low), exact(i.High), "", "", "", verdict, ""})
		}
	}
	for _, p := range c.Policies {
		for _, rule := range p.Spacing {
			add(p, ruleColumn(rule.Station, rule.By, rule.Value, rule.AtMost, rule.In), rule.Count)
		}
		for _, conveyor := range p.Conveyors {
			for k, e := range []study.Estimate{conveyor.Mean, conveyor.Peak, conveyor.Full} {
				add(p, conveyorColumns(conveyor.After)[k], e)
			}
		}
		addPlain := func(metric string, value float64) {
			rows = append(rows, []string{knob, factor, textCell(p.Policy), "", metric, exact(value), "", "", "", "", "", "", fmt.Sprint(p.Overloaded)})
		}
		for _, b := range p.Bottlenecks {
			addPlain(plain.Line("bottleneck:"+b.Kind+":"+b.Name), b.Share)
		}
		if p.SuggestedWarmUp.Exists() {
			addPlain("suggested_warm_up", float64(p.SuggestedWarmUp))
		}
	}
	return rows
}
