package study

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/stat"
)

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

// PolicyResult holds an estimate for each of [Metrics].
type PolicyResult struct {
	Policy  string              `json:"policy"`
	Metrics map[string]Estimate `json:"metrics"`
	// Load is the rate of arrivals, divided by the throughput when jobs never run out. It does not exist without arrivals.
	Load Number `json:"load"`
	// Overloaded means a Load of 1 or more. The queue then grows as long as the run lasts, and so do the averages.
	Overloaded bool `json:"overloaded"`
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

func (st *stress) result(imprecise bool) *StressResult {
	r := &StressResult{Replications: st.finished()}
	verdicts := st.verdicts(r.Replications)
	for k, point := range st.points {
		c := st.compare(point, r.Replications, verdicts)
		if k == 0 {
			r.Comparison = c
			r.warnOfLoad(c, "")
			continue
		}
		v := st.opts.Sweep[k-1]
		if r.Sweep = append(r.Sweep, SweepPoint{v, c}); v.Factor != 1 {
			r.warnOfLoad(c, fmt.Sprintf("at %s × %v, ", v.Knob, v.Factor))
		}
	}
	if imprecise {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%d replications did not reach the precision of %.3g%%; allow more", r.Replications, 100*st.opts.Precision))
	}
	if !st.scenario.Random() {
		r.Warnings = append(r.Warnings, "nothing in this scenario is random, so replications differ at most by the luck of a search; add variability, failures, demand.generate or demand.shuffle")
	}
	return r
}

func (r *StressResult) warnOfLoad(c Comparison, where string) {
	var names []string
	for _, p := range c.Policies {
		if p.Overloaded {
			names = append(names, fmt.Sprintf("%s (%.0f%% of its capacity)", p.Policy, 100*p.Load))
		}
	}
	if names != nil {
		r.Warnings = append(r.Warnings, where+"arrivals outrun the line under "+strings.Join(names, " and ")+
			": the queue grows as long as a run lasts, so the averages of flow time and tardiness mean nothing")
	}
}

func objectiveGaps(s, baseline *series, count int) []float64 {
	return minus(column(s.measures[:count], "objective"), column(baseline.measures[:count], "objective"))
}

func (st *stress) verdicts(count int) map[*series]Verdict {
	verdicts := map[*series]Verdict{}
	var tested []*series
	var pValues []float64
	for _, point := range st.points {
		for _, s := range point[1:] {
			if verdicts[s] != "" {
				continue
			}
			gaps := objectiveGaps(s, point[0], count)
			if verdicts[s] = Better; stat.Mean(gaps, nil) > 0 {
				verdicts[s] = Worse
			}
			tested, pValues = append(tested, s), append(pValues, pValue(gaps))
		}
	}
	for k, found := range significant(pValues) {
		if !found {
			verdicts[tested[k]] = Unclear
		}
	}
	return verdicts
}

func (st *stress) compare(point []*series, count int, verdicts map[*series]Verdict) Comparison {
	c := Comparison{Differences: []Difference{}}
	for k, s := range point {
		own := PolicyResult{Policy: s.policy, Metrics: map[string]Estimate{}, Load: s.load(count)}
		own.Overloaded = own.Load >= 1
		for _, metric := range Metrics() {
			own.Metrics[metric] = estimate(column(s.measures[:count], metric), metric, st.seed)
		}
		if c.Policies = append(c.Policies, own); k == 0 {
			continue
		}
		d := Difference{Policy: s.policy, Baseline: point[0].policy, Metrics: map[string]Interval{}, Verdict: verdicts[s]}
		for metric, e := range own.Metrics {
			d.Metrics[metric] = interval(minus(e.Values, c.Policies[0].Metrics[metric].Values), 1)
		}
		c.Differences = append(c.Differences, d)
	}
	return c
}

func (s *series) load(count int) Number {
	if s.saturated == nil {
		return missing()
	}
	span := 0.0
	for _, m := range s.measures[:count] {
		span += m.Arrivals / float64(count)
	}
	capacity := stat.Mean(column(s.saturated.measures[:min(count, s.saturated.most)], "throughput"), nil)
	if span == 0 || capacity == 0 {
		return missing()
	}
	return Number(float64(s.scenario.Jobs()-1) / span / capacity)
}
