package compare

import (
	"context"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/search"
	"github.com/linesim/linesim/policy"
)

// AddHindsight runs auto on the same jobs, known in advance, and says for each run how much of
// that saving over fifo it kept. It needs Record.
func (r *Request) AddHindsight(ctx context.Context, o *Outcome) error {
	began, quiet := time.Now(), Request{Seed: r.Seed, WarmUp: r.WarmUp}
	fifo, err := policy.Prepare(ctx, "fifo", o.problem, policy.Settings{})
	if err != nil {
		return err
	}
	given, err := quiet.simulate(ctx, o, fifo, nil, nil)
	if err != nil {
		return err
	}
	known := *o.problem
	informed := &Outcome{problem: &known, clock: o.clock}
	prepared, err := r.prepareInformed(ctx, &known, o.Runs)
	if err != nil {
		return err
	}
	prepared.Name = "hindsight"
	if o.Hindsight, err = quiet.simulate(ctx, informed, prepared, nil, nil); err != nil {
		return err
	}
	o.Hindsight.Timing.Seconds = time.Since(began).Seconds()
	if possible := given.Objective - o.Hindsight.Objective; possible > 0 && !given.Cut && !o.Hindsight.Cut {
		for _, run := range o.Runs {
			kept := (given.Objective - run.Objective) / possible
			run.SavingKept = &kept
		}
	}
	return nil
}

// prepareInformed lifts the problem's limit on what is known, and keeps that on the entry order.
func (r *Request) prepareInformed(ctx context.Context, p *line.Problem, runs []*Run) (*policy.Prepared, error) {
	settings, d := r.Scenario.Settings(r.Seed), &p.Demand
	// A budget for one decision would be too small for the whole.
	settings.Search.Effort, settings.Search.TimeLimit = 0, 0
	for _, run := range runs {
		if p.ValidatePlan(run.plan.Plan) == nil {
			settings.Search.Starts = append(settings.Search.Starts, run.plan.Plan)
			settings.Search.StartChoices = append(settings.Search.StartChoices, run.plan.Choices)
		}
	}
	switch d.Mode {
	case line.Dynamic:
		d.Mode, d.Window, d.Lookahead = line.SemiDynamic, 0, 0
	case line.NearlyDynamic:
		if d.Lookahead = len(d.Jobs); p.Line.Random() {
			settings.Search.Starts, settings.Search.StartChoices = nil, nil
			break
		}
		solution, err := search.Method{}.Solve(ctx, p, settings.Search)
		prepared := policy.FollowChoices(solution.Plan, solution.Choices, false)
		prepared.Solution = &solution
		return prepared, err
	}
	return r.prepare(ctx, "auto", p, settings)
}
