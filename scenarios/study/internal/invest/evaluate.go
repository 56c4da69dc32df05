package invest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/layout"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

// stage says how closely a layout has been looked at.
type stage int

const (
	screened stage = iota
	picked
	confirmed
)

// candidate is a layout with what is known of it.
type candidate struct {
	layout         layout.Layout
	line           line.Line
	price, running float64
	gates          int

	stage    stage
	draws    draws
	measures map[int]*runs.Measure // by replication
	plans    map[int]*runs.Planned // by replication, or under 0 where one plan serves all
	// gain is the mean by which the objective is below the baseline's on the same draws.
	gain float64
}

// round is one way to evaluate layouts.
type round struct {
	name string
	// effort is a multiple of a finalist's. At 0, the best starting plan is taken as it is.
	effort float64
	draws  draws
	stage  stage
}

func (v *invest) newCandidate(l layout.Layout) *candidate {
	c := &candidate{layout: l, line: v.space.Line(l), measures: map[int]*runs.Measure{}, plans: map[int]*runs.Planned{}}
	c.price, c.running = v.space.Price(l)
	c.gates = len(c.line.Segments())
	return c
}

// budgeted returns the scenario with a search budget for one run of a round.
func (v *invest) budgeted(effort float64, d draws) *scenarios.Scenario {
	s := *v.scenario
	search := &s.Policies.Search
	given := search.Effort > 0 || search.TimeLimit > 0
	switch {
	case !v.plans:
		// A budget per decision is part of what the policy is.
	case effort == 0:
		search.Effort, search.TimeLimit = 1, 0
	case v.policy == "exact":
		// A proof cannot be screened.
	case given:
		search.Effort = int64(min(1e18, math.Ceil(effort*float64(search.Effort))))
		search.TimeLimit = time.Duration(math.Ceil(effort * float64(search.TimeLimit)))
	default:
		// In seconds: enough to settle a small case, a few for 100 jobs on ten stations, and then linear.
		jobs := float64(s.Jobs())
		whole := max(min(2.8, 1.5e-4*jobs*runs.Visits(&s)), 4e-4*runs.Visits(&s))
		seconds := max(effort*whole, min(whole, 0.025))
		if s.RandomDemand() {
			seconds /= math.Pow(float64(d.count()), 0.8)
		}
		search.Effort = int64(max(20, seconds/runs.PlanCost(&s)))
	}
	return &s
}

func (v *invest) cost(effort float64, d draws) float64 {
	if d.count() == 0 {
		return 0
	}
	return float64(d.count()) * runs.Cost(v.budgeted(effort, d), v.policy, d.count())
}

// evaluate runs layouts side by side, each from the plans that are known now.
func (v *invest) evaluate(ctx context.Context, r round, candidates ...*candidate) error {
	budgeted := v.budgeted(r.effort, r.draws)
	cost, ranked := runs.Cost(budgeted, v.policy, r.draws.count()), v.byGain()
	var tasks []runs.Task
	for _, c := range candidates {
		s := *budgeted
		s.Problem.Line = c.line
		experiment := &runs.Experiment{Scenario: &s, Policy: v.policy, Custom: v.Custom[v.policy]}
		if v.plans {
			experiment.Starts = func(p *line.Problem, replication int) ([]line.Plan, []line.Choices) {
				return v.starts(c, ranked, p, replication)
			}
		}
		for k := r.draws.from; k < r.draws.to; k++ {
			t := runs.Task{
				Key: fmt.Sprint(r.name, "/", c.layout.Key(), "/", k+1), Unit: len(tasks), Cost: cost,
				Experiment: experiment, Replication: k, Seed: v.drawSeed(k),
			}
			if c == v.base {
				t.Unit = runs.EveryShard
			} else if runs.SharesPlan(&s) && v.plans {
				t.Unit /= r.draws.count()
			}
			tasks = append(tasks, t)
		}
	}
	measures, err := v.Do(ctx, tasks)
	for k, c := range candidates {
		if own := measures[k*r.draws.count() : (k+1)*r.draws.count()]; !slices.Contains(own, nil) {
			v.record(c, r, own)
		}
	}
	for _, c := range v.candidates {
		c.gain = roundOff(stat.Mean(v.gains(c, "objective"), nil))
	}
	return err
}

// drawSeed lets run repeat a study without randomness by the study's own seed.
func (v *invest) drawSeed(replication int) uint64 {
	if v.scenario.Random() {
		return v.SeedOf(replication)
	}
	return v.Seed
}

func (v *invest) planKey(replication int) int {
	if v.scenario.RandomDemand() {
		return replication
	}
	return 0
}

func (v *invest) record(c *candidate, r round, measures []*runs.Measure) {
	if len(c.measures) == 0 && c != v.base {
		v.candidates = append(v.candidates, c)
	}
	c.stage, c.draws = max(c.stage, r.stage), r.draws
	for k, m := range measures {
		c.measures[r.draws.from+k] = m
		if m.Planned != nil {
			c.plans[v.planKey(r.draws.from+k)] = m.Planned
		}
	}
}

func (c *candidate) values(metric string, d draws) []float64 {
	values := make([]float64, d.count())
	for k := range values {
		values[k] = c.measures[d.from+k].Figures[metric]
	}
	return values
}

// gains returns by how much a figure is below the baseline's in each of the layout's draws.
func (v *invest) gains(c *candidate, metric string) []float64 {
	return stats.Minus(v.base.values(metric, c.draws), c.values(metric, c.draws))
}

func (v *invest) byGain() []*candidate {
	return slices.SortedStableFunc(slices.Values(v.candidates), func(a, b *candidate) int { return cmp.Compare(b.gain, a.gain) })
}

func (v *invest) screen(ctx context.Context, layouts []layout.Layout) error {
	candidates := make([]*candidate, len(layouts))
	for k, l := range layouts {
		candidates[k] = v.newCandidate(l)
	}
	return v.evaluate(ctx, round{"screen", screeningShare, v.screening, screened}, candidates...)
}

// exact reports that more effort cannot change a layout's figures.
func (v *invest) exact(c *candidate) bool {
	return !v.scenario.Random() && (!v.plans || c.plans[0].Optimal)
}

// refine gives layouts a finalist's effort, the contained ones first, and then the baseline another go.
func (v *invest) refine(ctx context.Context, r round, candidates []*candidate) error {
	candidates = slices.DeleteFunc(candidates, func(c *candidate) bool {
		if v.exact(c) {
			c.stage = r.stage
		}
		return c.stage >= r.stage
	})
	if len(candidates) == 0 {
		return nil
	}
	for len(candidates) > 0 {
		// With one plan for all draws, screening has passed the plans on already.
		var now, later []*candidate
		for _, c := range candidates {
			holdsAnother := v.plans && v.scenario.RandomDemand() && slices.ContainsFunc(candidates, func(other *candidate) bool {
				return layout.Contains(&c.line, &other.line) && !layout.Contains(&other.line, &c.line)
			})
			if holdsAnother {
				later = append(later, c)
			} else {
				now = append(now, c)
			}
		}
		if err := v.evaluate(ctx, r, now...); err != nil {
			return err
		}
		candidates = later
	}
	if !v.plans || r.effort == 0 || v.exact(v.base) {
		return nil
	}
	return v.evaluate(ctx, r, v.base)
}

// roundOff drops the rounding noise of a difference, so that equal plans have equal gains.
func roundOff(x float64) float64 { return math.Round(x*1e7) / 1e7 }
