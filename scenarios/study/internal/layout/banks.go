package layout

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// The sizes that package line accepts.
const mostLanes, mostPlaces, mostMachines = 100, 5000, 1000

func (s *Space) findBanks(placeGates []string) {
	if s.terms.MaxLanes+s.terms.MaxLaneLength == 0 {
		return
	}
	gates := s.terms.LaneGates
	if gates == nil {
		for _, b := range s.base.Buffers {
			if len(b.Lanes) > 0 {
				gates = append(gates, b.After[0])
			}
		}
	}
	if gates == nil {
		gates = placeGates
	}
	for _, gate := range gates {
		if buffer := bufferAt(s.base, gate); buffer < 0 || HasLanes(s.base, gate) {
			s.banks = append(s.banks, site{gate, buffer})
		}
	}
}

// HasBank reports whether lanes can be bought at the gate.
func (s *Space) HasBank(gate string) bool {
	return slices.ContainsFunc(s.banks, func(bank site) bool { return bank.after == gate })
}

func (l Layout) bankSites() []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(l.lanes, l.longer))))
}

// lanesAt returns the lanes of a bank under the layout. A new lane is as long as the longest.
func (s *Space) lanesAt(l Layout, at int) (lanes []int) {
	if b := s.banks[at].buffer; b >= 0 {
		lanes = slices.Clone(s.base.Buffers[b].Lanes)
	}
	lanes = append(lanes, slices.Repeat([]int{s.longest(at)}, count(l.lanes, at))...)
	longer := count(l.longer, at)
	for k := range lanes {
		lanes[k] += longer
	}
	return lanes
}

// longest returns the length of a bank's longest lane today.
func (s *Space) longest(at int) int {
	if b := s.banks[at].buffer; b >= 0 {
		return slices.Max(s.base.Buffers[b].Lanes)
	}
	return 0
}

// settleBanks removes a new bank that lacks lanes or length, and counts the room in the others.
func (s *Space) settleBanks(l *Layout) {
	for _, at := range l.bankSites() {
		b := s.banks[at].buffer
		if b < 0 && count(l.lanes, at)*count(l.longer, at) == 0 {
			l.lanes, l.longer = withCount(l.lanes, at, 0), withCount(l.longer, at, 0)
		} else if b >= 0 {
			l.room -= s.base.Buffers[b].Capacity()
		}
		for _, length := range s.lanesAt(*l, at) {
			l.room += length
		}
	}
}

func (s *Space) bankPrice(l Layout) float64 {
	price := float64(float64(len(l.lanes))*s.terms.LanePrice) + float64(float64(l.room)*s.terms.LanePlacePrice)
	for _, at := range l.bankSites() {
		if s.banks[at].buffer < 0 {
			price += s.terms.GatePrice
		}
	}
	return price
}

func (s *Space) buildBanks(l Layout, built *line.Line) {
	for _, at := range l.bankSites() {
		b := s.banks[at].buffer
		if b < 0 {
			b, built.Buffers = len(built.Buffers), append(built.Buffers, s.newBuffer([]string{s.banks[at].after}, built.Buffers))
		}
		built.Buffers[b].Lanes = s.lanesAt(l, at)
	}
}

// allowsPlant checks the limits on lanes and machines, and that no two additions need the same gap.
func (s *Space) allowsPlant(l Layout) bool {
	if len(l.lanes) > s.terms.MaxLanes || len(l.machines) > s.terms.MaxMachines {
		return false
	}
	var gates []string
	for _, at := range s.newGates(l) {
		gates = append(gates, s.sites[at].after)
	}
	for _, at := range l.bankSites() {
		lanes := s.lanesAt(l, at)
		tooLong := slices.Max(lanes) > max(s.terms.MaxLaneLength, s.longest(at))
		if tooLong || len(lanes) > mostLanes || slices.Contains(gates, s.banks[at].after) {
			return false
		}
		gates = append(gates, s.banks[at].after)
	}
	for _, r := range streaks(l.places) {
		if at := r.value.site; at != shared && s.sites[at].buffer >= 0 && len(s.base.Buffers[s.sites[at].buffer].Places)+len(l.places) > mostPlaces {
			return false
		}
	}
	for _, r := range streaks(l.machines) {
		if max(1, s.base.Stations[r.value].Machines)+r.count > mostMachines {
			return false
		}
	}
	// No job takes the conveyor beside an inline buffer.
	return !s.terms.Inline || !slices.ContainsFunc(l.slots, func(i int) bool { return slices.Contains(gates, s.base.Stations[i].Name) })
}

// growPlant adds the layouts that have one more lane or machine than c.around, or lanes that are longer by one.
func (c *set) growPlant() {
	for _, a := range c.space.plantAxes() {
		c.put(c.space.moved(c.around, Move{a, 1}))
	}
}

func count[T comparable](values []T, value T) (n int) {
	for _, other := range values {
		if other == value {
			n++
		}
	}
	return n
}

// withCount returns a copy of the values that holds one of them n times.
func withCount[T comparable](values []T, value T, n int) []T {
	others := slices.DeleteFunc(slices.Clone(values), func(other T) bool { return other == value })
	return append(others, slices.Repeat([]T{value}, max(0, n))...)
}
