package sim

import (
	"iter"
	"math"

	"github.com/linesim/linesim/line"
)

// MustDecide reports whether putting the decision off would hold something up: the
// segment's first station has nothing promised, or a job waits at the gate for word.
func (v *View) MustDecide() bool {
	head, gate := v.seg.head, v.seg.head.up
	spare := head.in.next - head.turn - head.free // turns beyond those that can enter at once
	if v.e.stalled || spare < 0 {
		return true
	}
	if gate == nil {
		return false
	}
	if b := gate.gate; b.Handling > 0 && len(v.seg.held) > 0 {
		// A retrieval takes time, and so does not wait for the station to be empty. Where the buffer may have to
		// supply every job, as many are under way as the station gets through in that time.
		if head.in.next == head.turn || (b.Inline || b.hasLanes() || head.parallel) &&
			float64(spare)*float64(head.stop.Time(v.seg.latest)) < float64(b.Handling)*float64(len(head.machines)) {
			return true
		}
	}
	return gate.front != nil && gate.current().fate == undecided && gate.riders < gate.room && !gate.gate.Inline
}

// CanWait reports whether putting the decision off will bring more jobs to choose from: one is on its way to the
// segment's gate, and no job is stuck there for want of room. Unless the buffer is inline, the policy must then be a
// [Parker] that parks the jobs that come.
func (v *View) CanWait() bool {
	e, seg, gate := v.e, v.seg, v.seg.head.up
	if gate == nil || e.stalled {
		return false
	}
	if e.intake.entered == gate.left+seg.bypassed && (!e.hasPallet() || !e.jobWaitsInFront()) {
		return false
	}
	b := gate.gate
	if seg.head.turn < seg.order.next && b.held > 0 {
		return true // A job is about to make room, or else the policy is asked again when it enters.
	}
	if number, known := e.upstream(seg, seg.scan); known {
		return b.hasRoomFor(e.jobs.at(number).Size)
	}
	return !b.Inline || b.held < b.capacity
}

// Candidates yields the jobs that can safely take the next turn, in the order in
// which they came or will come. Those that a candidate would pass over are sure
// to find places, and the problem's limits and the entry window hold.
// Of a lane, only the first job without a turn is one. An inline buffer offers its own jobs, or else the next to come.
func (v *View) Candidates() iter.Seq[int] {
	return func(yield func(int) bool) { v.candidates(yield) }
}

func (v *View) candidates(yield func(int) bool) {
	e, seg := v.e, v.seg
	reach := e.intake.window
	var places *buffer
	var limits line.Limits
	if gate := seg.head.up; gate != nil {
		places, limits, reach = gate.gate, e.problem.Limits, gate.gate.capacity+1
		if limits.Up > 0 {
			reach = min(reach, limits.Up+1)
		}
		places.visit++
	}
	for k, h := range seg.held {
		if k >= reach || (places == nil || e.canGo(places, h.job, k)) && !yield(h.job) || limits.Down > 0 && seg.order.next-h.position >= limits.Down {
			return
		}
	}
	if places != nil {
		clear(places.extra)
		reach = min(reach, e.reachAt(seg))
	}
	for position := seg.scan; len(seg.held)+position-seg.scan < reach; position++ {
		number, ok := e.upstream(seg, position)
		if !ok || !yield(number) {
			return
		}
		if places != nil {
			places.extra[places.class(e.jobs.at(number).Size)]++
			if !places.covers(-1) {
				return
			}
		}
	}
}

// canGo reports whether the kth held job is sure to get out of the buffer before the others, which are asked about in turn.
func (e *engine) canGo(b *buffer, number, k int) bool {
	if !b.hasLanes() {
		return true
	}
	j := e.jobs.at(number)
	if j.where != inPlace || e.stations[j.next].up.gate != b {
		return k == 0 // It has no lane yet, and may find none but behind an older job.
	}
	lane := &b.places[j.place]
	first := lane.visited != b.visit
	lane.visited = b.visit
	return first
}

// reachAt returns one more than the number of jobs that a job may overtake if it is not yet in the segment's buffer.
func (e *engine) reachAt(seg *segment) int {
	gate, pallets := seg.head.up, e.problem.Demand.Pallets
	if gate.gate.Inline {
		return 1
	}
	if pallets == 0 {
		return math.MaxInt
	}
	// The overtaken jobs must leave a pallet for the job that they wait for.
	for k := range e.buffers {
		if b := &e.buffers[k]; !b.Inline {
			pallets -= b.held + b.claimed
		}
	}
	if len(seg.held) == 0 || gate.front != nil && gate.left == seg.scan {
		pallets = max(pallets, 1)
	}
	return len(seg.held) + pallets
}
