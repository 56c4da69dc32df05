package reorder

import (
	"math/rand/v2"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// future is made-up jobs behind the known ones. They last from call to call, so that the work on their order is not
// lost. Each job that becomes known takes the turn of the first of them, and new ones are drawn at the far end.
type future struct {
	// gate is the real one with the made-up jobs.
	gate sequence.Gate
	// madeUp holds their classes, in the order of coming.
	madeUp []int
	// former is the last order. It holds the class of a known job, and for a made-up one the complement of its index in madeUp.
	former []int
	// wanted is that order in the indices of gate. It need not be possible.
	wanted []int
}

// extend makes the gate with the made-up jobs, and the order that is wanted there.
func (f *future) extend(g *sequence.Gate, last []int, rng *rand.Rand) {
	known, kept := len(g.Jobs), 0
	// Jobs have no names, so what is left of the former order is told by its classes.
	f.wanted = f.wanted[:0]
	for _, class := range f.former {
		if class < 0 {
			f.wanted = append(f.wanted, class)
		} else if kept < len(last) && g.Jobs[last[kept]].Class == class {
			f.wanted, kept = append(f.wanted, last[kept]), kept+1
		}
	}
	come := last[kept:]
	replaced := min(len(come), len(f.madeUp))
	f.madeUp = f.madeUp[:copy(f.madeUp, f.madeUp[replaced:])]
	more := 0
	if len(g.Seen) > 0 {
		more = min(g.Reach, known, param.ReorderMostMadeUp) + param.ReorderMadeUp
	}
	f.madeUp = f.madeUp[:min(more, len(f.madeUp))]
	wanted := f.wanted[:0]
	for _, job := range f.wanted {
		switch k := ^job; {
		case job >= 0:
			wanted = append(wanted, job)
		case k < replaced:
			wanted = append(wanted, come[k])
		case k-replaced < len(f.madeUp):
			wanted = append(wanted, known+k-replaced)
		}
	}
	f.wanted = wanted
	f.wanted = append(f.wanted, come[replaced:]...)
	if missing := more - len(f.madeUp); missing >= min(more/3+1, param.ForecastStretch) {
		g.Forecast(&f.gate, missing, rng)
		for _, j := range f.gate.Jobs[known:] {
			f.wanted, f.madeUp = append(f.wanted, known+len(f.madeUp)), append(f.madeUp, j.Class)
		}
	}
	g.Forecast(&f.gate, 0, rng)
	for k, class := range f.madeUp {
		before := f.gate.Jobs[known+k-1]
		j := f.gate.Add(class)
		// A turn can only go to a job that is known by then, and about one becomes known with each turn.
		j.Earliest, j.Latest = max(j.Earliest, before.Earliest, k+1), max(j.Latest, before.Latest)
		j.Listed = min(sequence.Never, max(known+k, before.Listed+1))
	}
}

// known notes an order for the next call, and returns it without the made-up jobs.
func (f *future) known(o sequence.Order, count int) sequence.Order {
	jobs := o.Jobs[:0]
	f.former = f.former[:0]
	for _, job := range o.Jobs {
		if job >= count {
			f.former = append(f.former, ^(job - count))
		} else {
			jobs, f.former = append(jobs, job), append(f.former, f.gate.Jobs[job].Class)
		}
	}
	o.Jobs = jobs
	for k, row := range o.Machines {
		o.Machines[k] = row[:min(count, len(row))]
	}
	return o
}
