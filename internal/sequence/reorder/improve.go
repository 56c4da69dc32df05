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
	a.tryColourRuns()
	tiers := a.tiers()
	for k, t := range tiers {
		a.prepare(t.least)
		a.reset(&a.state)
		b.Part(1/float64(len(tiers)-k), func(b *budget.Budget) {
			a.cool(param.ReorderHot*t.most, param.ReorderCold*t.least, a.floor(), b)
		})
		a.restore(&a.best)
	}
	if found := a.order(); g.Cost(found) < g.Cost(start) {
		return found
	}
	return start
}

// tryColourRuns changes to a greedy order for the dearest setup if that costs less.
func (a *annealer) tryColourRuns() {
	if a.leading < 0 {
		return
	}
	a.use(0)
	a.save(&a.best, a.survey())
	jobs, work := new(builder).colourRuns(a.g, a.leading, a.runLimit(a.leading))
	a.work += work
	a.set(sequence.Order{Jobs: jobs})
	if a.use(0); a.survey() >= a.best.cost {
		a.restore(&a.best)
	}
}

// tier is the range of the steps of terms that are near enough in weight to trade with each other.
type tier struct{ least, most float64 }

// tiers is in the order of falling weight.
func (s *state) tiers() (tiers []tier) {
	for _, t := range s.all {
		if k := len(tiers) - 1; k >= 0 && t.most*param.ReorderTierGap > tiers[k].least {
			tiers[k].least = min(tiers[k].least, t.least)
		} else {
			tiers = append(tiers, tier{t.least, t.most})
		}
	}
	return tiers
}
