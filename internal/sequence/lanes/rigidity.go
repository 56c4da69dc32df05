package lanes

import (
	"math"

	"github.com/linesim/linesim/internal/param"
)

// rigidity charges a bank for the places that are closed to its earliest jobs. Those jobs must then leave much as they came.
type rigidity struct {
	layout layout
	// place and front are the charges by least rank, for any place and in addition for the first of a lane.
	place, front []float64
	base         float64
	// eased is by rank: what the places gain if that job leaves, and later ones move up.
	eased []float64
}

func (r *rigidity) reset(l layout, unit float64) {
	capacity, lanes := float64(l.capacity()), float64(len(l)-1)
	r.layout, r.place, r.front = l, resized(r.place, l.capacity()+2), resized(r.front, l.capacity()+2)
	for rank := range r.place {
		share := float64(rank) / capacity
		r.place[rank] = unit * param.LanePlace * lanes / capacity * share * (1 + param.LanePlaceHalf) / (share + param.LanePlaceHalf)
		r.front[rank] = unit * param.LaneFront * share * (1 + param.LaneFrontHalf) / (share + param.LaneFrontHalf)
	}
}

// survey prepares for the ranks up to last.
func (r *rigidity) survey(b *bank, e *exits, last int32) {
	top := max(int(last), len(b.waiting))
	r.base, r.eased = 0, resized(r.eased, top+1)
	clear(r.eased)
	for lane := range len(r.layout) - 1 {
		if first := b.places[r.layout[lane]]; first > 0 {
			r.base += r.front[first]
			r.eased[first-1] += r.front[first] - r.front[first-1]
		}
	}
	for rank := len(b.waiting); rank > 0; rank-- {
		count := float64(e.upTo[rank] - e.upTo[rank-1])
		r.base += float64(count * r.place[rank])
		r.eased[rank-1] += r.eased[rank] + float64(count*(r.place[rank]-r.place[rank-1]))
	}
}

// after returns the charge once a job has left, without what its lane loses.
func (r *rigidity) after(rank int32) float64 { return r.base - r.eased[rank] }

// cheapest returns the lane that loses least if a job leaves it. The loss is infinite if none can give that job.
// Mixed is a further charge by the least rank of a lane's first place.
func (r *rigidity) cheapest(b *bank, e *exits, rank int32, mixed []float64) (lane int32, least float64) {
	least = math.Inf(1)
	freed, tries := max(int32(len(b.waiting))-1, rank), param.LaneExitTries
	for _, x := range e.lanes {
		if rank < x.first || rank > x.last {
			continue
		}
		places := r.layout.of(b.places, int(x.lane))
		loss, front := r.place[freed]-r.place[x.first], freed
		if len(places) > 1 {
			front = max(rank, places[1]-1)
		}
		loss += r.front[front] - r.front[x.first] + mixed[front] - mixed[x.first]
		for _, before := range places[1:] {
			if before >= rank {
				break
			}
			loss += r.place[rank] - r.place[before]
		}
		if loss < least {
			lane, least = x.lane, loss
		}
		if tries--; tries == 0 {
			break
		}
	}
	return lane, least
}
