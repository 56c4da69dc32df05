package draw

import (
	"math/rand/v2"
	"sort"
	"sync"
)

// layer is one of the ziggurat by which the standard library draws exponential numbers. Of 64 random bits, the low 32
// are a position and the next 8 pick the layer. A position below the limit, as 98 in 100 are, times the width is the draw.
type layer struct {
	limit uint64
	width float64
}

// layers asks the library for its table, which it does not export. With it the usual draw needs no call, and takes half the time.
var layers = sync.OnceValue(func() *[256]layer {
	var table [256]layer
	var bits probe
	rng := rand.New(&bits)
	for i := range table {
		at := func(position int64) (draw float64, atOnce bool) {
			bits = probe{first: uint64(i)<<32 | uint64(position)}
			return rng.ExpFloat64(), bits.asked == 1
		}
		// The lowest bit is left out so that the range fits an int everywhere. A limit that is too low costs only time.
		limit := sort.Search(1<<31-1, func(half int) bool {
			_, atOnce := at(2*int64(half) + 1)
			return !atOnce
		})
		table[i].limit = 2 * uint64(limit)
		table[i].width, _ = at(1)
	}
	return &table
})

// probe gives chosen bits, and then bits that end any draw.
type probe struct {
	first uint64
	asked int
}

func (p *probe) Uint64() uint64 {
	if p.asked++; p.asked == 1 {
		return p.first
	}
	return 1
}

func (s *Stream) fillExponential(draws []float64, first int) {
	table := layers()
	for k := 0; k < len(draws); k++ {
		if k += fillUsual(draws[k:], table, s.exponential, s.key+uint64(first+k)*golden); k < len(draws) {
			draws[k] = s.compute(first + k)
		}
	}
}

// fillUsual stops at the first draw that is beyond its layer's limit, and returns how many it made.
// It calls nothing, so that its variables stay in registers.
func fillUsual(draws []float64, table *[256]layer, mean float64, counter uint64) int {
	for k := range draws {
		bits := mix(mix(counter) + golden)
		counter += golden
		l, position := &table[uint8(bits>>32)], uint32(bits)
		if uint64(position) >= l.limit {
			return k
		}
		draws[k] = mean * (float64(position) * l.width)
	}
	return len(draws)
}
