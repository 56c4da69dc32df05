// Package lanes searches a gate whose buffer is a bank of lanes, for each job's lane and the order of leaving.
//
// It has two beam searches, and both price every term. The caller goes through the turns, and gives a job its lane only as
// it leaves. It is the better one on most gates. The inserter goes through the jobs as they come, and puts each into a lane and
// into the order. It is better where setups matter and the bank is large beside the budget or the lookahead.
package lanes

import (
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// searches holds both beams, with the memory that they reuse.
type searches struct {
	tables   tables
	inserter inserter
	caller   caller
}

// Search returns a possible order of all jobs, with their lanes, on any budget.
func Search(g *sequence.Gate, rng *rand.Rand, b *budget.Budget) sequence.Order {
	if len(g.Jobs) == 0 {
		return sequence.Order{Jobs: []int{}, Lanes: []int{}}
	}
	var s searches
	s.tables.learn(g.Costs)
	best := unchanged(g)
	least := g.Cost(best)
	try := func(share float64, search func(*sequence.Gate, float64, *budget.Budget) sequence.Order) (cost float64) {
		b.Part(share, func(b *budget.Budget) {
			o := search(g, 1+float64(param.LaneJitter*(rng.Float64()-0.5)), b)
			if cost = g.Cost(o); cheaper(cost, least) {
				best, least = o, cost
			}
		})
		return cost
	}
	// The first try is of the search that does better on a small budget, which may not last for another.
	first, second := s.call, s.insert
	if setupShare(g, &s.tables) > mostly {
		first, second = second, first
	}
	// A try must finish, so on a vast gate it takes more than its share. Another as long must fit into what is left.
	begin := b.Used()
	another := func() bool { return least > 0 && b.Open() && b.Used()-begin < 1-b.Used() }
	if cost := try(param.LaneRaceShare, first); another() && try(param.LaneRaceShare, second) < cost {
		first = second
	}
	if another() {
		try(1, first)
	}
	return best
}

func (s *searches) call(g *sequence.Gate, boldness float64, b *budget.Budget) sequence.Order {
	s.caller.reset(g, &s.tables, boldness)
	// A drained window shows what the hard jobs that were put off really cost. For setups the charges are true enough, and one wide pass does better.
	if setupShare(g, &s.tables) > mostly {
		return s.caller.roll(1, b)
	}
	return s.caller.roll(param.LaneOverlap, b)
}

func (s *searches) insert(g *sequence.Gate, boldness float64, b *budget.Budget) sequence.Order {
	s.inserter.reset(g, &s.tables, boldness)
	o, _ := s.inserter.search(resume(g, nil), len(g.Jobs), b)
	return o
}

// unchanged returns the order in which the jobs come. None of them waits for another, so any lane will do.
func unchanged(g *sequence.Gate) sequence.Order {
	o := g.AsTheyCome()
	for job := range g.Jobs {
		lane := g.Jobs[job].Lane
		if lane == sequence.NoLane && (g.Inline || g.Jobs[job].Parked) {
			lane = job % len(g.Lanes)
		}
		o.Lanes = append(o.Lanes, lane)
	}
	return o
}

// mostly is the [setupShare] above which setups decide the choice of a search.
const mostly = 0.5

// setupShare guesses how much of what an order can gain lies in setups, and not in spacing rules.
func setupShare(g *sequence.Gate, t *tables) float64 {
	setups, rules := 0.0, 0.0
	for _, price := range t.changes {
		setups += price
	}
	for k := range g.Windows {
		rules += float64(param.LaneRuleUnit * g.Windows[k].Weight)
	}
	if setups == 0 {
		return 0
	}
	return setups / (setups + rules)
}
