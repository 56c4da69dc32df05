package plantanneal

import (
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

// move returns a neighbour of the present plan, if the one drawn runs or can be repaired.
func (a *annealer) move() (plant.Trial, bool) {
	plan, choices := a.at.Plan.Clone(), a.at.Choices.Clone()
	kept := 1
	if len(a.open) == 0 || len(a.Slots) > 0 && a.rng.IntN(param.PlantChoiceOneIn) == 0 {
		a.Slots[a.rng.IntN(len(a.Slots))].Redraw(&choices, a.N, a.rng)
	} else {
		s := a.open[a.rng.IntN(len(a.open))]
		a.reorder(plan, &choices, s)
		kept = s + 1
	}
	if kept < len(plan) && a.Segments[len(plan)-1].Mixed && a.rng.IntN(param.PlantAsTheyComeOneIn) == 0 {
		return a.Repair(plan, choices, kept, a.b)
	}
	if trial, ok := a.Evaluate(plan, choices, a.b); ok {
		return trial, true
	}
	return a.Repair(plan, choices, len(plan), a.b)
}

// reorder swaps two jobs in a segment's order or shifts some, and half of the time does the same in all later orders.
func (a *annealer) reorder(plan line.Plan, choices *line.Choices, s int) {
	order := plan[s]
	from, to := a.positions(s)
	moved, other := []int{order[from]}, order[to]
	kind := a.rng.IntN(10)
	swap := kind < param.SwapTenths
	if !swap && kind < param.SwapTenths+param.BlockTenths {
		length := 2 + a.rng.IntN(1+a.rng.IntN(param.BlockLengths))
		if from < to {
			moved = slices.Clone(order[max(0, from+1-length) : from+1])
		} else {
			moved = slices.Clone(order[from:min(a.N, from+length)])
		}
	}
	last := s
	if a.rng.IntN(2) == 0 {
		last = len(plan) - 1
	}
	for _, order := range plan[s : last+1] {
		if swap {
			i, k := slices.Index(order, moved[0]), slices.Index(order, other)
			order[i], order[k] = order[k], order[i]
		} else {
			shift(order, moved, other, from < to)
		}
	}
	// Lanes that suited the old orders would mostly block the new ones.
	for k := s; k < min(last+2, len(choices.Lanes)); k++ {
		choices.Lanes[k] = nil
	}
	for _, slot := range a.Slots {
		if !slot.Lanes && slot.Of(*choices, moved[0]) > 0 && a.rng.IntN(2) == 0 {
			slot.Names(choices, a.N)[moved[0]] = 0
		}
	}
}

// positions draws two different positions of a segment's order.
func (a *annealer) positions(s int) (from, to int) {
	most := min(a.N-1, a.Segments[s].Reach+1)
	distance := 1
	if a.rng.IntN(param.PlantFarOneIn) == 0 {
		distance += a.rng.IntN(most)
	}
	for distance < a.N-1 && a.rng.IntN(5) < param.FurtherFifths {
		distance++
	}
	from = a.rng.IntN(a.N - distance)
	if a.rng.IntN(2) == 0 {
		return from + distance, from
	}
	return from, from + distance
}

// shift moves jobs next to another, in place.
func shift(order, jobs []int, other int, behind bool) {
	rest := slices.DeleteFunc(order, func(job int) bool { return slices.Contains(jobs, job) })
	at := slices.Index(rest, other)
	if behind {
		at++
	}
	copy(order[at+len(jobs):], rest[at:])
	copy(order[at:], jobs)
}
