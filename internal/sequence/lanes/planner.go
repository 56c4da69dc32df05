package lanes

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

type planner struct{ searches }

// NewPlanner returns a planner for a gate with lanes. Its orders list the jobs in the lanes and the first of those to come.
func NewPlanner() sequence.Planner { return &planner{} }

// Revise implements [sequence.Planner]. The caller improves the former plan. It drains the known jobs as if none followed, which
// leaves the lanes fit for more only if it sees far enough. Otherwise the inserter, which values the jobs beyond, first plans those to come.
func (p *planner) Revise(g *sequence.Gate, last sequence.Order, _ *rand.Rand, b *budget.Budget) sequence.Order {
	if len(g.Jobs) == 0 {
		return sequence.Order{}
	}
	p.tables.learn(g.Costs)
	s, fixed := &p.caller, standing(g)
	if last.Lanes == nil && fixed > 0 {
		last = p.afresh(g, b)
	}
	s.reset(g, &p.tables, 1)
	stateWork := s.stateWork(s.layout.capacity() / 2)
	// affordable is for how many turns the budget lasts with the narrowest useful beam.
	affordable := func() int { return int(min(sequence.Never, b.Left()/int64(stateWork*param.LaneLeastWidth))) }
	coming := min(len(g.Jobs)-fixed, max(param.LaneLeastDepth, min(affordable(), param.LaneDepth)))
	inserts := coming > 0 && p.shortSighted(g, len(g.Jobs)-fixed, affordable() < param.LaneNarrow*(fixed+coming))
	if inserts {
		coming = min(coming, param.LaneInsertDepth)
		b.Part(param.LaneInsertShare, func(b *budget.Budget) {
			p.inserter.reset(g, &p.tables, 1)
			last, _ = p.inserter.search(resume(g, last.Jobs), fixed+coming, b)
		})
		if affordable() < param.LaneLeastDepth {
			return last
		}
	}
	end := fixed + coming
	o := sequence.Order{Jobs: make([]int, end), Lanes: slices.Repeat([]int{sequence.NoLane}, len(g.Jobs))}
	s.g.Jobs = g.Jobs[:end]
	s.lead(last, 0)
	// The first turns have been searched in many calls before, so those are what a small budget leaves alone.
	kept := max(0, end-max(affordable(), 2*coming))
	b.Spend(s.keep(0, kept))
	pace := newPacer(b, s.layout.capacity(), stateWork)
	s.drain(kept, 0, &pace, o)
	// A job that the plan lets pass may still be parked to fill the bank.
	for job := fixed; inserts && job < end; job++ {
		if o.Lanes[job] == sequence.NoLane {
			o.Lanes[job] = last.Lanes[job]
		}
	}
	return o
}

// afresh plans the standing jobs, where no former plan says why they stand as they do.
func (p *planner) afresh(g *sequence.Gate, b *budget.Budget) (o sequence.Order) {
	own := *g
	own.Jobs = g.Jobs[:standing(g)]
	b.Part(param.LaneRecoverShare, func(b *budget.Budget) { o = p.call(&own, 1, b) })
	return o
}

// shortSighted reports whether the caller would choose poor lanes: too few jobs to come are known, or setups matter and its beam would be too narrow.
func (p *planner) shortSighted(g *sequence.Gate, coming int, narrow bool) bool {
	places, share := float64(capacity(g)), setupShare(g, &p.tables)
	return narrow && share > mostly || float64(coming) <= param.LaneLeastSight+share*places*places/param.LaneSightPlaces
}

// resume returns a possible order of the standing jobs, as near to a former one as their lanes and bounds allow.
func resume(g *sequence.Gate, former []int) []int {
	n := standing(g)
	turns := make([]int, n)
	for job := range turns {
		turns[job] = len(former) + job
	}
	for turn, job := range former {
		if job < n {
			turns[job] = turn
		}
	}
	// Jobs go in one by one, as in the inserter, so the end of the order is always open to them.
	order := make([]int, 0, n)
	for job := range n {
		j, at := &g.Jobs[job], len(order)
		for order = append(order, job); at > max(0, j.Earliest); at-- {
			before := order[at-1]
			if turns[before] < turns[job] || g.Jobs[before].Lane == j.Lane || g.Jobs[before].Latest < at {
				break
			}
			order[at-1], order[at] = job, before
		}
	}
	return order
}
