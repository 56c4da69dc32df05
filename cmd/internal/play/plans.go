package play

import (
	"context"
	"errors"
	"fmt"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

func (m *Match) note(format string, args ...any) {
	if m.Note != nil {
		m.Note(fmt.Sprintf(format, args...))
	}
}

// try runs a plan unobserved.
func (m *Match) try(ctx context.Context, p *line.Problem, f scenarios.PlanFile) (*Run, error) {
	return (&Match{Seed: m.Seed}).simulate(ctx, &Outcome{problem: p}, policy.Follow(f.Plan, f.Overflow), nil, nil)
}

// stage returns the problem on which a plan runs. A plan can promise a turn only to a job in view, so one
// that is stuck within the lookahead gets to see all jobs, as whoever wrote it down did.
func (m *Match) stage(ctx context.Context, p *line.Problem, f scenarios.PlanFile) *line.Problem {
	if !p.Demand.Mode.Online() {
		return p
	}
	var deadlock *sim.Deadlock
	if _, err := m.try(ctx, p, f); !errors.As(err, &deadlock) {
		return p
	}
	open := *p
	open.Demand.Lookahead = len(p.Demand.Jobs)
	return &open
}

func (m *Match) readStart(ctx context.Context, p *line.Problem, strict bool) (line.Plan, error) {
	start, err := scenarios.ReadPlan(m.Start, p)
	if err != nil {
		return nil, err
	}
	var deadlock *sim.Deadlock
	switch run, err := m.try(ctx, p, scenarios.PlanFile{Plan: start.Plan}); {
	case errors.As(err, &deadlock):
		m.note("the plan in %s deadlocks on this line, so optimizers start without it; --plan shows where", m.Start)
	case err == nil && strict && run.PlaceWait > 0 && !p.Line.Random():
		m.note("a job waits for a place under the plan in %s, so with --strict optimizers start without it", m.Start)
	}
	return start.Plan, nil
}

// SavedPlan returns the orders of the last run as a plan file, and the objective that following it gives. It needs Record.
func (m *Match) SavedPlan(o *Outcome) (file []byte, objective float64, err error) {
	ctx, last := context.Background(), o.Runs[len(o.Runs)-1]
	if last.Cut {
		return nil, 0, errors.New("the run did not finish, so there is no whole plan to save")
	}
	again, err := m.try(ctx, m.stage(ctx, o.problem, last.plan), last.plan)
	if err != nil {
		return nil, 0, fmt.Errorf("the orders of %s do not run as a plan, because it chose places as it went; use --trace to keep the run\n%w", last.Policy, err)
	}
	return last.plan.Marshal(o.problem), again.Objective, nil
}
