package lanes

import (
	"math"

	"github.com/linesim/linesim/internal/param"
)

// rigidity charges a bank for the lanes that are closed to its earliest jobs. Those jobs must then leave much as they came.
type rigidity struct {
	layout layout
	// front is the charge for a lane, by the least rank that can leave it.
	front []float64
	base  float64
	// eased is by rank: what the lanes gain if that job leaves, and later ones move up.
	eased []float64
}

func (r *rigidity) reset(l layout, unit float64) {
	r.layout, r.front = l, resized(r.front, l.capacity()+2)
	for rank := range r.front {
		share := float64(rank) / float64(l.capacity())
		r.front[rank] = unit * param.LaneFront * share / (share + param.LaneFrontHalf)
	}
}

// survey prepares for the ranks up to last.
func (r *rigidity) survey(b *bank, last int32) {
	r.base, r.eased = 0, resized(r.eased, max(int(last), len(b.waiting))+1)
	clear(r.eased)
	for _, start := range r.layout[:len(r.layout)-1] {
		if first := b.places[start]; first > 0 {
			r.base += r.front[first]
			r.eased[first-1] += r.front[first] - r.front[first-1]
		}
	}
	for rank := len(b.waiting); rank > 0; rank-- {
		r.eased[rank-1] += r.eased[rank]
	}
}

// after returns the charge once a job has left, without what its lane loses.
func (r *rigidity) after(rank int32) float64 { return r.base - r.eased[rank] }

// cheapest returns the lane that loses least if a job leaves it. The loss is infinite if none can give that job.
// Mixed is a further charge for a lane, by the same ranks.
func (r *rigidity) cheapest(b *bank, e *exits, rank int32, mixed []float64) (lane int32, least float64) {
	least, tries := math.Inf(1), param.LaneExitTries
	for _, x := range e.lanes {
		if rank < x.first || rank > x.last {
			continue
		}
		next := int32(len(b.waiting))
		if places := r.layout.of(b.places, int(x.lane)); len(places) > 1 {
			next = places[1]
		}
		next = max(rank, next-1)
		if loss := r.front[next] - r.front[x.first] + mixed[next] - mixed[x.first]; loss < least {
			lane, least = x.lane, loss
		}
		if tries--; tries == 0 {
			break
		}
	}
	return lane, least
}
