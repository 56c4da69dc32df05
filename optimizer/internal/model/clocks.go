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
			clocks = append(clocks, n.riders(s)...)
		}
	}
	for s := 1; s < len(m.Segments); s++ {
		places, seg, from := m.places(n, s), &m.Segments[s], len(clocks)
		gate := n.freeAt(seg.First - 1)
		for p := range places.count() {
			if !places.occupied(p) {
				clocks = append(clocks, max(gate, places.freeAt(p)))
			}
		}
		slices.Sort(clocks[from:])
		// Without handling, a parked job is ready before any job can overtake it.
		if seg.Buffer.Handling > 0 {
			clocks = m.returns(places, clocks)
		}
	}
	return append(clocks, m.nextLaunch(n))
}

// returns appends when the parked jobs can be back, ordered as the key tells them apart.
func (m *Model) returns(places places, clocks []int64) []int64 {
	var held []int
	for p := range places.count() {
		if places.occupied(p) {
			held = append(held, p)
		}
	}
	slices.SortFunc(held, func(p, q int) int {
		if a, b := m.Jobs[places.job(p)].Kind, m.Jobs[places.job(q)].Kind; a != b {
			return int(a - b)
		}
		return places.position(p) - places.position(q)
	})
	for _, p := range held {
		clocks = append(clocks, places.backAt(p))
	}
	return clocks
}
