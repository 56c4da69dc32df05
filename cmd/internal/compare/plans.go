package compare

import (
	"context"
	"errors"
	"fmt"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

func (r *Request) note(format string, args ...any) {
	if r.Note != nil {
		r.Note(fmt.Sprintf(format, args...))
	}
}

func follow(f scenarios.PlanFile) *policy.Prepared {
	return policy.FollowChoices(f.Plan, f.Choices, f.Overflow)
}

// try runs a plan unobserved.
func (r *Request) try(ctx context.Context, p *line.Problem, f scenarios.PlanFile) (*Run, error) {
	return (&Request{Seed: r.Seed}).simulate(ctx, &Outcome{problem: p}, follow(f), nil, nil)
}

// problemFor returns the problem on which a plan runs.
func (r *Request) problemFor(ctx context.Context, p *line.Problem, f scenarios.PlanFile) *line.Problem {
	if p.Demand.Mode.Online() {
		if _, err := r.try(ctx, p, f); needsAllInView(p, err) {
			return allInView(p)
		}
	}
	return p
}

// needsAllInView tells from the end of its run whether a plan was stuck within the lookahead. A plan can
// promise a turn only to a job in view, so it then gets to see all jobs, as whoever wrote it down did.
func needsAllInView(p *line.Problem, err error) bool {
	var deadlock *sim.Deadlock
	return p.Demand.Mode.Online() && errors.As(err, &deadlock)
}

func allInView(p *line.Problem) *line.Problem {
	open := *p
	open.Demand.Lookahead = len(p.Demand.Jobs)
	return &open
}

func (r *Request) readStart(ctx context.Context, p *line.Problem, strict bool) (scenarios.PlanFile, error) {
	start, err := scenarios.ReadPlan(r.Start, p)
	if err != nil {
		return start, err
	}
	var deadlock *sim.Deadlock
	switch run, err := r.try(ctx, p, scenarios.PlanFile{Plan: start.Plan, Choices: start.Choices}); {
	case errors.As(err, &deadlock):
		r.note("the plan in %s deadlocks on this line, so optimizers start without it; --plan shows where", r.Start)
	case err == nil && strict && run.PlaceWait > 0 && !p.Line.Random():
		r.note("a job waits for a place under the plan in %s, so with --strict optimizers start without it", r.Start)
	}
	return start, nil
}

// SavedPlan returns the orders of the last run as a plan file, and the run that following it gives. It needs Record.
func (r *Request) SavedPlan(o *Outcome) (file []byte, again *Run, err error) {
	ctx, last := context.Background(), o.Runs[len(o.Runs)-1]
	if last.Cut {
		return nil, nil, errors.New("the run did not finish, so there is no whole plan to save")
	}
	if o.problem.Demand.Until > 0 && o.problem.ValidatePlan(last.plan.Plan) != nil {
		return nil, nil, errors.New("the run ended before every job had its turns, so there is no whole plan to save; add --until none")
	}
	again, err = r.try(ctx, o.problem, last.plan)
	if needsAllInView(o.problem, err) {
		again, err = r.try(ctx, allInView(o.problem), last.plan)
	}
	if err != nil {
		return nil, nil, fmt.Errorf("the orders of %s do not run as a plan, because it chose places as it went; use --trace to keep the run\n%w", last.Policy, err)
	}
	return last.plan.Marshal(o.problem), again, nil
}
