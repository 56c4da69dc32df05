package policy

import (
	"math"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// priority chooses the job with the lowest key, and the oldest among equals.
type priority func(v *sim.View, job int) line.Time

func (key priority) choose(v *sim.View, jobs []int) (int, bool) {
	best, least := jobs[0], key(v, jobs[0])
	for _, job := range jobs[1:] {
		if k := key(v, job); k < least {
			best, least = job, k
		}
	}
	return best, false
}

func (priority) promised(*sim.View, int) {}

func (priority) Machine(*sim.View, int, int) (int, bool) { return 0, false }

// lane keeps each lane sorted where it can: the job follows the highest key that is not above its own, or else takes an empty lane.
// Failing that, it takes the shortest lane, where it gets to the front soonest.
func (key priority) lane(v *sim.View, job int) (best int, suits, ok bool) {
	own, highest := key(v, job), line.Time(math.MinInt64)
	for lane := range v.Lanes() {
		jobs, room := v.Lane(lane)
		last := line.Time(math.MinInt64)
		if len(jobs) > 0 {
			last = key(v, jobs[len(jobs)-1])
		}
		if room > 0 && last <= own && (!ok || last > highest) {
			best, highest, ok = lane, last, true
		}
	}
	return best, ok, ok
}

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
