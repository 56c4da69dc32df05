package critical

import "math"

// Lengths are integers, in units such that a path that is longer by softUnits weighs e times as much.
const (
	softUnits = 64
	// noPath is the length where there is none. Sums of a few do not overflow.
	noPath = math.MinInt64 / 8
	// one is the weight of a path as long as the reference.
	one = 1 << 24
	// Paths that are longer than the reference by more than above weigh no more.
	above = 4 * softUnits
	// tableSize is a power of two, so that an index needs no check.
	tableSize = 32 * softUnits
)

var softGain, weights = func() (gain [tableSize]uint8, weights [tableSize]int32) {
	for k := range tableSize {
		gain[k] = uint8(math.Round(softUnits * math.Log1p(math.Exp(-float64(k)/softUnits))))
		weights[k] = int32(math.Round(one * math.Exp(float64(above-k)/softUnits)))
	}
	return gain, weights
}()

// index limits a number from 0 up to the tables. It and its callers use masks,
// since the compiler turns min and max in front of a lookup into branches, which are mispredicted.
func index(k int64) int64 { return (k | (tableSize-1-k)>>63) & (tableSize - 1) }

// join returns the length of one path that weighs as much as two.
func join(a, b int64) int64 {
	d := a - b
	sign := d >> 63
	return a - d&sign + int64(softGain[index(d^sign)])
}

// weight returns that of a path which is longer than the reference by the given length.
func weight(excess int64) int64 {
	k := above - excess
	return int64(weights[index(k&^(k>>63))])
}
