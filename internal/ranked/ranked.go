// Package ranked follows a plan as closely as is safe, and so never deadlocks, whatever the times turn out to be.
package ranked

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Policy takes safe turns only, by their rank in the wished orders. It serves one run.
type Policy struct {
	route   []line.Stop
	inline  []bool // by segment
	window  int
	wish    line.Plan
	rank    [][]int
	choices line.Choices
	next    []int // by segment, the first position of the wish whose job has no turn
}

// New takes orders that each list every job. In the segments beyond them, jobs go as they come. Named machines hold, and lanes where they can.
func New(p *line.Problem, wish line.Plan, choices line.Choices) *Policy {
	r := &Policy{route: p.Line.Route(), window: len(p.Demand.Jobs), wish: wish, rank: Turns(wish), choices: choices, next: make([]int, len(wish))}
	if p.Demand.Mode == line.NearlyDynamic {
		r.window = min(r.window, p.Demand.Window)
	}
	r.inline = []bool{false}
	for _, stop := range r.route {
		if stop.Buffer >= 0 {
			r.inline = append(r.inline, p.Line.Buffers[stop.Buffer].Inline)
		}
	}
	return r
}

// Turns returns the turns of a plan by segment and job.
func Turns(plan line.Plan) [][]int {
	turns := plan.Clone()
	for s, order := range plan {
		for k, job := range order {
			turns[s][job] = k
		}
	}
	return turns
}

// First returns the candidate that came first.
func First(v *sim.View) (int, bool) {
	for job := range v.Candidates() {
		return job, true
	}
	return 0, false
}

// Next implements [sim.Policy].
func (r *Policy) Next(v *sim.View) (best int, ok bool) {
	s := v.Segment()
	if s >= len(r.wish) {
		return First(v)
	}
	order, rank := r.wish[s], r.rank[s]
	for r.next[s] < len(order) && v.HasTurn(order[r.next[s]]) {
		r.next[s]++
	}
	if r.next[s] == len(order) {
		return First(v) // Only jobs that were sent back are left.
	}
	wanted := order[r.next[s]]
	if s == 0 && wanted < v.Promised()+r.window {
		// A job within the window is sure to come into view, and looking through all others would take quadratic time.
		return wanted, v.Job(wanted) != nil
	}
	for job := range v.Candidates() {
		if rank[job] <= rank[wanted] {
			return job, true
		}
		if !ok || rank[job] < rank[best] {
			best, ok = job, true
		}
	}
	return best, ok && v.MustDecide() && !v.CanWait()
}

// Park implements [sim.Parker].
func (r *Policy) Park(v *sim.View, job int) bool { return v.Segment() < len(r.wish) && !v.HasTurn(job) }

// Lane puts a job without a turn where the wish would have it: behind the latest job before it, or else in an empty lane.
func (r *Policy) Lane(v *sim.View, job int) (best int, ok bool) {
	s := v.Segment()
	if s >= len(r.wish) || v.HasTurn(job) {
		return 0, false
	}
	named, rank, latest := nameOf(r.choices.Lanes, s, job), r.rank[s], 0
	for lane := range v.Lanes() {
		jobs, room := v.Lane(lane)
		last := -1
		if len(jobs) > 0 {
			last = rank[jobs[len(jobs)-1]]
		}
		switch {
		case last > rank[job]:
		case lane == named && (room > 0 || r.frees(v, jobs[0])):
			return lane, true
		case room > 0 && (!ok || last > latest):
			best, latest, ok = lane, last, true
		}
	}
	return best, ok
}

// frees reports whether the job at the front of a lane is sure to leave without waiting for one that is still to come.
func (r *Policy) frees(v *sim.View, front int) bool {
	s := v.Segment()
	return r.inline[s] && (v.HasTurn(front) || r.next[s] < len(r.wish[s]) && r.wish[s][r.next[s]] == front)
}

// Machine implements [sim.MachineChooser].
func (r *Policy) Machine(_ *sim.View, stop, job int) (int, bool) {
	named := nameOf(r.choices.Machines, r.route[stop].Column, job)
	return named, named >= 0
}

// nameOf counts from 0, and returns -1 for none.
func nameOf(names [][]int, row, job int) int {
	if row < len(names) && job < len(names[row]) {
		return names[row][job] - 1
	}
	return -1
}
