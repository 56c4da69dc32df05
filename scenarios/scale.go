package scenarios

import (
	"cmp"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
)

// Knob names a quantity that [Scenario.Scaled] changes.
type Knob string

// The knobs.
const (
	// LoadKnob is the rate of arrivals. An infinite factor has all jobs there at time 0.
	LoadKnob Knob = "load"
	// VariabilityKnob is the spread of processing times around their mean.
	VariabilityKnob Knob = "variability"
	// FailuresKnob is the number of failures per time of processing, or of the clock.
	FailuresKnob Knob = "failures"
	// ReworkKnob is the share of the jobs that need rework. Scrap stays as it is.
	ReworkKnob Knob = "rework"
	// BufferKnob is the number of jobs that the line's only buffer holds, and BufferKnob + ":NAME" that of the named one.
	// It is set, and not multiplied. At 0 the buffer is gone.
	BufferKnob Knob = "buffer"
)

// HasArrivals reports whether any job arrives after time 0.
func (s *Scenario) HasArrivals() bool {
	if g := s.asRead.Generator; g != nil && g.Block == 0 {
		return g.Interarrival.Shape != "" && g.Interarrival.Expected() > 0
	}
	if gaps := s.asRead.Interarrival; gaps.Shape != "" {
		return gaps.Expected() > 0
	}
	return slices.ContainsFunc(s.Problem.Demand.Jobs, func(j line.Job) bool { return j.Arrival > 0 })
}

// Scaled returns a copy of the scenario with one quantity multiplied or, for a [BufferKnob], set.
func (s *Scenario) Scaled(knob Knob, factor float64) (*Scenario, error) {
	if name, ok := knob.Buffer(); ok {
		return s.resized(name, factor)
	}
	scaled := *s
	stations := slices.Clone(s.Problem.Line.Stations)
	scaled.Problem.Line.Stations = stations
	if !(factor >= 0) || knob == LoadKnob && factor == 0 || knob != LoadKnob && math.IsInf(factor, 1) {
		return nil, input.Errorf("%v is no factor for %s; write a number above 0, where 1 is the scenario as it is", factor, knob)
	}
	var found bool
	var hint string
	switch knob {
	case LoadKnob:
		scaled.load, found, hint = cmp.Or(s.load, 1)*factor, s.HasArrivals(), "give the jobs arrival times, or demand or demand.generate an interarrival"
	case VariabilityKnob:
		hint = "give a station variability"
		for i := range stations {
			found = found || stations[i].Variability.Shape != ""
			stations[i].Variability = spread(stations[i].Variability, factor)
		}
	case FailuresKnob:
		hint = "give a station failures"
		for i := range stations {
			f := &stations[i].Failures
			if found = found || f.Between.Shape != ""; factor == 0 {
				*f = line.Failures{}
			} else {
				f.Between = transformed(f.Between, func(x float64) float64 { return x / factor })
			}
		}
	case ReworkKnob:
		hint = "give a station a rework share"
		for i := range stations {
			found = found || stations[i].Rework.Share > 0
			stations[i].Rework.Share *= factor
		}
	default:
		return nil, input.Errorf("%q cannot be swept; use load, variability, failures, rework or buffer", knob)
	}
	if !found {
		return nil, input.Errorf("%s has no %s to multiply; %s", s.Name, knob, hint)
	}
	if err := scaled.Problem.Validate(); err != nil {
		return nil, input.Errorf("%s × %v is impossible; use a factor nearer to 1\n%v", knob, factor, err)
	}
	return &scaled, nil
}

func transformed(d line.Distribution, f func(float64) float64) line.Distribution {
	d.Mean, d.Min, d.Mode, d.Max, d.Values = f(d.Mean), f(d.Min), f(d.Mode), f(d.Max), slices.Clone(d.Values)
	for k, x := range d.Values {
		d.Values[k] = f(x)
	}
	return d
}

// spread keeps the mean. An exponential has no spread to set, so it becomes the gamma of which it is a case.
func spread(d line.Distribution, factor float64) line.Distribution {
	switch {
	case factor == 1:
	case d.Shape == line.Exponential:
		d.Shape, d.CV = line.Gamma, factor
	case d.Shape == line.Uniform, d.Shape == line.Triangular, d.Shape == line.Empirical:
		mean := d.Expected()
		d = transformed(d, func(x float64) float64 { return mean + factor*(x-mean) })
	default:
		d.CV *= factor
	}
	return d
}
