package layout

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// Contains reports whether whatever can be done on the inner line can be done on the outer, which has the same stations.
func Contains(outer, inner *line.Line) bool {
	for i := range inner.Stations {
		if inner.Stations[i].Conveyor.Capacity > outer.Stations[i].Conveyor.Capacity {
			return false
		}
	}
	for _, b := range inner.Buffers {
		for _, gate := range b.After {
			if !slices.ContainsFunc(outer.Buffers, func(o line.Buffer) bool { return slices.Contains(o.After, gate) }) {
				return false
			}
		}
	}
	for _, o := range outer.Buffers {
		var needed []float64
		for _, b := range inner.Buffers {
			if slices.ContainsFunc(b.After, func(gate string) bool { return slices.Contains(o.After, gate) }) {
				if needed = append(needed, b.Places...); o.Handling > b.Handling {
					return false
				}
			}
		}
		if !fit(needed, slices.Clone(o.Places)) {
			return false
		}
	}
	return true
}

func fit(needed, places []float64) bool {
	slices.Sort(needed)
	slices.Sort(places)
	for k := 1; k <= len(needed); k++ {
		if k > len(places) || needed[len(needed)-k] > places[len(places)-k] {
			return false
		}
	}
	return true
}

// Carry turns a plan for one line into the plan for another in which each segment
// keeps the order that its first station had. If to contains from, it is the same schedule.
func Carry(plan line.Plan, from, to *line.Line) (carried line.Plan) {
	orders := map[string][]int{line.Entry: plan[0]}
	for _, stop := range from.Route() {
		orders[stop.Name] = plan[stop.Segment]
	}
	for _, head := range to.Segments() {
		carried = append(carried, orders[head])
	}
	return carried.Clone()
}
