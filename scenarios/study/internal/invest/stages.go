package invest

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios/study/internal/layout"
)

// runStages screens layouts, picks the finalists and measures those. All holds every candidate if the user
// asked for that, and given reports that the user chose the number of replications.
func (v *invest) runStages(ctx context.Context, all []layout.Layout, given bool) (err error) {
	v.noisy = v.scenario.Random() || !v.plans && v.Custom[v.policy] == nil && policy.Optimizes(v.policy)
	// Every layout starts from the baseline's plan, so that gets its effort first.
	if v.typical, v.listed = v.space.Line(v.space.Typical()), len(all); v.noisy {
		err = v.setDraws(ctx, given)
	} else {
		v.expect()
		err = v.evaluate(ctx, round{"baseline", 2, v.picking, picked}, v.base)
	}
	if err != nil {
		return err
	}
	listed, searched := v.affordable()
	if !v.exhaustive {
		all, v.exhaustive = v.space.All(listed)
	}
	switch {
	case v.exhaustive:
		if v.space.Large() {
			v.screeningEffort = max(screeningShare, min(mostScreeningShare, searchCost/v.cost(1, v.screening)/float64(len(all))))
		}
		_, err = v.screen(ctx, all...)
		v.exhaustive = len(v.candidates) == len(all)
	case v.space.Large():
		err = v.searchByMargins(ctx, searched)
	default:
		err = v.search(ctx, searched)
	}
	if err != nil {
		return err
	}
	// The curves show what each further place adds in a large space.
	front := !v.space.Large()
	var finalists []*candidate
	if v.plans {
		err = v.pickByEffort(ctx, front)
		finalists = v.shortlist(3, front)
	} else if v.noisy {
		finalists, err = v.race(ctx, front)
	}
	if err != nil || !v.noisy {
		return err
	}
	v.countUnsettled(finalists)
	if err := v.confirmBaseline(ctx); err != nil {
		return err
	}
	return v.promote(ctx, finalists)
}

// pickByEffort gives the leaders and, with front, the best layout for each number of places a finalist's effort.
func (v *invest) pickByEffort(ctx context.Context, front bool) error {
	if err := v.reusePlans(ctx, "screened"); err != nil {
		return err
	}
	// Two rounds, since the first may change who leads.
	for k := range 2 {
		if err := v.refine(ctx, round{fmt.Sprint("pick", k+1), 1, v.picking, picked}, v.shortlist(leaders-2*k, front && k == 0)); err != nil {
			return err
		}
	}
	if v.noisy {
		return nil
	}
	return v.reusePlans(ctx, "picked")
}

// freshEffort is 0 where the plans that were picked serve the fresh draws too.
func (v *invest) freshEffort() float64 {
	if v.scenario.RandomDemand() {
		return 1
	}
	return 0
}

func (v *invest) confirmBaseline(ctx context.Context) error {
	return v.evaluate(ctx, round{"fresh baseline", 2 * v.freshEffort(), v.fresh, confirmed}, v.base)
}

// promote makes finalists of layouts, which may be new.
func (v *invest) promote(ctx context.Context, chosen []*candidate) error {
	seen := map[*candidate]bool{v.base: true}
	var candidates []*candidate
	for _, c := range chosen {
		if !seen[c] {
			seen[c], candidates = true, append(candidates, c)
		}
	}
	if v.plans && !v.scenario.RandomDemand() {
		if err := v.findPlans(ctx, slices.Clone(candidates)); err != nil {
			return err
		}
	}
	if !v.noisy {
		return v.reusePlans(ctx, v.numbered("picked"))
	}
	return v.refine(ctx, round{v.numbered("fresh"), v.freshEffort(), v.fresh, confirmed}, candidates)
}

// findPlans searches for the plans that serve all draws. The baseline gets another go, so its fresh figures may need renewing.
func (v *invest) findPlans(ctx context.Context, candidates []*candidate) error {
	before := v.base.plans[0].Objective
	if err := v.refine(ctx, round{v.numbered("pick"), 1, v.picking, picked}, candidates); err != nil || !v.noisy {
		return err
	}
	if v.base.draws = v.fresh; v.base.plans[0].Objective == before {
		return nil
	}
	return v.evaluate(ctx, round{v.numbered("fresh baseline"), 0, v.fresh, confirmed}, v.base)
}

func (v *invest) numbered(name string) string {
	v.rounds++
	return fmt.Sprint(name, " ", v.rounds)
}

// shortlist returns the best layouts by net present value and, with front, those that show what each further place adds.
func (v *invest) shortlist(best int, front bool) (chosen []*candidate) {
	if v.scenario.Invest.Priced || !front && v.space.Large() && v.Procedure == procedure {
		chosen = v.byValue(v.candidates)[:min(best, len(v.candidates))]
	}
	if front {
		chosen = withSteps(chosen, v.steps())
	}
	if v.scenario.Invest.Offers != nil && len(v.candidates) <= 2*leaders {
		return slices.Clone(v.candidates)
	}
	return chosen
}

// withSteps adds the steps to the chosen layouts or, if they are many, some at even distances.
func withSteps(chosen, steps []*candidate) []*candidate {
	const most = 8
	for k, c := range steps {
		spaced := len(steps) <= most || k*most/len(steps) != (k+1)*most/len(steps)
		if spaced && !slices.Contains(chosen, c) {
			chosen = append(chosen, c)
		}
	}
	return chosen
}

// worth is what a search maximizes: the net present value or, without prices, the gain.
func (v *invest) worth(c *candidate) float64 {
	if v.scenario.Invest.Priced {
		return v.npv(c, c.gain)
	}
	return c.gain
}

// byValue sorts layouts by falling worth, the cheaper first among equals.
func (v *invest) byValue(candidates []*candidate) []*candidate {
	return slices.SortedStableFunc(slices.Values(candidates), func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(v.worth(b), v.worth(a)), cmp.Compare(v.outlay(a), v.outlay(b)), v.smaller(a, b))
	})
}

// smaller orders layouts of equal worth and price, as where something is free. The first release did not.
func (v *invest) smaller(a, b *candidate) int {
	if v.Procedure < procedure {
		return 0
	}
	return a.layout.Additions() - b.layout.Additions()
}

// steps returns the layout with the highest gain for each number of places.
func (v *invest) steps() []*candidate { return bestByCount(v.candidates) }

func bestByCount(candidates []*candidate) []*candidate {
	sorted := slices.SortedStableFunc(slices.Values(candidates), func(a, b *candidate) int {
		return cmp.Or(a.layout.Count()-b.layout.Count(), cmp.Compare(b.gain, a.gain), cmp.Compare(a.price, b.price), a.gates-b.gates)
	})
	return slices.CompactFunc(sorted, func(a, b *candidate) bool { return a.layout.Count() == b.layout.Count() })
}
