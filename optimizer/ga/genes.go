package ga

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/param"
)

// genes holds the genetic operators. None of them touches the fixed beginning of an order.
type genes struct {
	m   *model.Model
	rng *rand.Rand
	// permutations keeps all orders of a plan equal.
	permutations bool
	inside       []bool
	open         []int // the segments whose order may change
}

type mutation int

const (
	forward mutation = iota
	backward
	swap
)

func newGenes(m *model.Model, rng *rand.Rand) genes {
	g := genes{m: m, rng: rng, inside: make([]bool, m.N)}
	for s := range m.Segments {
		if len(m.Segments[s].Fixed) < m.N-1 && (s > 0 || m.FreeEntry()) {
			g.open = append(g.open, s)
		}
	}
	return g
}

// crossover cuts the orders, laid end to end, at one or two points. Outside the cut the child is
// its mother. Inside, it has her jobs in the father's order, so every order stays a permutation.
func (g *genes) crossover(child, mother, father line.Plan, twoPoint bool) {
	n := g.m.N
	length := n * len(child)
	if g.permutations {
		length = n
	}
	from, to := g.rng.IntN(length), length
	if twoPoint {
		to = g.rng.IntN(length + 1)
		from, to = min(from, to), max(from, to)
	}
	copyPlan(child, mother)
	for s := from / n; s*n < to; s++ {
		cut := child[s][max(0, from-s*n):min(n, to-s*n)]
		for _, job := range cut {
			g.inside[job] = true
		}
		k := 0
		for _, job := range father[s] {
			if g.inside[job] {
				cut[k], g.inside[job] = job, false
				k++
			}
		}
	}
	if g.permutations {
		spread(child)
	}
}

func (g *genes) mutate(plan line.Plan, kind mutation) {
	if len(g.open) == 0 {
		return
	}
	s := 0
	if !g.permutations {
		s = g.open[g.rng.IntN(len(g.open))]
	}
	a, b := g.positions(s)
	first, second := plan[s][a], plan[s][b]
	// The thesis changes one order only, which the next gate must then undo. On a line with
	// several gates that wastes most mutations, so half of them are carried downstream.
	last := s
	if g.permutations || g.rng.IntN(2) == 0 {
		last = len(plan) - 1
	}
	for ; s <= last; s++ {
		order := plan[s]
		a, b = slices.Index(order, first), slices.Index(order, second)
		if a > b || a < len(g.m.Segments[s].Fixed) {
			return
		}
		switch kind {
		case forward:
			copy(order[a+1:b+1], order[a:b])
			order[a] = second
		case backward:
			copy(order[a:b], order[a+1:b+1])
			order[b] = first
		case swap:
			order[a], order[b] = second, first
		}
	}
}

// positions draws two positions in order. Behind a gate they are mostly close, since few places allow little else.
func (g *genes) positions(s int) (a, b int) {
	n, fixed := g.m.N, len(g.m.Segments[s].Fixed)
	a = fixed + g.rng.IntN(n-1-fixed)
	reach := n - 1 - a
	if !g.permutations && g.rng.IntN(param.GAFarOneIn) > 0 {
		reach = min(reach, param.GANearReach+g.m.Segments[s].Holds)
	}
	return a, a + 1 + g.rng.IntN(reach)
}

func spread(plan line.Plan) {
	for _, order := range plan[1:] {
		copy(order, plan[0])
	}
}

func copyPlan(to, from line.Plan) {
	for s := range to {
		copy(to[s], from[s])
	}
}

func hash(plan line.Plan) (h uint64) {
	for _, order := range plan {
		for _, job := range order {
			h = (h + uint64(job) + 1) * 0x9e3779b97f4a7c15
			h ^= h >> 31
		}
	}
	return h
}
