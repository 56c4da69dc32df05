package policy

import (
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// slight weighs what the objective leaves out, so that it still breaks ties.
const slight = 1e-9

// leastSetup chooses the job with the cheapest setups. Among equals it prefers
// the one that begins the longest run of like jobs, and then the oldest.
type leastSetup struct {
	stations []setupStation
	// last holds, for each segment and station, what the segment's order would leave one machine there set up for.
	last   [][]tooling
	values jobCache[[]setupValue] // by station
	gates  []gate
	tied   []int
	groups []group
}

// group counts like jobs, the oldest of which stands for all.
type group struct{ job, jobs int }

func newLeastSetup(p *line.Problem) *leastSetup {
	r := &leastSetup{gates: gatesOf(p)}
	var built []tooling
	for i, stop := range p.Line.Route() {
		if !stop.Setup.IsZero() {
			s := newSetupStation(i, &stop, p.Objective)
			r.stations, built = append(r.stations, s), append(built, s.after(p.Demand.Built))
		}
	}
	for range r.gates {
		r.last = append(r.last, slices.Clone(built))
	}
	r.values.compute = func(j *line.Job, values []setupValue) []setupValue {
		values = values[:0]
		for i := range r.stations {
			values = append(values, r.stations[i].valueOf(j))
		}
		return values
	}
	return r
}

func (r *leastSetup) choose(v *sim.View, jobs []int) (job int, poor bool) {
	for i := range r.stations {
		if s := &r.stations[i]; s.booths != nil && s.segment == v.Segment() {
			s.foresee(v)
		}
	}
	var least float64
	r.tied = r.tied[:0]
	for _, job := range jobs {
		switch price := r.price(v, job); {
		case price == 0:
			return job, false
		case len(r.tied) == 0 || price < least:
			r.tied, least = append(r.tied[:0], job), price
		case price == least:
			r.tied = append(r.tied, job)
		}
	}
	return r.longestRun(v), true
}

// longestRun returns the tied job that the most like jobs can follow.
func (r *leastSetup) longestRun(v *sim.View) int {
	// Counting takes quadratic time where all jobs differ, and matters only where few are within reach or alike.
	const mostCounted, mostGroups = 16, 64
	tied := r.tied
	if !r.gates[v.Segment()].blind {
		tied = tied[:min(len(tied), mostCounted)]
	}
	r.groups = r.groups[:0]
	for _, job := range tied {
		if k := r.groupOf(v, job); k >= 0 {
			r.groups[k].jobs++
		} else if len(r.groups) < mostGroups {
			r.groups = append(r.groups, group{job, 1})
		}
	}
	for lane := range v.Lanes() {
		r.countLane(v, lane)
	}
	return slices.MaxFunc(r.groups, func(a, b group) int { return a.jobs - b.jobs }).job
}

func (r *leastSetup) groupOf(v *sim.View, job int) int {
	return slices.IndexFunc(r.groups, func(g group) bool { return r.alike(v, g.job, job) })
}

// countLane adds the like jobs that stand right behind a lane's candidate.
func (r *leastSetup) countLane(v *sim.View, lane int) {
	jobs, _ := v.Lane(lane)
	for len(jobs) > 0 && v.HasTurn(jobs[0]) {
		jobs = jobs[1:]
	}
	if len(jobs) < 2 {
		return
	}
	if k := r.groupOf(v, jobs[0]); k >= 0 {
		for jobs = jobs[1:]; len(jobs) > 0 && r.alike(v, r.groups[k].job, jobs[0]); jobs = jobs[1:] {
			r.groups[k].jobs++
		}
	}
}

func (r *leastSetup) price(v *sim.View, job int) (total float64) {
	segment := v.Segment()
	for i, value := range r.values.of(v, job) {
		switch s := &r.stations[i]; {
		case s.segment < segment || !value.works:
		case s.segment > segment:
			total += float64(s.price(r.last[segment][i], value) * laterShare)
		case s.booths != nil:
			total += s.boothPrice(value)
		default:
			total += s.price(r.last[segment][i], value)
		}
	}
	return total
}

func (r *leastSetup) alike(v *sim.View, a, b int) bool {
	for i := range r.stations {
		if r.stations[i].segment >= v.Segment() && r.values.of(v, a)[i].text != r.values.of(v, b)[i].text {
			return false
		}
	}
	return true
}

func (r *leastSetup) promised(v *sim.View, job int) {
	for i, value := range r.values.of(v, job) {
		s := &r.stations[i]
		s.take(&r.last[v.Segment()][i], value)
		if s.booths != nil && s.segment == v.Segment() {
			s.expect(job)
		}
	}
}

// lane keeps like jobs together. The job follows a like one, or else takes an empty lane. Failing that,
// it closes the lane whose last job has the fewest like ones in the buffer, since no more of those are likely to come.
func (r *leastSetup) lane(v *sim.View, job int) (best int, suits, ok bool) {
	fewest := 0
	for lane := range v.Lanes() {
		jobs, room := v.Lane(lane)
		if room == 0 {
			continue
		}
		like := 0
		if len(jobs) > 0 {
			if r.alike(v, job, jobs[len(jobs)-1]) {
				return lane, true, true
			}
			like = r.likeInLanes(v, jobs[len(jobs)-1])
		}
		if !ok || like < fewest {
			best, fewest, ok = lane, like, true
		}
	}
	return best, fewest == 0, ok
}

// likeInLanes looks at the last few jobs of each lane only, which tell what has been coming of late.
func (r *leastSetup) likeInLanes(v *sim.View, job int) (like int) {
	const recent = 4
	for lane := range v.Lanes() {
		jobs, _ := v.Lane(lane)
		for _, other := range jobs[max(0, len(jobs)-recent):] {
			if r.alike(v, job, other) {
				like++
			}
		}
	}
	return like
}

func (r *leastSetup) Machine(v *sim.View, stop, job int) (int, bool) {
	i := slices.IndexFunc(r.stations, func(s setupStation) bool { return s.stop == stop })
	if i < 0 {
		return 0, false
	}
	return r.stations[i].chooseBooth(v, job), true
}
