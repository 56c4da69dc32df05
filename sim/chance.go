package sim

import (
	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
)

// These keep the draws of further machines and passes apart from those of the first, which a line without them meets too.
const (
	machineShift = 20
	passShift    = 40
)

// chance is the random side of one machine: its times and its failures.
type chance struct {
	factor, between, repair *draw.Stream

	left       line.Time // of the job's drawn time
	done       line.Time // of it, before the present phase
	life       line.Time // processing time until the next failure
	failures   int
	meanRepair line.Time
	down       bool // by the clock
	downAt     line.Time
}

// newFactor ties the draws to the station's column, which no buffer shifts. A job takes as long on one machine as on another.
func newFactor(stop *line.Stop, seed uint64) *draw.Stream {
	return draw.New(stop.Variability, seed, draw.Processing, stop.Column)
}

func newChance(stop *line.Stop, machine int, factor *draw.Stream, seed uint64) *chance {
	if factor == nil && stop.Failures.Between.Shape == "" {
		return nil
	}
	owner := stop.Column + machine<<machineShift
	c := &chance{
		factor:  factor,
		between: draw.Lives(stop.Failures.Between, seed, owner),
		repair:  draw.New(stop.Failures.Repair, seed, draw.Repair, owner),
		life:    never, meanRepair: line.TimeOf(stop.Failures.Repair.Expected()),
	}
	if c.between != nil && !stop.Failures.ByClock {
		c.life = c.nextLife()
	}
	return c
}

// drawNumber gives each pass of a job its own draws.
func (e *engine) drawNumber(number int) int {
	return number + int(int64(e.jobs.at(number).passes)<<passShift)
}

// nextLife grants at least a tick, so that work goes forward whatever is drawn.
func (c *chance) nextLife() line.Time { return max(1, line.TimeOf(c.between.At(c.failures))) }

// scaled avoids the built-in min, which would pay for its care with NaN where the next event waits for the result.
func scaled(work line.Time, factor float64) line.Time {
	if drawn := float64(float64(work)*factor) + 0.5; drawn < float64(2*line.MaxTime) {
		return line.Time(drawn)
	}
	return 2 * line.MaxTime
}

// breaks books a stretch of work, and reports whether it ended in a failure.
func (e *engine) breaks(m *holder, stretch line.Time) bool {
	c := m.chance
	c.left -= stretch
	c.done += stretch
	c.life -= stretch
	if c.left == 0 {
		e.drift += max(c.done-m.work, m.work-c.done)
	}
	return c.left > 0
}

func (e *engine) breakDown(m *holder) {
	c := m.chance
	m.phase, m.since = broken, e.now
	e.setTimer(m, e.now+line.TimeOf(c.repair.At(c.failures)))
	if e.observer != nil {
		e.notify(Fail, m)
	}
}

func (e *engine) repaired(m *holder) {
	c := m.chance
	m.downTime += e.now - m.since
	e.drift += e.now - m.since
	c.failures++
	c.life = c.nextLife()
	m.phase, m.since = working, e.now
	e.setTimer(m, e.now+min(c.left, c.life))
	if e.observer != nil {
		e.notify(Repair, m)
	}
}

// failures counts the machine's breakdowns. The chance counts one only once it is repaired.
func (m *holder) failures() int {
	switch c := m.chance; {
	case c == nil:
		return 0
	case c.down || m.phase == broken:
		return c.failures + 1
	default:
		return c.failures
	}
}

// expectedRepair is how long the machine stays down as far as a policy may know.
func (m *holder) expectedRepair(now line.Time) line.Time {
	c, began := m.chance, m.since
	switch {
	case c != nil && c.down:
		began = c.downAt
	case m.phase != broken:
		return 0
	}
	return max(c.meanRepair/2, c.meanRepair-(now-began))
}
