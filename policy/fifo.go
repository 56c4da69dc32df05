package policy

import (
	"github.com/linesim/linesim/internal/ranked"
	"github.com/linesim/linesim/sim"
)

// fifo keeps the order, and settles each turn as soon as it knows the job.
type fifo struct{ defaults }

func (fifo) Next(v *sim.View) (int, bool) { return ranked.First(v) }

// overflowing parks a finished job that cannot move on, and leaves the rest to another policy.
type overflowing struct{ controller }

func (overflowing) Park(*sim.View, int) bool { return true }
