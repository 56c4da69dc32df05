package policy

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// adaptive runs each segment by the method that did best in trials on streams like the one seen so far.
// It holds new trials each time that it has seen several times as many jobs.
type adaptive struct {
	perSegment
	ctx    context.Context // The policy lives for one run, and its methods take none.
	trials *trials
	lineup lineup
	limit  *holdLimit

	seen      history
	nextTrial int
	// recent holds the jobs that each segment took last, so that a method can take over in the middle of a run.
	recent [][]line.Job
	memory int
}

// newOnline returns the policy of an optimizer that learns of the jobs as they come.
func newOnline(ctx context.Context, w workshop) sim.Policy {
	p := w.problem
	c, limit := newContenders(p, w.settings), optimizerHold(p, w.settings.Hold)
	a := &adaptive{ctx: ctx, lineup: c.favourite(), limit: limit, nextTrial: param.TrialFirst, memory: memoryOf(p)}
	a.perSegment = w.controllers(ctx, a.lineup, limit, false)
	// The trials must not see a list of the jobs to come, nor depend on what it lacks.
	unknown := *p
	w.problem, unknown.Demand.Jobs = &unknown, nil
	if a.trials = newTrials(w, c); a.trials == nil || c.settled() {
		return limited{a.perSegment, limit}
	}
	a.trials.goesOn = true
	a.seen.most = max(param.TrialJobs, param.TrialJobsPerPlace*min(capacity(p), param.TrialJobs))
	for range a.lineup {
		a.recent = append(a.recent, slices.Clone(p.Demand.Built[max(0, len(p.Demand.Built)-a.memory):]))
	}
	return limited{a, limit}
}

func (a *adaptive) Next(v *sim.View) (int, bool) {
	a.keepUp(v)
	job, ok := a.perSegment.Next(v)
	if recent := &a.recent[v.Segment()]; ok {
		*recent = keepLast(*recent, *v.Job(job), a.memory)
	}
	return job, ok
}

func (a *adaptive) Machine(v *sim.View, stop, job int) (int, bool) {
	a.keepUp(v)
	return a.perSegment.Machine(v, stop, job)
}

func (a *adaptive) keepUp(v *sim.View) {
	// Once the last job is in view, there is no stream left to prepare for.
	if a.seen.update(v); a.seen.count < a.nextTrial || v.Complete() {
		return
	}
	t := a.trials
	t.levels, t.mostStock = make([]int, len(a.perSegment)), a.seen.count/param.SeenPerStock
	stock := 0
	for s, c := range a.perSegment {
		if planner, ok := c.(*planned); ok && s > 0 {
			t.levels[s] = max(0, planner.held-1)
		}
		stock = max(stock, t.levels[s], a.lineup[s].stock)
	}
	t.use(a.streams(min(t.mostStock, slices.Max(t.capacities), param.StockStep*stock)))
	t.expect(max(param.TrialGrowth*a.seen.count, param.ShortestRun))
	best, growth := t.best(a.ctx, a.lineup), param.TrialGrowth
	if slices.Equal(best, a.lineup) && a.seen.count >= param.TrialSettledJobs {
		growth *= param.TrialGrowth
	}
	a.nextTrial = a.seen.count + min((growth-1)*a.seen.count, param.TrialLongestStep)
	for s, m := range best {
		switch {
		case m == a.lineup[s]:
		case m.name == byRolling && s > 0:
			a.perSegment[s] = a.perSegment[0]
		case m.name == byPlanner && a.lineup[s].name == byPlanner:
			a.perSegment[s].(*planned).retune(m.tuning)
		default:
			p := *a.trials.problem
			p.Demand.Built = a.recent[s]
			a.perSegment[s] = a.trials.make(a.ctx, m, s, &p, a.limit, false)
		}
	}
	a.lineup = best
}

// jobs returns how many a lineup may run in a trial.
func (t *trials) jobs() int {
	if t.effort > 0 {
		return int(min(t.effort, param.TrialJobs))
	}
	return param.TrialJobs
}

// streams are long enough to work with the given stock.
func (a *adaptive) streams(stock int) [][]line.Job {
	jobs := min(a.trials.jobs(), param.TrialJobsPerSeen*a.seen.count)
	length := max(jobs/param.TrialFewestStreams, param.TrialShortestStream, param.TrialJobsPerPlace*stock)
	length = min(length, param.TrialGrowth*a.seen.count, a.seen.most)
	streams := make([][]line.Job, max(2, jobs/length))
	rng := rand.New(rand.NewPCG(a.trials.settings.Search.Seed, uint64(a.seen.count)))
	for k := range streams {
		streams[k] = a.seen.stream(length, rng)
	}
	return streams
}
