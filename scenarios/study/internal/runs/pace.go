package runs

import (
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// The pace of a line is the time that it needs for each job, scrapped ones included, when jobs never run out.
// A short run cannot show it, since the line is filling or emptying for much of that.
const (
	// A long run has jobsPerMachine, within the two bounds, and at most mostVisits where the lower bound allows.
	jobsPerMachine, fewestJobs, mostJobs = 1000, 2000, 20_000
	mostVisits                           = 2_000_000
	// longerForFailures lengthens a run in which some station hardly failed.
	longerForFailures = 10
)

// timed is a run with the time of its first exit.
type timed struct {
	sim.Result
	firstExit line.Time
}

func (t *timed) gone() int { return t.Jobs + t.Scrapped }

// pace is that of a run under a rule. Behind an unlimited conveyor a station starves now and then, ever less
// as the queue grows, so on a balanced line the exits settle too slowly. The time that a station was not starved is right much sooner.
func (t *timed) pace(p *line.Problem) float64 {
	if !starvesOnlyWithoutJobs(p) {
		return t.betweenExits()
	}
	longest := p.Demand.LaunchInterval.Units()
	for _, s := range t.Stations {
		longest = max(longest, (1-s.Starved)*t.Makespan/float64(max(1, t.gone())))
	}
	return min(longest, t.betweenExits())
}

// starvesOnlyWithoutJobs reports that the line has an unlimited conveyor, and nothing that keeps a waiting job from an idle
// machine: pallets, handling, a wait for the machine with the right setup, or a gate's wait for a job in rework.
func starvesOnlyWithoutJobs(p *line.Problem) bool {
	stations, buffers := p.Line.Stations, p.Line.Buffers
	return p.Demand.Pallets == 0 &&
		slices.ContainsFunc(stations[:len(stations)-1], func(s line.Station) bool { return !s.Conveyor.Limited }) &&
		!slices.ContainsFunc(buffers, func(b line.Buffer) bool { return b.Handling > 0 }) &&
		!slices.ContainsFunc(stations, func(s line.Station) bool {
			return s.Machines > 1 && s.Setup.By != "" || s.Rework.Share > 0 && len(buffers) > 0
		})
}

func (t *timed) betweenExits() float64 {
	return (t.Makespan - t.firstExit.Units()) / float64(max(1, t.gone()-1))
}

// pace returns that of the experiment, whose jobs are all there at time 0, and of which own is the run with this seed.
func (e *Experiment) pace(ctx context.Context, p *line.Problem, seed uint64, own *timed) (float64, error) {
	jobs, longer := longRunJobs(p, own)
	// A search over a long run would cost more than the whole study.
	rule, searches := e.Policy, e.Custom != nil || policy.Optimizes(e.Policy)
	if searches {
		rule = "fifo"
	}
	long, err := own, error(nil)
	if long.gone() < jobs {
		long, err = e.longRun(ctx, rule, seed, jobs)
	}
	if err == nil && long.gone() < longer && RareFailures(&p.Line, []*Measure{{Failures: countFailures(&p.Line, &long.Result)}}, FewFailures) != nil {
		long, err = e.longRun(ctx, rule, seed, longer)
	}
	switch {
	case err != nil:
		return 0, err
	case !searches:
		return long.pace(p), nil
	case long == own:
		// A search may leave a machine idle on purpose.
		return own.betweenExits(), nil
	}
	return e.paceOfSearch(ctx, seed, own, long)
}

// longRunJobs returns the length of a long run, and that of one with rare failures.
func longRunJobs(p *line.Problem, own *timed) (jobs, longer int) {
	machines, most := 0, max(fewestJobs, mostVisits/len(p.Line.Stations))
	for i := range p.Line.Stations {
		machines += max(1, p.Line.Stations[i].Machines)
	}
	// With a free entry order, a rule's work grows with the square of the jobs.
	if !p.Demand.Mode.FixedEntry() && !p.Demand.Mode.Online() {
		most = fewestJobs
	}
	// The clock must hold the run even if its jobs went through the line one by one.
	if slowest := max(own.Makespan/float64(max(1, own.gone())), own.MeanTimeInLine); slowest > 0 {
		most = int(max(1, min(float64(most), line.MaxTime.Units()/4/slowest)))
	}
	jobs = min(max(fewestJobs, jobsPerMachine*machines), mostJobs, most)
	return jobs, min(longerForFailures*jobs, most)
}

// paceOfSearch is that of fifo, less what the search saves against fifo on each job of the scenario's own run.
func (e *Experiment) paceOfSearch(ctx context.Context, seed uint64, own, longFifo *timed) (float64, error) {
	p, source, err := e.Scenario.Draw(seed)
	if err != nil {
		return 0, err
	}
	fifo, err := e.runRule(ctx, "fifo", p, source, seed)
	if err != nil || fifo.gone() == 0 || own.gone() == 0 {
		return longFifo.pace(p), err
	}
	saved := fifo.Makespan/float64(fifo.gone()) - own.Makespan/float64(own.gone())
	// Some of that may come from filling the line sooner, but no order makes a station's work less.
	least := p.Demand.LaunchInterval.Units()
	for i, s := range longFifo.Stations {
		needed := s.Working + s.Down
		if p.Line.Stations[i].Failures.ByClock && s.Down < 1 {
			needed = s.Working / (1 - s.Down)
		}
		least = max(least, needed*longFifo.Makespan/float64(longFifo.gone()))
	}
	return max(longFifo.pace(p)-saved, min(least, longFifo.pace(p))), nil
}

func (e *Experiment) longRun(ctx context.Context, rule string, seed uint64, jobs int) (*timed, error) {
	p, _, err := e.Scenario.Draw(seed)
	if err != nil {
		return nil, err
	}
	source := &repeated{scenario: e.Scenario, seed: seed, left: jobs}
	// Listed jobs need ids of their own, which a line that goes by ids would not know.
	if p.Demand.Until, p.Demand.Jobs = 0, nil; p.Demand.Mode.Online() || goesByID(&p.Line) {
		return e.runRule(ctx, rule, p, source, seed)
	}
	if p.Demand.Jobs, err = scenarios.Collect(source); err != nil {
		return nil, err
	}
	p.Demand.Built = nil
	for k := range p.Demand.Jobs {
		p.Demand.Jobs[k].ID = strconv.Itoa(k + 1)
	}
	return e.runRule(ctx, rule, p, nil, seed)
}

func goesByID(l *line.Line) bool {
	return slices.ContainsFunc(l.Stations, func(s line.Station) bool {
		return s.Setup.By == "id" || slices.ContainsFunc(s.Spacing, func(rule line.Spacing) bool { return rule.By == "id" })
	})
}

func (e *Experiment) runRule(ctx context.Context, rule string, p *line.Problem, source sim.Source, seed uint64) (*timed, error) {
	prepared, err := policy.Prepare(ctx, rule, p, e.Scenario.Settings(seed))
	if err != nil {
		return nil, err
	}
	return simulate(ctx, p, prepared.New(ctx), sim.Options{Source: source, Seed: seed})
}

// repeated gives the jobs of one draw of a scenario after another.
type repeated struct {
	scenario     *scenarios.Scenario
	seed         uint64
	left, rounds int
	// The rest of the present draw is in one of these.
	listed []line.Job
	source sim.Source
}

func (r *repeated) Next() (job *line.Job, err error) {
	if r.left == 0 {
		return nil, io.EOF
	}
	r.left--
	if job, err = r.nextOfDraw(); !errors.Is(err, io.EOF) {
		return job, err
	}
	p, source, err := r.scenario.Draw(draw.Key(r.seed, draw.Round, r.rounds))
	if err != nil {
		return nil, err
	}
	r.listed, r.source, r.rounds = p.Demand.Jobs, source, r.rounds+1
	return r.nextOfDraw()
}

func (r *repeated) nextOfDraw() (*line.Job, error) {
	if r.source != nil {
		return r.source.Next()
	}
	if len(r.listed) == 0 {
		return nil, io.EOF
	}
	job := &r.listed[0]
	r.listed = r.listed[1:]
	return job, nil
}
