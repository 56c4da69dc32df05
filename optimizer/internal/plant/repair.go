package plant

import (
	"context"
	"errors"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Repair evaluates a plan near one that may not run. It records a run that takes safe turns only, by their rank in the
// first kept orders of the wish, and as the jobs come in the later segments. Named machines hold, and lanes where they can.
//
// The recorded plan settles its turns sooner than that run did. That can change who finishes first
// on several machines, so even the repaired plan may fail.
func (p *Problem) Repair(wish line.Plan, choices line.Choices, kept int, b *budget.Budget) (Trial, bool) {
	recorded, err := p.record(p.newRanked(wish[:kept], choices), b)
	if err != nil {
		return Trial{}, false
	}
	// Machines that the line chose stay unnamed, so that they adapt to later changes of the order.
	return p.Evaluate(recorded.Plan, line.Choices{Lanes: recorded.Choices.Lanes, Machines: choices.Machines}, b)
}

func (p *Problem) record(policy sim.Policy, b *budget.Budget) (*sim.Recorder, error) {
	b.Spend(param.RecordedPlans * p.PlanWork())
	recorder := sim.NewRecorder(&p.Line)
	_, err := p.Simulator.Run(context.Background(), policy, sim.Options{Observer: recorder})
	return recorder, err
}

// Baseline returns the plan that takes the jobs as they come, as the policy fifo does. It fails only where that policy does.
func (p *Problem) Baseline(b *budget.Budget) (best Trial, err error) {
	try := func(plan line.Plan, choices line.Choices) {
		trial, _ := p.Evaluate(plan, choices, b)
		best.Take(trial)
	}
	fifo, err := p.record(p.newRanked(nil, line.Choices{}), b)
	if err != nil {
		return best, err
	}
	if try(fifo.Plan, line.Choices{}); p.Segments[len(p.Segments)-1].Mixed {
		try(fifo.Plan, fifo.Choices)
		// Settling one more segment ahead shows in which order the jobs then come to the next gate.
		for kept, plan := 2, fifo.Plan; kept < len(p.Segments); kept++ {
			if run, err := p.record(settled{sim.Follow(plan), kept}, b); err == nil {
				plan = run.Plan
				try(plan, line.Choices{})
			}
		}
	}
	if best.Plan == nil {
		// On one machine of each station no job overtakes, so the listed order is sure to run.
		var first line.Choices
		for _, slot := range p.Slots {
			for job := 0; job < p.N && !slot.Lanes; job++ {
				slot.Names(&first, p.N)[job] = 1
			}
		}
		try(p.AsListed(), first)
	}
	if best.Plan == nil {
		return best, errors.New("no plan takes the jobs through the line in the listed order")
	}
	return best, nil
}

// settled follows a plan in the first kept segments, and takes the jobs as they come in the others.
type settled struct {
	follower sim.Policy
	kept     int
}

func (s settled) Next(v *sim.View) (int, bool) {
	if v.Segment() < s.kept {
		return s.follower.Next(v)
	}
	return firstCandidate(v)
}

func firstCandidate(v *sim.View) (int, bool) {
	for job := range v.Candidates() {
		return job, true
	}
	return 0, false
}

// ranked is a policy that keeps as close to some orders as is safe, and so never deadlocks.
type ranked struct {
	p       *Problem
	wish    line.Plan
	rank    [][]int
	choices line.Choices
	next    []int // by segment, the first position of the wish whose job has no turn
}

func (p *Problem) newRanked(wish line.Plan, choices line.Choices) *ranked {
	return &ranked{p: p, wish: wish, rank: turnsOf(wish), choices: choices, next: make([]int, len(wish))}
}

func (r *ranked) Next(v *sim.View) (best int, ok bool) {
	s := v.Segment()
	if s >= len(r.wish) {
		return firstCandidate(v)
	}
	order, rank := r.wish[s], r.rank[s]
	for r.next[s] < len(order) && v.HasTurn(order[r.next[s]]) {
		r.next[s]++
	}
	if r.next[s] == len(order) {
		return 0, false
	}
	wanted := order[r.next[s]]
	if s == 0 && wanted < v.Promised()+r.p.Window {
		// A job within the window is sure to come into view, and looking through all others would take quadratic time.
		return wanted, v.Job(wanted) != nil
	}
	for job := range v.Candidates() {
		if job == wanted {
			return job, true
		}
		if !ok || rank[job] < rank[best] {
			best, ok = job, true
		}
	}
	return best, ok && v.MustDecide() && !v.CanWait()
}

func (r *ranked) Park(v *sim.View, job int) bool { return v.Segment() < len(r.wish) && !v.HasTurn(job) }

// Lane puts a job without a turn where the wish would have it: behind the latest job before it, or else in an empty lane.
func (r *ranked) Lane(v *sim.View, job int) (best int, ok bool) {
	s := v.Segment()
	if s >= len(r.wish) || v.HasTurn(job) {
		return 0, false
	}
	named, rank, latest := Slot{Lanes: true, Row: s}.Of(r.choices, job)-1, r.rank[s], 0
	for lane := range v.Lanes() {
		jobs, room := v.Lane(lane)
		last := -1
		if len(jobs) > 0 {
			last = rank[jobs[len(jobs)-1]]
		}
		switch {
		case room == 0 || last > rank[job]:
		case lane == named:
			return lane, true
		case !ok || last > latest:
			best, latest, ok = lane, last, true
		}
	}
	return best, ok
}

func (r *ranked) Machine(_ *sim.View, stop, job int) (int, bool) {
	named := Slot{Row: r.p.Route[stop].Column}.Of(r.choices, job)
	return named - 1, named > 0
}
