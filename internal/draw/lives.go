package draw

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/linesim/linesim/line"
)

// Ages reports whether a machine with these times between failures starts at a random age.
// An exponential time has no memory, and a fixed one is a schedule that begins with the run.
func Ages(between line.Distribution) bool {
	return between.Shape != "" && between.Shape != line.Fixed && between.Shape != line.Exponential
}

// Lives returns a machine's times between failures. If it [Ages], the first is what is left of a life at a random moment
// (the equilibrium residual life), so that failures come at their long-run rate from the start.
func Lives(between line.Distribution, seed uint64, owner int) *Stream {
	s := New(between, seed, Failure, owner)
	if !Ages(between) {
		return s
	}
	whole, first := s.sample, mix(s.key)
	s.sample = func() float64 {
		// The state tells the number of the draw, which spares all other streams a test.
		if s.source.state != first {
			return whole()
		}
		return rand.New(&s.source).Float64() * lengthBiased(between, &s.source, whole)
	}
	return s
}

// lengthBiased draws the life in which a random moment lies: each is as much more likely as it is longer.
func lengthBiased(d line.Distribution, src *source, whole func() float64) float64 {
	rng, longest := rand.New(src), d.Max
	switch {
	case d.Shape == line.Empirical:
		at := rng.Float64() * d.Expected() * float64(len(d.Values))
		for _, x := range d.Values {
			if at -= x; at < 0 {
				return x
			}
		}
		return d.Values[len(d.Values)-1]
	case d.Shape == line.Uniform, d.Shape == line.Triangular:
	case d.CV < leastCV:
		return d.Mean
	case d.Shape == line.Normal:
		// Further out lies less than one draw in 10^15.
		const deviations = 8
		longest = d.Mean * (1 + float64(deviations*d.CV))
	case d.Shape == line.Lognormal:
		return whole() * (1 + float64(d.CV*d.CV))
	case d.Shape == line.Gamma:
		return distuv.Gamma{Alpha: 1 + 1/(d.CV*d.CV), Beta: 1 / (d.CV * d.CV * d.Mean), Src: src}.Rand()
	default:
		power := weibullPower(d.CV)
		return d.Mean / math.Gamma(1+power) * math.Pow(distuv.Gamma{Alpha: 1 + power, Beta: 1, Src: src}.Rand(), power)
	}
	for {
		if x := whole(); rng.Float64()*longest <= x {
			return x
		}
	}
}
