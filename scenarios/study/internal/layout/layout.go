// Package layout describes what could be added to a line: its candidates, their prices, and how they relate.
package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// shared stands in for the site of a place in the one buffer that several gates share.
const shared = -1

// place is a new place: an index into the sites, and one into the sizes for sale.
type place struct{ site, kind int }

// Layout is a set of additions. The zero value is the line as it is.
type Layout struct {
	places []place
	// gates holds the sites of the shared buffer.
	gates []int
	// slots names a station once for each extra slot on the conveyor after it.
	slots []int
	offer *scenarios.Offer
}

// Key tells layouts of one space apart. Journals store it.
func (l Layout) Key() string {
	if l.offer != nil {
		return "offer " + l.offer.Name
	}
	return fmt.Sprint(l.places, l.gates, l.slots)
}

// Count returns the number of new places and extra conveyor slots.
func (l Layout) Count() int {
	count := len(l.places) + len(l.slots)
	if l.offer != nil {
		for _, b := range l.offer.Buffers {
			count += b.Capacity()
		}
	}
	return count
}

// site is where places can go: a gap without a gate, or a buffer that exists.
type site struct {
	after  string
	buffer int // -1 for a new one
}

// Space holds the layouts that an invest block allows on a line.
type Space struct {
	base      *line.Line
	terms     *scenarios.InvestTerms
	sites     []site
	conveyors []int
}

// NewSpace returns the space of a scenario.
func NewSpace(s *scenarios.Scenario) *Space {
	space := &Space{base: &s.Problem.Line, terms: filled(s.Invest)}
	for _, gate := range gatesOf(s) {
		buffer := bufferAt(space.base, gate)
		if buffer < 0 || !HasLanes(space.base, gate) && !slices.ContainsFunc(space.sites, func(s site) bool { return s.buffer == buffer }) {
			space.sites = append(space.sites, site{gate, buffer})
		}
	}
	for i, station := range space.base.Stations[:len(space.base.Stations)-1] {
		// No job takes the conveyor beside an inline buffer.
		if b := bufferAt(space.base, station.Name); station.Conveyor.Limited && (b < 0 || !space.base.Buffers[b].Inline) {
			space.conveyors = append(space.conveyors, i)
		}
	}
	return space
}

func bufferAt(l *line.Line, gate string) int {
	return slices.IndexFunc(l.Buffers, func(b line.Buffer) bool { return slices.Contains(b.After, gate) })
}

// HasLanes reports whether the gate leads to a buffer of lanes, to which no place can be added.
func HasLanes(l *line.Line, gate string) bool {
	b := bufferAt(l, gate)
	return b >= 0 && len(l.Buffers[b].Lanes) > 0
}

// filled spells out what the zero values of terms that were built in code mean.
func filled(t scenarios.InvestTerms) *scenarios.InvestTerms {
	if !t.Separate && !t.Shared {
		t.Separate, t.Shared = true, true
	}
	if t.Budget = cmp.Or(t.Budget, math.Inf(1)); len(t.Places) == 0 {
		t.Places = []scenarios.PlacePrice{{Size: line.AnySize}}
	}
	t.Places = slices.SortedFunc(slices.Values(t.Places), func(a, b scenarios.PlacePrice) int { return cmp.Compare(a.Size, b.Size) })
	return &t
}

func gatesOf(s *scenarios.Scenario) []string {
	if s.Invest.Gates != nil {
		return s.Invest.Gates
	}
	var all, free []string
	route := s.Problem.Line.Route()
	for _, stop := range route[:len(route)-1] {
		if !HasLanes(&s.Problem.Line, stop.Name) {
			all = append(all, stop.Name)
		}
		if stop.Buffer < 0 {
			free = append(free, stop.Name)
		}
	}
	switch {
	case free != nil:
		return free
	case all != nil:
		return all
	}
	return []string{line.Entry}
}

// newGates returns the sites at which the layout needs a gate built.
func (s *Space) newGates(l Layout) []int {
	gates := slices.Clone(l.gates)
	for _, p := range l.places {
		if p.site != shared && s.sites[p.site].buffer < 0 && !slices.Contains(gates, p.site) {
			gates = append(gates, p.site)
		}
	}
	return gates
}

// Price returns what the layout costs to buy, and to run for a year.
func (s *Space) Price(l Layout) (price, running float64) {
	if l.offer != nil {
		return l.offer.Price, l.offer.RunningCost
	}
	price = float64(len(s.newGates(l)))*s.terms.GatePrice + float64(len(l.slots))*s.terms.ConveyorPrice
	for _, p := range l.places {
		price += s.terms.Places[p.kind].Price
	}
	return price, price * s.terms.Upkeep
}

// Line returns the line with the additions.
func (s *Space) Line(l Layout) line.Line {
	built := line.Line{Stations: slices.Clone(s.base.Stations), Buffers: slices.Clone(s.base.Buffers)}
	for _, i := range l.slots {
		built.Stations[i].Conveyor.Capacity++
	}
	if l.offer != nil {
		built.Buffers = append(built.Buffers, l.offer.Buffers...)
	}
	for k, p := range l.places {
		at := len(built.Buffers) - 1
		if p.site != shared && s.sites[p.site].buffer >= 0 {
			at = s.sites[p.site].buffer
		} else if k == 0 || l.places[k-1].site != p.site {
			built.Buffers, at = append(built.Buffers, s.newBuffer(l, p.site, built.Buffers)), at+1
		}
		built.Buffers[at].Places = append(slices.Clip(built.Buffers[at].Places), s.terms.Places[p.kind].Size)
	}
	return built
}

func (s *Space) newBuffer(l Layout, at int, others []line.Buffer) line.Buffer {
	b := line.Buffer{Name: "shared", After: s.gateNames(l, at), Handling: s.terms.Handling}
	if at != shared {
		b.Name = "after-" + b.After[0]
	}
	for slices.ContainsFunc(others, func(other line.Buffer) bool { return other.Name == b.Name }) {
		b.Name += "-new"
	}
	return b
}

func (s *Space) gateNames(l Layout, at int) (names []string) {
	if at != shared {
		return []string{s.sites[at].after}
	}
	for _, gate := range l.gates {
		names = append(names, s.sites[gate].after)
	}
	return names
}

// Name describes the layout in words.
func (s *Space) Name(l Layout) string {
	if l.offer != nil {
		return l.offer.Name
	}
	var parts []string
	for rest := l.places; len(rest) > 0; {
		at, count := rest[0].site, 1
		for count < len(rest) && rest[count].site == at {
			count++
		}
		where := strings.Replace("after "+join(s.gateNames(l, at)), "after "+line.Entry+" and", "at the entry and after", 1)
		switch {
		case at == shared:
			where = "shared " + where
		case s.sites[at].buffer >= 0:
			where = "added to the buffer " + s.base.Buffers[s.sites[at].buffer].Name
		case s.sites[at].after == line.Entry:
			where = "at the entry"
		}
		parts, rest = append(parts, plural(count, "place")+s.sizes(rest[:count])+" "+where), rest[count:]
	}
	for _, i := range slices.Compact(slices.Clone(l.slots)) {
		first, _ := slices.BinarySearch(l.slots, i)
		end, _ := slices.BinarySearch(l.slots, i+1)
		parts = append(parts, plural(end-first, "conveyor slot")+" after "+s.base.Stations[i].Name)
	}
	return cmp.Or(strings.Join(parts, " + "), "the line as it is")
}

func (s *Space) sizes(places []place) string {
	var sizes []string
	for _, p := range places {
		if size := s.terms.Places[p.kind].Size; size == line.AnySize {
			sizes = append(sizes, "any")
		} else {
			sizes = append(sizes, fmt.Sprint(size))
		}
	}
	switch alike := places[0].kind == places[len(places)-1].kind; {
	case alike && sizes[0] == "any":
		return ""
	case alike:
		return " of size " + sizes[0]
	}
	return " of sizes " + strings.Join(sizes, ", ")
}

func join(words []string) string {
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return words[0]
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
