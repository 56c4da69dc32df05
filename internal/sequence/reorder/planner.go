package reorder

import (
	"math"
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// planner keeps one order of the known jobs and of made-up ones behind them, and anneals it a little at each call.
// Near turns get most of the moves, and their violations count most, since far ones will be planned again.
type planner struct {
	annealer
	future
	painter painter
	urgency urgency
	// setUp is the work that the last revision took before its first move, and skipped counts the calls since.
	setUp   int64
	skipped int
	// saved means that calls were skipped for this revision.
	saved bool
}

// NewPlanner returns a planner for a gate of places.
func NewPlanner() sequence.Planner { return &planner{} }

func (p *planner) Revise(g *sequence.Gate, last sequence.Order, rng *rand.Rand, b *budget.Budget) sequence.Order {
	if len(g.Jobs) < 2 {
		p.former = nil
		return g.AsTheyCome()
	}
	fresh := p.costs != g.Costs
	if fresh {
		p.future = future{}
	} else if p.skips(g, last, b) {
		return last
	}
	before := b.Spent()
	p.rng, p.saved, p.skipped = random(rng.Uint64()), p.skipped > 1, 0
	p.extend(g, last.Jobs, rng)
	if p.open(&p.gate); fresh {
		p.reset(&p.state)
	}
	p.set(sequence.Order{Jobs: p.painter.repair(&p.gate, p.wanted)})
	p.work += 4 * p.n
	if p.use(0); len(p.terms) > 0 {
		p.improve(len(g.Seen) > 0, before, b)
	}
	p.book(b)
	return p.known(p.order(), len(g.Jobs))
}

// skips reports whether to stay with the last order, since the budget would mostly go into setting up.
func (p *planner) skips(g *sequence.Gate, last sequence.Order, b *budget.Budget) bool {
	p.skipped++
	return int64(p.skipped)*b.Left() < param.ReorderSetUps*p.setUp && p.skipped <= len(g.Jobs)/param.ReorderJobsPerSkip &&
		len(last.Jobs) > 0 && g.Possible(last)
}

// improve is told whether more jobs will follow, and what was spent before the call.
func (p *planner) improve(more bool, before int64, b *budget.Budget) {
	limit := 0
	if p.leading >= 0 {
		limit = p.runLimit()
		p.save(&p.best, p.survey())
		// The present order owes some of its merit to made-up jobs, so the greedy one may cost a little more.
		_, change := setupScale(&p.g.Setups[p.leading])
		if !more {
			change = 0
		}
		p.rebuild(0, limit, false, float64(param.ReorderLenience*change))
		for tries := 0; tries < param.ReorderRebuilds && p.book(b) && b.Used() < param.ReorderRebuildShare; tries++ {
			p.rebuild(p.rng.below(1+p.rng.below(p.n)), limit, false, 0)
		}
	}
	p.prepare(0)
	p.focus(more)
	p.book(b)
	p.setUp = b.Spent() - before
	if p.anneal(b); p.leading >= 0 {
		// Annealing may end a run early where that costs nothing with the made-up jobs, but with others it would.
		p.save(&p.best, p.survey())
		p.rebuild(0, limit, true, 0)
	}
}

// rebuild changes to an order with full runs of each colour from a turn on, unless that costs more than best and the
// lenience. Best must be the state's order. The terms need a load after it.
func (p *planner) rebuild(keep, limit int, follow bool, lenience float64) {
	p.set(sequence.Order{Jobs: p.painter.rebuild(&p.state, keep, limit, follow)})
	p.use(0)
	if cost := p.survey(); cost <= p.best.cost+lenience+sequence.Tolerance(cost) {
		p.save(&p.best, cost)
	} else {
		p.restore(&p.best)
	}
}

// focus sets the temperatures, and how much each turn counts.
func (p *planner) focus(more bool) {
	longest := 0
	for _, w := range p.g.Windows {
		if w.In <= word {
			longest = max(longest, w.In)
		}
	}
	fade := max(param.ReorderFront, 2*longest)
	p.front, p.shares = min(p.n, fade), p.shares[:0]
	tiers := p.tiers(param.ReorderWideTierGap)
	// Heat enough for a heavier tier undoes more than one call can mend.
	lightest := tiers[len(tiers)-1]
	for k := range p.heat {
		p.heat[k] = between(param.ReorderNearHeat*lightest.least, param.ReorderFarHeat*lightest.most, float64(k)/float64(len(p.heat)-1))
	}
	if p.urgency.state = &p.state; !more {
		return
	}
	for turn := range fade {
		p.shares = append(p.shares, int(fullShare*between(1, param.ReorderFarShare, float64(max(0, turn-param.ReorderFlat))/float64(fade-param.ReorderFlat))))
	}
	if most := p.urgency.load(); most > 0 {
		p.addCheck(&p.urgency, most)
	}
}

func (p *planner) anneal(b *budget.Budget) {
	// The order is warm from call to call, so there is no best one to keep.
	p.best.cost = math.Inf(-1)
	// A revision that has been saved up for is not cut short.
	least := b.Spent()
	if p.saved {
		least += p.setUp
	}
	for moves := 0; moves < param.ReorderMostMoves*p.n && (p.book(b) || b.Spent() < least); moves += param.ReorderBatch {
		if moves%(param.ReorderSurveyMoves*p.n) < param.ReorderBatch && p.survey() == 0 {
			return
		}
		p.batch()
	}
}
