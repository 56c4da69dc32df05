package policy

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/ranked"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/search"
)

// method is one way to run a segment: a rule by its name, or one of the names below.
type method struct {
	name string
	tuning
}

const (
	// byPlanner plans the segment without clocks, as its tuning says.
	byPlanner = "planner"
	// byRolling plans the whole line with clocks, and so runs all segments or none. Its stock is the most turns that a job may gain, or 0 for any.
	byRolling = "rolling"
	// byPlan keeps as close as it can to the plan for the whole demand.
	byPlan = "plan"
)

// lineup holds a method for each segment.
type lineup []method

func (l lineup) searches() bool {
	return slices.ContainsFunc(l, func(m method) bool { return m.name == byPlanner || m.name == byRolling })
}

func (l lineup) with(segment int, m method) lineup {
	other := slices.Clone(l)
	other[segment] = m
	return other
}

// allowance is the budget of one decision.
type allowance struct {
	effort int64
	time   time.Duration
	// brief means the small part of it that a trial gets.
	brief bool
}

// work takes what it costs to evaluate one plan, and the most that a trial may spend on a decision.
func (a allowance) work(plan int, trial float64) int64 {
	work := float64(param.PlannerDecisionWork)
	switch {
	case a.effort > 0:
		work = min(float64(a.effort)*float64(plan), budget.Unlimited/(2*param.PlannerSavedDecisions))
	case a.time > 0:
		return budget.Unlimited
	}
	if a.brief {
		work = min(work, trial)
	}
	return int64(work)
}

// workshop makes the methods of one optimizer for one problem.
type workshop struct {
	problem  *line.Problem
	settings Settings
	method   optimizer.Method
	// effort is the one that the user has set, which also bounds the trials.
	effort int64
	// ahead is the plan for the whole demand, or nil.
	ahead *optimizer.Solution
}

// make returns one method's controller. The problem's jobs already built stand for those that the segment has lately taken.
func (w *workshop) make(ctx context.Context, m method, segment int, p *line.Problem, limit *holdLimit, brief bool) controller {
	opts := w.settings.Search
	a := allowance{effort: opts.Effort, time: opts.TimeLimit, brief: brief}
	if brief {
		a.time = 0
	}
	switch m.name {
	case byPlanner:
		return newPlanned(ctx, p, segment, m.tuning, w.settings, limit, a)
	case byPlan:
		return holding{ranked.New(w.problem, w.ahead.Plan, w.ahead.Choices), limit}
	case byRolling:
		bound := *within(w.problem, limit.given)
		if m.stock > 0 {
			bound.Limits.Up = min(m.stock, cmp.Or(bound.Limits.Up, m.stock))
		}
		var plan line.Plan
		if w.ahead != nil {
			plan = w.ahead.Plan
		}
		r := newRolling(ctx, &bound, w.method, opts, cmp.Or(w.settings.Horizon, defaultHorizon), plan)
		if brief {
			// The other methods need far more than a trial can spend to show what planning with clocks is worth.
			r.method, r.opts.TimeLimit = search.Method{}, 0
			most := param.TrialWork
			if m.stock > 0 {
				most = param.TrialWorkAnnealing // Here it meets the planners, and not only rules.
			}
			r.trialWork = func(plan int) int64 { return a.work(plan, most) }
		}
		return holding{r, limit}
	}
	return ruleNamed(m.name, p, limit)
}

// controllers returns those of a line that has not yet run.
func (w *workshop) controllers(ctx context.Context, l lineup, limit *holdLimit, brief bool) perSegment {
	made := make(perSegment, len(l))
	for s, m := range l {
		if s > 0 && m.name == byRolling {
			made[s] = made[0]
		} else {
			made[s] = w.make(ctx, m, s, w.problem, limit, brief)
		}
	}
	return made
}
