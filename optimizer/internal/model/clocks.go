package model

import "slices"

// Clocks appends every time in n that can delay a later move, in an order that
// matches between nodes of a loose model with the same [Model.Key].
func (m *Model) Clocks(n *Node, clocks []int64) []int64 {
	clocks = append(clocks, m.Free(n)...)
	for i := range m.Stations {
		s := &m.Stations[i]
		if s.Classes > 0 && !s.OnArrival {
			clocks = append(clocks, m.WorkLeft(n, i))
		}
		if s.Capacity > 0 {
			clocks = append(clocks, n.w[s.ringAt:s.ringAt+s.Capacity]...)
		}
	}
	for s := 1; s < len(m.Segments); s++ {
		places, seg, from := m.places(n, s), &m.Segments[s], len(clocks)
		gate := n.w[seg.First-1]
		for p := 0; p < len(places); p += placeWords {
			if places[p] != taken {
				clocks = append(clocks, max(gate, places[p]))
			}
		}
		slices.Sort(clocks[from:])
		// Without handling, a parked job is ready before any job can overtake it.
		if seg.Buffer.Handling > 0 {
			clocks = m.returns(places, clocks)
		}
	}
	return append(clocks, n.w[m.launchAt])
}

// returns appends when the parked jobs can be back, ordered as the key tells them apart.
func (m *Model) returns(places, clocks []int64) []int64 {
	var held []int
	for p := 0; p < len(places); p += placeWords {
		if places[p] == taken {
			held = append(held, p)
		}
	}
	slices.SortFunc(held, func(p, q int) int {
		if a, b := m.Jobs[places[p+1]].Kind, m.Jobs[places[q+1]].Kind; a != b {
			return int(a - b)
		}
		return int(places[p+2] - places[q+2])
	})
	for _, p := range held {
		clocks = append(clocks, places[p+3])
	}
	return clocks
}
