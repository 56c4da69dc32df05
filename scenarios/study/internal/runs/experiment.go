package runs

import (
	"context"
	"fmt"
	"math"
	"sync"

	"github.com/linesim/linesim/internal/held"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/quantile"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
	"github.com/linesim/linesim/sim"
)

// Experiment is a scenario under a policy, to be run with any seed.
type Experiment struct {
	Scenario *scenarios.Scenario
	Policy   string
	// Custom, if set, takes the place of the built-in policy.
	Custom func() sim.Policy
	WarmUp int
	// Starts, if set, gives the plans to improve on, and has the resulting plan kept.
	Starts func(p *line.Problem, replication int) ([]line.Plan, []line.Choices)
	// Parts has the figures of single rules and conveyors kept.
	Parts bool
	// Peaks has the most jobs on each conveyor kept.
	Peaks bool
	// Pace has the time measured that the line needs for a job in the long run. The scenario's jobs must all be there at time 0.
	Pace bool
	// Trends is the number of replications that keep how their flow times develop or, without arrivals, the times between their exits.
	Trends int

	// One search serves all seeds that leave the jobs as they are.
	once   sync.Once
	shared *policy.Prepared
	err    error
}

// CheckPolicy refuses a name that is neither custom nor a built-in policy for the line.
func (p *Pool) CheckPolicy(name string, l *line.Line) error {
	if err := policy.Check(name, l); err != nil && p.Custom[name] == nil {
		return input.Errorf("%v", err)
	}
	return nil
}

func (e *Experiment) run(ctx context.Context, replication int, seed uint64, workers int) (*Measure, error) {
	p, source, err := e.Scenario.Draw(seed)
	if err != nil {
		return nil, err
	}
	prepared, err := e.prepare(ctx, p, replication, seed, workers)
	if err != nil {
		return nil, err
	}
	var flow quantile.Sketch
	var trend *stats.Trend
	if replication < e.Trends {
		trend = stats.NewTrend()
	}
	left, first, last := 0, line.Time(math.MaxInt64), line.Time(0)
	// Where all jobs wait from the start, their flow times grow for ever.
	byGaps, lastExit := trend != nil && math.IsNaN(e.Scenario.ArrivalRate()), line.Time(0)
	exit := func(job *line.Job, at line.Time) {
		first, last = min(first, job.Arrival), max(last, job.Arrival)
		if left++; left > e.WarmUp {
			flow.Add(int64(at - job.Arrival))
		}
		if byGaps {
			trend.Add((at - lastExit).Units())
			lastExit = at
		} else if trend != nil {
			trend.Add((at - job.Arrival).Units())
		}
	}
	decider := prepared.New(ctx)
	own, err := simulate(ctx, p, decider, sim.Options{Source: source, Seed: seed, WarmUp: e.WarmUp, Exit: exit})
	if err != nil {
		return nil, fmt.Errorf("%s with seed %d: %w", e.Policy, seed, err)
	}
	result := own.Result
	m := newMeasure(&result, &flow)
	m.Failures, m.Rework, m.Trend = countFailures(&p.Line, &result), countRework(&p.Line, &result), trend
	if e.Pace {
		pace, err := e.pace(ctx, p, seed, own)
		if err != nil {
			return nil, fmt.Errorf("%s with seed %d, in the long run that measures the load: %w", e.Policy, seed, err)
		}
		m.Pace = &pace
	}
	if m.Hold = held.Of(decider); left > 0 {
		m.Arrivals = (last - first).Units()
	}
	if e.Parts {
		m.Parts = newParts(&result)
	}
	if e.Peaks {
		m.Peaks = peaks(&p.Line, &result)
	}
	if found := prepared.Solution; found != nil && e.Starts != nil {
		m.Planned = &Planned{found.Plan, found.Result.Objective, found.Optimal, found.Choices}
	}
	return m, nil
}

func simulate(ctx context.Context, p *line.Problem, decider sim.Policy, opts sim.Options) (*timed, error) {
	simulator, err := sim.New(p)
	if err != nil {
		return nil, err
	}
	t, exit, anyLeft := &timed{}, opts.Exit, false
	opts.Exit = func(job *line.Job, at line.Time) {
		if !anyLeft {
			t.firstExit, anyLeft = at, true
		}
		if exit != nil {
			exit(job, at)
		}
	}
	t.Result, err = simulator.Run(ctx, decider, opts)
	return t, err
}

func (e *Experiment) prepare(ctx context.Context, p *line.Problem, replication int, seed uint64, workers int) (*policy.Prepared, error) {
	if e.Custom != nil {
		return &policy.Prepared{New: func(context.Context) sim.Policy { return e.Custom() }}, nil
	}
	search := func() (*policy.Prepared, error) {
		settings := e.Scenario.Settings(seed)
		if settings.Search.Workers = workers; e.Starts != nil && !p.Demand.Mode.Online() {
			settings.Search.Starts, settings.Search.StartChoices = e.Starts(p, replication)
		}
		return policy.Prepare(ctx, e.Policy, p, settings)
	}
	if !SharesPlan(e.Scenario) {
		return search()
	}
	e.once.Do(func() { e.shared, e.err = search() })
	return e.shared, e.err
}

// SharesPlan reports whether one plan serves all replications, since only the line is random.
func SharesPlan(s *scenarios.Scenario) bool { return s.Random() && !s.RandomDemand() }
