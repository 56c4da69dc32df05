package sim

import (
	"math"

	"github.com/linesim/linesim/line"
)

type phase uint8

const (
	empty phase = iota
	settingUp
	working
	broken
	finished
)

type station struct {
	phase    phase
	woken    bool
	timerSet bool
	worked   bool // the job on the station has work here
	head     bool // first of its segment
	// fedByConveyor means that jobs come no other way: not from a place, and not by a direct hand-over.
	fedByConveyor bool

	index    int
	column   int
	segment  *segment
	up, down *station
	gate     *buffer

	turn   int // the turn in the segment's order that enters next
	job    int
	since  line.Time // when the phase began
	enter  line.Time
	start  line.Time
	work   line.Time
	riders int // jobs on the conveyor that follows
	room   int // its capacity
	travel line.Time

	busy, blocked, setupTime, downTime line.Time

	setup  *changeover
	chance *chance
	stop   *line.Stop
}

func (e *engine) addStation(i int, stop *line.Stop, values map[string]int, room int) {
	s, seg := &e.stations[i], &e.segments[stop.Segment]
	*s = station{index: i, column: stop.Column, stop: stop, segment: seg, room: math.MaxInt, travel: stop.Conveyor.Travel}
	if stop.Conveyor.Limited {
		s.room = stop.Conveyor.Capacity
	}
	if stop.Buffer >= 0 {
		s.gate = &e.buffers[stop.Buffer]
	}
	if !stop.Setup.IsZero() {
		s.setup = newChangeover(&stop.Setup, values)
	}
	if i > 0 {
		s.up = &e.stations[i-1]
		s.up.down = s
	}
	if seg.head == nil {
		s.head = true
		*seg = segment{index: stop.Segment, head: s, order: newRing[turn](room)}
		seg.view = View{e, seg}
	}
	seg.tail, s.fedByConveyor = s, !s.head && s.up.room > 0
}

// move makes every move that the station can make now.
func (e *engine) move(s *station) {
	for {
		// A look at the conveyor spares tryEnter where its answer is least predictable.
		if s.phase == finished && !e.tryLeave(s) || s.phase != empty || s.fedByConveyor && s.up.riders == 0 || !e.tryEnter(s) {
			return
		}
	}
}

func (e *engine) tryEnter(s *station) bool {
	if s.turn == s.segment.order.next {
		return false
	}
	t := s.segment.order.at(s.turn)
	j := e.jobs.at(t.job)
	if j.next != s.index {
		return false
	}
	at := j.ready
	if s.up == nil {
		at = max(at, e.intake.nextLaunch)
	} else if j.where == inPlace {
		at = max(at, t.settled) + s.up.gate.Handling
	}
	var work line.Time
	if s.column >= 0 {
		work = j.times[s.column]
	}
	var change setupStep
	if s.setup != nil && work > 0 {
		change = s.setup.before(j.Job, t.settled)
		if change.early() {
			at = max(at, change.begin+change.time)
		}
	}
	if at > e.now {
		if e.timers.when(s.index) != at {
			e.setTimer(s, at)
		}
		return false
	}

	s.turn++
	s.job, s.work, s.worked = t.job, work, work > 0
	s.enter, s.since = e.now, e.now
	from := j.where
	j.where, j.next = onStation, -1
	switch up := s.up; from {
	case onConveyor:
		if up.riders--; up.phase == finished {
			e.wake(up)
		}
		e.consult = e.consult || s.head
	case onStation:
		e.vacate(up, Leave)
		e.wake(up)
	case inPlace:
		up.gate.release(j.place, e.now)
		e.consult = true
	}
	if e.observer != nil {
		e.notify(Enter, s)
	}
	if s.setup == nil || work == 0 || !e.changeOver(s, &change) {
		e.startWork(s)
	}
	if s.up == nil {
		e.launched()
	}
	return true
}

func (e *engine) startWork(s *station) {
	s.start, s.since = e.now, e.now
	if e.observer != nil {
		e.notify(Start, s)
	}
	if s.work == 0 {
		e.finish(s)
		return
	}
	stretch := s.work
	if c := s.chance; c != nil {
		if c.left, c.done = s.work, 0; c.factor != nil {
			c.left = scaled(s.work, c.factor.At(s.job))
		}
		stretch = min(c.left, c.life)
	}
	s.phase, s.timerSet = working, true
	e.timers.set(s.index, e.now+stretch)
}

func (e *engine) finish(s *station) {
	s.phase, s.since = finished, e.now
	e.consult = e.consult || s.gate != nil
	if e.observer != nil {
		e.notify(Finish, s)
	}
}

func (e *engine) tryLeave(s *station) bool {
	switch {
	case s.down == nil:
		e.vacate(s, Leave)
		e.exit(e.jobs.at(s.job))
		return true
	case s.gate != nil && s.current().fate != passes:
		return false
	case s.room == 0:
		// The job stays until the next station takes it over.
		if j := e.jobs.at(s.job); j.next < 0 {
			j.next, j.ready = s.down.index, e.now
			e.wake(s.down)
		}
		return false
	case s.riders >= s.room:
		return false
	}
	s.riders++
	j := e.jobs.at(s.job)
	j.where, j.next, j.ready = onConveyor, s.down.index, e.now+s.travel
	e.vacate(s, Leave)
	if s.down.phase == empty {
		e.wake(s.down)
	}
	return true
}

// current returns the turn of the job on the station.
func (s *station) current() *turn { return s.segment.order.at(s.turn - 1) }

func (e *engine) vacate(s *station, how EventKind) {
	s.blocked += e.now - s.since
	if s.setup != nil {
		e.afterLeaving(s)
	}
	if e.observer != nil {
		e.notify(how, s)
	}
	s.phase = empty
	if s == s.segment.tail {
		s.segment.order.first = s.turn
	}
	if s.head && s.turn == s.segment.order.next && (s.up != nil || !e.intake.fixed) {
		e.consult = true
	}
}
