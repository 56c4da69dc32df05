package sim

import (
	"context"
	"errors"

	"github.com/linesim/linesim/line"
)

// engine is the state of one run.
type engine struct {
	problem  *line.Problem
	policy   Policy
	parker   Parker
	observer Observer

	now      line.Time
	timers   timers
	stations []station
	segments []segment
	buffers  []buffer
	gates    []int // the stations that have a gate, furthest downstream first
	intake   intake
	jobs     ring[job]

	woken   []int // stations at which a move may have become possible
	consult bool  // something happened that a policy may want to answer
	stalled bool  // nothing will ever happen unless the policy acts
	drift   line.Time
	totals  totals
	err     error
}

func newEngine(s *Simulator, policy Policy, opts Options) *engine {
	e := &engine{problem: s.problem, policy: policy, observer: opts.Observer}
	e.totals.warmUp, e.totals.onExit = opts.WarmUp, opts.Exit
	e.parker, _ = policy.(Parker)
	e.intake = newIntake(s.problem, opts.Source)
	room := 0
	if !s.problem.Demand.Mode.Online() {
		room = len(s.problem.Demand.Jobs)
	}
	e.jobs = newRing[job](room)
	e.buffers = make([]buffer, len(s.problem.Line.Buffers))
	for b := range e.buffers {
		e.buffers[b] = newBuffer(&s.problem.Line.Buffers[b])
	}
	e.stations = make([]station, len(s.route))
	e.segments = make([]segment, s.route[len(s.route)-1].Segment+1)
	for i := range s.route {
		e.addStation(i, &s.route[i], s.values[i], room)
		e.stations[i].chance = newChance(&s.route[i], opts.Seed)
	}
	for i := len(e.stations) - 1; i >= 0; i-- {
		if e.stations[i].gate != nil {
			e.gates = append(e.gates, i)
		}
	}
	e.timers = newTimers(len(e.stations) + 1)
	e.woken = make([]int, 0, len(e.stations))
	return e
}

// arrivalSlot is the timer that follows those of the stations.
func (e *engine) arrivalSlot() int { return len(e.stations) }

// run does the most urgent thing there is to do, until there is none. The order of its cases is the
// tie rule: within one instant, moves that need no place come first, then the
// policy decides, then one waiting job takes a place, and all of that repeats.
func (e *engine) run(ctx context.Context) {
	// Asking the context costs as much as an event does. An observer may pace the run, and then every step counts.
	const stepsPerCheck = 1024
	e.reveal()
	for steps := 1; e.err == nil; steps++ {
		if (steps%stepsPerCheck == 0 || e.observer != nil) && ctx.Err() != nil {
			e.err = ctx.Err()
			return
		}
		switch next := e.timers.earliest(); {
		case next.at == e.now:
			e.fire(next.slot)
		case e.intake.wanting:
			e.intake.mayBlock = true
			e.reveal()
		case e.consult:
			e.askPolicy()
		case len(e.gates) > 0 && e.parkOne():
		case next.at <= line.MaxTime:
			e.now, e.stalled = next.at, false
			e.fire(next.slot)
		case next.at != never:
			e.err = errors.New("the run passed the clock's limit of 1e12 time units; use a larger time unit")
		case e.totals.finished == e.jobs.next:
			return
		case e.stalled:
			e.err = e.deadlock()
		default:
			e.stalled, e.consult = true, true
		}
		for len(e.woken) > 0 {
			s := &e.stations[e.woken[len(e.woken)-1]]
			e.woken = e.woken[:len(e.woken)-1]
			s.woken = false
			e.move(s)
		}
	}
}

// fire handles a timer. On an empty station it only means that the next job is ready.
func (e *engine) fire(slot int) {
	if slot == e.arrivalSlot() {
		e.timers.set(slot, never)
		e.consult = true
		e.reveal()
		return
	}
	// The station usually sets a new timer at once, so the old one is cleared only if it does not.
	s := &e.stations[slot]
	s.timerSet = false
	switch s.phase {
	case working:
		s.busy += e.now - s.since
		if s.chance != nil && e.breaks(s) {
			e.breakDown(s)
		} else {
			e.finish(s)
		}
	case broken:
		e.repaired(s)
	case settingUp:
		s.setupTime += e.now - s.since
		e.startWork(s)
	}
	e.move(s)
	if !s.timerSet {
		e.timers.set(slot, never)
	}
}

func (e *engine) setTimer(s *station, at line.Time) {
	s.timerSet = true
	e.timers.set(s.index, at)
}

func (e *engine) wake(s *station) {
	if !s.woken {
		s.woken = true
		e.woken = append(e.woken, s.index)
	}
}

func (e *engine) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}
