package invest

import (
	"context"

	"github.com/linesim/linesim/scenarios/study/internal/layout"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// What the stages may cost, in seconds of one core. Where runs are slow, the least numbers of draws and layouts below count instead.
const (
	// searchCost is for the first look at all layouts that are tried, and costPerAxis takes its place where a layout has many numbers to set.
	searchCost, costPerAxis = 24, 3
	raceCost                = 12
	// finalCost is for the fresh draws of all finalists, and curveCost for the further layouts of the curves.
	finalCost, curveCost = 120, 36
)

const (
	// screeningShare is the usual one of a finalist's effort, and mostScreeningShare what a few large buffers may get.
	screeningShare, mostScreeningShare = 0.05, 0.25
	// leaders is the number of layouts that get a closer look for their net present value.
	leaders = 5
	// usualFinalists are the leaders, the points of the curves and the baseline.
	usualFinalists = 12
	// A paired difference needs two draws to have any spread, and five for an interval of less than three standard errors.
	fewestScreening, fewestFresh = 2, 5
	// seedsOnly is the number of draws where they differ in nothing but an optimizer's seed, which changes little.
	seedsOnly = 10
	// enoughFailures at each station tell what failures cost to about a quarter, which ranks layouts.
	enoughFailures = 3 * runs.FewFailures
	// mostDraws bounds the memory for the runs of one layout.
	mostDraws = 2000
)

// clamp returns how many things of a cost fit a budget, within limits. The lower limit wins.
func clamp(budget, cost float64, least, most int) int {
	return max(least, int(min(float64(most), budget/cost)))
}

// wanted returns how many layouts a search would like to try, the fewest that it can do with, and what it may cost.
func (v *invest) wanted() (layouts, fewest int, budget float64) {
	if !v.space.Large() {
		// A model of the gains needs some dozens of layouts, and slows down beyond some hundreds.
		return 500, 32, searchCost
	}
	// Each round looks both ways along each axis and tries a few moves, and steps halve about five times.
	const rounds, moves, ladder = 12, 5, 12
	axes := len(v.space.Axes(layout.Layout{}))
	return 4*ladder + rounds*(2*axes+moves), ladder + 4*axes, max(searchCost, costPerAxis*float64(axes))
}

// setDraws decides the draws of each stage, and runs the baseline. The fresh ones are as many as given, if the user gave a number.
func (v *invest) setDraws(ctx context.Context, given bool) error {
	n := v.Replications
	each := v.cost(1, draws{0, n}) / float64(n)
	if !given {
		if !v.scenario.Random() {
			n = seedsOnly
		}
		n = clamp(finalCost, usualFinalists*each, fewestFresh, n)
	}
	layouts, _, budget := v.wanted()
	screening := min(n, max(4, n/4))
	if v.space.Large() && !v.plans {
		// A move of a few slots is worth little, so it takes more draws to see.
		screening = n
	}
	screening = clamp(budget, float64(layouts)*each, min(n, fewestScreening), screening)
	picking := n
	if !v.plans {
		// The race can afford more draws than the finalists get, since it ends with few layouts.
		const mostDoublings = 3
		picking = clamp(raceCost, 2*leaders*each, min(n, 2*screening), max(n, screening<<mostDoublings))
	}
	v.screening, v.picking, v.fresh = draws{0, screening}, draws{0, picking}, draws{picking, picking + n}
	v.expect()
	needed, err := v.drawsForFailures(ctx, each)
	if needed > screening {
		if v.screening.to, v.picking.to = needed, max(picking, needed); !v.plans {
			v.picking.to = max(picking, clamp(raceCost, 2*leaders*each, needed, 4*needed))
		}
		if !given {
			n = clamp(finalCost, usualFinalists*each, n, 2*needed)
		}
		v.fresh = draws{v.picking.to, v.picking.to + n}
	}
	if d := v.baselineDraws(); err == nil && v.base.draws.to < d.to {
		err = v.evaluate(ctx, round{v.numbered("baseline"), 2, d, picked}, v.base)
	}
	return err
}

// baselineDraws are those that the baseline meets before any other layout. In a race it meets the others with the contenders.
func (v *invest) baselineDraws() draws {
	if v.plans {
		return v.picking
	}
	return v.screening
}

// drawsForFailures runs the baseline until it can tell how many draws make each station fail often enough, as far as they can be afforded.
func (v *invest) drawsForFailures(ctx context.Context, each float64) (needed int, _ error) {
	_, fewest, budget := v.wanted()
	most := clamp(budget, float64(2*fewest)*each, 0, mostDraws)
	for d := v.baselineDraws(); ; d.to = min(most, 2*d.to) {
		if err := v.evaluate(ctx, round{v.numbered("baseline"), 2, d, picked}, v.base); err != nil {
			return 0, err
		}
		needed = 0
		allSeen := true
		for _, rare := range runs.RareFailures(&v.base.line, v.base.on(d), enoughFailures*d.count()) {
			needed, allSeen = max(needed, rare.RunsFor(enoughFailures)), allSeen && rare.Count >= runs.FewFailures
		}
		if allSeen || d.to >= most {
			return min(needed, most), nil
		}
	}
}

// affordable returns how many layouts can be screened: if that is all of them, and in a search.
func (v *invest) affordable() (all, searched int) {
	// Beyond so many, comparing the layouts takes longer than running them.
	const mostListed, fewestListed = 3000, 64
	layouts, fewest, budget := v.wanted()
	each := v.cost(screeningShare, v.screening)
	searched = clamp(budget, each, fewest, layouts)
	// Trying all is worth more time than a search, since it leaves no doubt.
	return clamp(2*budget, each, min(fewestListed, 2*searched), mostListed), searched
}

// expect tells the pool what the study will cost.
func (v *invest) expect() {
	all, layouts := v.affordable()
	// Listing thousands of layouts would take longer than the guess is worth.
	if listed, few := v.space.All(min(all, layouts)); few || v.exhaustive {
		layouts = max(len(listed), v.listed)
	}
	cost := float64(layouts) * v.cost(screeningShare, v.screening)
	finalists := float64(min(layouts+2, usualFinalists+leaders))
	if cost += finalists * v.cost(v.freshEffort(), v.fresh); v.plans {
		cost += finalists * v.cost(1, v.picking)
	} else if v.noisy {
		cost += leaders * v.cost(1, v.picking)
	}
	s := v.budgeted(1, v.picking)
	s.Problem.Line = v.typical
	v.Expect(cost, runs.Slowness(s, v.policy, v.picking.count()))
}
