package sim

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/linesim/linesim/line"
)

type phase uint8

const (
	empty phase = iota
	settingUp
	working
	broken
	reworking
	finished
)

// holder holds one job at a station. Most are machines. A bay and the way back use the first few fields only.
type holder struct {
	phase    phase
	timerSet bool
	kind     Holder
	station  *station
	slot     int // of its timer
	job      int
	turn     int       // the visit's position in the station's order of entry
	since    line.Time // when the phase began
	enter    line.Time
	start    line.Time
	work     line.Time // nominal

	busy, blocked, setupTime, downTime line.Time
	// After a failure by the clock, the machine is down until upAt. Of that and earlier ones, paused fell into the present phase.
	upAt, paused line.Time

	chance  *chance
	number  int
	tooling tooling
}

// elapsed ends a phase, and returns how long the machine was up in it.
func (m *holder) elapsed(now line.Time) line.Time {
	if m.upAt <= m.since {
		return now - m.since
	}
	up := m.upTime(now)
	m.paused = 0
	return up
}

func (e *engine) startWork(m *holder) {
	m.start, m.since = e.now, e.now
	if e.observer != nil {
		e.notify(Start, m)
	}
	if m.work == 0 {
		e.finish(m)
		return
	}
	stretch := m.work
	if c := m.chance; c != nil {
		if c.left, c.done = m.work, 0; c.factor != nil {
			c.left = scaled(m.work, c.factor.At(e.drawNumber(m.job)))
		}
		// A setup can end in the very instant of a failure by the clock.
		stretch = min(c.left, c.life) + max(0, m.upAt-e.now)
	}
	m.phase, m.timerSet = working, true
	e.timers.set(m.slot, e.now+stretch)
}

func (e *engine) finish(m *holder) {
	s := m.station
	m.phase, m.since = finished, e.now
	if s.reorders {
		e.finishers = append(e.finishers, m)
	} else {
		s.front = m
		e.consult = e.consult || s.gate != nil
	}
	if e.observer != nil {
		e.notify(Finish, m)
	}
}

// lineUpFinishers settles what becomes of the jobs that finished in this instant, in the order in which they entered.
func (e *engine) lineUpFinishers() {
	if len(e.finishers) > 1 {
		slices.SortFunc(e.finishers, func(a, b *holder) int {
			return cmp.Or(a.station.index-b.station.index, a.turn-b.turn)
		})
	}
	for _, h := range e.finishers {
		if h.station.rework == nil || !e.divert(h) {
			e.lineUp(h.station, h)
		}
	}
	e.finishers = e.finishers[:0]
}

func (e *engine) vacate(m *holder, how EventKind) {
	s := m.station
	blocked := m.elapsed(e.now)
	if s.setup != nil {
		blocked -= min(blocked, e.afterLeaving(m))
	}
	m.blocked += blocked
	if e.observer != nil {
		e.notify(how, m)
	}
	m.phase = empty
	if s.free++; s.parallel {
		s.vacant.add(m.number)
	}
	if s.head && s.in.next-s.turn < s.free && (s.up != nil || !e.intake.fixed) {
		e.consult = true
	}
}

// takeMachine lets one job take one of several machines, at the station furthest downstream.
func (e *engine) takeMachine() {
	s := &e.stations[e.choosing.greatest()]
	e.choosing.remove(s.index)
	m := e.chooseMachine(s, e.nextTurn(s).job)
	if m == nil || !e.tryEnter(s, m) {
		return
	}
	s.vacant.remove(m.number)
	if e.timers.when(s.door.slot) != never {
		e.timers.set(s.door.slot, never) // It was waiting for a repair, and another machine came free sooner.
	}
	e.consult = e.consult || s.head && (s.up != nil || !e.intake.fixed)
	e.wake(s)
}

// chooseMachine returns the free machine that the job takes, or nil. That is one that is down only if the job must wait for its repair.
func (e *engine) chooseMachine(s *station, number int) *holder {
	if e.machines != nil {
		if k, named := e.machines.Machine(&s.segment.view, s.index, number); named {
			if k < 0 || k >= len(s.machines) {
				e.fail(fmt.Errorf("the policy named machine %d at %q, which has machines 0 to %d", k, s.stop.Name, len(s.machines)-1))
			} else if s.vacant.has(k) {
				return &s.machines[k]
			}
			return nil
		}
	}
	j := e.jobs.at(number)
	var value setupValue
	setsUp := s.setup != nil && j.Times[s.column] > 0
	if setsUp {
		value = s.setup.valueOf(j.Job)
	}
	var best *holder
	var least setupStep
	for k := s.vacant.from(0); k >= 0; k = s.vacant.from(k + 1) {
		m := &s.machines[k]
		var step setupStep
		if setsUp {
			step = s.setup.step(&m.tooling, value)
		}
		if best == nil || cmp.Or(cmp.Compare(max(m.upAt, e.now), max(best.upAt, e.now)), cmp.Compare(step.cost, least.cost), cmp.Compare(step.time, least.time)) < 0 {
			best, least = m, step
		}
		if best.upAt <= e.now && least.cost == 0 && least.time == 0 {
			break
		}
	}
	return best
}
