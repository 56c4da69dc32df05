package policy

import "github.com/linesim/linesim/sim"

// fifo keeps the order, and settles each turn as soon as it knows the job.
type fifo struct{ defaults }

func (fifo) Next(v *sim.View) (int, bool) { return firstCandidate(v) }

func firstCandidate(v *sim.View) (int, bool) {
	for job := range v.Candidates() {
		return job, true
	}
	return 0, false
}

// overflowing parks a finished job that cannot move on, and leaves the rest to another policy.
type overflowing struct{ controller }

func (overflowing) Park(*sim.View, int) bool { return true }
