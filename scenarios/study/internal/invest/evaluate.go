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
	// probe marks a layout that is beyond the limits or the budget. It is run for the search's sake, and not reported.
	probe bool
	// spare marks a layout of which a part is never used. It is not recommended, since the one without that part is a finalist.
	spare bool

	stage    stage
	draws    draws
	measures map[int]*runs.Measure // by replication
	plans    map[int]*runs.Planned // by replication, or under 0 where one plan serves all
	// idle holds the replications in which no addition was used. The baseline's figures stand for them, since any difference is luck.
	idle map[int]bool
	base *candidate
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
	c := &candidate{layout: l, line: v.space.Line(l), measures: map[int]*runs.Measure{}, plans: map[int]*runs.Planned{}, idle: map[int]bool{}}
	c.price, c.running = v.space.Price(l)
	c.gates, c.probe = len(c.line.Segments()), !v.space.Allows(l) && v.base != nil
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

// cost is that of all the draws for a layout of middling size.
func (v *invest) cost(effort float64, d draws) float64 {
	if d.count() == 0 {
		return 0
	}
	s := v.budgeted(effort, d)
	if v.Procedure < procedure {
		return float64(d.count()) * runs.SmallLineCost(s, v.policy, d.count())
	}
	s.Problem.Line = v.typical
	return float64(d.count()) * runs.Cost(s, v.policy, d.count())
}

// evaluate runs layouts side by side, each from the plans that are known now.
func (v *invest) evaluate(ctx context.Context, r round, candidates ...*candidate) error {
	budgeted, ranked := v.budgeted(r.effort, r.draws), v.byGain()
	var tasks []runs.Task
	var owners []*candidate
	for unit, c := range candidates {
		s := *budgeted
		s.Problem.Line = c.line
		experiment := &runs.Experiment{Scenario: &s, Policy: v.policyOn(&c.line), Custom: v.Custom[v.policy], Peaks: v.Procedure == procedure}
		if v.plans {
			experiment.Starts = func(p *line.Problem, replication int) ([]line.Plan, []line.Choices) {
				return v.starts(c, ranked, p, replication)
			}
		}
		cost, key := runs.Cost(&s, v.policy, r.draws.count()), c.layout.Key()
		if v.Procedure < procedure {
			key = c.layout.FirstKey()
		}
		for k := r.draws.from; k < r.draws.to; k++ {
			if !v.plans && v.Procedure == procedure && c.measures[k] != nil {
				// Without plans to improve on, the run would come out the same.
				continue
			}
			t := runs.Task{Key: fmt.Sprint(r.name, "/", key, "/", k+1), Unit: len(tasks), Cost: cost, Experiment: experiment, Replication: k, Seed: v.drawSeed(k)}
			if c == v.base {
				t.Unit = runs.EveryShard
			} else if runs.SharesPlan(&s) && v.plans {
				t.Unit = unit
			}
			tasks, owners = append(tasks, t), append(owners, c)
		}
	}
	measures, err := v.Do(ctx, tasks)
	unfinished := map[*candidate]bool{}
	for k, m := range measures {
		unfinished[owners[k]] = unfinished[owners[k]] || m == nil
	}
	for _, c := range candidates {
		// A layout's runs count only beside the baseline's.
		unfinished[c] = unfinished[c] || unfinished[v.base]
	}
	for k, m := range measures {
		if !unfinished[owners[k]] {
			v.record(owners[k], tasks[k].Replication, m)
		}
	}
	for _, c := range candidates {
		if !unfinished[c] {
			c.stage, c.draws = max(c.stage, r.stage), r.draws
		}
	}
	if slices.Contains(candidates, v.base) {
		candidates = slices.Concat(candidates, v.candidates)
	}
	for _, c := range candidates {
		if c != v.base && c.draws.count() > 0 {
			c.gain = roundOff(stat.Mean(v.gains(c, "objective"), nil))
		}
	}
	return err
}

// drawSeed lets run repeat a study without replications by the study's own seed.
func (v *invest) drawSeed(replication int) uint64 {
	if v.noisy {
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

func (v *invest) record(c *candidate, replication int, m *runs.Measure) {
	if len(c.measures) == 0 && c != v.base && !c.probe {
		v.candidates = append(v.candidates, c)
	}
	if c.measures[replication] = m; m.Planned != nil {
		c.plans[v.planKey(replication)] = m.Planned
	}
	if c != v.base && m.Peaks != nil {
		c.base, c.idle[replication] = v.base, v.space.Idle(&c.line, use(m))
	}
}

// use returns what was used in any of the runs.
func use(measures ...*runs.Measure) layout.Use {
	u := layout.Use{Peaks: make([]int, len(measures[0].Peaks))}
	for _, shares := range measures[0].Places {
		u.Parked = append(u.Parked, make([]bool, len(shares)))
	}
	for _, m := range measures {
		for i, peak := range m.Peaks {
			u.Peaks[i] = max(u.Peaks[i], peak)
		}
		for b, shares := range m.Places {
			for k, share := range shares {
				u.Parked[b][k] = u.Parked[b][k] || share > 0
			}
		}
	}
	return u
}

func (c *candidate) values(metric string, d draws) []float64 {
	values := make([]float64, d.count())
	for k := range values {
		m := c.measures[d.from+k]
		if c.idle[d.from+k] {
			m = c.base.measures[d.from+k]
		}
		values[k] = m.Figures[metric]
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

// candidatesFor returns one for each layout, and those among them that are new.
func (v *invest) candidatesFor(layouts []layout.Layout) (all, added []*candidate) {
	baseKey := v.base.layout.Key()
	for _, l := range layouts {
		key := l.Key()
		if key != baseKey && v.known[key] == nil {
			v.known[key] = v.newCandidate(l)
			added = append(added, v.known[key])
		}
		all = append(all, cmp.Or(v.known[key], v.base))
	}
	return all, added
}

// screen returns the candidates for the layouts, after a first look at those that are new.
func (v *invest) screen(ctx context.Context, layouts ...layout.Layout) ([]*candidate, error) {
	all, added := v.candidatesFor(layouts)
	return all, v.evaluate(ctx, round{"screen", cmp.Or(v.screeningEffort, screeningShare), v.screening, screened}, added...)
}

// exact reports that more effort cannot change a layout's figures.
func (v *invest) exact(c *candidate) bool {
	return !v.noisy && (!v.plans || c.plans[0].Optimal)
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
