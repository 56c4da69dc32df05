package reorder

import (
	"math"
	"math/rand/v2"
	"slices"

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
	p.plain = min(param.ReorderMostPlain, param.ReorderPlainWork/float64(1+b.Left()))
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
	r := recipe{reach: p.n}
	if p.leading >= 0 {
		r.limit = p.runLimit()
		p.tryRuns(r, more, b)
	}
	p.prepare(0)
	p.focus(more)
	p.book(b)
	p.setUp = b.Spent() - before
	if p.anneal(b); p.leading >= 0 {
		// Annealing may end a run early where that costs nothing with the made-up jobs, but with others it would.
		p.save(&p.best, p.survey())
		r.follow = true
		p.rebuild(&p.painter, r, 0)
	}
}

// tryRuns tries a wholly greedy order, and some that are greedy from a random turn on.
func (p *planner) tryRuns(r recipe, more bool, b *budget.Budget) {
	p.save(&p.best, p.survey())
	lenience := 0.0
	if _, change := setupScale(&p.g.Setups[p.leading]); more {
		// The present order owes some of its merit to made-up jobs.
		lenience = float64(param.ReorderLenience * change)
	}
	spreads := slices.ContainsFunc(p.terms, func(t weighed) bool { return t.spreads })
	for tries := 0; tries == 0 || tries <= param.ReorderRebuilds && p.book(b) && b.Used() < param.ReorderRebuildShare; tries++ {
		if full := min(p.n, p.g.Reach); spreads {
			r.reach = min(full, 1+p.rng.below(1+2*full)>>p.rng.below(4))
		}
		p.rebuild(&p.painter, r, lenience)
		r.keep, lenience = p.rng.below(1+p.rng.below(p.n)), 0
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
	p.front, p.shares = min(p.n, int(float64(fade)*(1-p.plain/2))), p.shares[:0]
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
