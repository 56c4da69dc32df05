// Package quantile finds percentiles of any number of values in bounded memory.
package quantile

import (
	"math"
	"slices"
)

const (
	// exactUpTo values are kept as they are.
	exactUpTo = 1 << 15
	// A bucket is a float's exponent and the first nine bits of its mantissa, so it is at most 0.2% wide.
	shift   = 52 - 9
	first   = 1023 << 9
	buckets = 64 << 9
)

// Sketch collects values of 0 or more. The zero value is empty.
type Sketch struct {
	exact  []int64
	counts []int64
	total  int64
}

// Add books a value.
func (s *Sketch) Add(x int64) {
	s.total++
	if s.counts != nil {
		s.counts[bucket(x)]++
		return
	}
	if s.exact = append(s.exact, x); len(s.exact) == exactUpTo {
		s.counts = make([]int64, buckets)
		for _, x := range s.exact {
			s.counts[bucket(x)]++
		}
		s.exact = nil
	}
}

func bucket(x int64) uint64 { return math.Float64bits(float64(x+1))>>shift - first }

// Count returns how many values were added.
func (s *Sketch) Count() int64 { return s.total }

// At returns the least value that the given share of all values does not exceed, or 0 if there are none.
// It is exact for tens of thousands of values, and within 0.1% for more.
func (s *Sketch) At(share float64) float64 {
	if s.total == 0 {
		return 0
	}
	rank := max(1, int64(math.Ceil(share*float64(s.total)-1e-9)))
	if s.counts == nil {
		slices.Sort(s.exact)
		return float64(s.exact[rank-1])
	}
	at := 0
	for ; rank > s.counts[at]; at++ {
		rank -= s.counts[at]
	}
	return math.Floor(math.Float64frombits(uint64(at+first)<<shift|1<<(shift-1))) - 1
}
