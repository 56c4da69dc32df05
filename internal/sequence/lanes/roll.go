package lanes

import (
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// roll plans all jobs in windows, of which up to overlaps cover each job, or else in one pass. Each
// window is drained as if no job followed, and only its first turns are kept.
func (s *caller) roll(overlaps int, b *budget.Budget) sequence.Order {
	jobs, n := s.g.Jobs, len(s.g.Jobs)
	o := sequence.Order{Jobs: s.g.AsTheyCome().Jobs, Lanes: slices.Repeat([]int{sequence.NoLane}, n)}
	window := param.LaneWindow
	pace := newPacer(b, s.layout.capacity(), s.stateWork(s.layout.capacity()))
	for from := 0; ; {
		overlap := min(overlaps, pace.width(n-from)/param.LaneRollWidth)
		end, stride := n, window
		if overlap > 1 {
			end, stride = min(n, from+window), window/overlap
		}
		s.g.Jobs = jobs[:end]
		s.prefixes[0].turns = nil
		root := s.prefixes[0].clone()
		if from > 0 {
			s.lead(sequence.Order{Jobs: o.Jobs[:end], Lanes: o.Lanes}, from)
		}
		if s.drain(from, (n-end+stride-1)/stride*window, &pace, o); end == n {
			return o
		}
		s.prefixes = s.prefixes[:1]
		s.prefixes[0] = root
		s.lead(sequence.Order{Jobs: o.Jobs[:end], Lanes: o.Lanes}, from)
		b.Spend(s.keep(from, from+stride))
		from += stride
	}
}
