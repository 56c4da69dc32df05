package policy

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/lanes"
	"github.com/linesim/linesim/internal/sequence/reorder"
	"github.com/linesim/linesim/internal/sequence/runs"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// tuning is what a planner without clocks cannot find out for itself.
type tuning struct {
	// stock is the most jobs for which the segment may wait. Beyond that, its buffer fills only as far as the line is faster upstream.
	stock int
	// eager parks every job that does not go next, so that the line upstream runs on.
	eager bool
	// later is the share with which the stations behind the next gate count.
	later float64
}

// planned runs one segment by a [sequence.Planner], which it asks again for about every job.
// It promises late, and only what the view calls safe, so no plan can lead it into a deadlock.
type planned struct {
	ctx context.Context // The policy lives for one run, and its methods take none.
	tuning
	outlook
	booths    booths
	limit     *holdLimit
	allowance allowance
	trialWork float64
	saved     int64
	gate      gate
	planner   sequence.Planner
	rng       *rand.Rand

	// order is the latest plan, in the indices of planNumbers. madeAt is the count of turns then, or -1.
	order       sequence.Order
	planNumbers []int
	madeAt      int
	madeFor     int // the job that last asked for a lane
	waiting     bool
	candidates  []int
	index       map[int]int
}

func newPlanned(ctx context.Context, p *line.Problem, segment int, t tuning, s Settings, limit *holdLimit, a allowance) *planned {
	return &planned{
		ctx: ctx, tuning: t, outlook: newOutlook(p, segment, t.later, cmp.Or(s.Horizon, defaultHorizon), limit.Positions), limit: limit, allowance: a,
		gate: gatesOf(p)[segment], rng: rand.New(rand.NewPCG(s.Search.Seed, uint64(segment))), madeAt: -1, madeFor: -1, index: map[int]int{},
	}
}

// retune changes the tuning, and keeps what the planner has seen.
func (c *planned) retune(t tuning) {
	if t.later != c.tuning.later {
		c.outlook.later, c.renewal = t.later, 0
	}
	c.tuning, c.madeAt = t, -1
}

func (c *planned) refresh(v *sim.View) {
	if c.renew(v) {
		// The order outlives the prices: jobs stand in their lanes for its sake.
		c.planner, c.order.Machines, c.madeAt = nil, nil, -1
		c.booths.renew(c.Gate, c.problem, c.segment)
	}
	c.look(v)
	c.booths.sync(v, c.Gate)
}

func (c *planned) Next(v *sim.View) (int, bool) {
	if c.waiting = false; !v.MustDecide() {
		return 0, false
	}
	c.refresh(v)
	c.collect(v)
	if len(c.candidates) == 0 {
		return 0, false
	}
	if c.limit.decides(v, c.candidates[0]) {
		return c.give(v, c.candidates[0]), true
	}
	mayWait := c.gate.Buffer != nil && c.held <= c.stock && v.CanWait() && !c.awaitsLane(v)
	if c.waiting = mayWait && c.fills(v); c.waiting {
		return 0, false
	}
	if c.madeAt != c.turns {
		c.revise(c.reach(v))
	}
	if front, ok := v.AtGate(); ok && !c.Inline && c.Park(v, front) {
		return 0, false
	}
	job := c.planNumbers[c.order.Jobs[0]]
	if !slices.Contains(c.candidates, job) {
		if c.waiting = mayWait && slices.Index(c.numbers, job) >= c.held; c.waiting {
			return 0, false
		}
		c.revise(max(c.held-1, slices.Index(c.numbers, c.candidates[len(c.candidates)-1])))
		job = c.candidates[0]
		if at := slices.IndexFunc(c.order.Jobs, func(k int) bool { return slices.Contains(c.candidates, c.planNumbers[k]) }); at >= 0 {
			job = c.planNumbers[c.order.Jobs[at]]
		}
	}
	return c.give(v, job), true
}

// collect lists the candidates. In front of the line those are the jobs that have arrived, or else the first.
func (c *planned) collect(v *sim.View) {
	c.candidates = c.candidates[:0]
	for job := range v.Candidates() {
		if len(c.candidates) > c.fullReach || len(c.candidates) > 0 && c.segment == 0 && v.Job(job).Arrival > v.Now() {
			break
		}
		c.candidates = append(c.candidates, job)
	}
}

// fills reports whether to gather jobs before the next choice, which also brings more of them into view. Where that
// takes time or parkings that could be spared, it does so only if every job at hand has a price.
func (c *planned) fills(v *sim.View) bool {
	if c.Indifferent() || !c.Inline && (c.held == c.stock || c.Parking > 0) {
		return false
	}
	return c.Pace.Delay == 0 && (c.Inline || len(c.Windows) > 0) || !slices.ContainsFunc(c.candidates, func(job int) bool { return c.free(c.classes.of(v, job)) })
}

// reach returns how many turns a job can gain without a wait for more than the stock.
func (c *planned) reach(v *sim.View) int {
	present := c.held - 1
	if c.segment == 0 {
		return len(c.candidates) - 1
	}
	if _, ok := v.AtGate(); ok || !c.Inline {
		present++
	}
	return max(c.stock, present)
}

func (c *planned) revise(reach int) {
	c.bound(reach)
	if c.planner == nil {
		c.planner, c.trialWork = plannerFor(c.Gate)
	}
	work := c.allowance.work(len(c.Jobs)*len(c.problem.Line.Stations), c.trialWork)
	if work != budget.Unlimited {
		work = min(work+c.saved, param.PlannerSavedDecisions*work)
	}
	b := budget.New(c.ctx, work, c.allowance.time)
	c.order = c.planner.Revise(c.Gate, c.remainder(), c.rng, b)
	c.planNumbers, c.madeAt, c.saved = append(c.planNumbers[:0], c.numbers...), c.turns, b.Left()
}

// plannerFor also returns the work for a decision from which the planner shows its worth.
func plannerFor(g *sequence.Gate) (sequence.Planner, float64) {
	switch {
	case g.Lanes != nil:
		return lanes.NewPlanner(), param.TrialWorkWide
	case len(g.Windows) == 0 && g.Parking+g.Displacement+g.Tardiness == 0 && runs.Suits(g):
		return runs.NewPlanner(), param.TrialWork
	}
	return reorder.NewPlanner(), param.TrialWorkWide
}

// remainder returns what is left of the plan in the present indices, with all other jobs behind as they come.
func (c *planned) remainder() sequence.Order {
	clear(c.index)
	for k, number := range c.numbers {
		c.index[number] = k
	}
	carry := func(old []int, none int) []int {
		if len(old) == 0 {
			return nil
		}
		carried := slices.Repeat([]int{none}, len(c.numbers))
		for k, choice := range old[:min(len(old), len(c.planNumbers))] {
			if at, ok := c.index[c.planNumbers[k]]; ok {
				carried[at] = choice
			}
		}
		return carried
	}
	last := sequence.Order{Jobs: make([]int, 0, len(c.numbers)), Lanes: carry(c.order.Lanes, sequence.NoLane)}
	for _, machines := range c.order.Machines {
		last.Machines = append(last.Machines, carry(machines, 0))
	}
	listed := make([]bool, len(c.numbers))
	for _, k := range c.order.Jobs {
		if at, ok := c.index[c.planNumbers[k]]; ok {
			last.Jobs, listed[at] = append(last.Jobs, at), true
		}
	}
	for k := range listed {
		if !listed[k] {
			last.Jobs = append(last.Jobs, k)
		}
	}
	return last
}

func (c *planned) give(v *sim.View, job int) int {
	machines := slices.Repeat([]int{-1}, len(c.Setups))
	for k, row := range c.order.Machines {
		if len(row) > 0 && c.madeAt == c.turns && c.planNumbers[c.order.Jobs[0]] == job {
			machines[k] = row[c.order.Jobs[0]]
		}
	}
	c.take(v, job, machines)
	c.booths.expect(job, machines)
	return job
}

// current brings the plan up to date for a question about the job at the gate, and returns the job's index in it.
func (c *planned) current(v *sim.View, job int, anew bool) int {
	if anew || c.madeAt != c.turns || !slices.Contains(c.planNumbers, job) {
		c.refresh(v)
		c.revise(c.reach(v))
	}
	return slices.Index(c.planNumbers, job)
}

func (c *planned) Park(v *sim.View, job int) bool {
	if v.HasTurn(job) || v.Lanes() > 0 && !c.Inline && !c.laneOpens(v, job) {
		return false
	}
	if c.waiting {
		return true
	}
	at := c.current(v, job, false)
	for _, k := range c.order.Jobs {
		if k == at || k > at || c.eager {
			return k != at
		}
	}
	return false
}

func (c *planned) Machine(v *sim.View, stop, job int) (int, bool) {
	if c.Gate == nil {
		return 0, false
	}
	return c.booths.choose(v, c.Gate, stop, job)
}
