package reorder

import (
	"math"
	"math/bits"

	"github.com/linesim/linesim/internal/param"
)

// tactic is a kind of move with a way to pick its turns, and its record.
type tactic struct {
	kind kind
	// aimed means that the first turn is a fault. The second is at most span away.
	aimed bool
	span  int

	gain, work float64
}

// odds draws tactics, each about as often as it has lately paid for its work. Which do depends on the
// terms, the bounds and the temperature too much for fixed odds.
type odds struct {
	tactics []tactic
	wheel   [1024]uint8
	// plain is the share of the moves that is set aside for swaps of any two jobs.
	plain float64
}

func (o *odds) reset(s *state) {
	o.tactics = o.tactics[:0]
	for k := range kinds {
		if k >= swapInColour && s.leading < 0 || k == changeMachine && len(s.stations) == 0 {
			continue
		}
		for _, span := range param.ReorderSpans {
			o.tactics = append(o.tactics, tactic{kind: k, span: span}, tactic{kind: k, span: span, aimed: true})
		}
	}
	o.revise()
}

func (o *odds) revise() {
	var shares [2 * len(param.ReorderSpans) * int(kinds)]float64
	rates := 0.0
	for k := range o.tactics {
		t := &o.tactics[k]
		shares[k] = t.gain / (t.work + 1)
		rates += shares[k]
		t.gain, t.work = t.gain*param.ReorderMemory, t.work*param.ReorderMemory
	}
	even, filled, sum := param.ReorderEvenShare, 0, 0.0
	if rates == 0 {
		even, rates = 1, 1
	}
	for k := range o.tactics {
		sum += float64((1 - o.plain) * (even/float64(len(o.tactics)) + float64((1-even)*shares[k])/rates))
		if o.tactics[k].kind == swapJobs {
			sum += o.plain / float64(2*len(param.ReorderSpans))
		}
		for ; filled < len(o.wheel) && (float64(filled) < sum*float64(len(o.wheel)) || k == len(o.tactics)-1); filled++ {
			o.wheel[filled] = uint8(k)
		}
	}
}

// random is SplitMix64. A move takes so little time that a call through rand.Source would show.
type random uint64

func (r *random) next() uint64 {
	*r += 0x9e3779b97f4a7c15
	return mix(uint64(*r))
}

func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (r *random) below(n int) int {
	high, _ := bits.Mul64(r.next(), uint64(n))
	return int(high)
}

// rises holds quantiles of the exponential distribution: by how many temperatures a move may raise the cost.
var rises = func() (table [1 << 14]float32) {
	for k := range table {
		table[k] = float32(-math.Log((float64(k) + 0.5) / float64(len(table))))
	}
	return table
}()

// between returns the temperature a share of the way from one to another. It drops the last digits, which differ between machines.
func between(hot, cold, share float64) float64 {
	return float64(hot * float64(float32(math.Pow(cold/hot, share))))
}
