package sim

import (
	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
)

// chance is the random side of one station: its times and its failures.
type chance struct {
	factor, between, repair *draw.Stream

	left       line.Time // of the job's drawn time
	done       line.Time // of it, before the present phase
	life       line.Time // processing time until the next failure
	failures   int
	meanRepair line.Time
}

// newChance ties the draws to the station's column, which no buffer shifts.
func newChance(stop *line.Stop, seed uint64) *chance {
	c := &chance{
		factor:  draw.New(stop.Variability, seed, draw.Processing, stop.Column),
		between: draw.New(stop.Failures.Between, seed, draw.Failure, stop.Column),
		repair:  draw.New(stop.Failures.Repair, seed, draw.Repair, stop.Column),
		life:    never, meanRepair: line.TimeOf(stop.Failures.Repair.Expected()),
	}
	if c.between != nil {
		c.renew()
	} else if c.factor == nil {
		return nil
	}
	return c
}

// renew grants at least a tick, so that work goes forward whatever is drawn.
func (c *chance) renew() { c.life = max(1, line.TimeOf(c.between.At(c.failures))) }

// scaled avoids the built-in min, which would pay for its care with NaN where the next event waits for the result.
func scaled(work line.Time, factor float64) line.Time {
	if drawn := float64(float64(work)*factor) + 0.5; drawn < float64(2*line.MaxTime) {
		return line.Time(drawn)
	}
	return 2 * line.MaxTime
}

// breaks books a stretch of work, and reports whether it ended in a failure.
func (e *engine) breaks(s *station) bool {
	c, stretch := s.chance, e.now-s.since
	c.left -= stretch
	c.done += stretch
	c.life -= stretch
	if c.left == 0 {
		e.drift += max(c.done-s.work, s.work-c.done)
	}
	return c.left > 0
}

func (e *engine) breakDown(s *station) {
	c := s.chance
	s.phase, s.since = broken, e.now
	e.setTimer(s, e.now+line.TimeOf(c.repair.At(c.failures)))
	if e.observer != nil {
		e.notify(Fail, s)
	}
}

func (e *engine) repaired(s *station) {
	c := s.chance
	s.downTime += e.now - s.since
	e.drift += e.now - s.since
	c.failures++
	c.renew()
	s.phase, s.since = working, e.now
	e.setTimer(s, e.now+min(c.left, c.life))
	if e.observer != nil {
		e.notify(Repair, s)
	}
}

// expectedRest is how long the job still needs as far as a policy may know.
func (c *chance) expectedRest(s *station, now line.Time) line.Time {
	if s.phase == broken {
		return max(c.meanRepair/2, c.meanRepair-(now-s.since)) + max(0, s.work-c.done)
	}
	return max(0, s.work-c.done-(now-s.since))
}
