// Package draw gives random numbers that depend on what they are for, and not on
// the order in which they are asked for.
package draw

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/linesim/linesim/line"
)

// Purpose keeps the streams of one seed apart. The numbers decide the draws of stored studies, so add at the end only.
type Purpose uint64

// The purposes.
const (
	Processing Purpose = iota + 1
	Failure
	Repair
	Interarrival
	Model
	Attribute
	Size
	Due
	Burst
	Block
	Shuffle
	Replication
	Outcome
	ReworkTime
	Trial
	Round
)

// Key derives a seed for one purpose and one owner, such as a station.
func Key(seed uint64, purpose Purpose, owner int) uint64 {
	return mix(mix(mix(seed+golden)+uint64(purpose)) + uint64(owner))
}

const golden = 0x9e3779b97f4a7c15

// mix is the finalizer of SplitMix64 (Steele, Lea and Flood).
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// source can jump to any draw at no cost, which the standard ones cannot.
type source struct{ state uint64 }

func (s *source) Uint64() uint64 {
	s.state += golden
	return mix(s.state)
}

// batch is how many draws are made in one go. Side by side they take a fraction of the time, since none waits for another.
const batch = 32

// Stream is a numbered row of draws from one distribution, for one goroutine.
type Stream struct {
	key    uint64
	source source
	sample func() float64
	// exponential is the mean of a distribution of that shape, and else 0.
	exponential float64
	// ready holds the draws from the number first on.
	ready [batch]float64
	first int
	// The padding keeps the streams of parallel runs off one cache line.
	_ [96]byte
}

// New returns the stream for a valid distribution, or nil for the zero one.
func New(d line.Distribution, seed uint64, purpose Purpose, owner int) *Stream {
	if d.Shape == "" {
		return nil
	}
	s := &Stream{key: Key(seed, purpose, owner), first: -batch}
	s.sample = sampler(d, &s.source)
	if d.Shape == line.Exponential {
		s.exponential = d.Mean
	}
	return s
}

// Unit returns a stream that is uniform from 0 to just below 1.
func Unit(seed uint64, purpose Purpose, owner int) *Stream {
	return New(line.Distribution{Shape: line.Uniform, Max: 1}, seed, purpose, owner)
}

// At returns the draw with this number.
func (s *Stream) At(number int) float64 {
	if k := uint(number - s.first); k < batch {
		return s.ready[k]
	}
	return s.beyond(number)
}

// beyond moves the batch on if the number is in the next one. It never moves back, so a shuffled order costs little more.
func (s *Stream) beyond(number int) float64 {
	if uint(number-s.first-batch) >= batch {
		return s.compute(number)
	}
	s.first += batch
	s.Fill(s.ready[:], s.first)
	return s.ready[number-s.first]
}

// Fill gives the draws from the number first on.
func (s *Stream) Fill(draws []float64, first int) {
	if s.exponential > 0 {
		s.fillExponential(draws, first)
		return
	}
	for k := range draws {
		draws[k] = s.compute(first + k)
	}
}

func (s *Stream) compute(number int) float64 {
	s.source.state = mix(s.key + uint64(number)*golden)
	return s.sample()
}

// Below leastCV, the spread is lost in rounding and the shape parameters overflow.
const leastCV = 1e-6

func sampler(d line.Distribution, src *source) func() float64 {
	rng := rand.New(src)
	switch {
	case d.Shape == line.Exponential:
		return func() float64 { return d.Mean * rng.ExpFloat64() }
	case d.Shape == line.Empirical:
		return func() float64 { return d.Values[rng.IntN(len(d.Values))] }
	case d.Shape == line.Uniform, d.Shape == line.Triangular && d.Min == d.Max:
		return func() float64 { return d.Min + float64((d.Max-d.Min)*rng.Float64()) }
	case d.Shape == line.Triangular:
		triangle := distuv.NewTriangle(d.Min, d.Max, d.Mode, nil)
		return func() float64 { return max(0, triangle.Quantile(rng.Float64())) }
	case d.Shape == line.Fixed, d.CV < leastCV:
		return func() float64 { return d.Mean }
	case d.Shape == line.Normal:
		return cutNormal(d, rng)
	case d.Shape == line.Lognormal:
		sigma := math.Sqrt(math.Log1p(d.CV * d.CV))
		return func() float64 { return d.Mean * math.Exp(sigma*(rng.NormFloat64()-sigma/2)) }
	case d.Shape == line.Gamma:
		return distuv.Gamma{Alpha: 1 / (d.CV * d.CV), Beta: 1 / (d.CV * d.CV * d.Mean), Src: src}.Rand
	}
	power := weibullPower(d.CV)
	scale := d.Mean / math.Gamma(1+power)
	return func() float64 { return scale * math.Pow(rng.ExpFloat64(), power) }
}

// cutNormal redraws negative values. That alone would raise the mean, and so change the line's load.
func cutNormal(d line.Distribution, rng *rand.Rand) func() float64 {
	raised := 1 + d.CV*distuv.UnitNormal.Prob(1/d.CV)/distuv.UnitNormal.CDF(1/d.CV)
	return func() float64 {
		for {
			if x := 1 + float64(d.CV*rng.NormFloat64()); x >= 0 {
				return d.Mean * x / raised
			}
		}
	}
}

// weibullPower finds by bisection the inverse of the shape that has this coefficient of variation.
func weibullPower(cv float64) float64 {
	low, high := 0.0, 8.0
	for range 60 {
		power := (low + high) / 2
		if mean := math.Gamma(1 + power); math.Gamma(1+2*power)/(mean*mean)-1 < cv*cv {
			low = power
		} else {
			high = power
		}
	}
	return high
}
