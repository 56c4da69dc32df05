package permute

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
)

// Value returns the shop's objective for an order.
func (s *Shop) Value(order []int, b *budget.Budget) int64 {
	q := s.newSequence(b)
	q.set(order)
	return q.value()
}

// NEH inserts the jobs one by one, longest first (Nawaz, Enscore and Ham). If the
// budget runs out, the rest follow in that order.
func (s *Shop) NEH(b *budget.Budget) []int {
	jobs, totals := make([]int, s.n), make([]int64, s.n)
	for j := range jobs {
		jobs[j] = j
		for _, t := range s.times[j*s.m : (j+1)*s.m] {
			totals[j] += t
		}
	}
	slices.SortStableFunc(jobs, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })
	q := s.newSequence(b)
	for k := range jobs {
		if !b.Open() {
			return append(q.jobs, jobs[k:]...)
		}
		at, _ := q.bestGap(jobs[k:k+1], -1)
		q.insert(at, jobs[k:k+1])
	}
	return q.jobs
}

// IteratedGreedy removes some jobs, inserts each where it fits best, descends, and
// accepts as annealing does (Ruiz and Stützle). The temperature is a multiple of the usual one.
func (s *Shop) IteratedGreedy(start []int, temperature float64, rng *rand.Rand, b *budget.Budget) []int {
	g := greedy{sequence: s.newSequence(b), rng: rng}
	g.set(start)
	current, best := slices.Clone(start), slices.Clone(start)
	value := g.value()
	least, scale := value, temperature*s.usualTemperature()
	for b.Open() {
		tried := g.descend(g.rebuild())
		cooled := scale * math.Pow(param.GreedyCooling, b.Used())
		if float64(tried-value) > cooled*rng.ExpFloat64() {
			g.set(current)
			continue
		}
		copy(current, g.jobs)
		if value = tried; value < least {
			least = value
			copy(best, current)
		}
	}
	return best
}

// usualTemperature is a small share of what one job adds to the objective.
func (s *Shop) usualTemperature() float64 {
	mean := func(xs []int64) (mean float64) {
		for _, x := range xs {
			mean += float64(x) / float64(len(xs))
		}
		return mean
	}
	return param.GreedyUsualTemperature * (mean(s.times) + mean(s.setups) + mean(s.prices))
}

type greedy struct {
	*sequence
	rng        *rand.Rand
	removed    []int
	visitOrder []int
}

// rebuild takes out jobs, scattered or in a run, and puts them back one by one.
func (g *greedy) rebuild() (value int64) {
	count := min(g.n-1, param.GreedyFewestRemoved+g.rng.IntN(param.GreedyMostRemoved-param.GreedyFewestRemoved+1))
	g.removed = g.removed[:0]
	if g.rng.IntN(2) == 0 {
		g.removed = g.remove(g.rng.IntN(g.n-count+1), count, g.removed)
		g.rng.Shuffle(count, func(a, b int) { g.removed[a], g.removed[b] = g.removed[b], g.removed[a] })
	}
	for len(g.removed) < count {
		g.removed = g.remove(g.rng.IntN(len(g.jobs)), 1, g.removed)
	}
	for k := range g.removed {
		var at int
		at, value = g.bestGap(g.removed[k:k+1], -1)
		g.insert(at, g.removed[k:k+1])
	}
	return value
}

// descend moves jobs to their best positions until none improves the order. Where
// neighbours matter, through setups or blocking, it moves short runs as well.
func (g *greedy) descend(value int64) int64 {
	g.visitOrder = append(g.visitOrder[:0], g.jobs...)
	g.rng.Shuffle(g.n, func(a, b int) { g.visitOrder[a], g.visitOrder[b] = g.visitOrder[b], g.visitOrder[a] })
	for idle, step := 0, 0; idle < g.n && g.b.Open(); idle, step = idle+1, step+1 {
		from, length := slices.Index(g.jobs, g.visitOrder[step%g.n]), 1
		if !g.Plain() && g.rng.IntN(2) == 0 {
			length = min(1+g.rng.IntN(param.GreedyLongestRun), g.n-from, g.n-1)
		}
		g.removed = g.remove(from, length, g.removed[:0])
		at, moved := g.bestGap(g.removed, from)
		if moved > value {
			at, moved = from, value
		}
		g.insert(at, g.removed)
		if moved < value {
			value, idle = moved, -1
		}
	}
	return value
}
