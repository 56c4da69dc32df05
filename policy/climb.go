package policy

import (
	"context"

	"github.com/linesim/linesim/internal/param"
)

// climb keeps the best of the lineups that it is shown.
type climb struct {
	ctx context.Context // A climb lives for one call.
	*trials
	at lineup
}

func (c *climb) try(l lineup) bool {
	better := c.beats(c.ctx, l, c.at, 0)
	if better {
		c.at = l
	}
	return better
}

// bestRules tries each rule on the whole line, and then at each segment in turn.
func (t *trials) bestRules(ctx context.Context) lineup {
	c := climb{ctx, t, t.everywhere(method{name: "fifo"})}
	for _, name := range t.rules {
		c.try(t.everywhere(method{name: name}))
	}
	for i := 0; i < len(t.open) && len(t.open) > 1 && 3*t.spent < param.TrialRuns*len(t.streams); i++ {
		for _, name := range t.rules {
			c.try(c.at.with(t.open[i], method{name: name}))
		}
	}
	return c.at
}

// best returns the present lineup unless another is clearly better. A search in a trial has little budget, so it also replaces rules that are not.
func (t *trials) best(ctx context.Context, present lineup) lineup {
	t.score(ctx, present, 0)
	rules := t.bestRules(ctx)
	whole := climb{ctx, t, present}
	for _, reach := range t.rolling {
		whole.try(t.everywhere(method{byRolling, tuning{stock: reach}}))
	}
	if len(t.rolling) == 0 || t.large {
		whole.try(t.bestPlanners(ctx, present, rules))
	}
	if present.searches() && !t.beats(ctx, whole.at, present, param.TrialErrors) {
		whole.at = present
	}
	if t.beats(ctx, rules, whole.at, param.TrialErrors) {
		return rules
	}
	return whole.at
}

// bestPlanners changes the tuning of all planners at once, and then the method of each segment in turn.
func (t *trials) bestPlanners(ctx context.Context, present, rules lineup) lineup {
	c := climb{ctx, t, t.planners}
	if present[0].name != byRolling && present.searches() {
		c.at = present
	}
	// Tuned together, a gain at one gate can hide a loss at another. But with many gates, the trials would not get to all.
	if len(t.open) == 1 || len(t.open) > param.TrialFewGates {
		c.retune(t.open)
	}
	for i := 0; i < len(t.open) && len(t.open) > 1; i++ {
		segment := t.open[i]
		if c.at[segment].name != byPlanner {
			c.try(c.at.with(segment, t.planners[segment]))
		}
		c.retune(t.open[i : i+1])
		if ruled := c.at.with(segment, rules[segment]); t.beats(ctx, ruled, c.at, param.TrialErrors) {
			c.at = ruled
		}
	}
	return c.at
}

// retune tries the neighbouring tunings of the planners of some segments.
func (c *climb) retune(segments []int) {
	change := func(errors float64, f func(segment int, t *tuning)) bool {
		other := c.at
		for _, s := range segments {
			if m := other[s]; m.name == byPlanner {
				f(s, &m.tuning)
				other = other.with(s, m)
			}
		}
		better := c.beats(c.ctx, other, c.at, errors)
		if better {
			c.at = other
		}
		return better
	}
	for _, later := range param.LaterShares {
		if len(segments) == 1 {
			change(param.TrialErrors, func(s int, t *tuning) {
				if s < len(c.planners)-1 && c.planners[s].later > 0 {
					t.later = later
				}
			})
		}
	}
	if c.timed {
		// Only a larger stock must win clearly, since the time spent on gathering it is not won back.
		grown, most := false, min(c.mostStock, len(c.streams[0])/param.TrialJobsPerPlace)
		larger := func(s int, t *tuning) {
			t.stock = max(t.stock, min(most, c.capacities[s], 2*c.stocked(c.at)[s].stock+1))
		}
		for change(param.TrialErrors, larger) {
			grown = true
		}
		for !grown && change(0, func(_ int, t *tuning) { t.stock /= 2 }) {
		}
		change(param.TrialErrors, func(s int, t *tuning) { t.eager = s > 0 && !c.gates[s].Inline && !t.eager })
	}
}
