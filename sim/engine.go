package sim

import (
	"context"
	"errors"

	"github.com/linesim/linesim/line"
)

// stepsPerCheck spaces the questions to the context, which cost as much as an event does.
// An observer may pace the run, and then every step counts.
const stepsPerCheck = 1024

var errClockLimit = errors.New("the run passed the clock's limit of 1e12 time units; use a larger time unit")

// engine is the state of one run.
type engine struct {
	problem  *line.Problem
	policy   Policy
	parker   Parker
	lanes    LaneChooser
	machines MachineChooser
	observer Observer

	now line.Time
	// horizon is how far the clock may go without a failure by the clock, the end of the run, or an overflow.
	horizon  line.Time
	timers   timers
	slots    []holder // the owner of each timer, but for the last, which is the next arrival's
	aging    aging
	stations []station
	segments []segment
	buffers  []buffer
	gates    []int // the stations that have a gate, furthest downstream first
	intake   intake
	jobs     ring[job]

	woken     []*station // stations at which a move may have become possible
	finishers []*holder  // finished in this instant, where that settles the order of leaving
	choosing  bitset     // stations at which a job may be able to choose a machine
	consult   bool       // something happened that a policy may want to answer
	stalled   bool       // nothing will ever happen unless the policy acts
	drift     line.Time
	totals    totals
	err       error
}

// run does the most urgent thing there is to do, until there is none. The order of its cases is the tie rule.
// Within one instant, moves that need no choice come first. Then the policy decides, then one job
// takes a machine, then one job takes a place or lane, and all of that repeats.
func (e *engine) run(ctx context.Context) {
	e.reveal()
	for steps := 1; e.err == nil; steps++ {
		if (steps%stepsPerCheck == 0 || e.observer != nil) && ctx.Err() != nil {
			e.err = ctx.Err()
			return
		}
		switch next := e.timers.earliest(); {
		case next.at == e.now:
			e.fire(next.slot)
		case len(e.finishers) > 0:
			e.lineUpFinishers()
		case e.intake.wanting:
			e.intake.mayBlock = true
			e.reveal()
		case e.consult:
			e.askPolicy()
		case e.choosing.count > 0:
			e.takeMachine()
		case len(e.gates) > 0 && e.parkOne():
		case next.at <= e.horizon:
			e.now, e.stalled = next.at, false
			e.fire(next.slot)
		case next.at != never:
			if !e.passHorizon() {
				return
			}
		case e.totals.gone() == e.jobs.next:
			return
		case e.stalled:
			e.err = e.deadlock()
		default:
			e.stalled, e.consult = true, true
		}
		for len(e.woken) > 0 {
			s := e.woken[len(e.woken)-1]
			e.woken = e.woken[:len(e.woken)-1]
			s.woken = false
			e.move(s)
		}
	}
}

// end returns the last moment of the run.
func (e *engine) end() line.Time {
	if until := e.problem.Demand.Until; until > 0 {
		return until
	}
	return line.MaxTime
}

// passHorizon does what comes before the next timer, and reports whether the run goes on.
func (e *engine) passHorizon() bool {
	switch {
	case e.aging.next() <= e.end():
		e.now, e.stalled = e.aging.next(), false
		e.age()
		return true
	case e.problem.Demand.Until > 0:
		e.now = e.end()
	default:
		e.err = errClockLimit
	}
	return false
}

func (e *engine) arrivalSlot() int { return len(e.slots) }

// fire handles a timer. On an empty machine it only means that the next job is ready.
func (e *engine) fire(slot int) {
	if slot == e.arrivalSlot() {
		e.timers.set(slot, never)
		e.consult = true
		e.reveal()
		return
	}
	// The machine usually sets a new timer at once, so the old one is cleared only if it does not.
	m := &e.slots[slot]
	m.timerSet = false
	switch m.phase {
	case working:
		stretch := m.elapsed(e.now)
		m.busy += stretch
		if m.chance != nil && e.breaks(m, stretch) {
			e.breakDown(m)
		} else {
			e.finish(m)
		}
	case broken:
		e.repaired(m)
	case settingUp:
		m.setupTime += m.elapsed(e.now)
		e.startWork(m)
	case reworking:
		e.finishRework(m.station)
	}
	e.move(m.station)
	if !m.timerSet {
		e.timers.set(slot, never)
	}
}

func (e *engine) setTimer(m *holder, at line.Time) {
	m.timerSet = true
	e.timers.set(m.slot, at)
}

func (e *engine) wake(s *station) {
	if !s.woken {
		s.woken = true
		e.woken = append(e.woken, s)
	}
}

func (e *engine) fail(err error) {
	if e.err == nil {
		e.err = err
	}
}
