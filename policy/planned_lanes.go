package policy

import (
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/sim"
)

func (c *planned) Lane(v *sim.View, job int) (int, bool) {
	if v.HasTurn(job) {
		return 0, false // Only the line's own choice is sure to keep the promised order possible.
	}
	at := c.current(v, job, job != c.madeFor)
	if c.madeFor = job; at < 0 || at >= len(c.order.Lanes) || c.order.Lanes[at] == sequence.NoLane {
		return 0, false
	}
	lane := c.order.Lanes[at]
	jobs, room := v.Lane(lane)
	// Beside the line, the jobs in a full lane may have their turns behind one that this job keeps waiting. The line then stalls.
	return lane, room > 0 || !v.Stalled() && (v.HasTurn(jobs[0]) || c.Inline && c.leavesFirst(jobs[0], at))
}

// laneOpens reports whether the plan has a lane for a job beside the line, which needs no further turn to make room.
// In any other lane the job would block those behind it, so it stays at the gate.
func (c *planned) laneOpens(v *sim.View, job int) bool {
	_, named := c.Lane(v, job)
	return named
}

// awaitsLane reports that no job will come before one leaves, since that at the gate waits for a full lane or to pass.
func (c *planned) awaitsLane(v *sim.View) bool {
	front, ok := v.AtGate()
	if !ok || v.Lanes() == 0 {
		return false
	}
	if !c.Inline {
		return !v.HasTurn(front) && !c.laneOpens(v, front)
	}
	lane, named := c.Lane(v, front)
	jobs, room := v.Lane(lane)
	return named && room == 0 && !v.HasTurn(jobs[0])
}

// leavesFirst reports whether the plan lets a job go before it needs the one with the given index, or any behind that.
func (c *planned) leavesFirst(job, at int) bool {
	for _, k := range c.order.Jobs {
		if k >= at || c.planNumbers[k] == job {
			return k < at
		}
	}
	return false
}
