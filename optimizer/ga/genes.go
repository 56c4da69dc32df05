package ga

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

// chromosome is a plan with its lanes and machines. A gene of 0 leaves the choice to the line.
type chromosome struct {
	plan    line.Plan
	choices line.Choices
}

func (c chromosome) clone() chromosome { return chromosome{c.plan.Clone(), c.choices.Clone()} }

// genes holds the genetic operators. None of them touches the fixed beginning of an order.
type genes struct {
	n   int // jobs
	rng *rand.Rand
	// permutations keeps all orders of a plan equal.
	permutations bool
	inside       []bool
	open         []int // the segments whose order may change
	// fixed and holds give, by segment, the length of the fixed beginning and how many jobs can wait for a turn.
	fixed, holds []int
	slots        []plant.Slot
}

type mutation int

const (
	forward mutation = iota
	backward
	swap
)

func newGenes(jobs int, rng *rand.Rand) genes {
	return genes{n: jobs, rng: rng, inside: make([]bool, jobs)}
}

// crossover cuts the orders, laid end to end, at one or two points. Outside the cut the child is
// its mother. Inside, it has her jobs in the father's order, so every order stays a permutation.
// Those jobs also take the father's lanes and machines.
func (g *genes) crossover(child *chromosome, mother, father chromosome, twoPoint bool) {
	n := g.n
	length := n * len(child.plan)
	if g.permutations {
		length = n
	}
	from, to := g.rng.IntN(length), length
	if twoPoint {
		to = g.rng.IntN(length + 1)
		from, to = min(from, to), max(from, to)
	}
	g.copy(child, mother)
	for s := from / n; s*n < to; s++ {
		cut := child.plan[s][max(0, from-s*n):min(n, to-s*n)]
		for _, job := range cut {
			g.inside[job] = true
			for _, slot := range g.slots {
				slot.Names(&child.choices, n)[job] = slot.Of(father.choices, job)
			}
		}
		k := 0
		for _, job := range father.plan[s] {
			if g.inside[job] {
				cut[k], g.inside[job] = job, false
				k++
			}
		}
	}
	if g.permutations {
		spread(child.plan)
	}
}

func (g *genes) mutate(c *chromosome, kind mutation) {
	if len(g.slots) > 0 && (len(g.open) == 0 || g.rng.IntN(param.PlantChoiceOneIn) == 0) {
		g.slots[g.rng.IntN(len(g.slots))].Redraw(&c.choices, g.n, g.rng)
		return
	}
	plan := c.plan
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
		if a > b || a < g.fixed[s] {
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
	n, fixed := g.n, g.fixed[s]
	a = fixed + g.rng.IntN(n-1-fixed)
	reach := n - 1 - a
	if !g.permutations && g.rng.IntN(param.GAFarOneIn) > 0 {
		reach = min(reach, param.GANearReach+g.holds[s])
	}
	return a, a + 1 + g.rng.IntN(reach)
}

func spread(plan line.Plan) {
	for _, order := range plan[1:] {
		copy(order, plan[0])
	}
}

func (g *genes) copy(to *chromosome, from chromosome) {
	for s := range to.plan {
		copy(to.plan[s], from.plan[s])
	}
	to.choices = from.choices.Clone()
}

func (g *genes) hash(c chromosome) (h uint64) {
	add := func(gene int) {
		h = (h + uint64(gene) + 1) * 0x9e3779b97f4a7c15
		h ^= h >> 31
	}
	for _, order := range c.plan {
		for _, job := range order {
			add(job)
		}
	}
	for _, slot := range g.slots {
		for job := range g.n {
			add(slot.Of(c.choices, job))
		}
	}
	return h
}
