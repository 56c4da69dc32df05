package sim

import (
	"cmp"
	"iter"
	"slices"
)

// Coming yields the known jobs that have no turn in the segment: first those that are held back, oldest first, and then the others in the
// order in which they are likely to reach the gate. With each it tells whether the job is held back, and so must be parked or already is.
func (v *View) Coming() iter.Seq2[int, bool] {
	return func(yield func(int, bool) bool) {
		for _, h := range v.seg.held {
			if !yield(h.job, true) {
				return
			}
		}
		v.e.approaching(v.seg, func(number int) bool { return v.HasTurn(number) || yield(number, false) })
	}
}

// AtGate returns the finished job at the segment's gate, if it has no turn and there is room to park it.
func (v *View) AtGate() (job int, ok bool) {
	gate := v.seg.head.up
	if gate == nil || gate.front == nil || gate.current().fate != undecided {
		return 0, false
	}
	return gate.front.job, gate.gate.hasRoomFor(v.e.jobs.at(gate.front.job).Size)
}

// approaching yields the jobs that the segment has not yet looked at, nearest first, until yield returns false.
func (e *engine) approaching(seg *segment, yield func(int) bool) bool {
	for position := seg.scan; ; position++ {
		number, ok := e.upstream(seg, position)
		if !ok {
			break
		}
		if !yield(number) {
			return false
		}
	}
	if seg.index == 0 {
		return true
	}
	before := &e.segments[seg.index-1]
	if before.order.feeds == nil && !e.unordered(before, yield) {
		return false
	}
	for _, h := range before.held {
		if !yield(h.job) {
			return false
		}
	}
	return e.approaching(before, func(number int) bool { return before.view.HasTurn(number) || yield(number) })
}

// unordered yields the jobs with a turn in a segment that reorders, whose position at its end is still open.
// A job in a bay falls behind as many as its station finishes in the meantime.
func (e *engine) unordered(seg *segment, yield func(int) bool) bool {
	type late struct{ job, position int }
	var inBays []late
	for i := seg.head.index; i <= seg.tail.index; i++ {
		s := &e.stations[i]
		for k := 0; s.rework != nil && k < len(s.rework.active); k++ {
			h := s.rework.active[k]
			passing := float64(e.expectedFinish(h)-e.now) * float64(len(s.machines)) / float64(max(1, s.stop.Time(e.jobs.at(h.job).Job)))
			inBays = append(inBays, late{h.job, int(min(passing, float64(e.jobs.next)))})
		}
	}
	// The bays are kept in the order of their drawn times, which must not show.
	slices.SortFunc(inBays, func(a, b late) int { return cmp.Or(a.position-b.position, a.job-b.job) })
	position, back := 0, 0
	open := func(number int) bool { return int(e.jobs.at(number).offered) > seg.index || yield(number) }
	next := func(number int) bool {
		if slices.ContainsFunc(inBays, func(l late) bool { return l.job == number }) {
			return true
		}
		for position++; back < len(inBays) && inBays[back].position < position; back++ {
			if !open(inBays[back].job) {
				return false
			}
		}
		return open(number)
	}
	for _, number := range e.reordered(seg) {
		if !next(number) {
			return false
		}
	}
	for turn := seg.order.first; turn < seg.order.next; turn++ {
		if !next(seg.order.at(turn).job) {
			return false
		}
	}
	return !slices.ContainsFunc(inBays[back:], func(l late) bool { return !open(l.job) })
}
