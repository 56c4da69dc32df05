package sim

// parkOne moves one finished job from a gate into a place: the one that has waited
// longest, and among those the one furthest downstream.
func (e *engine) parkOne() bool {
	var chosen *station
	for _, i := range e.gates {
		s := &e.stations[i]
		if s.phase == finished && (chosen == nil || s.since < chosen.since) && e.wantsPlace(s) {
			chosen = s
		}
	}
	if chosen != nil {
		e.park(chosen)
	}
	return chosen != nil
}

func (e *engine) wantsPlace(s *station) bool {
	size := e.jobs.at(s.job).Size
	if s.current().fate == parks {
		return s.gate.smallestFree(size) >= 0
	}
	return e.parker != nil && s.gate.hasRoomFor(size) && e.parker.Park(&s.down.segment.view, s.job)
}

func (e *engine) park(s *station) {
	j, b := e.jobs.at(s.job), s.gate
	if s.current().fate == undecided {
		e.hold(s.down.segment, s.job)
	}
	if s.current().fate == parks {
		b.claims[b.class(j.Size)]--
	}
	index := b.smallestFree(j.Size)
	b.take(index, e.now)
	j.where, j.place, j.next, j.ready = inPlace, int32(index), s.down.index, e.now+b.Handling
	e.totals.parkings++
	e.totals.placeWait.add(float64(e.now - s.since))
	e.vacate(s, Park)
	e.wake(s)
	e.wake(s.down)
	e.consult, e.stalled = true, false
}
