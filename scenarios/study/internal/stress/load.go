package stress

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// load is the rate of arrivals times the line's pace. It is rough if no run has measured that pace.
func (s *series) load(count int) (load float64, rough bool) {
	if s.saturated == nil {
		return math.NaN(), false
	}
	saturated := s.saturated.measures[:min(count, s.saturated.most)]
	var paces []float64
	for _, m := range saturated {
		if m.Pace != nil {
			paces = append(paces, *m.Pace)
		}
	}
	if paces == nil {
		load = s.roughLoad(s.measures[:count], saturated)
		return load, !math.IsNaN(load)
	}
	// Rounding must not decide whether a line that is exactly full is overloaded.
	const steps = 1e12
	return math.Round(steps*s.Scenario.ArrivalRate()*stat.Mean(paces, nil)) / steps, false
}

// roughLoad is all that older records allow. It is too high on short and bursty runs.
func (s *series) roughLoad(measures, saturated []*runs.Measure) float64 {
	span := 0.0
	for _, m := range measures {
		span += m.Arrivals / float64(len(measures))
	}
	capacity := stat.Mean(runs.Column(saturated, "throughput"), nil)
	if span == 0 || capacity == 0 {
		return math.NaN()
	}
	// The throughput counts only the jobs that left the line, so the rate of arrivals must too.
	jobs := float64(s.Scenario.Jobs())
	if runs.Measured(measures, "jobs") {
		jobs = stat.Mean(runs.Column(measures, "jobs"), nil)
	}
	return (jobs - 1) / span / capacity
}
