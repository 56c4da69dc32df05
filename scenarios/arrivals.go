package scenarios

import (
	"cmp"
	"math"
	"slices"

	"github.com/linesim/linesim/line"
)

// ArrivalRate returns how many jobs would arrive in a unit of time if the demand went on as it is.
// It is NaN if all jobs arrive at once.
func (s *Scenario) ArrivalRate() float64 {
	g, gaps, load := s.asRead.Generator, s.asRead.Interarrival, cmp.Or(s.load, 1)
	if g != nil {
		gaps = g.Interarrival
	}
	switch {
	case !s.HasArrivals() || math.IsInf(load, 1):
		return math.NaN()
	case gaps.Shape != "":
		return load / gaps.Expected()
	}
	d := &s.Problem.Demand
	times := make([]float64, len(d.Jobs))
	for k := range times {
		times[k] = d.Jobs[k].Arrival.Units() / load
	}
	slices.Sort(times)
	if span := times[len(times)-1] - times[0]; g != nil && span > 0 {
		// Blocks of recorded jobs keep their mean gap.
		return float64(len(times)-1) / span
	}
	// What arrives after the end of the run is no load on it.
	if late := slices.IndexFunc(times, func(t float64) bool { return line.TimeOf(t) > d.Until }); d.Until > 0 && late > 0 && times[late-1] > times[0] {
		times = times[:late]
	}
	return listedRate(times)
}

// listedRate adds one more gap after the last arrival, since the last burst needs its time too.
// That is the gap in which a random moment lies, so the short ones within a burst hardly count.
func listedRate(times []float64) float64 {
	span, squares := times[len(times)-1]-times[0], 0.0
	if span == 0 {
		return math.NaN()
	}
	for k, t := range times[1:] {
		squares += float64((t - times[k]) * (t - times[k]))
	}
	return float64(len(times)) / (span + squares/span)
}
