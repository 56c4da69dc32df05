package sim

import "github.com/linesim/linesim/line"

// aging holds the next failure or repair of each machine that fails by the clock. These never run out,
// so they stand apart from the other timers, whose absence tells that a run is over or stuck.
// A machine keeps its phase while it is down, and whatever it is doing ends that much later.
type aging struct {
	machines []*holder
	timers   timers
}

func (a *aging) next() line.Time {
	if a.machines == nil {
		return never
	}
	return a.timers.earliest().at
}

func (e *engine) startAging() {
	a := &e.aging
	for k := range e.slots {
		if m := &e.slots[k]; m.chance != nil && m.chance.between != nil && m.station.stop.Failures.ByClock {
			a.machines = append(a.machines, m)
		}
	}
	if a.machines != nil {
		a.timers = newTimers(len(a.machines))
	}
	for k, m := range a.machines {
		a.timers.set(k, m.chance.nextLife())
	}
	e.horizon = min(e.end(), a.next()-1)
}

// age makes the failures and repairs of this instant, which come before its moves.
func (e *engine) age() {
	a := &e.aging
	for a.next() == e.now {
		k := a.timers.earliest().slot
		if m := a.machines[k]; m.chance.down {
			e.comeUp(m)
			a.timers.set(k, e.now+m.chance.nextLife())
		} else {
			e.goDown(m)
			a.timers.set(k, m.upAt)
		}
	}
	e.horizon = min(e.end(), a.next()-1)
}

func (e *engine) goDown(m *holder) {
	c := m.chance
	repair := line.TimeOf(c.repair.At(c.failures))
	c.down, c.downAt, m.upAt = true, e.now, e.now+repair
	// What ends in this very instant is done.
	if end := e.timers.when(m.slot); (m.phase == working || m.phase == settingUp) && end > e.now {
		e.timers.set(m.slot, min(end+repair, 3*line.MaxTime))
	}
	if e.observer != nil {
		e.notify(Fail, m)
	}
}

func (e *engine) comeUp(m *holder) {
	c := m.chance
	c.down = false
	c.failures++
	m.downTime += e.now - c.downAt
	e.drift += e.now - c.downAt
	if m.phase != empty {
		m.paused += e.now - max(c.downAt, m.since)
	}
	e.delayEarlySetup(m)
	e.wake(m.station)
	if e.observer != nil {
		e.notify(Repair, m)
	}
}

// upTime returns how long the machine has been up in its present phase.
func (m *holder) upTime(now line.Time) line.Time {
	if c := m.chance; c != nil && c.down {
		now = max(c.downAt, m.since)
	}
	return now - m.since - m.paused
}
