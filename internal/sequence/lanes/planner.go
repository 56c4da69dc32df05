package lanes

import (
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

type planner struct{ inserter inserter; caller caller }

// NewPlanner returns a planner for a gate with lanes. Its orders list all known jobs.
func NewPlanner() sequence.Planner { return &planner{} }

// Revise implements [sequence.Planner].
func (p *planner) Revise(g *sequence.Gate, last sequence.Order, _ *rand.Rand, b *budget.Budget) sequence.Order {
	if param.LaneMethod == 1 {
		p.caller.reset(g, 1)
		o, _ := p.caller.search(b)
		return o
	}
	root := resume(g, last.Jobs)
	p.inserter.reset(g, len(root), 1)
	o, _ := p.inserter.search([][]int{root}, b)
	return o
}

// resume returns a possible order of the standing jobs, as near to a former one as their lanes and bounds allow.
func resume(g *sequence.Gate, former []int) []int {
	jobs := standing(g)
	n := len(jobs)
	rank := make([]int, n)
	for job := range rank {
		rank[job] = len(former) + job
	}
	for turn, job := range former {
		if job >= 0 && job < n {
			rank[job] = turn
		}
	}
	// Jobs go in one by one, as in the search, so the end of the order is always open to them.
	order := jobs[:0]
	for job := range n {
		j, at := &g.Jobs[job], len(order)
		for order = append(order, job); at > max(0, j.Earliest); at-- {
			before := order[at-1]
			if rank[before] < rank[job] || g.Jobs[before].Lane == j.Lane || g.Jobs[before].Latest < at {
				break
			}
			order[at-1], order[at] = job, before
		}
	}
	return order
}
