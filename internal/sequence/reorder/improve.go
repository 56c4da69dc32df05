// Package reorder anneals the order at a gate of places or at a free entry, with every term of the costs. Its moves are
// those of Estellon, Gardi and Nouioua (swaps, insertions and reflections) and moves of blocks and of runs of one colour.
package reorder

import (
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// Improve returns a possible order of all jobs that costs no more than start, which must be one.
func Improve(g *sequence.Gate, start sequence.Order, rng *rand.Rand, b *budget.Budget) sequence.Order {
	if len(g.Jobs) < 2 || !b.Open() {
		return start
	}
	a := &annealer{rng: random(rng.Uint64())}
	a.open(g)
	a.set(start)
	a.tryColourRuns(b)
	a.search(b)
	if found := a.order(); g.Cost(found) < g.Cost(start) {
		return found
	}
	return start
}

// tryColourRuns changes to a greedy order for the dearest setup if that costs less. If delays have a price, it tries ever less of the reach.
func (a *annealer) tryColourRuns(b *budget.Budget) {
	if a.leading < 0 {
		return
	}
	a.prepare(0)
	a.save(&a.best, a.cost)
	var p painter
	for r := (recipe{limit: a.runLimit(), reach: min(a.n, a.g.Reach)}); r.reach > 0 && a.book(b); r.reach = r.reach * 2 / 3 {
		if a.rebuild(&p, r, 0); !a.spreads {
			break
		}
	}
}

// rebuild changes to a painter's order unless that costs more than best and the lenience.
// Best must be the state's order. The terms need a load after it.
func (a *annealer) rebuild(p *painter, r recipe, lenience float64) {
	a.set(sequence.Order{Jobs: p.rebuild(&a.state, r)})
	a.use(0)
	if cost := a.survey(); cost <= a.best.cost+lenience+sequence.Tolerance(cost) {
		a.save(&a.best, cost)
	} else {
		a.restore(&a.best)
	}
}

// search leaves the best order that it finds in the state. Terms whose weights differ about tenfold do best one after the other
// if the lighter can be met almost anywhere, and together if they are worth trading. Short trials of both tell which.
func (a *annealer) search(b *budget.Budget) {
	var start, best snapshot
	a.use(0)
	a.save(&start, a.survey())
	a.save(&best, start.cost)
	floor := a.floor()
	run := func(from *snapshot, tiers []tier, share float64) float64 {
		if best.cost <= floor+sequence.Tolerance(floor) {
			return best.cost
		}
		a.restore(from)
		b.Part(share, func(b *budget.Budget) { a.coolTiers(tiers, b) })
		if a.best.cost < best.cost {
			a.save(&best, a.best.cost)
		}
		return a.best.cost
	}
	tiers := a.tiers(param.ReorderTierGap)
	joint := a.tiers(param.ReorderWideTierGap)
	if len(joint) < len(tiers) && run(&start, joint, param.ReorderTrialShare) < run(&start, tiers, param.ReorderTrialShare) {
		tiers = joint
	}
	run(&best, tiers, 1)
	a.restore(&best)
}

// coolTiers anneals once for each tier, without the lighter ones. They would slow the moves and block the way between equal orders.
func (a *annealer) coolTiers(tiers []tier, b *budget.Budget) {
	for k, t := range tiers {
		hot := param.ReorderHot * t.most
		if k > 0 && tiers[k-1].least < param.ReorderWideTierGap*t.most {
			hot = max(hot, param.ReorderReheat*tiers[k-1].least)
		}
		a.prepare(t.least)
		a.reset(&a.state)
		b.Part(1/float64(len(tiers)-k), func(b *budget.Budget) { a.cool(hot, param.ReorderCold*t.least, a.floor(), b) })
		a.restore(&a.best)
	}
}

// tier is the range of the steps of terms that are near enough in weight to trade with each other.
type tier struct{ least, most float64 }

// tiers is in the order of falling weight.
func (s *state) tiers(gap float64) (tiers []tier) {
	for _, t := range s.all {
		if k := len(tiers) - 1; k >= 0 && t.most*gap > tiers[k].least {
			tiers[k].least = min(tiers[k].least, t.least)
		} else {
			tiers = append(tiers, tier{t.least, t.most})
		}
	}
	return tiers
}
