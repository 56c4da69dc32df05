package lanes

import (
	"slices"

	"github.com/linesim/linesim/internal/sequence"
)

// entry is a job in a planned order of leaving.
type entry struct{ job, class, lane int32 }

// step is one insertion. Drafts share the steps that they have in common.
type step struct {
	before     *step
	turn, lane int32
}

// draft is an order of leaving for the jobs that have come so far. Its first turns are closed: they have
// made room for a job, so no later one can go before them. The open ones are jobs that stand in the bank together.
type draft struct {
	open   []entry
	closed int
	// past, tools and furthest are what the closed turns have left behind.
	past     []int
	tools    []sequence.Tooling
	furthest int32
	// cost leaves out the setups of the open turns, since an insertion can change the machines of all behind it.
	cost  float64
	steps *step
}

// newDraft starts from an order of the jobs that stand in lanes.
func newDraft(g *sequence.Gate, standing []int) draft {
	d := draft{furthest: -1, tools: slices.Concat(g.Tools...)}
	past, furthest := slices.Clone(g.Past[max(0, len(g.Past)-g.Memory()):]), -1
	d.past = past[:len(past):len(past)]
	d.open = make([]entry, len(standing))
	for turn, job := range standing {
		j := &g.Jobs[job]
		d.open[turn] = entry{int32(job), int32(j.Class), int32(j.Lane)}
		d.cost += g.Spacing(past, j.Class) + g.Late(j, turn)
		if job < furthest && !j.Parked {
			d.cost += g.Parking
		}
		past, furthest = append(past, j.Class), max(furthest, job)
	}
	return d
}

// extend makes d the parent with one more job, reusing d's memory.
func (d *draft) extend(g *sequence.Gate, parent *draft, job int, c *insertion) {
	d.open = append(append(d.open[:0], parent.open[:c.at]...), entry{int32(job), int32(g.Jobs[job].Class), c.lane})
	d.open = append(d.open, parent.open[c.at:]...)
	d.past, d.tools = append(d.past[:0], parent.past...), append(d.tools[:0], parent.tools...)
	d.closed, d.furthest, d.cost = parent.closed, parent.furthest, parent.cost+c.price
	d.steps = &step{parent.steps, int32(parent.closed) + c.at, c.lane}
	d.close(g, int(c.closes))
}

// close settles the first open turns.
func (d *draft) close(g *sequence.Gate, turns int) {
	if turns == 0 {
		return
	}
	for _, e := range d.open[:turns] {
		d.cost += setUp(g, d.tools, int(e.class), d.closed)
		d.closed, d.furthest = d.closed+1, max(d.furthest, e.job)
		if len(g.Windows) > 0 {
			d.past = append(d.past, int(e.class))
		}
	}
	d.open = slices.Delete(d.open, 0, turns)
	d.past = slices.Delete(d.past, 0, max(0, len(d.past)-g.Memory()))
}

// setUp gives a job to the cheapest machine of each setup and returns the price. Tools lists the machines of all setups.
func setUp(g *sequence.Gate, tools []sequence.Tooling, class, turn int) (price float64) {
	for k, value := range g.Classes[class].Values {
		s := &g.Setups[k]
		price += take(s, tools[:s.Machines], value, turn)
		tools = tools[s.Machines:]
	}
	return price
}

func take(s *sequence.Setup, tools []sequence.Tooling, value int32, turn int) float64 {
	machine, price := s.Cheapest(tools, value, turn)
	tools[machine] = s.After(tools[machine], value, turn)
	return price
}

// order repeats the draft's insertions, of the jobs up to end, on the order of standing jobs from which it grew.
func (d *draft) order(g *sequence.Gate, standing []int, end int) sequence.Order {
	o := sequence.Order{Jobs: append(make([]int, 0, end), standing...), Lanes: make([]int, len(g.Jobs))}
	for job := range g.Jobs {
		o.Lanes[job] = g.Jobs[job].Lane
	}
	turns := make([]int32, end)
	for job, s := end-1, d.steps; s != nil; job, s = job-1, s.before {
		turns[job], o.Lanes[job] = s.turn, int(s.lane)
	}
	for job := len(standing); job < end; job++ {
		o.Jobs = slices.Insert(o.Jobs, int(turns[job]), job)
	}
	return o
}
