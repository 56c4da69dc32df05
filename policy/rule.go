package policy

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// chooser is what tells one priority rule from another.
type chooser interface {
	// choose picks among jobs that could all take the turn, which are listed oldest first.
	choose(v *sim.View, jobs []int) int
	// promised tells of every turn, also of those that a hold limit decided.
	promised(v *sim.View, job int)
}

// rule decides as late as it can, so that it has the most jobs to choose from.
type rule struct {
	chooser
	hold   Hold
	online bool
	jobs   []int
}

// defaultHold keeps a job from starving in a stream without end.
const defaultHold = 50

func (r *rule) Next(v *sim.View) (int, bool) {
	if !v.MustDecide() {
		return 0, false
	}
	if r.collect(v); len(r.jobs) == 0 {
		return 0, false
	}
	job := r.jobs[0]
	if len(r.jobs) > 1 {
		job = r.choose(v, r.jobs)
	}
	r.promised(v, job)
	return job, true
}

// collect lists the candidates that have arrived, or else those that arrive first.
func (r *rule) collect(v *sim.View) {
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
		case len(r.jobs) == 0 && r.overdue(v, job):
			r.jobs = append(r.jobs, job)
			return
		case len(r.jobs) == 0 || at < soonest:
			r.jobs, soonest = append(r.jobs[:0], job), at
		case at == soonest:
			r.jobs = append(r.jobs, job)
		}
		if reach--; reach == 0 {
			return
		}
	}
}

func (r *rule) overdue(v *sim.View, job int) bool {
	limit := r.hold.Positions
	if limit == 0 && r.online {
		limit = defaultHold
	}
	positions, duration := v.Held(job)
	return limit > 0 && positions >= limit || r.hold.Duration > 0 && duration >= r.hold.Duration
}

// priority chooses the job with the lowest key, and the oldest among equals.
type priority func(v *sim.View, job int) line.Time

func (key priority) choose(v *sim.View, jobs []int) int {
	best, least := jobs[0], key(v, jobs[0])
	for _, job := range jobs[1:] {
		if k := key(v, job); k < least {
			best, least = job, k
		}
	}
	return best
}

func (priority) promised(*sim.View, int) {}

// shortestWork counts the stations from the segment to the end of the line.
func shortestWork(l *line.Line) priority {
	var firsts []int
	for _, stop := range l.Route() {
		if stop.Segment == len(firsts) {
			firsts = append(firsts, max(0, stop.Column))
		}
	}
	return func(v *sim.View, job int) (work line.Time) {
		for _, t := range v.Job(job).Times[firsts[v.Segment()]:] {
			work += t
		}
		return work
	}
}

func earliestDue(v *sim.View, job int) line.Time {
	if j := v.Job(job); j.HasDue {
		return j.Due
	}
	return 2 * line.MaxTime
}
