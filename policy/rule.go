package policy

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// chooser is what tells one priority rule from another.
type chooser interface {
	// choose picks among jobs that could all take the turn, which are listed oldest first.
	// It also reports whether a job that is yet to come could be a better choice.
	choose(v *sim.View, jobs []int) (job int, poor bool)
	// promised tells of every turn, also of those that a hold limit decided.
	promised(v *sim.View, job int)
	// lane returns the best lane with room, and whether the job is well placed there.
	lane(v *sim.View, job int) (lane int, suits, ok bool)
	Machine(v *sim.View, stop, job int) (machine int, ok bool)
}

// rule decides as late as it can, so that it has the most jobs to choose from.
type rule struct {
	chooser
	hold   *holdLimit
	online bool
	gates  []gate
	jobs   []int
}

func newRule(by chooser, p *line.Problem, hold *holdLimit) *rule {
	return &rule{chooser: by, hold: hold, online: p.Demand.Mode.Online(), gates: gatesOf(p)}
}

func (r *rule) Next(v *sim.View) (int, bool) {
	if !v.MustDecide() {
		return 0, false
	}
	overdue := r.collect(v)
	if len(r.jobs) == 0 {
		return 0, false
	}
	job, mayWait := r.jobs[0], r.gates[v.Segment()].fills && !overdue
	if _, crowded := r.crowded(v); crowded {
		mayWait = false
	}
	if len(r.jobs) > 1 || mayWait {
		var poor bool
		if job, poor = r.choose(v, r.jobs); poor && mayWait && v.CanWait() {
			return 0, false
		}
	}
	r.promised(v, job)
	return job, true
}

// Park gathers jobs to choose from, where the rule cannot pick one that is still upstream.
func (r *rule) Park(v *sim.View, job int) bool {
	return r.gates[v.Segment()].blind && !v.HasTurn(job)
}

func (r *rule) Lane(v *sim.View, job int) (int, bool) {
	if v.HasTurn(job) {
		return 0, false // Only the line's own choice is sure to keep the promised order possible.
	}
	lane, suits, ok := r.lane(v, job)
	if full, crowded := r.crowded(v); crowded && !suits {
		return full, true
	}
	return lane, ok
}

// crowded reports that an inline bank has too few lanes with room to offer a choice, and returns a full one. In a bank that is
// kept full, every job would take the lane that was last left. So a job that suits no lane waits, while the bank supplies the line.
func (r *rule) crowded(v *sim.View) (full int, crowded bool) {
	if v.Lanes() < 2 || !r.gates[v.Segment()].Inline || v.Stalled() {
		return 0, false
	}
	open := 0
	for lane := range v.Lanes() {
		if _, room := v.Lane(lane); room > 0 {
			open++
		} else {
			full = lane
		}
	}
	return full, 2*open <= v.Lanes()
}

// collect lists the candidates that have arrived, or else those that arrive first. If one is overdue, it lists only that.
func (r *rule) collect(v *sim.View) (overdue bool) {
	// Choosing each turn from all of a huge static demand would take quadratic time.
	const fewest, comparisons = 100, 1e8
	reach := fewest
	if !r.online {
		reach = max(fewest, comparisons/v.Known())
	}
	r.jobs = r.jobs[:0]
	var soonest line.Time
	for job := range v.Candidates() {
		switch at := max(v.Now(), v.Job(job).Arrival); {
		case len(r.jobs) == 0 && r.hold.decides(v, job):
			r.jobs = append(r.jobs, job)
			return true
		case len(r.jobs) == 0 || at < soonest:
			r.jobs, soonest = append(r.jobs[:0], job), at
		case at == soonest:
			r.jobs = append(r.jobs, job)
		}
		if reach--; reach == 0 {
			break
		}
	}
	return false
}
