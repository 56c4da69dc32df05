// Package stages searches the orders of a plant whose clocks count, with an evaluator that needs no event queue.
//
// A station with m machines lets its k-th job go once k+m-1 have entered, and that job is the first of them to finish.
// So jobs can be pushed down the line one at a time, with overtaking and blocking. That is the simulator's
// result, but for ties within an instant, shared places, and the moment at which a lane or a sized place has room.
package stages

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/spacing"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

const (
	none = -1
	tick = 1 / float64(line.Unit)
)

// Shop is a plant laid out for speed. Searches share it and do not change it.
type Shop struct {
	*plant.Problem
	stops        []stop
	gates        []gate
	arrival, due []int64
	// tooled lists the stops that have setups and several machines, where it can pay to wait for one of them.
	tooled   []int
	machines int
	// builtPrice is what the jobs already built add to the violations of any plan.
	builtPrice float64
	// visitWork is the work of taking one job down the line.
	visitWork int
}

type stop struct {
	time []int64 // by job
	// class numbers the jobs' setup values, and is none for a job that causes no setup. It is nil without setups.
	class   []int32
	classes int
	table   []setup // nil if a setup depends only on whether the value changes
	change  setup
	purge   setup
	every   int32
	early   bool
	built   tooling
	rules   []rule
	// The stop's machines are count from first on, among those of the line.
	first, count int
	// capacity is none if the conveyor behind never fills, and gate if there is none behind.
	capacity, gate int
	travel         int64
	// settledBy is the last stop before it in its segment that has several machines, or none. A job's turn is known only once it finishes there.
	settledBy int
}

// setup holds the time of a changeover, and its cost before and after weighing.
type setup struct {
	time        int64
	cost, price float64
}

// tooling is what a machine is set up for, and how many like jobs it has had in a row.
type tooling struct{ class, run int32 }

// rule is a spacing rule that the objective weighs.
type rule struct {
	atMost, in int
	price      float64
	// value numbers what the rule sees in each job and in each job already built, and is none where it sees nothing.
	value, built []int32
}

type gate struct {
	*line.Buffer
	stop int
	// places is the gate's part of the buffer, and holds how many of them the limits let it fill with overtaken jobs.
	places, holds int
	// sizes descend. They are nil if every job fits every place.
	sizes []float64
}

// New lays out a plant.
func New(p *plant.Problem) *Shop {
	s := &Shop{Problem: p, stops: make([]stop, len(p.Route))}
	largest := 0.0
	for _, job := range p.Demand.Jobs {
		due := int64(math.MaxInt64)
		if job.HasDue {
			due = int64(job.Due)
		}
		s.arrival, s.due, largest = append(s.arrival, int64(job.Arrival)), append(s.due, due), max(largest, job.Size)
	}
	seen := make([]int, len(p.Line.Buffers))
	settledBy := none
	for i := range p.Route {
		from, to := &p.Route[i], &s.stops[i]
		*to = stop{first: s.machines, count: max(1, min(from.Machines, p.N)), capacity: none, gate: none, travel: int64(from.Conveyor.Travel)}
		if c := from.Conveyor; c.Limited && c.Capacity < p.N {
			to.capacity = c.Capacity
		}
		for j := range p.Demand.Jobs {
			to.time = append(to.time, int64(from.Time(&p.Demand.Jobs[j])))
		}
		s.addSetups(to, from)
		s.addRules(to, from)
		if to.settledBy = settledBy; from.Machines > 1 {
			settledBy = i
		}
		if from.Buffer >= 0 {
			settledBy = none
			to.gate, s.gates = len(s.gates), append(s.gates, s.newGate(i, seen[from.Buffer], largest))
			seen[from.Buffer]++
		}
		if to.class != nil && to.count > 1 {
			s.tooled = append(s.tooled, i)
		}
		// Measured, in the units of package budget.
		s.machines, s.visitWork = s.machines+to.count, s.visitWork+8+to.count/2+3*len(to.rules)
		if to.class != nil {
			s.visitWork += 3 + 2*to.count
		}
	}
	s.visitWork += 2 * len(s.gates)
	return s
}

// newGate deals the places of a shared buffer out to its gates, of which this one has the given rank.
func (s *Shop) newGate(i, rank int, largest float64) gate {
	b := &s.Line.Buffers[s.Route[i].Buffer]
	g := gate{Buffer: b, stop: i, places: b.Capacity()}
	if len(b.Lanes) == 0 {
		sizes := slices.Sorted(slices.Values(b.Places))
		for k := len(sizes) - 1 - rank; k >= 0; k -= len(b.After) {
			g.sizes = append(g.sizes, sizes[k])
		}
		if g.places = len(g.sizes); sizes[0] >= largest {
			g.sizes = nil
		}
	}
	if g.holds = g.places; b.Inline {
		g.holds--
	}
	if s.Limits.Up > 0 {
		g.holds = min(g.holds, s.Limits.Up)
	}
	return g
}

func (s *Shop) addSetups(to *stop, from *line.Stop) {
	given := &from.Setup
	if to.built.class = none; given.IsZero() {
		return
	}
	priced := func(time line.Time, cost float64) setup {
		return setup{int64(time), cost, float64(s.Objective.SetupCost*cost) + float64(s.Objective.SetupTime*time.Units())}
	}
	numbers := map[string]int32{}
	for k, value := range given.Values {
		numbers[value] = int32(k)
		for next := range given.Values {
			to.table = append(to.table, priced(given.Between(k, next)))
		}
	}
	if to.classes = len(given.Values); to.table == nil {
		to.change = priced(given.Between(0, 1))
	}
	to.purge, to.every = priced(given.Purge.Time, given.Purge.Cost), int32(given.Purge.Every)
	to.early = !given.OnArrival && from.Machines <= 1
	classOf := func(job *line.Job) int32 {
		if from.Time(job) == 0 {
			return none
		}
		return number(numbers, job.Value(given.Attribute()))
	}
	for k := range s.Demand.Built {
		if class := classOf(&s.Demand.Built[k]); class != none {
			_, to.built = to.setup(to.built, class)
		}
	}
	for j := range s.Demand.Jobs {
		to.class = append(to.class, classOf(&s.Demand.Jobs[j]))
	}
}

func number(numbers map[string]int32, value string) int32 {
	if _, known := numbers[value]; !known {
		numbers[value] = int32(len(numbers))
	}
	return numbers[value]
}

func (s *Shop) addRules(to *stop, from *line.Stop) {
	for k := range from.Spacing {
		given, numbers := &from.Spacing[k], map[string]int32{}
		values := func(jobs []line.Job) (values []int32) {
			for j := range jobs {
				values = append(values, none)
				if value := jobs[j].Value(given.By); spacing.Counts(given, value) {
					values[j] = number(numbers, value)
				}
			}
			return values
		}
		if price := given.Weight * s.Objective.Violations; price > 0 {
			s.builtPrice += float64(price * float64(spacing.New(given, s.Demand.Built).Excess))
			to.rules = append(to.rules, rule{given.AtMost, given.In, price, values(s.Demand.Jobs), values(s.Demand.Built)})
		}
	}
}

var noSetup setup

// setup returns what it takes to set a machine up for a class, and what the machine is then set up for.
func (s *stop) setup(t tooling, class int32) (*setup, tooling) {
	next := tooling{class, 1}
	if t.class == class {
		if s.every > 0 && t.run >= s.every {
			return &s.purge, next
		}
		next.run += t.run
	}
	switch {
	case t.class == none:
	case s.table != nil:
		return &s.table[int(t.class)*s.classes+int(class)], next
	case t.class != class:
		return &s.change, next
	}
	return &noSetup, next
}

// excess returns what a job adds to the rule's count when it follows the given ones.
func (r *rule) excess(before []int32, job int32) int {
	value, missing := r.value[job], r.atMost
	if value == none {
		return 0
	}
	for back := 1; back < r.in && missing > 0; back++ {
		k := len(before) - back
		if k >= 0 && r.value[before[k]] == value || k < 0 && -k <= len(r.built) && r.built[len(r.built)+k] == value {
			if missing--; missing == 0 {
				return r.in - back
			}
		}
	}
	if r.atMost == 0 {
		return r.in
	}
	return 0
}
