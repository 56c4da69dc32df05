package policy

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// adaptive runs each segment by the method that did best in trials on streams like the one seen so far.
// It holds new trials each time that it has seen several times as many jobs.
type adaptive struct {
	perSegment
	ctx      context.Context // The policy lives for one run, and its methods take none.
	problem  *line.Problem
	settings Settings
	trials   *trials
	lineup   lineup

	seen      history
	nextTrial int
	// recent holds the jobs that each segment took last, so that a method can take over in the middle of a run.
	recent [][]*line.Job
	memory int
}

const (
	// trialGrowth keeps the trials' cost a small multiple of the last one's, and lets few decisions wait for one.
	trialGrowth = 4
	// lastTrial is the number of jobs from which the trials come at even steps, in case the demand changes.
	lastTrial = 8192
	// trialJobs is how many jobs a lineup runs in a trial. By trial: fewer let luck choose among methods a few percent apart.
	trialJobs = 1200
	// shortestStream and streamPerPlace make a stream long enough to fill the buffers and to work with them full.
	shortestStream = 60
	streamPerPlace = 3
)

func newAdaptive(ctx context.Context, p *line.Problem, s Settings, methods []method) *adaptive {
	a := &adaptive{ctx: ctx, problem: p, settings: s, trials: newTrials(p, methods, s), lineup: make(lineup, len(p.Line.Segments())), nextTrial: 1, memory: 1}
	a.perSegment, a.seen.most = a.lineup.controllers(methods, p), max(trialJobs, streamPerPlace*capacity(p))
	for _, station := range p.Line.Stations {
		a.memory = max(a.memory, (1+station.Setup.Purge.Every)*max(1, station.Machines))
		for _, rule := range station.Spacing {
			a.memory = max(a.memory, rule.In)
		}
	}
	built := p.Demand.Built[max(0, len(p.Demand.Built)-a.memory):]
	a.recent = make([][]*line.Job, len(a.lineup))
	for s := range a.recent {
		for k := range built {
			a.recent[s] = append(a.recent[s], &built[k])
		}
	}
	return a
}

// capacity returns how many jobs a policy can hold back in all.
func capacity(p *line.Problem) (jobs int) {
	for k := range p.Line.Buffers {
		jobs += p.Line.Buffers[k].Capacity()
	}
	if p.Demand.Mode == line.NearlyDynamic {
		jobs += p.Demand.Window - 1
	}
	return jobs
}

func (a *adaptive) Next(v *sim.View) (int, bool) {
	a.keepUp(v)
	job, ok := a.perSegment.Next(v)
	if recent := &a.recent[v.Segment()]; ok {
		if len(*recent) >= 2*a.memory {
			*recent = slices.Delete(*recent, 0, a.memory)
		}
		*recent = append(*recent, v.Job(job))
	}
	return job, ok
}

func (a *adaptive) Machine(v *sim.View, stop, job int) (int, bool) {
	a.keepUp(v)
	return a.perSegment.Machine(v, stop, job)
}

func (a *adaptive) keepUp(v *sim.View) {
	if a.seen.update(v); a.seen.count < a.nextTrial || a.trials == nil || len(a.trials.methods) == 1 {
		return
	}
	a.nextTrial = a.seen.count + min((trialGrowth-1)*a.seen.count, lastTrial)
	a.trials.use(a.streams())
	for s, k := range a.trials.best(a.ctx, a.lineup) {
		if k == a.lineup[s] {
			continue
		}
		p := *a.problem
		p.Demand.Built = nil
		for _, j := range a.recent[s] {
			p.Demand.Built = append(p.Demand.Built, *j)
		}
		a.lineup[s], a.perSegment[s] = k, a.trials.methods[k].make(&p)
	}
}

func (a *adaptive) streams() [][]line.Job {
	search, jobs := &a.settings.Search, trialJobs
	if search.Effort > 0 {
		jobs = int(min(search.Effort, trialJobs))
	}
	length := min(max(a.seen.count, shortestStream), jobs)
	length = min(max(length, streamPerPlace*capacity(a.problem)), a.seen.most)
	// A handful of jobs says too little to be worth many streams.
	const streamsPerJob = 2
	streams := make([][]line.Job, max(1, min(jobs/length, streamsPerJob*a.seen.count)))
	rng := rand.New(rand.NewPCG(search.Seed, uint64(a.seen.count)))
	for k := range streams {
		streams[k] = a.seen.stream(length, rng)
	}
	return streams
}
