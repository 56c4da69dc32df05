package policy

import (
	"context"
	"slices"

	"github.com/linesim/linesim/internal/ranked"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/sim"
)

// rolling follows a plan that it renews whenever jobs come into view or the line drifts. It
// promises late, and only what the view calls safe, so no plan can lead it into a deadlock.
type rolling struct {
	defaults
	ctx     context.Context // The policy lives for one run, and its methods take none.
	problem *line.Problem
	method  optimizer.Method
	opts    optimizer.Options
	horizon int
	// trialWork, if set, replaces the effort of a decision. It takes what one evaluation costs.
	trialWork func(plan int) int64
	gates     []*line.Stop // in front of each segment

	// queues holds the planned turns of each segment that are not promised yet.
	queues line.Plan
	known  int // jobs that the entry queue has taken in
	// What the last plan was made from, and how far things may move before it is renewed.
	seen, seenStep   int
	drift, driftStep line.Time
	broken           bool
	before           []int
}

// newRolling starts from a plan for the whole demand, if there is one.
func newRolling(ctx context.Context, p *line.Problem, method optimizer.Method, opts optimizer.Options, horizon int, plan line.Plan) *rolling {
	r := &rolling{ctx: ctx, problem: p, method: method, opts: opts, horizon: horizon, gates: []*line.Stop{nil}, seenStep: 1}
	r.opts.Progress, r.opts.Workers = nil, 1
	for _, stop := range p.Line.Route() {
		if stop.Buffer >= 0 {
			r.gates = append(r.gates, &stop)
		}
	}
	r.queues = make(line.Plan, len(r.gates))
	if plan != nil {
		r.queues, r.known, r.seen = plan.Clone(), len(plan[0]), len(plan[0])
		r.driftStep = work(&p.Demand.Jobs[0])
	}
	return r
}

func (r *rolling) Next(v *sim.View) (int, bool) {
	if !v.MustDecide() {
		return 0, false
	}
	planned, ok := r.next(v)
	for job := range v.Candidates() {
		if ok && job == planned {
			return job, true
		}
	}
	if ok && !v.Stalled() {
		return 0, false
	}
	job, found := ranked.First(v)
	r.broken = r.broken || found
	return job, found
}

// next returns the job that the plan, renewed if need be, has next for the segment.
func (r *rolling) next(v *sim.View) (int, bool) {
	queue := &r.queues[v.Segment()]
	drop := func() {
		for len(*queue) > 0 && v.HasTurn((*queue)[0]) {
			*queue = (*queue)[1:]
		}
	}
	if drop(); len(*queue) == 0 || r.broken || v.Known()-r.seen >= r.seenStep || v.Drift()-r.drift > r.driftStep {
		r.replan(v)
		drop()
	}
	if len(*queue) == 0 {
		return 0, false
	}
	return (*queue)[0], true
}

func (r *rolling) Park(v *sim.View, job int) bool {
	if !v.HasTurn(job) {
		if _, ok := r.next(v); ok && r.overtaken(v, job) {
			return true
		}
	}
	return r.unblocks(v, job)
}

// overtaken reports whether the plan has a job that is still behind this one go first.
func (r *rolling) overtaken(v *sim.View, job int) bool {
	r.before = r.before[:0]
	for held := range v.Candidates() {
		if held == job {
			for _, planned := range r.queues[v.Segment()] {
				if planned == job || !v.HasTurn(planned) && !slices.Contains(r.before, planned) {
					return planned != job
				}
			}
		}
		r.before = append(r.before, held)
	}
	return false
}

// unblocks reports whether parking a blocked job is likely to save time. Plans know no such
// move, but where times are random or jobs unforeseen it is much of a buffer's worth.
func (r *rolling) unblocks(v *sim.View, job int) bool {
	w, gate := r.problem.Objective, r.gates[v.Segment()]
	if r.opts.Strict || gate.Column < 0 || !gate.Conveyor.Limited || w.Makespan+w.FlowTime+w.Tardiness == 0 {
		return false
	}
	times := v.Job(job).Times
	saved := min(times[gate.Column], times[gate.Column+1])/2 - 2*r.problem.Line.Buffers[gate.Buffer].Handling
	return saved.Units()*(w.Makespan+w.FlowTime+w.Tardiness) > 2*w.JobChanges
}

func (r *rolling) replan(v *sim.View) {
	state := v.State(r.upcoming(v))
	start := make(line.Plan, len(r.queues))
	for s, queue := range r.queues {
		start[s] = queue[:min(len(queue), 2*len(state.Jobs))]
	}
	opts := r.opts
	opts.From, opts.Starts = state, []line.Plan{start}
	r.opts.Seed++
	if plan := max(1, len(state.Jobs)*len(state.Stops)); r.trialWork != nil {
		opts.Effort = max(1, r.trialWork(plan)/int64(plan))
	}

	// A long plan is dear to renew and changes little, so it is renewed less often.
	const jobsPerStep = 24
	steps := max(1, len(state.Jobs)/jobsPerStep)
	r.seen, r.seenStep, r.drift, r.driftStep, r.broken = v.Known(), steps, v.Drift(), 0, false
	for _, j := range state.Jobs {
		r.driftStep += work(j.Job) / line.Time(len(state.Jobs))
	}
	r.driftStep *= line.Time(steps)

	// Without a new plan the old one goes on, and Next has a safe decision for what that lacks.
	if solution, err := r.method.Solve(r.ctx, r.problem, opts); err == nil {
		for s, open := range solution.Plan {
			r.queues[s] = merge(r.queues[s], len(start[s]), open, state)
		}
	}
}

// upcoming returns the jobs in front of the line that the next plan takes in.
func (r *rolling) upcoming(v *sim.View) []int {
	if r.problem.Demand.Mode.FixedEntry() {
		return []int{min(v.Known(), v.Entered()+r.horizon) - 1}
	}
	for ; r.known < v.Known(); r.known++ {
		if !r.entered(v, r.known) {
			r.queues[0] = append(r.queues[0], r.known)
		}
	}
	return r.queues[0][:min(len(r.queues[0]), r.horizon)]
}

// entered reports that a job needs no turn at the entry, as when the plan takes over from another method.
func (r *rolling) entered(v *sim.View, job int) bool {
	return v.Job(job) == nil || v.Segment() == 0 && v.HasTurn(job)
}

// merge puts the new turns in place of the old ones, which lie within reach, and keeps those beyond the horizon.
func merge(queue []int, reach int, open []int, state *sim.State) []int {
	for _, number := range queue[:reach] {
		if _, replanned := slices.BinarySearchFunc(state.Jobs, number, func(j sim.JobState, n int) int { return j.Number - n }); !replanned {
			open = append(open, number)
		}
	}
	if len(open) <= reach {
		queue = queue[reach-len(open):]
		copy(queue, open)
		return queue
	}
	return append(open, queue[reach:]...)
}

func work(j *line.Job) (total line.Time) {
	for _, t := range j.Times {
		total += t
	}
	return total
}
