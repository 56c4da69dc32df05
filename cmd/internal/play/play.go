// Package play runs one demand under several policies, side by side.
package play

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// Match says what to run.
type Match struct {
	Scenario *scenarios.Scenario
	Policies []string
	// Plan names a file whose plan runs after the policies, and Start one that optimizers begin with.
	Plan, Start string
	Seed        uint64
	WarmUp      int
	// Stream, if set, replaces the scenario's jobs.
	Stream *scenarios.Stream
	// Record keeps the jobs, and the orders of each run, so that memory grows with the demand.
	Record bool
	// Timed measures how long decisions take.
	Timed bool
	// Watch, if set, returns the observers of a run. It gets the run's own context, since one further up ends a moment sooner.
	Watch func(ctx context.Context, policy string, last bool) []sim.Observer
	// Progress, if set, is told when a search begins. It returns what hears of its progress and of its end.
	Progress func(policy string) (update func(float64), done func())
	// Read, if set, is shown each job of the Stream, from another goroutine. That is over once Run returns with no run cut.
	Read func(*line.Job)
	// Note, if set, is told where a plan is not used as it was given.
	Note func(text string)
}

// Run is the outcome under one policy.
type Run struct {
	Policy string `json:"policy"`
	sim.Result
	// Search is there if an optimizer planned the whole demand, and all of it ran.
	*Search
	Clock *scenarios.ClockFigures `json:"clock,omitempty"`
	// SavingKept is the share of the hindsight saving that the policy reached.
	SavingKept *float64 `json:"saving_kept,omitempty"`
	Timing     Timing   `json:"timing"`
	// Cut reports that the run ended before the demand did.
	Cut bool `json:"interrupted,omitempty"`

	plan scenarios.PlanFile
}

// Search says how good a plan is known to be.
type Search struct {
	LowerBound float64 `json:"lower_bound"`
	Optimal    bool    `json:"optimal"`
	// Gap is the share of the objective that lies above the bound.
	Gap    float64              `json:"gap"`
	Effort int64                `json:"effort"`
	Stop   optimizer.StopReason `json:"stop"`
}

// Outcome is what a match found.
type Outcome struct {
	Runs      []*Run `json:"runs"`
	Hindsight *Run   `json:"hindsight,omitempty"`

	problem *line.Problem
	clock   *scenarios.Clock
}

// Run plays the match. If ctx ends, searches keep their best plan, and runs that decide as they go their figures so far.
func (m *Match) Run(ctx context.Context) (*Outcome, error) {
	p := m.Scenario.Problem
	o := &Outcome{problem: &p, clock: m.Scenario.Clock}
	var source sim.Source
	var err error
	if m.Stream != nil {
		feed := newFeed(ctx, m.Stream, m.Read)
		defer feed.stop()
		if p.Demand.Mode.Online() {
			return o, m.runTogether(ctx, o, feed)
		}
		source = feed.tap()
		go feed.pump()
	} else if o.problem, source, err = m.Scenario.Draw(m.Seed); err != nil {
		return nil, err
	}
	if source != nil && (m.Stream != nil || m.Record || m.Plan != "") {
		if o.problem.Demand.Jobs, err = scenarios.Collect(source); err != nil {
			return nil, err
		}
	}
	if m.Stream != nil {
		o.clock = m.Stream.Clock()
	}
	return o, m.runInTurn(ctx, o)
}

func (m *Match) runInTurn(ctx context.Context, o *Outcome) error {
	settings := m.Scenario.Settings(m.Seed)
	var followed scenarios.PlanFile
	if m.Start != "" {
		start, err := m.readStart(ctx, o.problem, settings.Search.Strict)
		if err != nil {
			return err
		}
		settings.Search.Starts = []line.Plan{start}
	}
	names := m.Policies
	if m.Plan != "" {
		var err error
		if followed, err = scenarios.ReadPlan(m.Plan, o.problem); err != nil {
			return err
		}
		names = append(names[:len(names):len(names)], "plan")
	}
	for k, name := range names {
		began := time.Now()
		prepared, on := policy.Follow(followed.Plan, followed.Overflow), *o
		var source sim.Source
		var err error
		if k < len(m.Policies) {
			prepared, err = m.prepare(ctx, name, o.problem, settings)
		} else if on.problem = m.stage(ctx, o.problem, followed); on.problem != o.problem {
			m.note("the plan in %s cannot be followed with a lookahead of %d, so it runs with all jobs in view", m.Plan, o.problem.Demand.Lookahead)
		}
		if len(o.problem.Demand.Jobs) == 0 && err == nil {
			_, source, err = m.Scenario.Draw(m.Seed)
		}
		if err != nil {
			return err
		}
		run, err := m.simulate(ctx, &on, prepared, source, m.observers(ctx, name, k == len(names)-1))
		if err != nil {
			return err
		}
		run.Timing.Seconds = time.Since(began).Seconds()
		o.Runs = append(o.Runs, run)
	}
	return nil
}

func (m *Match) prepare(ctx context.Context, name string, p *line.Problem, settings policy.Settings) (*policy.Prepared, error) {
	if m.Progress != nil {
		var done func()
		settings.Search.Progress, done = m.Progress(name)
		defer done()
	}
	return policy.Prepare(ctx, name, p, settings)
}

func (m *Match) observers(ctx context.Context, name string, last bool) observers {
	if m.Watch == nil {
		return nil
	}
	return m.Watch(ctx, name, last)
}

func (m *Match) simulate(ctx context.Context, o *Outcome, prepared *policy.Prepared, source sim.Source, watching observers) (*Run, error) {
	simulator, err := sim.New(o.problem)
	if err != nil {
		return nil, err
	}
	run, opts := &Run{Policy: prepared.Name}, sim.Options{Source: source, Seed: m.Seed, WarmUp: m.WarmUp}
	decider, recorder := prepared.New(ctx), sim.NewRecorder(&o.problem.Line)
	if m.Record {
		watching = append(watching, recorder)
	}
	if len(watching) > 0 {
		opts.Observer = watching
	}
	var meter *scenarios.ClockMeter
	if o.clock != nil {
		meter = o.clock.NewMeter()
		opts.Exit = meter.Exit
	}
	var watch stopwatch
	if m.Timed {
		decider = watch.around(decider)
	}
	if prepared.Plan != nil && prepared.Solution != nil && ctx.Err() != nil {
		// The interruption was for the search. Its best plan still runs to the end.
		ctx = context.WithoutCancel(ctx)
	}
	run.Result, err = simulator.Run(ctx, decider, opts)
	if run.Cut = errors.Is(err, context.Canceled); err != nil && !run.Cut {
		return nil, runError(prepared.Name, err)
	}
	if found := prepared.Solution; found != nil && !o.problem.Line.Random() && !run.Cut {
		run.Search = &Search{found.LowerBound, found.Optimal, (run.Objective - found.LowerBound) / cmp.Or(run.Objective, 1), found.Effort, found.Stop}
	}
	if meter != nil {
		run.Clock = meter.Figures()
	}
	run.Timing, run.plan = watch.timing(), scenarios.PlanFile{Plan: recorder.Plan, Overflow: prepared.Overflow}
	return run, nil
}

func runError(name string, err error) error {
	var deadlock *sim.Deadlock
	if errors.As(err, &deadlock) {
		return fmt.Errorf("%s: %w", name, err)
	}
	return err
}

type observers []sim.Observer

func (all observers) Observe(e sim.Event) {
	for _, o := range all {
		o.Observe(e)
	}
}
