package stress

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/internal/document"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

// Result is what a study found.
type Result struct {
	Replications int
	// Points holds the policies' figures for the scenario itself, and then for each variant.
	Points   [][]Figures
	Warnings []string
}

// Figures are those of one policy at one point.
type Figures struct {
	Policy  string
	Metrics map[string]Estimate
	// Load is NaN without arrivals.
	Load       float64
	Overloaded bool
	roughLoad  bool
	// WarmUp is the suggested one, or NaN.
	WarmUp float64
	// Differences and Verdict are against the first policy, which has none itself.
	Differences map[string]stats.Interval
	Verdict     Verdict
	// Parts is empty if some run of the study lacks them.
	Parts
}

// Estimate sums up one metric over the replications.
type Estimate struct {
	stats.Interval
	SD, Min, Max, Worst float64
	WorstSeed           uint64
	Values              []float64
}

// Verdict says how a policy's objective compares with that of the first policy.
type Verdict int

// The verdicts.
const (
	Unclear Verdict = iota
	Better
	Worse
)

func (st *stress) result(imprecise bool) *Result {
	r := &Result{Replications: st.finished(), Warnings: st.Warnings()}
	metrics, lacking := st.metrics(r.Replications)
	if lacking != nil {
		r.Warnings = append(r.Warnings, "the journal "+st.Journal+" has runs from a release that did not measure "+strings.Join(lacking, ", ")+", so the result leaves that out; name another folder to have it measured")
	}
	verdicts := st.verdicts(r.Replications)
	for k, point := range st.points {
		figures := st.compare(point, r.Replications, metrics, verdicts)
		if r.Points = append(r.Points, figures); k == 0 {
			r.warnOfLoad(figures, "")
		} else if point[0] != st.points[0][0] {
			where := st.opts.Sweep[k-1].where()
			r.warnOfLoad(figures, where)
			r.warnOfSpread(spreadWarnings(point[0].Scenario), spreadWarnings(st.scenario), where)
		}
	}
	if slices.ContainsFunc(slices.Concat(r.Points...), func(f Figures) bool { return f.roughLoad }) {
		r.Warnings = append(r.Warnings, "the journal "+st.Journal+" has runs from a release that overstated the load of short and bursty runs; name another folder to have it measured")
	}
	if text := st.failureWarning(r.Replications); text != "" {
		r.Warnings = append(r.Warnings, text)
	}
	r.Warnings = append(r.Warnings, st.holdWarnings(r.Replications)...)
	if st.warmUpOutlasts(r.Replications) {
		r.Warnings = append(r.Warnings, "in some replications no job left the line after the warm-up, so their throughput and mean times count as 0; shorten the warm-up, or run for longer")
	}
	if imprecise {
		r.Warnings = append(r.Warnings, st.precisionWarning(r.Replications))
	}
	if st.opts.Precision > 0 && st.failuresUncounted(r.Replications) {
		r.Warnings = append(r.Warnings, "the journal "+st.Journal+" has runs from a release that did not count failures, so the precision may rest on runs in which nothing failed; name another folder to have them counted")
	}
	if !st.scenario.Random() {
		r.Warnings = append(r.Warnings, "nothing in this scenario is random, so replications differ at most by the luck of a search; add variability, failures, demand.generate or demand.shuffle")
	}
	return r
}

// failureWarning is for the first point that has too few failures. Its policies all meet the same ones.
func (st *stress) failureWarning(count int) string {
	for k, point := range st.points {
		text := runs.FailureWarning(&point[0].Scenario.Problem.Line, point[0].measures[:count])
		if text != "" && k > 0 {
			return st.opts.Sweep[k-1].where() + text
		} else if text != "" {
			return text
		}
	}
	return ""
}

// holdWarnings has one for each policy whose hold limit decided a turn at any point.
func (st *stress) holdWarnings(count int) (warnings []string) {
	for k, first := range st.points[0] {
		var measures []*runs.Measure
		for _, point := range st.points {
			measures = append(measures, point[k].measures[:count]...)
		}
		if limit := runs.MostHeld(measures); limit != nil {
			warnings = append(warnings, limit.Warning(first.Policy, ", in one replication"))
		}
	}
	return warnings
}

// warmUpOutlasts reports whether scrap or an early end left some run nothing to measure.
func (st *stress) warmUpOutlasts(count int) bool {
	return slices.ContainsFunc(slices.Concat(st.points...), func(s *series) bool {
		return runs.Measured(s.measures[:count], "jobs") && floats.Min(runs.Column(s.measures[:count], "jobs")) <= float64(st.opts.WarmUp)
	})
}

// metrics tells those that all runs have from the rest. A mean over only some of the runs would not be paired with the others.
func (st *stress) metrics(count int) (measured, lacking []string) {
	all := slices.Concat(st.points...)
	for _, metric := range runs.Metrics() {
		if slices.ContainsFunc(all, func(s *series) bool { return !runs.Measured(s.measures[:count], metric) }) {
			lacking = append(lacking, metric)
		} else {
			measured = append(measured, metric)
		}
	}
	return measured, lacking
}

func (r *Result) warnOfLoad(point []Figures, where string) {
	var names []string
	for _, p := range point {
		if p.Overloaded {
			names = append(names, fmt.Sprintf("%s (%.0f%% of its capacity)", p.Policy, 100*p.Load))
		}
	}
	if names != nil {
		r.Warnings = append(r.Warnings, where+"arrivals outrun the line under "+strings.Join(names, " and ")+
			": the queue grows as long as a run lasts, so the averages of flow time and tardiness mean nothing")
	}
}

// warnOfSpread leaves out what holds for the scenario itself, whose notes say so.
func (r *Result) warnOfSpread(warnings, known []string, where string) {
	for _, text := range warnings {
		if !slices.Contains(known, text) {
			r.Warnings = append(r.Warnings, where+text)
		}
	}
}

func objectiveGaps(s, baseline *series, count int) []float64 {
	return stats.Minus(runs.Column(s.measures[:count], "objective"), runs.Column(baseline.measures[:count], "objective"))
}

func (st *stress) verdicts(count int) map[*series]Verdict {
	verdicts := map[*series]Verdict{}
	var tested []*series
	var pValues []float64
	for _, point := range st.points {
		for _, s := range point[1:] {
			if _, seen := verdicts[s]; seen {
				continue
			}
			gaps := objectiveGaps(s, point[0], count)
			if verdicts[s] = Better; stat.Mean(gaps, nil) > 0 {
				verdicts[s] = Worse
			}
			tested, pValues = append(tested, s), append(pValues, stats.PValue(gaps))
		}
	}
	for k, found := range stats.Significant(pValues) {
		if !found {
			verdicts[tested[k]] = Unclear
		}
	}
	return verdicts
}

func (st *stress) compare(point []*series, count int, metrics []string, verdicts map[*series]Verdict) (all []Figures) {
	withParts := st.allHaveParts(count)
	for k, s := range point {
		own := Figures{Policy: s.Policy, Metrics: map[string]Estimate{}, WarmUp: math.NaN()}
		own.Load, own.roughLoad = s.load(count)
		if own.Overloaded = own.Load >= 1; !own.Overloaded {
			own.WarmUp = s.warmUp(count)
		}
		if withParts {
			own.Parts = st.parts(s.measures[:count])
		}
		for _, metric := range metrics {
			own.Metrics[metric] = st.estimate(runs.Column(s.measures[:count], metric), metric)
		}
		if k > 0 {
			own.Differences, own.Verdict = map[string]stats.Interval{}, verdicts[s]
			for metric, e := range own.Metrics {
				own.Differences[metric] = stats.Confidence(stats.Minus(e.Values, all[0].Metrics[metric].Values), 1)
			}
		}
		all = append(all, own)
	}
	return all
}

func (st *stress) estimate(values []float64, metric string) Estimate {
	worst := floats.MaxIdx(values)
	if metric == "throughput" || metric == "jobs" {
		worst = floats.MinIdx(values)
	}
	_, sd := stats.MeanAndSD(values)
	return Estimate{stats.Confidence(values, 1), sd, floats.Min(values), floats.Max(values), values[worst], st.SeedOf(worst), values}
}

func (s *series) warmUp(count int) float64 {
	var all []*stats.Trend
	for _, m := range s.measures[:min(count, trends)] {
		if m.Trend != nil {
			all = append(all, m.Trend)
		}
	}
	return stats.WarmUp(all)
}

func spreadWarnings(s *scenarios.Scenario) []string {
	return document.Of(s).SpreadWarnings(&s.Problem.Line)
}
