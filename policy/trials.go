package policy

import (
	"context"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// trials compares lineups by simulating them on the same streams, with the line's own randomness.
type trials struct {
	workshop
	contenders
	simulator *sim.Simulator
	streams   [][]line.Job
	seed      uint64
	// lasts is for how many jobs the real stream is expected to go on, if it is longer than the streams.
	lasts int
	// scores holds the objective on each stream, by lineup, and spent what they have cost in trials of rules.
	scores map[string][]float64
	spent  int
}

// newTrials returns trials without streams, or nil if the line is invalid, which is the run's to report.
func newTrials(w workshop, c contenders) *trials {
	endless := *w.problem
	endless.Demand.Until = 0
	simulator, err := sim.New(&endless)
	if err != nil {
		return nil
	}
	return &trials{workshop: w, contenders: c, simulator: simulator, seed: w.settings.Search.Seed}
}

// use replaces the streams. Their draws tell nothing of those that the real run with the same seed will meet.
func (t *trials) use(streams [][]line.Job) {
	t.streams, t.scores, t.spent, t.seed = streams, map[string][]float64{}, 0, draw.Key(t.seed, draw.Trial, 0)
}

// listed is a stream that, unlike a problem's list, may hold a job twice.
type listed []line.Job

func (l *listed) Next() (*line.Job, error) {
	if len(*l) == 0 {
		return nil, io.EOF
	}
	j := &(*l)[0]
	*l = (*l)[1:]
	return j, nil
}

// run returns nil for a lineup that fails, or that the trials can no longer afford.
func (t *trials) run(ctx context.Context, l lineup) []float64 {
	key := fmt.Sprint(l)
	scores, known := t.scores[key]
	if known || t.spent >= param.TrialRuns {
		return scores
	}
	if t.spent++; l.searches() {
		t.spent += param.TrialSearchRuns
	}
	for k, jobs := range t.streams {
		source := listed(jobs)
		policy := t.controllers(ctx, l, optimizerHold(t.problem, t.settings.Hold), true)
		firstExit := line.MaxTime
		exit := func(_ *line.Job, at line.Time) { firstExit = min(firstExit, at) }
		r, err := t.simulator.Run(ctx, policy, sim.Options{Source: &source, Seed: draw.Key(t.seed, draw.Trial, k+1), Exit: exit})
		if err != nil || t.settings.Search.Strict && r.PlaceWait > 0 {
			scores = nil
			break
		}
		// Filling the line is paid for once, so a short stream bears only its share. Of equal lineups, the one that parks less wins.
		filling := t.problem.Objective.Makespan * min(r.Makespan, firstExit.Units()) * (1 - float64(len(jobs))/float64(max(len(jobs), t.lasts)))
		scores = append(scores, r.Objective-float64(filling)+float64(slight*float64(r.JobChanges)))
	}
	t.scores[key] = scores
	return scores
}

// beats reports whether a lineup is better than another by so many standard errors of their difference.
func (t *trials) beats(ctx context.Context, l, other lineup, errors float64) bool {
	theirs, own := t.run(ctx, other), t.run(ctx, l)
	if own == nil || theirs == nil {
		return own != nil
	}
	gains := make([]float64, len(own))
	for k := range gains {
		gains[k] = theirs[k] - own[k]
	}
	if len(gains) == 1 {
		return gains[0] > 0
	}
	mean, deviation := stat.MeanStdDev(gains, nil)
	return mean > errors*deviation/math.Sqrt(float64(len(gains)))
}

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
	for i := 0; i < len(t.open) && len(t.open) > 1 && t.spent < param.TrialRuns/3; i++ {
		for _, name := range t.rules {
			c.try(c.at.with(t.open[i], method{name: name}))
		}
	}
	return c.at
}

// best returns the present lineup unless another is clearly better. A search in a trial has little budget, so it also replaces rules that are not.
func (t *trials) best(ctx context.Context, present lineup) lineup {
	t.run(ctx, present)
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
	c.retune(t.open)
	if t.plan {
		c.try(t.everywhere(method{name: byPlan}))
	}
	for i := 0; i < len(t.open) && len(t.open) > 1; i++ {
		segment := t.open[i]
		if c.try(c.at.with(segment, rules[segment])); c.at[segment].name != byPlanner {
			c.try(c.at.with(segment, t.planners[segment]))
		}
		if t.plan {
			c.try(c.at.with(segment, method{name: byPlan}))
		}
		c.retune(t.open[i : i+1])
	}
	return c.at
}

// retune tries the neighbouring tunings of the planners of some segments.
func (c *climb) retune(segments []int) {
	change := func(f func(segment int, t *tuning)) bool {
		other := c.at
		for _, s := range segments {
			if m := other[s]; m.name == byPlanner {
				f(s, &m.tuning)
				other = other.with(s, m)
			}
		}
		return c.try(other)
	}
	if c.timed {
		smaller := func(_ int, t *tuning) { t.stock /= 2 }
		larger := func(s int, t *tuning) { t.stock = min(c.capacities[s], 2*t.stock+1) }
		step := smaller
		if change(larger) {
			step = larger
		}
		for change(step) {
		}
		change(func(s int, t *tuning) { t.eager = s > 0 && !t.eager })
	}
	for _, later := range param.LaterShares {
		if len(segments) == 1 {
			change(func(s int, t *tuning) {
				if s < len(c.planners)-1 {
					t.later = later
				}
			})
		}
	}
}
