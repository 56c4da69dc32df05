package sim

import (
	"math"

	"github.com/linesim/linesim/line"
)

// conveyor leads from a station to the next. It only counts its jobs, since they keep the order that the next station has.
type conveyor struct {
	riders, room int
	travel       line.Time
	changed      line.Time
	// timeWith holds how long each number of jobs was on it, up to the last change.
	timeWith []line.Time
	carried  int
}

func newConveyor(c line.Conveyor) conveyor {
	// Most conveyors are shorter, and so need no second allocation.
	const levels = 8
	made := conveyor{room: math.MaxInt, travel: c.Travel, timeWith: make([]line.Time, 1, levels)}
	if c.Limited {
		made.room = c.Capacity
	}
	return made
}

func (c *conveyor) load(now line.Time) {
	c.book(now)
	c.carried++
	if c.riders++; c.riders == len(c.timeWith) {
		c.timeWith = append(c.timeWith, 0)
	}
}

func (c *conveyor) unload(now line.Time) {
	c.book(now)
	c.riders--
}

func (c *conveyor) book(now line.Time) {
	c.timeWith[c.riders] += now - c.changed
	c.changed = now
}
