package reorder

import (
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// planner keeps one order of the known jobs and of made-up ones behind them. Each job that becomes known takes the
// turn of a made-up one. Far turns are kept hot and near ones cold, so a stretch of the order is annealed as it draws near.
type planner struct {
	annealer
	builder builder
	// gate is the real one with the made-up jobs.
	gate sequence.Gate
	// madeUp holds their classes, in the order of coming.
	madeUp []int
	// former is the last order. It holds the class of a known job, and for a made-up one the complement of its index in madeUp.
	former []int
	wanted []int
}

// NewPlanner returns a planner for a gate of places.
func NewPlanner() sequence.Planner { return &planner{} }

func (p *planner) Revise(g *sequence.Gate, last sequence.Order, rng *rand.Rand, b *budget.Budget) sequence.Order {
	if len(g.Jobs) == 0 {
		return sequence.Order{}
	}
	fresh := p.costs != g.Costs
	if p.rng = random(rng.Uint64()); fresh {
		p.madeUp, p.former = nil, nil
	}
	p.extend(g, last.Jobs, rng)
	p.open(&p.gate)
	if fresh {
		p.reset(&p.state)
	}
	p.set(sequence.Order{Jobs: p.builder.repair(&p.gate, p.wanted)})
	p.work += 4 * p.n
	p.prepare(0)
	if tiers := p.tiers(); len(tiers) > 0 && p.n > 1 {
		p.front = min(p.n, max(param.ReorderFront, 2*g.Memory()))
		for k := range p.heat {
			p.heat[k] = between(param.ReorderNearHeat*tiers[len(tiers)-1].least, param.ReorderFarHeat*tiers[len(tiers)-1].most, float64(k)/float64(len(p.heat)-1))
		}
		p.best.cost = -1
		for moves := 0; p.cost > 0 && p.book(b); moves += param.ReorderBatch {
			if moves >= param.ReorderSurveyMoves*p.n {
				p.cost, moves = p.survey(), 0
			}
			p.batch()
		}
	}
	p.book(b)
	return p.known(len(g.Jobs))
}

// extend makes the gate with the made-up jobs, and the order that is wanted there.
func (p *planner) extend(g *sequence.Gate, last []int, rng *rand.Rand) {
	known, kept := len(g.Jobs), 0
	// Jobs have no names, so what is left of the former order is told by its classes.
	p.wanted = p.wanted[:0]
	for _, class := range p.former {
		if class < 0 {
			p.wanted = append(p.wanted, class)
		} else if kept < len(last) && g.Jobs[last[kept]].Class == class {
			p.wanted, kept = append(p.wanted, last[kept]), kept+1
		}
	}
	come := last[kept:]
	replaced := min(len(come), len(p.madeUp))
	p.madeUp = p.madeUp[:copy(p.madeUp, p.madeUp[replaced:])]
	more := 0
	if len(g.Seen) > 0 {
		more = min(g.Reach, known, param.ReorderMostMadeUp) + param.ReorderMadeUp
	}
	p.madeUp = p.madeUp[:min(more, len(p.madeUp))]
	wanted := p.wanted[:0]
	for _, job := range p.wanted {
		switch k := ^job; {
		case job >= 0:
			wanted = append(wanted, job)
		case k < replaced:
			wanted = append(wanted, come[k])
		case k-replaced < len(p.madeUp):
			wanted = append(wanted, known+k-replaced)
		}
	}
	p.wanted = append(wanted, come[replaced:]...)
	if missing := more - len(p.madeUp); missing >= param.ForecastStretch {
		g.Forecast(&p.gate, missing, rng)
		for _, j := range p.gate.Jobs[known:] {
			p.wanted, p.madeUp = append(p.wanted, known+len(p.madeUp)), append(p.madeUp, j.Class)
		}
	}
	g.Forecast(&p.gate, 0, rng)
	for k, class := range p.madeUp {
		before := p.gate.Jobs[known+k-1]
		j := p.gate.Add(class)
		// A turn can only go to a job that is known by then, and about one becomes known with each turn.
		j.Earliest, j.Latest = max(j.Earliest, before.Earliest, k+1), max(j.Latest, before.Latest)
		j.Listed = min(sequence.Never, max(known+k, before.Listed+1))
	}
}

// known notes the order for the next call, and returns it without the made-up jobs.
func (p *planner) known(count int) sequence.Order {
	o := p.order()
	jobs := o.Jobs[:0]
	p.former = p.former[:0]
	for _, job := range o.Jobs {
		if job >= count {
			p.former = append(p.former, ^(job - count))
		} else {
			jobs, p.former = append(jobs, job), append(p.former, p.gate.Jobs[job].Class)
		}
	}
	o.Jobs = jobs
	for k, row := range o.Machines {
		o.Machines[k] = row[:min(count, len(row))]
	}
	return o
}
