package invest

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/scenarios/study/internal/runs"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

// Term is one figure before and after a purchase. study.Term explains the fields.
type Term struct {
	Metric                              string
	Weight, Before, After, YearlySaving float64
	Worse                               bool
}

// terms splits a layout's gain by the terms of the objective, and adds the figures outside it that get worse.
func (v *invest) terms(c *candidate) (terms []Term) {
	// noticeable is the share by which a figure outside the objective must rise to be worth a buyer's attention.
	const noticeable = 0.01
	w := v.scenario.Problem.Objective
	for _, t := range []Term{
		{Metric: "makespan", Weight: w.Makespan}, {Metric: "setup_cost", Weight: w.SetupCost}, {Metric: "setup_time", Weight: w.SetupTime},
		{Metric: "job_changes", Weight: w.JobChanges}, {Metric: "flow_time", Weight: w.FlowTime}, {Metric: "tardiness", Weight: w.Tardiness},
		{Metric: "violations", Weight: w.Violations}, {Metric: "displacement", Weight: w.Displacement}, {Metric: "max_displacement"}, {Metric: "wip"},
	} {
		// Any buffer that is used parks and displaces jobs, and the greatest displacement says enough of that.
		if t.Weight == 0 && (t.Metric == "job_changes" || t.Metric == "displacement") || !runs.Measured(append(v.base.on(c.draws), c.on(c.draws)...), t.Metric) {
			continue
		}
		gain := stats.Confidence(v.gains(c, t.Metric), 1)
		t.Before, t.After = roundOff(mean(v.base.values(t.Metric, c.draws))), roundOff(mean(c.values(t.Metric, c.draws)))
		t.Worse = t.After > t.Before && (math.IsNaN(gain.High) || gain.High < 0) && (t.Weight > 0 || t.After > (1+noticeable)*t.Before)
		if t.YearlySaving = math.NaN(); v.scenario.Invest.Priced && t.Weight > 0 {
			t.YearlySaving = t.Weight * roundOff(gain.Mean) * v.scenario.Invest.Value * v.runsPerYear()
		}
		if t.Weight > 0 || t.Worse {
			terms = append(terms, t)
		}
	}
	return terms
}

// on returns the layout's runs on some draws.
func (c *candidate) on(d draws) (measures []*runs.Measure) {
	for k := d.from; k < d.to; k++ {
		measures = append(measures, c.measures[k])
	}
	return measures
}

func mean(values []float64) float64 { return stat.Mean(values, nil) }
