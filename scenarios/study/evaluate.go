package study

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
)

// stage says how closely a layout has been looked at.
type stage int

const (
	screened stage = iota
	picked
	confirmed
)

// entry is a layout with what is known of it.
type entry struct {
	layout         layout.Layout
	line           line.Line
	price, running float64
	gates          int

	stage    stage
	draws    draws
	measures map[int]*measure // by replication
	plans    map[int]*planned // by replication, or under 0 where one plan serves all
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

func (v *invest) newEntry(l layout.Layout) *entry {
	e := &entry{layout: l, line: v.space.Line(l), measures: map[int]*measure{}, plans: map[int]*planned{}}
	e.price, e.running = v.space.Price(l)
	e.gates = len(e.line.Segments())
	return e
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
		whole := max(min(2.8, 1.5e-4*jobs*visits(&s)), 4e-4*visits(&s))
		seconds := max(effort*whole, min(whole, 0.025))
		if s.RandomDemand() {
			seconds /= math.Pow(float64(d.count()), 0.8)
		}
		search.Effort = int64(max(20, seconds/planCost(&s)))
	}
	return &s
}

func (v *invest) cost(effort float64, d draws) float64 {
	if d.count() == 0 {
		return 0
	}
	return float64(d.count()) * runCost(v.budgeted(effort, d), v.policy, d.count())
}

// evaluate runs layouts side by side, each from the plans that are known now.
func (v *invest) evaluate(ctx context.Context, r round, entries ...*entry) error {
	budgeted := v.budgeted(r.effort, r.draws)
	cost, donors := runCost(budgeted, v.policy, r.draws.count()), v.byGain()
	var tasks []task
	for _, e := range entries {
		s := *budgeted
		s.Problem.Line = e.line
		subject := &subject{scenario: &s, policy: v.policy, custom: v.Custom[v.policy]}
		if v.plans {
			subject.starts = func(p *line.Problem, replication int) []line.Plan { return v.starts(e, donors, p, replication) }
		}
		for k := r.draws.from; k < r.draws.to; k++ {
			t := task{fmt.Sprint(r.name, "/", e.layout.Key(), "/", k+1), len(tasks), cost, func(ctx context.Context, workers int) (*measure, error) {
				return subject.run(ctx, k, v.drawSeed(k), workers)
			}}
			if e == v.base {
				t.unit = everyShard
			} else if sharesPlan(&s) && v.plans {
				t.unit /= r.draws.count()
			}
			tasks = append(tasks, t)
		}
	}
	measures, err := v.do(ctx, tasks)
	for k, e := range entries {
		if own := measures[k*r.draws.count() : (k+1)*r.draws.count()]; !slices.Contains(own, nil) {
			v.book(e, r, own)
		}
	}
	for _, e := range v.entries {
		e.gain = tidy(stat.Mean(v.gains(e, "objective"), nil))
	}
	return err
}

// drawSeed lets run repeat a study without randomness by the study's own seed.
func (v *invest) drawSeed(replication int) uint64 {
	if v.scenario.Random() {
		return v.seed(replication)
	}
	return v.Seed
}

func (v *invest) planKey(replication int) int {
	if v.scenario.RandomDemand() {
		return replication
	}
	return 0
}

func (v *invest) book(e *entry, r round, measures []*measure) {
	if len(e.measures) == 0 && e != v.base {
		v.entries = append(v.entries, e)
	}
	e.stage, e.draws = max(e.stage, r.stage), r.draws
	for k, m := range measures {
		e.measures[r.draws.from+k] = m
		if m.Planned != nil {
			e.plans[v.planKey(r.draws.from+k)] = m.Planned
		}
	}
}

func (e *entry) values(metric string, d draws) []float64 {
	values := make([]float64, d.count())
	for k := range values {
		values[k] = e.measures[d.from+k].Figures[metric]
	}
	return values
}

// gains returns by how much a figure is below the baseline's in each of the layout's draws.
func (v *invest) gains(e *entry, metric string) []float64 {
	return minus(v.base.values(metric, e.draws), e.values(metric, e.draws))
}

func (v *invest) byGain() []*entry {
	return slices.SortedStableFunc(slices.Values(v.entries), func(a, b *entry) int { return cmp.Compare(b.gain, a.gain) })
}

// starts returns a layout's own plan, the baseline's, and those of the best layouts that it contains.
// The baseline gets the orders of the best layouts, so that no buffer is credited with a lucky search.
func (v *invest) starts(e *entry, donors []*entry, p *line.Problem, replication int) (plans []line.Plan) {
	key := v.planKey(replication)
	offer := func(plan line.Plan) {
		if p.ValidatePlan(plan) == nil {
			plans = append(plans, plan)
		}
	}
	take := func(from *entry) {
		if known := from.plans[key]; known != nil {
			offer(layout.Carry(known.Plan, &from.line, &e.line))
		}
	}
	take(e)
	take(v.base)
	const mostContained, mostOthers = 3, 8
	contained := 0
	for k, donor := range donors {
		known := donor.plans[key]
		switch {
		case known == nil || donor == e:
		case contained < mostContained && layout.Contains(&e.line, &donor.line):
			take(donor)
			contained++
		case k < mostOthers && e.stage+donor.stage > screened:
			take(donor)
			for _, order := range known.Plan {
				offer(slices.Repeat(line.Plan{order}, e.gates).Clone())
			}
		}
	}
	return plans
}

func (v *invest) screen(ctx context.Context, layouts []layout.Layout) error {
	entries := make([]*entry, len(layouts))
	for k, l := range layouts {
		entries[k] = v.newEntry(l)
	}
	return v.evaluate(ctx, round{"screen", screeningShare, v.screening, screened}, entries...)
}

// settled reports that more effort cannot change a layout's figures.
func (v *invest) settled(e *entry) bool {
	return !v.scenario.Random() && (!v.plans || e.plans[0].Optimal)
}

// refine gives layouts a finalist's effort, the contained ones first, and then the baseline another go.
func (v *invest) refine(ctx context.Context, r round, entries []*entry) error {
	entries = slices.DeleteFunc(entries, func(e *entry) bool {
		if v.settled(e) {
			e.stage = r.stage
		}
		return e.stage >= r.stage
	})
	if len(entries) == 0 {
		return nil
	}
	for len(entries) > 0 {
		// With one plan for all draws, screening has passed the plans on already.
		var now, later []*entry
		for _, e := range entries {
			holdsAnother := v.plans && v.scenario.RandomDemand() && slices.ContainsFunc(entries, func(other *entry) bool {
				return layout.Contains(&e.line, &other.line) && !layout.Contains(&other.line, &e.line)
			})
			if holdsAnother {
				later = append(later, e)
			} else {
				now = append(now, e)
			}
		}
		if err := v.evaluate(ctx, r, now...); err != nil {
			return err
		}
		entries = later
	}
	if !v.plans || r.effort == 0 || v.settled(v.base) {
		return nil
	}
	return v.evaluate(ctx, r, v.base)
}

// inherit lets each layout that looks worse than one it contains take over that one's plan.
func (v *invest) inherit(ctx context.Context, name string) error {
	if !v.plans || v.scenario.RandomDemand() {
		return nil
	}
	sorted := slices.SortedStableFunc(slices.Values(append([]*entry{v.base}, v.entries...)), func(a, b *entry) int {
		return cmp.Compare(a.plans[0].Objective, b.plans[0].Objective)
	})
	var heirs []*entry
	for k, e := range sorted {
		if e != v.base && slices.ContainsFunc(sorted[:k], func(other *entry) bool {
			return other.plans[0].Objective < e.plans[0].Objective && other.gates <= e.gates && layout.Contains(&e.line, &other.line)
		}) {
			heirs = append(heirs, e)
		}
	}
	return v.evaluate(ctx, round{"inherit " + name, 0, v.screening, screened}, heirs...)
}

// tidy drops the rounding noise of a difference, so that equal plans have equal gains.
func tidy(x float64) float64 { return math.Round(x*1e7) / 1e7 }
