package study

import (
	"context"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
	"github.com/linesim/linesim/scenarios/study/internal/stress"
)

// StressOptions say what [Stress] compares.
type StressOptions struct {
	Options
	// Policies are compared with the first of them.
	Policies []string
	// WarmUp is the number of jobs that throughput, mean flow time, its percentiles and WIP leave out.
	WarmUp int
	// Precision, if above 0, adds replications until the interval of each policy's
	// objective reaches no further from its mean than this share of it, and until
	// each station's failures and rework have happened often enough to show in it.
	Precision float64
	// MaxReplications limits what Precision adds; it is 10,000 if 0.
	MaxReplications int
	// Sweep lists variants of the scenario to study as well.
	Sweep []Variant
}

// Variant is the scenario with one quantity multiplied. For a scenarios.BufferKnob, Factor is the size itself.
type Variant struct {
	Knob   scenarios.Knob `json:"knob"`
	Factor float64        `json:"factor"`
}

// Stress runs each policy on the same random worlds, and compares them. If ctx ends, and with [ErrOtherRevision],
// the error comes with the result of the replications that all policies have finished, if any.
func Stress(ctx context.Context, s *scenarios.Scenario, opts StressOptions) (*StressResult, error) {
	inner := stress.Options{Options: runs.Options(opts.Options), Policies: opts.Policies, WarmUp: opts.WarmUp, Precision: opts.Precision, MaxReplications: opts.MaxReplications}
	for _, v := range opts.Sweep {
		inner.Sweep = append(inner.Sweep, stress.Variant(v))
	}
	found, err := stress.Run(ctx, s, inner)
	if found == nil {
		return nil, err
	}
	r := &StressResult{Replications: found.Replications, Comparison: newComparison(&s.Problem.Line, found.Points[0]), Warnings: found.Warnings}
	for k, v := range opts.Sweep {
		r.Sweep = append(r.Sweep, SweepPoint{v, newComparison(&s.Problem.Line, found.Points[k+1])})
	}
	return r, err
}

// Metrics lists the figures that a study takes from each run.
func Metrics() []string { return runs.Metrics() }

// StressResult is the outcome of [Stress].
type StressResult struct {
	Replications int `json:"replications"`
	// Comparison is for the scenario as it is.
	Comparison
	Sweep []SweepPoint `json:"sweep,omitempty"`
	// Warnings say where figures should not be taken as they stand.
	Warnings []string `json:"warnings,omitempty"`
}

// SweepPoint is the comparison in one variant.
type SweepPoint struct {
	Variant
	Comparison
}

// Comparison holds the policies' figures, and how each differs from the first.
type Comparison struct {
	Policies    []PolicyResult `json:"policies"`
	Differences []Difference   `json:"differences"`
}

// PolicyResult holds an estimate for each of [Metrics], other than those that runs from a journal lack.
type PolicyResult struct {
	Policy  string              `json:"policy"`
	Metrics map[string]Estimate `json:"metrics"`
	// Load is the rate of arrivals, divided by the long-run throughput when jobs never run out. It does not exist without arrivals.
	Load Number `json:"load"`
	// Overloaded means a Load of 1 or more. The queue then grows as long as the run lasts, and so do the averages.
	Overloaded bool `json:"overloaded"`
	// SuggestedWarmUp is the number of jobs that MSER-5 would leave out. It does not exist
	// if the runs are too short, do not settle within their first half, or are from a journal that lacks their course.
	SuggestedWarmUp Number `json:"suggested_warm_up"`
	// Spacing, Conveyors and Bottlenecks are empty if runs from a journal lack them.
	Spacing   []SpacingEstimate  `json:"spacing,omitempty"`
	Conveyors []ConveyorEstimate `json:"conveyors,omitempty"`
	// Bottlenecks has the most frequent first.
	Bottlenecks []Bottleneck `json:"bottlenecks,omitempty"`
}

// SpacingEstimate sums up the sim.SpacingResult of one rule.
type SpacingEstimate struct {
	Station string   `json:"station"`
	By      string   `json:"by"`
	Value   string   `json:"value,omitempty"`
	AtMost  int      `json:"at_most"`
	In      int      `json:"in"`
	Weight  float64  `json:"weight"`
	Count   Estimate `json:"count"`
}

// ConveyorEstimate sums up the sim.ConveyorResult of one conveyor.
type ConveyorEstimate struct {
	After    string   `json:"after"`
	Capacity int      `json:"capacity,omitempty"`
	Mean     Estimate `json:"mean"`
	Peak     Estimate `json:"peak"`
	Full     Estimate `json:"full"`
}

// Bottleneck is a part that limited the line, named as in sim.Result, in a share of the replications.
type Bottleneck struct {
	Name  string  `json:"name"`
	Kind  string  `json:"kind"`
	Share float64 `json:"share"`
}

// Difference is a policy's figures less the baseline's, paired by replication.
type Difference struct {
	Policy   string              `json:"policy"`
	Baseline string              `json:"baseline"`
	Metrics  map[string]Interval `json:"metrics"`
	// Verdict is on the objective. It allows for all comparisons of the study.
	Verdict Verdict `json:"verdict"`
}

// Verdict says how a policy does against the baseline.
type Verdict string

// The verdicts.
const (
	Better  Verdict = "better"
	Worse   Verdict = "worse"
	Unclear Verdict = "no clear difference"
)

// Estimate sums up one figure over the replications.
type Estimate struct {
	Interval
	// SD is the standard deviation between replications.
	SD  Number  `json:"sd"`
	Min float64 `json:"min"`
	Max float64 `json:"max"`
	// Worst is Min for throughput and jobs, and Max otherwise. A run with WorstSeed repeats it.
	Worst     float64 `json:"worst"`
	WorstSeed uint64  `json:"worst_seed"`
	// Values holds the figure of each replication.
	Values []float64 `json:"-"`
}

func newComparison(l *line.Line, point []stress.Figures) Comparison {
	verdicts := map[stress.Verdict]Verdict{stress.Better: Better, stress.Worse: Worse, stress.Unclear: Unclear}
	c := Comparison{Differences: []Difference{}}
	for _, f := range point {
		own := PolicyResult{Policy: f.Policy, Metrics: map[string]Estimate{}, Load: Number(f.Load), Overloaded: f.Overloaded, SuggestedWarmUp: Number(f.WarmUp)}
		for metric, e := range f.Metrics {
			own.Metrics[metric] = newEstimate(e)
		}
		own.addParts(l, f.Parts)
		c.Policies = append(c.Policies, own)
	}
	for _, f := range point[1:] {
		d := Difference{Policy: f.Policy, Baseline: point[0].Policy, Metrics: map[string]Interval{}, Verdict: verdicts[f.Verdict]}
		for metric, i := range f.Differences {
			d.Metrics[metric] = newInterval(i)
		}
		c.Differences = append(c.Differences, d)
	}
	return c
}

func newEstimate(e stress.Estimate) Estimate {
	return Estimate{Interval: newInterval(e.Interval), SD: Number(e.SD), Min: e.Min, Max: e.Max, Worst: e.Worst, WorstSeed: e.WorstSeed, Values: e.Values}
}

func (r *PolicyResult) addParts(l *line.Line, parts stress.Parts) {
	for _, s := range l.Stations {
		for _, rule := range s.Spacing {
			if k := len(r.Spacing); k < len(parts.Spacing) {
				r.Spacing = append(r.Spacing, SpacingEstimate{s.Name, rule.By, rule.Value, rule.AtMost, rule.In, rule.Weight, newEstimate(parts.Spacing[k])})
			}
		}
	}
	for _, c := range parts.Conveyors {
		r.Conveyors = append(r.Conveyors, ConveyorEstimate{c.After, c.Capacity, newEstimate(c.Mean), newEstimate(c.Peak), newEstimate(c.Full)})
	}
	for _, b := range parts.Bottlenecks {
		r.Bottlenecks = append(r.Bottlenecks, Bottleneck(b))
	}
}
