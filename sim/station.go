package sim

import (
	"github.com/linesim/linesim/internal/spacing"
	"github.com/linesim/linesim/line"
)

// station takes jobs in one order and gives them out in another, which is the same unless it reorders.
type station struct {
	woken    bool
	head     bool // first of its segment
	parallel bool // it has several machines
	reorders bool
	// fedByConveyor means that jobs come no other way: not from a place, and not by a direct hand-over.
	fedByConveyor bool

	index    int
	column   int
	up, down *station
	gate     *buffer

	in, out *order
	turn    int // the position in `in` that enters next
	left    int // the position in `out` that leaves next
	// front holds the finished job that leaves next, and behind are those that finished after it.
	front *holder
	free  int // machines without a job
	// door has the timer for the moment at which the next job is ready. It is the machine itself, if there is only one.
	door *holder
	conveyor

	setup   *setupRule
	spacing []*spacing.Counter
	segment *segment

	machines    []holder
	vacant      bitset // the free machines, if there are several
	behind      ring[*holder]
	rework      *rework
	entries     int // visits begun, repeated ones included
	changeovers int
	ahead       int       // no turn between the station and this one has work here
	change      setupStep // in front of the job that is about to enter
	stop        *line.Stop
}

// move makes every move that the station can make now without a choice.
func (e *engine) move(s *station) {
	for {
		if s.front != nil && e.tryLeave(s) && s.front != nil {
			continue
		}
		// A look at the conveyor spares tryEnter where its answer is least predictable.
		if s.free == 0 || s.fedByConveyor && s.up.riders == 0 || !e.tryEnter(s, nil) {
			return
		}
	}
}

// nextTurn returns the turn that enters the station next, or nil. Jobs that came back go before those that have not entered the line.
func (e *engine) nextTurn(s *station) *turn {
	if back := &e.intake.returns; s.up == nil && back.first < back.next {
		return back.at(back.first)
	}
	if s.turn == s.in.next {
		return nil
	}
	return s.in.at(s.turn)
}

// tryEnter lets the next job onto the machine if it can get there now, and else sets a timer if the moment is known.
// Where there are several machines and none is given, it only notes that the job can choose one.
func (e *engine) tryEnter(s *station, m *holder) bool {
	t := e.nextTurn(s)
	if t == nil {
		return false
	}
	j := e.jobs.at(t.job)
	if j.next != s.index {
		return false
	}
	at := j.ready
	switch j.where {
	case outside:
		if !e.hasPallet() {
			return false
		}
		at = max(at, e.intake.nextLaunch)
	case inPlace:
		if !s.up.gate.canRelease(j.place, t.job) {
			return false
		}
		at = max(at, t.settled) + s.up.gate.Handling
	}
	if m == nil {
		if m = s.door; s.parallel && at <= e.now {
			e.choosing.add(s.index)
			return false
		}
	}
	var work line.Time
	if s.column >= 0 {
		work = j.Times[s.column]
	}
	if s.setup != nil && work > 0 {
		if s.setup.before(&s.change, &m.tooling, j.Job, t.settled); s.change.early() {
			at = max(at, s.change.end())
		}
	}
	if at = max(at, m.upAt); at > e.now {
		e.waitUntil(s, at)
		return false
	}

	m.job, m.work, m.turn = t.job, work, s.entries
	m.enter, m.since = e.now, e.now
	s.free--
	s.entries++
	from := j.where
	j.where, j.next = onStation, -1
	// Most jobs come by conveyor, so that case spares a call.
	if up := s.up; from == onConveyor {
		if up.unload(e.now); up.front != nil {
			e.wake(up)
		}
		e.consult = e.consult || s.head
		s.passTurn()
	} else {
		e.fetch(s, j, from, m.job)
	}
	for _, counter := range s.spacing {
		counter.Add(j.Job)
	}
	if e.observer != nil {
		e.notify(Enter, m)
	}
	if s.setup == nil || work == 0 || !e.changeOver(m, &s.change) {
		e.startWork(m)
	}
	if from == outside {
		e.launched(j)
	}
	return true
}

func (e *engine) waitUntil(s *station, at line.Time) {
	if e.timers.when(s.door.slot) != at {
		e.setTimer(s.door, at)
	}
}

// fetch takes the job that enters from where it was, if that is no conveyor.
func (e *engine) fetch(s *station, j *job, from where, number int) {
	switch up := s.up; from {
	case onStation:
		e.leave(up, Leave)
		e.wake(up)
	case inPlace:
		e.retrieve(s.segment, j, number)
	case returned:
		e.intake.returns.first++
		return
	}
	s.passTurn()
}

func (s *station) passTurn() {
	if s.turn++; s.reorders {
		s.in.first = s.turn
	}
}

func (e *engine) tryLeave(s *station) bool {
	number := s.front.job
	j := e.jobs.at(number)
	switch {
	case s.down == nil:
		e.leave(s, Leave)
		e.exit(number)
		return true
	case s.gate != nil && s.current().fate != passes:
		return false
	case s.room == 0:
		// The job stays until the next station takes it over.
		if j.next < 0 {
			j.next, j.ready = s.down.index, e.now
			e.wake(s.down)
		}
		return false
	case s.riders >= s.room:
		return false
	}
	s.load(e.now)
	j.where, j.next, j.ready = onConveyor, s.down.index, e.now+s.travel
	e.leave(s, Leave)
	if s.down.free > 0 {
		e.wake(s.down)
	}
	return true
}

// current returns the turn of the job that leaves next.
func (s *station) current() *turn { return s.out.at(s.left) }

// leave takes the front job off the station.
func (e *engine) leave(s *station, how EventKind) {
	h := s.front
	s.front = nil
	if s.left++; s.out.last == s {
		s.out.first = s.left
	}
	if !s.reorders {
		e.vacate(h, how)
		return
	}
	if s.behind.first < s.behind.next {
		s.front = s.behind.pop()
	}
	if h.kind == Machine {
		e.vacate(h, how)
	} else {
		e.release(h, how)
	}
}

// lineUp gives a job that counts as finished at a reordering station its turn to leave.
func (e *engine) lineUp(s *station, h *holder) {
	s.out.push(turn{job: h.job, settled: e.now})
	if s.front == nil {
		s.front = h
		e.wake(s)
	} else {
		s.behind.push(h)
	}
	if next := s.out.feeds; next != nil {
		e.jobs.at(h.job).offered = int32(next.index)
		e.scan(next)
		e.consult = true
	}
}
