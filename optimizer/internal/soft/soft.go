// Package soft is the arithmetic of a soft maximum over all paths through a schedule: the logarithm of a sum of exponentials.
// A move seldom shortens all the longest paths at once, so the makespan alone tells a search little. This maximum falls with each of them.
package soft

import (
	"math"
	"math/rand/v2"
)

// Lengths are integers, in units such that a path that is longer by Units weighs e times as much.
const (
	Units = 64
	// NoPath is the length where there is none. Sums of a few do not overflow.
	NoPath = math.MinInt64 / 8
	// One is the weight of a path as long as the reference.
	One = 1 << 24
	// Paths that are longer than the reference by more than above weigh no more.
	above = 4 * Units
	// tableSize is a power of two, so that an index needs no check.
	tableSize = 32 * Units
)

var gains, weights = func() (gain [tableSize]uint8, weights [tableSize]int32) {
	for k := range tableSize {
		gain[k] = uint8(math.Round(Units * math.Log1p(math.Exp(-float64(k)/Units))))
		weights[k] = int32(math.Round(One * math.Exp(float64(above-k)/Units)))
	}
	return gain, weights
}()

// index limits a number from 0 up to the tables. It and its callers use masks,
// since the compiler turns min and max in front of a lookup into branches, which are mispredicted.
func index(k int64) int64 { return (k | (tableSize-1-k)>>63) & (tableSize - 1) }

// Join returns the length of one path that weighs as much as two.
func Join(a, b int64) int64 {
	d := a - b
	sign := d >> 63
	return a - d&sign + int64(gains[index(d^sign)])
}

// Weight returns that of a path which is longer than the reference by the given length.
func Weight(excess int64) int64 {
	k := above - excess
	return int64(weights[index(k&^(k>>63))])
}

// Length is the inverse of [Weight].
func Length(weight int64) int64 { return int64(math.Round(Units * math.Log(float64(weight+1)/One))) }

// Scale converts a time to a length. A path that is longer by the softness then weighs e times as much.
func Scale(time int64, softness float64) int64 {
	// Lengths must stay far from overflow even where arrivals dwarf the work.
	const longest = 1 << 50
	return int64(min(longest, math.Round(float64(time)*Units/softness)))
}

// Bath turns the choice of the least weight into a heat bath: add to each weight one of a row of its numbers.
type Bath struct {
	gumbel []float64
	noise  []int64
	state  uint64
}

// bathSize is how many rows there are. They overlap, and so stay in the cache.
const bathSize = 1 << 10

// NewBath returns a bath at temperature 0 for so many choices.
func NewBath(choices int, rng *rand.Rand) Bath {
	b := Bath{noise: make([]int64, bathSize+choices), state: rng.Uint64()}
	for range b.noise {
		b.gumbel = append(b.gumbel, math.Log(rng.ExpFloat64()))
	}
	return b
}

// Heat sets the temperature, as a share of the softness. The paths must weigh about One in all.
func (b *Bath) Heat(temperature float64) {
	for k, g := range b.gumbel {
		b.noise[k] = int64(g * One * temperature)
	}
}

// Below returns a random number from 0 up to n, at a fraction of the cost of package rand.
func (b *Bath) Below(n int) int {
	b.state = b.state*6364136223846793005 + 1442695040888963407
	return int(b.state >> 32 * uint64(n) >> 32)
}

// Row returns the numbers for one choice.
func (b *Bath) Row() []int64 { return b.noise[b.Below(bathSize):] }
