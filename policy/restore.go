package policy

import (
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// restore brings the jobs back into the listed order. It waits for a missing job while the buffer
// has room, and then lets the earliest job go that it has. No job starves, so it has no hold limit of its own.
type restore struct {
	defaults
	hold *holdLimit
	// missing holds for each segment the first job that has no turn there.
	missing []int
}

func newRestore(p *line.Problem, hold *holdLimit) *restore {
	return &restore{hold: hold, missing: make([]int, len(p.Line.Segments()))}
}

func (r *restore) Next(v *sim.View) (best int, ok bool) {
	missing := &r.missing[v.Segment()]
	for v.HasTurn(*missing) {
		*missing++
	}
	for job := range v.Candidates() {
		// A job before the missing one has been sent back, and comes a second time.
		if job <= *missing || !ok && r.hold.given.reached(v, job) && r.hold.decides(v, job) {
			return job, true
		}
		if !ok || job < best {
			best, ok = job, true
		}
	}
	if !ok || !v.MustDecide() {
		return 0, false
	}
	if job, buried := inTheWay(v, *missing); buried {
		return job, true
	}
	return best, !v.CanWait()
}

// inTheWay returns the candidate at the front of the lane that holds a job. No waiting frees that job.
func inTheWay(v *sim.View, job int) (int, bool) {
	for lane := range v.Lanes() {
		if jobs, _ := v.Lane(lane); slices.Contains(jobs, job) {
			for candidate := range v.Candidates() {
				if slices.Contains(jobs, candidate) {
					return candidate, true
				}
			}
		}
	}
	return 0, false
}

func (r *restore) Park(v *sim.View, job int) bool { return !v.HasTurn(job) }

func (r *restore) Lane(v *sim.View, job int) (int, bool) {
	if v.HasTurn(job) {
		return 0, false
	}
	lane, _, ok := priority(number).lane(v, job)
	return lane, ok
}

func number(_ *sim.View, job int) line.Time { return line.Time(job) }
