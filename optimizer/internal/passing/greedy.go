package passing

import (
	"math"
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/model"
)

type greedy struct {
	*inserter
	rng         *rand.Rand
	b           *budget.Budget
	removed     []int
	visitOrder  []int
	was, chosen []int
}

// Improve searches from the best plan until the budget ends. The temperature is a multiple of the usual one.
func (s *Shop) Improve(best *model.Best, temperature float64, rng *rand.Rand, b *budget.Budget) {
	scale, segments := temperature*param.GreedyUsualTemperature*s.unit, len(s.Segments)
	// A parking must earn something, or idle ones drift in and use up the places.
	perChange := int64(min(1e14, param.PassingParkingPrice*s.unit+s.Change/s.Makespan))
	g := &greedy{inserter: newInserter(s.newGraph(perChange)), rng: rng, b: b, visitOrder: rng.Perm(s.N), was: make([]int, segments), chosen: make([]int, segments)}
	judge, current := s.NewEvaluator(), best.Plan.Clone()
	g.set(current)
	for value := g.value(); b.Open(); {
		tried := g.descend(g.rebuild())
		if float64(tried-value) > scale*math.Pow(param.GreedyCooling, b.Used())*rng.ExpFloat64() || !g.admit(judge, best) {
			g.set(current)
			continue
		}
		value = tried
		for k := range current {
			copy(current[k], g.plan[k])
		}
	}
}

// admit has the model check the plan, since the graph knows neither the tie rules nor all times, and offers it to best.
func (g *greedy) admit(judge *model.Evaluator, best *model.Best) bool {
	score, faults, clashes := judge.Faults(g.plan)
	if g.b.Spend(judge.Work); faults+clashes > 0 {
		return false
	}
	if score.Better(best.Score) {
		best.Offer(judge, g.plan)
		g.b.Spend(judge.Work)
	}
	return true
}

// rebuild takes out a few jobs, scattered or in a run, and puts them back one by one.
func (g *greedy) rebuild() (value int64) {
	count := min(g.N-1, param.GreedyFewestRemoved+g.rng.IntN(param.GreedyMostRemoved-param.GreedyFewestRemoved+1))
	from, scattered := g.rng.IntN(g.N-count+1), g.rng.IntN(2) == 0
	g.removed = g.removed[:0]
	for range count {
		if scattered {
			from = g.rng.IntN(len(g.plan[0]))
		}
		g.removed = append(g.removed, g.plan[0][from])
		g.remove(g.plan[0][from], g.was)
	}
	g.rng.Shuffle(count, func(a, b int) { g.removed[a], g.removed[b] = g.removed[b], g.removed[a] })
	for _, job := range g.removed {
		value, _ = g.best(job, math.MaxInt64, nil, g.chosen)
		g.insert(job, g.chosen)
	}
	return value
}

// descend moves jobs to their best positions until none improves the plan.
func (g *greedy) descend(value int64) int64 {
	g.rng.Shuffle(g.N, func(a, b int) { g.visitOrder[a], g.visitOrder[b] = g.visitOrder[b], g.visitOrder[a] })
	for idle, step := 0, 0; idle < g.N && g.b.Spend(g.work); idle, step = idle+1, step+1 {
		job := g.visitOrder[step%g.N]
		g.remove(job, g.was)
		g.work = 0
		moved, found := g.best(job, value, g.was, g.chosen)
		if !found {
			g.insert(job, g.was)
			continue
		}
		if g.insert(job, g.chosen); moved < value {
			value, idle = moved, -1
		}
	}
	return value
}
