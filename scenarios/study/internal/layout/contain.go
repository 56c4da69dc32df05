package layout

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// Contains reports whether whatever can be done on the inner line can be done on the outer, which has the same stations.
func Contains(outer, inner *line.Line) bool {
	for i := range inner.Stations {
		if inner.Stations[i].Conveyor.Capacity > outer.Stations[i].Conveyor.Capacity || max(1, inner.Stations[i].Machines) > max(1, outer.Stations[i].Machines) {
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
		// An inline buffer takes the place of a conveyor, so it is more than nothing only if the other line has it too.
		replacesConveyor := o.Inline
		for _, b := range inner.Buffers {
			if slices.ContainsFunc(b.After, func(gate string) bool { return slices.Contains(o.After, gate) }) {
				if needed = append(needed, b.Places...); o.Handling > b.Handling || o.Inline != b.Inline || !lanesFit(b.Lanes, o.Lanes) {
					return false
				}
				replacesConveyor = false
			}
		}
		if replacesConveyor || !fit(needed, slices.Clone(o.Places)) {
			return false
		}
	}
	return true
}

// lanesFit goes lane by lane, since plans name lanes by their number.
func lanesFit(needed, lanes []int) bool {
	return len(needed) <= len(lanes) && slices.EqualFunc(needed, lanes[:len(needed)], func(need, length int) bool { return need <= length })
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
