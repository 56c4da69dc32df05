package layout

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// Use says what of a line was used in one or more runs.
type Use struct {
	// Parked holds, by buffer, whether each place or lane took a job.
	Parked [][]bool
	// Peaks holds the most jobs on each conveyor, by the index of the station in front.
	Peaks []int
}

// Idle reports that nothing was used of what the built line has beyond today's. Machines and longer lanes count as used.
func (s *Space) Idle(built *line.Line, u Use) bool {
	for i, station := range built.Stations {
		old := s.base.Stations[i]
		if station.Machines != old.Machines || station.Conveyor != old.Conveyor && u.Peaks[i] > old.Conveyor.Capacity {
			return false
		}
	}
	for b, buffer := range built.Buffers {
		old := line.Buffer{Handling: buffer.Handling}
		if b < len(s.base.Buffers) {
			old = s.base.Buffers[b]
		}
		extends := buffer.Inline == old.Inline && buffer.Handling == old.Handling && begins(buffer.Places, old.Places) && begins(buffer.Lanes, old.Lanes)
		if !extends || slices.Contains(u.Parked[b][len(old.Places)+len(old.Lanes):], true) {
			return false
		}
	}
	return true
}

func begins[T comparable](values, first []T) bool {
	return len(values) >= len(first) && slices.Equal(values[:len(first)], first)
}

// Trimmed returns the layout without the places, lanes and slots that were not used. An offer stays whole.
// lost reports that it thereby loses all its places of one size at a site, or all its slots on a conveyor or lanes in a bank.
func (s *Space) Trimmed(l Layout, u Use) (trimmed Layout, lost bool) {
	if l.offer != nil {
		return l, false
	}
	built := s.Line(l)
	// Line puts the new places and lanes of a buffer last.
	last := func(gate string, n int) []bool {
		parked := u.Parked[bufferAt(&built, gate)]
		return parked[len(parked)-n:]
	}
	trimmed = l
	trimmed.places = nil
	for k, p := range l.places {
		left := 1
		for k+left < len(l.places) && l.places[k+left].site == p.site {
			left++
		}
		if last(s.gateNames(l, p.site)[0], left)[0] {
			trimmed.places = append(trimmed.places, p)
		}
	}
	for _, r := range streaks(l.slots) {
		trimmed.slots = withCount(trimmed.slots, r.value, min(r.count, u.Peaks[r.value]-s.base.Stations[r.value].Conveyor.Capacity))
	}
	for _, r := range streaks(l.lanes) {
		trimmed.lanes = withCount(trimmed.lanes, r.value, count(last(s.banks[r.value].after, r.count), true))
	}
	trimmed, ok := s.settle(trimmed)
	if !ok {
		return l, false
	}
	groups := func(l Layout) int { return len(streaks(l.places)) + len(streaks(l.slots)) + len(streaks(l.lanes)) }
	return trimmed, groups(trimmed) < groups(l)
}
