package strategy

import (
	"math"
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/lanes"
	"github.com/linesim/linesim/internal/sequence/reorder"
	"github.com/linesim/linesim/internal/sequence/runs"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

func (s *gateSearch) costs(segment int, t gateTuning, jobs []*line.Job) *sequence.Costs {
	later := 1.0
	if segment+1 < len(s.Segments) {
		later = t.later
	}
	return sequence.NewCosts(s.Problem.Problem, segment, later, sequence.NewPace(s.Problem.Problem, jobs, s.N))
}

// planGate replaces the order in which the jobs come to a segment by the best that it finds, and names their lanes and machines.
func (s *gateSearch) planGate(segment int, t gateTuning, plan line.Plan, choices *line.Choices, b *budget.Budget) {
	coming := plan[segment]
	g := s.gate(segment, t, coming)
	var orders [solve.MostWorkers]sequence.Order
	s.RunWorkers(b, func(index int, own *solve.Plant, b *budget.Budget) { orders[index] = searchGate(g, own.Rand(), b) })
	best, least := sequence.Order{}, math.Inf(1)
	for _, o := range orders {
		if o.Jobs == nil {
			continue
		}
		if cost := g.Cost(o); cost < least {
			best, least = o, cost
		}
	}
	if best.Jobs == nil {
		return
	}
	plan[segment] = make([]int, s.N)
	for turn, k := range best.Jobs {
		plan[segment][turn] = coming[k]
	}
	name := func(slot plant.Slot, chosen []int) {
		for k, index := range chosen {
			slot.Names(choices, s.N)[coming[k]] = index + 1
		}
	}
	name(plant.Slot{Lanes: true, Row: segment}, best.Lanes)
	for k, machines := range g.Machines(best) {
		if setup := &g.Setups[k]; s.Route[setup.Stop].Segment == segment {
			name(plant.Slot{Row: setup.Column}, machines)
		}
	}
}

func searchGate(g *sequence.Gate, rng *rand.Rand, b *budget.Budget) sequence.Order {
	if g.Lanes != nil {
		return lanes.Search(g, rng, b)
	}
	start := g.AsTheyCome()
	if runs.Suits(g) {
		share := param.RunShare
		if len(g.Windows) > 0 || g.Parking+g.Displacement+g.Tardiness > 0 {
			share = param.RunShareMixed
		}
		b.Part(share, func(b *budget.Budget) {
			if o := runs.Search(g, rng, b); g.Cost(o) < g.Cost(start) {
				start = o
			}
		})
	}
	return reorder.Improve(g, start, rng, b)
}

// gate bounds each job's turn so that the segment waits for no more than the tuning's stock.
func (s *gateSearch) gate(segment int, t gateTuning, coming []int) *sequence.Gate {
	jobs := make([]*line.Job, len(coming))
	for k, number := range coming {
		jobs[k] = s.jobs[number]
	}
	g := sequence.NewGate(s.Problem.Problem, segment, s.costs(segment, t, jobs))
	if buffer := s.Segments[segment].Buffer; t.spare && buffer != nil {
		g.Reach = max(min(g.Reach, 1), g.Reach-int(min(sequence.Never, math.Ceil(2*buffer.Handling.Units()/max(g.Pace.Cycle, 1e-9)))))
	}
	if t.few && s.largeBesideTheLine(segment) {
		g.Reach = min(g.Reach, max(t.stock, param.FewPlaces))
	}
	gain, cycle := t.filling.gain(g.Pace.Gain(segment), segment, s.filled), s.from.Result.Makespan/float64(s.N)
	for k, job := range jobs {
		j := g.Add(g.ClassOf(job))
		if j.Listed = coming[k]; s.timed && k > t.stock {
			j.Earliest = max(j.Earliest, int(math.Ceil(float64(k-t.stock)/(1+gain))))
		}
		j.Due = sequence.DueTurn(job, 0, 0, cycle)
	}
	return g
}
