package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/layout"
)

// InvestOptions say how [Invest] judges layouts.
type InvestOptions struct {
	Options
	// Policy runs every layout, and the line as it is. It is auto if empty.
	Policy string
	// Exhaustive tries every candidate even where they are many, up to 100,000.
	Exhaustive bool
}

type invest struct {
	*pool
	scenario *scenarios.Scenario
	space    *layout.Space
	policy   string
	// plans reports that the policy searches for a plan before each run, so that layouts can pass plans on.
	plans bool
	// discounted is the annuity factor.
	discounted float64

	base       *entry
	entries    []*entry // without the base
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

// Invest finds out what each addition to the line is worth. If ctx ends,
// the error comes with the result for the layouts that were tried by then, if any.
func Invest(ctx context.Context, s *scenarios.Scenario, opts InvestOptions) (_ *InvestResult, err error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	v := &invest{scenario: s, space: layout.NewSpace(s), policy: cmp.Or(opts.Policy, "auto")}
	if v.pool, err = newPool(opts.Options); err != nil {
		return nil, err
	}
	if err := cmp.Or(v.checkPolicy(v.policy), v.checkSpace()); err != nil {
		return nil, err
	}
	v.discounted = v.annuity()
	v.plans, v.base = plansAhead(s, v.policy) && v.Custom[v.policy] == nil, v.newEntry(layout.Layout{})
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
	candidates, few := v.space.All(affordable)
	if v.exhaustive = few; few {
		affordable = len(candidates)
	} else if opts.Exhaustive {
		return nil, input.Errorf("%s: invest: more than %d candidates cannot all be tried; name fewer gates, places or sizes, or let linesim search", s.Name, most)
	}
	facts := map[string]string{"study": "invest", "policy": v.policy, "replications": fmt.Sprint(v.picking.to), "exhaustive": fmt.Sprint(opts.Exhaustive)}
	if err := v.open(s, facts); err != nil {
		return nil, err
	}
	defer v.close(&err)

	const mostSearched, finalRuns = 500, 2*leaders + 3
	if !few {
		affordable = min(affordable, mostSearched)
	}
	v.expect(float64(affordable)*each + float64(min(finalRuns, affordable+3))*(v.cost(1, v.picking)+v.cost(1, v.fresh)))
	err = v.conduct(ctx, candidates, affordable)
	if errors.Is(err, ErrShardDone) || err != nil && (ctx.Err() == nil || len(v.entries) == 0) {
		return nil, err
	}
	v.exhaustive = few && len(v.entries) == len(candidates)
	return v.result(), err
}

func (v *invest) checkSpace() error {
	switch least, s := v.space.Cheapest(), v.scenario; {
	case math.IsInf(least, 1):
		return input.Errorf("%s: there is nothing to buy; raise invest.max_places and name invest.gates, or give a conveyor a capacity and invest.conveyor_price", s.Where("invest"))
	case s.Invest.Budget > 0 && least > s.Invest.Budget:
		return input.Errorf("%s: %v buys nothing, since the cheapest candidate costs %v; raise the budget or remove it", s.Where("invest.budget"), s.Invest.Budget, least)
	}
	return nil
}

func (v *invest) conduct(ctx context.Context, candidates []layout.Layout, tries int) error {
	// Every layout starts from the baseline's plan, so that gets its effort first.
	err := v.evaluate(ctx, round{"baseline", 2, v.picking, picked}, v.base)
	if err == nil && v.exhaustive {
		err = v.screen(ctx, candidates)
	} else if err == nil {
		err = v.search(ctx, tries)
	}
	if err != nil {
		return err
	}
	if err := v.inherit(ctx, "screened"); err != nil {
		return err
	}
	// Two rounds, since the first may change who leads.
	for k := range 2 {
		if err := v.refine(ctx, round{fmt.Sprint("pick", k+1), 1, v.picking, picked}, v.contenders(leaders-2*k, k == 0)); err != nil {
			return err
		}
	}
	if v.fresh.count() == 0 {
		return v.inherit(ctx, "picked")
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
		open := slices.DeleteFunc(v.contenders(3, true), func(e *entry) bool { return e.stage == confirmed })
		if len(open) == 0 {
			return nil
		}
		if err := v.refine(ctx, round{fmt.Sprint("fresh", k), effort, v.fresh, confirmed}, open); err != nil {
			return err
		}
	}
}

// contenders returns the best layouts by net present value and, with front, those that show what each further place adds.
func (v *invest) contenders(best int, front bool) (chosen []*entry) {
	if v.scenario.Invest.Priced {
		chosen = v.byValue()[:min(best, len(v.entries))]
	}
	const mostSteps = 8
	steps := v.steps()
	for k, e := range steps {
		spaced := len(steps) <= mostSteps || k*mostSteps/len(steps) != (k+1)*mostSteps/len(steps)
		if front && spaced && !slices.Contains(chosen, e) {
			chosen = append(chosen, e)
		}
	}
	if v.scenario.Invest.Offers != nil && len(v.entries) <= 2*leaders {
		return slices.Clone(v.entries)
	}
	return chosen
}

// byValue returns the layouts by falling net present value, the cheaper first among equals.
func (v *invest) byValue() []*entry {
	return slices.SortedStableFunc(slices.Values(v.entries), func(a, b *entry) int {
		return cmp.Or(cmp.Compare(v.npv(b, b.gain), v.npv(a, a.gain)), cmp.Compare(a.price, b.price))
	})
}

// steps returns the layout with the highest gain for each number of places.
func (v *invest) steps() []*entry {
	sorted := slices.SortedStableFunc(slices.Values(v.entries), func(a, b *entry) int {
		return cmp.Or(a.layout.Count()-b.layout.Count(), cmp.Compare(b.gain, a.gain), cmp.Compare(a.price, b.price), a.gates-b.gates)
	})
	return slices.CompactFunc(sorted, func(a, b *entry) bool { return a.layout.Count() == b.layout.Count() })
}
