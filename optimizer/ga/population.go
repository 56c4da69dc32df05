package ga

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
)

// individual is a plan with its penalized objective. Lower is fitter.
type individual struct {
	chromosome
	fitness float64
	hash    uint64
	stale   bool
}

type population struct {
	judge
	Stage
	genes
	b           *budget.Budget
	members     []individual
	parents     []individual
	wheel       []float64
	seen        map[uint64]bool
	penaltyUnit float64
	// anyOrder reports that any permutation is a plan.
	anyOrder bool
}

func (p *population) evolve(stage Stage, permutations bool, b *budget.Budget) {
	p.Stage, p.permutations, p.b, p.seen = stage, permutations, b, map[uint64]bool{}
	p.populate()
	for generation, idle := 0, 0; generation < p.Generations && idle < p.Idle && b.Open() && !p.Unbeatable(); generation++ {
		_, before := p.best()
		p.inherit()
		p.cross(generation)
		p.mutateAll()
		p.rank()
		idle++
		if _, after := p.best(); after.Better(before) {
			idle = 0
		}
	}
}

// populate keeps the last stage's generation, and puts the best plan in place of its weakest.
func (p *population) populate() {
	const mostGenes = 16 << 20
	p.Population = min(p.Population, max(2, mostGenes/(p.n*(len(p.fixed)+len(p.slots)))))
	best, _ := p.best()
	p.Elite = min(p.Elite, p.Population/2)
	p.members = p.members[:min(len(p.members), p.Population)]
	for len(p.members) < p.Population {
		p.members = append(p.members, individual{chromosome: best.clone()})
		p.renew(&p.members[len(p.members)-1])
	}
	last := &p.members[len(p.members)-1]
	last.chromosome, last.stale = best.clone(), true
	if p.permutations {
		spread(last.plan)
	}
	p.parents = slices.Clone(p.members)
	for k := range p.parents {
		p.parents[k].chromosome = p.parents[k].clone()
	}
	p.rank()
}

// renew makes a newcomer: a random permutation, or a mutant of the best plan where those are no plans.
func (p *population) renew(x *individual) {
	x.stale = true
	p.b.Spend(4 * p.n * len(x.plan))
	if p.anyOrder {
		p.rng.Shuffle(p.n, func(a, b int) { x.plan[0][a], x.plan[0][b] = x.plan[0][b], x.plan[0][a] })
		spread(x.plan)
		x.choices = line.Choices{}
		return
	}
	best, _ := p.best()
	p.copy(&x.chromosome, best)
	p.mutate(&x.chromosome, mutation(p.rng.IntN(3)))
}

func (p *population) rank() {
	for k := range p.members {
		if x := &p.members[k]; x.stale {
			p.evaluate(x)
		}
	}
	byFitness := func(a, b individual) int { return cmp.Compare(a.fitness, b.fitness) }
	slices.SortStableFunc(p.members, byFitness)
	weakest := p.members[len(p.members)-1].fitness
	clear(p.seen)
	for k := range p.members {
		x := &p.members[k]
		if p.seen[x.hash] {
			p.renew(x)
			x.fitness = weakest
		}
		p.seen[x.hash] = true
	}
	slices.SortStableFunc(p.members, byFitness)
	p.b.Spend(150 * len(p.members))
}

func (p *population) evaluate(x *individual) {
	if !p.b.Open() {
		x.fitness = math.MaxFloat64
		return
	}
	score, faults := p.rate(x.chromosome, p.permutations, p.b)
	// Job changes only break ties.
	x.fitness = score.Value + p.Penalty*p.penaltyUnit*float64(faults) + 1e-7*float64(score.Changes)
	x.hash, x.stale = p.hash(x.chromosome), false
}

// inherit keeps the elite twice, the second time for mutation, and fills the rest by roulette.
func (p *population) inherit() {
	p.members, p.parents = p.parents, p.members
	p.buildWheel()
	for k := range p.members {
		from := k % max(1, p.Elite)
		if k >= 2*p.Elite || k < p.Elite && p.rng.Float64() < p.EliteRemoval {
			from = p.spin()
		}
		x, plan := &p.members[k], p.members[k].plan
		*x = p.parents[from]
		x.plan = plan
		p.copy(&x.chromosome, p.parents[from].chromosome)
	}
	p.b.Spend(len(p.members) * (30 + p.n*len(p.fixed)/4))
}

// buildWheel gives the fitter plan the larger share. The thesis's equation 6.21 has that reversed, against its text.
func (p *population) buildWheel() {
	best, reference := p.parents[0].fitness, p.parents[len(p.parents)*param.GAWheelQuarters/4].fitness
	p.wheel = p.wheel[:0]
	total := 0.0
	for _, x := range p.parents {
		total += param.GAWheelFloor
		if x.fitness < reference {
			total += (reference - x.fitness) / (reference - best)
		}
		p.wheel = append(p.wheel, total)
	}
}

func (p *population) spin() int {
	return min(len(p.wheel)-1, sort.SearchFloat64s(p.wheel, p.rng.Float64()*p.wheel[len(p.wheel)-1]))
}

func (p *population) cross(generation int) {
	rate := 1.0
	if p.Degression > 0 {
		rate = max(0.1, 1-0.9*float64(generation)/float64(p.Degression))
	}
	open, last := len(p.members)-2*p.Elite, len(p.members)
	for range open {
		draw := p.rng.Float64() / rate
		if draw >= p.OnePoint+p.TwoPoint {
			continue
		}
		last--
		child := &p.members[last]
		if p.OverwriteRandom {
			child = &p.members[2*p.Elite+p.rng.IntN(open)]
		}
		p.crossover(&child.chromosome, p.parents[p.spin()].chromosome, p.parents[p.spin()].chromosome, draw >= p.OnePoint)
		child.stale = true
		p.b.Spend(60 + 2*p.n*len(child.plan))
	}
}

func (p *population) mutateAll() {
	for k := p.Elite; k < len(p.members); k++ {
		for kind, probability := range [...]float64{forward: p.Forward, backward: p.Backward, swap: p.Swap} {
			if p.rng.Float64() < probability {
				p.mutate(&p.members[k].chromosome, mutation(kind))
				p.members[k].stale = true
				p.b.Spend(40 + p.n)
			}
		}
	}
}
