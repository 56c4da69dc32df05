// Package compare runs one demand under several policies, side by side.
package compare

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/linesim/linesim/internal/held"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// Request says what to run.
type Request struct {
	Scenario *scenarios.Scenario
	Policies []string
	// Plan names a file whose plan runs after the policies, and Start one that optimizers begin with.
	Plan, Start string
	Seed        uint64
	WarmUp      int
	// Stream, if set, replaces the scenario's jobs.
	Stream *scenarios.Stream
	// Piped reports that the Stream may keep a reader waiting.
	Piped bool
	// Record keeps the jobs, and the orders of each run, so that memory grows with the demand.
	Record bool
	// Timed measures how long decisions take.
	Timed bool
	// Watch, if set, returns the observers of a run. One with a method Begin is first shown the problem.
	// It gets the run's own context, since one further up ends a moment sooner.
	Watch func(ctx context.Context, policy string, last bool) []sim.Observer
	// Progress, if set, is told when a search begins. It returns what hears of its progress and of its end.
	Progress func(policy string) (update func(float64), done func())
	// Read, if set, is shown each job of the Stream, from another goroutine. That is over once Run returns.
	Read func(*line.Job)
	// Drawn, if set, is shown the scenario's own demand, once. It returns the source to use in place of the given one.
	Drawn func(*line.Problem, sim.Source) sim.Source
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
	// Hold is there if a hold limit decided any turn.
	Hold   *held.Limit `json:"hold,omitempty"`
	Timing Timing      `json:"timing"`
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

// Outcome is what the runs of a request gave.
type Outcome struct {
	Runs      []*Run `json:"runs"`
	Hindsight *Run   `json:"hindsight,omitempty"`

	problem *line.Problem
	clock   *scenarios.Clock
}

// Clock is that of the scenario or of the stream, or nil.
func (o *Outcome) Clock() *scenarios.Clock { return o.clock }

// Run does the runs. If ctx ends, searches keep their best plan, and runs that decide as they go their figures so far.
func (r *Request) Run(ctx context.Context) (*Outcome, error) {
	p := r.Scenario.Problem
	o := &Outcome{problem: &p, clock: r.Scenario.Clock}
	var source sim.Source
	var err error
	if r.Stream != nil {
		shared := r.newSharedStream(ctx)
		defer shared.stop()
		if p.Demand.Mode.Online() {
			return o, r.runTogether(ctx, o, shared)
		}
		source = shared.newReader()
		go shared.distribute()
	} else if o.problem, source, err = r.Scenario.Draw(r.Seed); err != nil {
		return nil, err
	} else if r.Drawn != nil {
		source = r.Drawn(o.problem, source)
	}
	if source != nil && (r.Stream != nil || r.Record || r.Plan != "") {
		if o.problem.Demand.Jobs, err = scenarios.Collect(source); err != nil {
			return nil, err
		}
		source = nil
	}
	if r.Stream != nil {
		o.clock = r.Stream.Clock()
	}
	return o, r.runInTurn(ctx, o, source)
}

// runInTurn gives the source, if there is one, to the first run. The others draw the same jobs again.
func (r *Request) runInTurn(ctx context.Context, o *Outcome, source sim.Source) error {
	settings := r.Scenario.Settings(r.Seed)
	var followed scenarios.PlanFile
	if r.Start != "" {
		start, err := r.readStart(ctx, o.problem, settings.Search.Strict)
		if err != nil {
			return err
		}
		settings.Search.Starts, settings.Search.StartChoices = []line.Plan{start.Plan}, []line.Choices{start.Choices}
	}
	names := r.Policies
	if r.Plan != "" {
		var err error
		if followed, err = scenarios.ReadPlan(r.Plan, o.problem); err != nil {
			return err
		}
		names = append(names[:len(names):len(names)], "plan")
	}
	for k, name := range names {
		began := time.Now()
		prepared, on := follow(followed), *o
		var err error
		if k < len(r.Policies) {
			prepared, err = r.prepare(ctx, name, o.problem, settings)
		} else if on.problem = r.problemFor(ctx, o.problem, followed); on.problem != o.problem {
			r.note("the plan in %s cannot be followed with a lookahead of %d, so it runs with all jobs in view", r.Plan, o.problem.Demand.Lookahead)
		}
		if source != nil && k > 0 && err == nil {
			_, source, err = r.Scenario.Draw(r.Seed)
		}
		if err != nil {
			return err
		}
		run, err := r.simulate(ctx, &on, prepared, source, r.observers(ctx, name, k == len(names)-1))
		if err != nil {
			return err
		}
		run.Timing.Seconds = time.Since(began).Seconds()
		o.Runs = append(o.Runs, run)
	}
	return nil
}

func (r *Request) prepare(ctx context.Context, name string, p *line.Problem, settings policy.Settings) (*policy.Prepared, error) {
	if r.Progress != nil {
		var done func()
		settings.Search.Progress, done = r.Progress(name)
		defer done()
	}
	return policy.Prepare(ctx, name, p, settings)
}

func (r *Request) observers(ctx context.Context, name string, last bool) observers {
	if r.Watch == nil {
		return nil
	}
	return r.Watch(ctx, name, last)
}

func (r *Request) simulate(ctx context.Context, o *Outcome, prepared *policy.Prepared, source sim.Source, watching observers) (*Run, error) {
	simulator, err := sim.New(o.problem)
	if err != nil {
		return nil, err
	}
	for _, observer := range watching {
		// The problem may differ from the scenario's: a stream or a draw brings its own jobs already built.
		if curious, ok := observer.(interface{ Begin(*line.Problem) }); ok {
			curious.Begin(o.problem)
		}
	}
	run, opts := &Run{Policy: prepared.Name}, sim.Options{Source: source, Seed: r.Seed, WarmUp: r.WarmUp}
	decider, recorder := prepared.New(ctx), sim.NewRecorder(&o.problem.Line)
	if r.Record {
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
	own := decider
	if r.Timed {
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
	if found := prepared.Solution; found != nil && !o.problem.Line.Random() && !run.Cut && run.Jobs == len(o.problem.Demand.Jobs) {
		run.Search = &Search{found.LowerBound, found.Optimal, (run.Objective - found.LowerBound) / cmp.Or(run.Objective, 1), found.Effort, found.Stop}
	}
	if run.Hold = held.Of(own); meter != nil {
		run.Clock = meter.Figures()
	}
	run.Timing, run.plan = watch.timing(), scenarios.PlanFile{Plan: recorder.Plan, Choices: recorder.Choices, Overflow: prepared.Overflow}
	if prepared.Plan != nil {
		// A record lacks what comes after an early end, and the machines that were named for other reasons than their setups.
		run.plan.Plan, run.plan.Choices = prepared.Plan, prepared.Choices
	}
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
