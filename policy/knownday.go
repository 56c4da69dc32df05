package policy

import (
	"context"
	"slices"
	"time"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// prepareRandom readies an optimizer that knows all jobs, but not their times. It plans for nominal
// times, and then tries on those jobs, with other draws, whether to follow that plan or to plan on as the line runs.
func prepareRandom(ctx context.Context, name string, w workshop) (*Prepared, error) {
	trying, s := ctx, w.settings
	if limit := s.Search.TimeLimit; limit > 0 {
		var cancel context.CancelFunc
		trying, cancel = context.WithTimeout(ctx, limit)
		defer cancel()
		s.Search.TimeLimit = max(1, time.Duration(param.PlanShareBeforeTrials*float64(limit)))
	}
	planned, err := planAhead(ctx, name, w.method, w.problem, s)
	if err != nil {
		return nil, err
	}
	// The budget was for the whole plan. Spent again at each repair, it would never end.
	w.settings.Search.Effort, w.settings.Search.TimeLimit = 0, 0
	c := newContenders(w.problem, s)
	chosen := c.favourite()
	if t := newTrials(w, c); t != nil && len(c.open) > 0 && len(w.problem.Demand.Jobs) >= param.TrialFirst {
		chosen = t.onBeginnings(trying, chosen)
		t.ahead = planned.Solution
		chosen = t.againstPlan(trying, chosen)
	} else if chosen[0].name != byRolling {
		chosen = c.everywhere(method{name: byPlan})
	}
	w.ahead = planned.Solution
	return &Prepared{Name: name, Solution: planned.Solution, New: func(ctx context.Context) sim.Policy {
		limit := optimizerHold(w.problem, w.settings.Hold)
		return limited{w.controllers(ctx, chosen, limit, false), limit}
	}}, nil
}

func (t *trials) repeat(jobs []line.Job) {
	t.use(slices.Repeat([][]line.Job{jobs}, max(1, min(param.TrialFewestStreams, t.jobs()/len(jobs)/2))))
}

// onBeginnings chooses among the methods that need no plan, on ever longer beginnings of the demand.
func (t *trials) onBeginnings(ctx context.Context, best lineup) lineup {
	jobs := t.problem.Demand.Jobs
	for length, done := param.TrialFirstBeginning, false; !done && !t.settled(); length *= param.TrialGrowth {
		done = length >= len(jobs) || length >= max(t.jobs()/2, param.TrialJobsPerPlace*min(capacity(t.problem), param.TrialJobs))
		t.repeat(jobs[:min(length, len(jobs))])
		t.expect(len(jobs))
		best = t.best(ctx, best)
	}
	return best
}

// againstPlan lets the plan run more and more of the line from its entry, where chance has not yet mixed up the order.
func (t *trials) againstPlan(ctx context.Context, l lineup) lineup {
	t.repeat(t.problem.Demand.Jobs)
	t.lasts = 0
	c := climb{ctx, t, l}
	for _, segment := range t.open[:len(t.open)-1] {
		if l[0].name != byRolling {
			l = l.with(segment, method{name: byPlan})
			c.try(l)
		}
	}
	// A plan meets no handicap in a trial, so it must win clearly.
	if whole := t.everywhere(method{name: byPlan}); t.beats(ctx, whole, c.at, param.TrialErrors) {
		return whole
	}
	return c.at
}
