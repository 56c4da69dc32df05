package sim

import "fmt"

// parkOne moves one finished job from a gate into a place or lane: the one that has waited
// longest, and among those the one furthest downstream.
func (e *engine) parkOne() bool {
	var chosen *station
	place := -1
	for _, i := range e.gates {
		if s := &e.stations[i]; s.front != nil && (chosen == nil || s.front.since < chosen.front.since) {
			if p := e.wantedPlace(s); p >= 0 {
				chosen, place = s, p
			}
		}
	}
	if chosen != nil {
		e.park(chosen, place)
	}
	return chosen != nil || e.err != nil
}

// wantedPlace returns the place or lane that the front job takes now, or -1.
func (e *engine) wantedPlace(s *station) int {
	b, number := s.gate, s.front.job
	size := e.jobs.at(number).Size
	must := b.Inline || s.current().fate == parks
	switch {
	case b.held == b.capacity, !must && (e.parker == nil || !b.hasRoomFor(size) || !e.parker.Park(&s.down.segment.view, number)):
		return -1
	case b.hasLanes():
		return e.chooseLane(s.down.segment, b, number)
	}
	return b.smallestFree(size)
}

func (e *engine) chooseLane(seg *segment, b *buffer, number int) int {
	if e.lanes != nil {
		if k, named := e.lanes.Lane(&seg.view, number); named {
			if k < 0 || k >= len(b.Lanes) {
				e.fail(fmt.Errorf("the policy named lane %d of %q, which has lanes 0 to %d", k, b.Name, len(b.Lanes)-1))
			} else if b.places[k].room > 0 {
				return k
			}
			return -1
		}
	}
	if seg.view.HasTurn(number) {
		return seg.laneInTurn(b, number)
	}
	// Jobs that are spread over the lanes leave the policy the most to choose from.
	best := -1
	for k := range b.places {
		if p := &b.places[k]; p.room > 0 && (best < 0 || len(p.jobs) < len(b.places[best].jobs)) {
			best = k
		}
	}
	return best
}

// laneInTurn returns the lane with room whose last job has the latest turn before this job's, or else the first empty lane, or -1.
func (seg *segment) laneInTurn(b *buffer, number int) int {
	best, latest, own := -1, -2, seg.standing.at(number).turn
	for k := range b.places {
		p, last := &b.places[k], -1
		if len(p.jobs) > 0 {
			if last = own; seg.view.HasTurn(p.jobs[len(p.jobs)-1]) {
				last = seg.standing.at(p.jobs[len(p.jobs)-1]).turn
			}
		}
		if p.room > 0 && last < own && last > latest {
			best, latest = k, last
		}
	}
	return best
}

func (e *engine) park(s *station, place int) {
	number, b := s.front.job, s.gate
	j := e.jobs.at(number)
	if s.current().fate == undecided {
		e.hold(s.down.segment, number)
	}
	if s.current().fate == parks && !b.Inline {
		b.claim(j.Size, -1)
	}
	b.take(place, number, e.now)
	j.where, j.place, j.next, j.ready = inPlace, int32(place), s.down.index, e.now+b.Handling
	if j.waited = e.now - s.front.since; !b.Inline {
		e.totals.countParking(j)
	}
	e.leave(s, Park)
	e.wake(s)
	e.wake(s.down)
	e.consult, e.stalled = true, false
}

// retrieve frees the place of a job that enters the segment. Only now is it certain whether an inline buffer has let others overtake it.
func (e *engine) retrieve(seg *segment, j *job, number int) {
	b := seg.head.up.gate
	b.release(j.place, e.now)
	e.consult = true
	if !b.Inline {
		return
	}
	position := seg.standing.at(number).position
	if position < seg.furthest {
		e.totals.countParking(j)
	}
	seg.furthest = max(seg.furthest, position)
}
