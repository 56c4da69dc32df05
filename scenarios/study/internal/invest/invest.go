// Package invest finds the additions to a line that are worth their price.
//
// A journal is reported by going through the stages again with its records. So the names of the rounds,
// and which layouts they choose from given figures, are part of the journal's format.
package invest

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/layout"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// Options are those of study.InvestOptions, which explains them.
type Options struct {
	runs.Options
	Policy     string
	Exhaustive bool
}

type invest struct {
	*runs.Pool
	scenario *scenarios.Scenario
	space    *layout.Space
	policy   string
	// plans reports that the policy searches for a plan before each run, so that layouts can pass plans on.
	plans bool
	// annuityFactor turns a yearly amount into its present value.
	annuityFactor float64

	base       *candidate
	candidates []*candidate // without the base
	exhaustive bool
	// The draws on which layouts are screened, picked, and measured afresh.
	screening, picking, fresh draws
}

// draws is a range of replications.
type draws struct{ from, to int }

func (d draws) count() int { return d.to - d.from }

const (
	// screeningShare is that of a finalist's effort.
	screeningShare = 0.05
	// screeningCost bounds the first look at the candidates, in seconds of one core.
	screeningCost = 42
	leaders       = 5
)

// Run finds out what each addition to the line is worth. If ctx ends or the journal cannot be continued,
// the error comes with the result for the layouts that were tried by then, if any.
func Run(ctx context.Context, s *scenarios.Scenario, opts Options) (_ *Result, err error) {
	if err := cmp.Or(checkScenario(s), s.Validate()); err != nil {
		return nil, err
	}
	v := &invest{scenario: s, space: layout.NewSpace(s), policy: cmp.Or(opts.Policy, "auto")}
	if v.Pool, err = runs.NewPool(opts.Options); err != nil {
		return nil, err
	}
	if err := cmp.Or(v.CheckPolicy(v.policy, &s.Problem.Line), v.checkSpace()); err != nil {
		return nil, err
	}
	v.annuityFactor = v.annuity()
	v.plans, v.base = runs.PlansAhead(s, v.policy) && v.Custom[v.policy] == nil, v.newCandidate(layout.Layout{})
	if v.screening, v.picking = (draws{0, 1}), (draws{0, 1}); s.Random() {
		n := v.Replications
		v.screening, v.picking, v.fresh = draws{0, min(n, max(4, n/4))}, draws{0, n}, draws{n, 2 * n}
	}
	const fewest, mostOptimized, most = 64, 3000, 100_000
	each := v.cost(screeningShare, v.screening)
	affordable := int(max(fewest, min(mostOptimized, screeningCost/each)))
	if opts.Exhaustive {
		affordable = most
	}
	layouts, few := v.space.All(affordable)
	if v.exhaustive = few; few {
		affordable = len(layouts)
	} else if opts.Exhaustive {
		return nil, input.Errorf("%s: invest: more than %d candidates cannot all be tried; name fewer gates, places or sizes, or let linesim search", s.Name, most)
	}
	facts := map[string]string{"study": "invest", "policy": v.policy, "replications": fmt.Sprint(v.picking.to), "exhaustive": fmt.Sprint(opts.Exhaustive)}
	if err := v.Open(s, []string{v.policy}, facts); err != nil {
		return nil, err
	}
	defer v.Close(&err)

	const mostSearched, finalRuns = 500, 2*leaders + 3
	if !few {
		affordable = min(affordable, mostSearched)
	}
	v.Expect(float64(affordable)*each + float64(min(finalRuns, affordable+3))*(v.cost(1, v.picking)+v.cost(1, v.fresh)))
	err = v.runStages(ctx, layouts, affordable)
	if err != nil && (!runs.Partial(ctx, err) || len(v.candidates) == 0) {
		return nil, err
	}
	v.exhaustive = few && len(v.candidates) == len(layouts)
	return v.advise(ctx, err)
}

func checkScenario(s *scenarios.Scenario) error {
	if s.Problem.Demand.Until > 0 {
		return input.Errorf("%s: invest compares layouts on the same jobs, and under until each finishes another number of them; "+
			"remove until or write --until none, and list the jobs of one run or give demand.generate.count", s.Where("demand.until"))
	}
	for _, gate := range s.Invest.Gates {
		if layout.HasLanes(&s.Problem.Line, gate) {
			return input.Errorf("%s: the buffer after %q has lanes, so no place can be added to it; name other gates", s.Where("invest.gates"), gate)
		}
	}
	return nil
}

func (v *invest) checkSpace() error {
	switch least, s := v.space.Cheapest(), v.scenario; {
	case math.IsInf(least, 1):
		return input.Errorf("%s: there is nothing to buy; raise invest.max_places and name invest.gates that have no lanes, or give a conveyor a capacity and invest.conveyor_price", s.Where("invest"))
	case s.Invest.Budget > 0 && least > s.Invest.Budget:
		return input.Errorf("%s: %v buys nothing, since the cheapest candidate costs %v; raise the budget or remove it", s.Where("invest.budget"), s.Invest.Budget, least)
	}
	return nil
}

func (v *invest) runStages(ctx context.Context, layouts []layout.Layout, tries int) error {
	// Every layout starts from the baseline's plan, so that gets its effort first.
	err := v.evaluate(ctx, round{"baseline", 2, v.picking, picked}, v.base)
	if err == nil && v.exhaustive {
		err = v.screen(ctx, layouts)
	} else if err == nil {
		err = v.search(ctx, tries)
	}
	if err != nil {
		return err
	}
	if err := v.reusePlans(ctx, "screened"); err != nil {
		return err
	}
	// Two rounds, since the first may change who leads.
	for k := range 2 {
		if err := v.refine(ctx, round{fmt.Sprint("pick", k+1), 1, v.picking, picked}, v.shortlist(leaders-2*k, k == 0)); err != nil {
			return err
		}
	}
	if v.fresh.count() == 0 {
		return v.reusePlans(ctx, "picked")
	}
	return v.confirm(ctx)
}

// confirm measures on fresh draws until all layouts that the answer rests on have been.
func (v *invest) confirm(ctx context.Context) error {
	effort := 0.0
	if v.scenario.RandomDemand() {
		effort = 1
	}
	if err := v.evaluate(ctx, round{"fresh baseline", 2 * effort, v.fresh, confirmed}, v.base); err != nil {
		return err
	}
	for k := 1; ; k++ {
		open := slices.DeleteFunc(v.shortlist(3, true), func(c *candidate) bool { return c.stage == confirmed })
		if len(open) == 0 {
			return nil
		}
		if err := v.refine(ctx, round{fmt.Sprint("fresh", k), effort, v.fresh, confirmed}, open); err != nil {
			return err
		}
	}
}

// shortlist returns the best layouts by net present value and, with front, those that show what each further place adds.
func (v *invest) shortlist(best int, front bool) (chosen []*candidate) {
	if v.scenario.Invest.Priced {
		chosen = v.byValue()[:min(best, len(v.candidates))]
	}
	const mostSteps = 8
	steps := v.steps()
	for k, c := range steps {
		spaced := len(steps) <= mostSteps || k*mostSteps/len(steps) != (k+1)*mostSteps/len(steps)
		if front && spaced && !slices.Contains(chosen, c) {
			chosen = append(chosen, c)
		}
	}
	if v.scenario.Invest.Offers != nil && len(v.candidates) <= 2*leaders {
		return slices.Clone(v.candidates)
	}
	return chosen
}

// byValue returns the layouts by falling net present value, the cheaper first among equals.
func (v *invest) byValue() []*candidate {
	return slices.SortedStableFunc(slices.Values(v.candidates), func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(v.npv(b, b.gain), v.npv(a, a.gain)), cmp.Compare(a.price, b.price))
	})
}

// steps returns the layout with the highest gain for each number of places.
func (v *invest) steps() []*candidate {
	sorted := slices.SortedStableFunc(slices.Values(v.candidates), func(a, b *candidate) int {
		return cmp.Or(a.layout.Count()-b.layout.Count(), cmp.Compare(b.gain, a.gain), cmp.Compare(a.price, b.price), a.gates-b.gates)
	})
	return slices.CompactFunc(sorted, func(a, b *candidate) bool { return a.layout.Count() == b.layout.Count() })
}
