// Package layout describes what could be added to a line: its candidates, their prices, and how they relate.
package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"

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
	// lanes names a bank once for each new lane, and longer once for each job by which all its lanes grow.
	lanes, longer []int
	// machines names a station once for each further machine.
	machines []int
	offer    *scenarios.Offer
	// room is the number of further jobs that the lanes, or the buffers of the offer, hold.
	room int
}

// streak is a value that stands so many times in a row.
type streak[T comparable] struct {
	value T
	count int
}

func streaks[T comparable](values []T) (all []streak[T]) {
	for k, value := range values {
		if k == 0 || value != values[k-1] {
			all = append(all, streak[T]{value: value})
		}
		all[len(all)-1].count++
	}
	return all
}

// Key tells layouts of one space apart. Journals store it.
func (l Layout) Key() string {
	if l.offer != nil {
		return "offer " + l.offer.Name
	}
	return fmt.Sprint(streaks(l.places), l.gates, streaks(l.slots), streaks(l.lanes), streaks(l.longer), streaks(l.machines))
}

// FirstKey is the key in journals of the first release, which knew only places and slots, and listed each.
func (l Layout) FirstKey() string {
	if l.offer != nil {
		return "offer " + l.offer.Name
	}
	return fmt.Sprint(l.places, l.gates, l.slots)
}

// Count returns the number of new places, those in lanes among them, and extra conveyor slots.
func (l Layout) Count() int { return len(l.places) + len(l.slots) + l.room }

// Additions is Count with the further machines.
func (l Layout) Additions() int { return l.Count() + len(l.machines) }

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
	// banks are the sites for lanes, and stations those that can have further machines.
	banks    []site
	stations []int
	// LongNames gives each conveyor a phrase of its own in a name, as the first release did.
	LongNames bool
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
	space.findBanks(gatesOf(s))
	for i, station := range space.base.Stations {
		if _, priced := s.Invest.MachinePrices[station.Name]; priced {
			space.stations = append(space.stations, i)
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
	if t.Inline {
		t.Separate, t.Shared = true, false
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
		if stop.Buffer < 0 || s.Problem.Line.Buffers[stop.Buffer].Inline && !HasLanes(&s.Problem.Line, stop.Name) {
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
	price = float64(float64(len(s.newGates(l)))*s.terms.GatePrice) + float64(float64(len(l.slots))*s.terms.ConveyorPrice) + s.bankPrice(l)
	for _, i := range l.machines {
		price += s.terms.MachinePrices[s.base.Stations[i].Name]
	}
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
	for _, i := range l.machines {
		built.Stations[i].Machines = max(1, built.Stations[i].Machines) + 1
	}
	if l.offer != nil {
		built.Buffers = s.offered(l.offer)
	}
	for b := range built.Buffers {
		built.Buffers[b].Places = slices.Clip(built.Buffers[b].Places)
	}
	for k, p := range l.places {
		at := len(built.Buffers) - 1
		if p.site != shared && s.sites[p.site].buffer >= 0 {
			at = s.sites[p.site].buffer
		} else if k == 0 || l.places[k-1].site != p.site {
			built.Buffers, at = append(built.Buffers, s.newBuffer(s.gateNames(l, p.site), built.Buffers)), at+1
		}
		built.Buffers[at].Places = append(built.Buffers[at].Places, s.terms.Places[p.kind].Size)
	}
	s.buildBanks(l, &built)
	return built
}

// offered returns the buffers of the line with those of the offer.
func (s *Space) offered(o *scenarios.Offer) []line.Buffer {
	buffers := slices.Clone(s.base.Buffers)
	for _, b := range o.Buffers {
		if at := slices.IndexFunc(s.base.Buffers, func(old line.Buffer) bool { return old.Name == b.Name }); at >= 0 {
			buffers[at] = b
		} else {
			buffers = append(buffers, b)
		}
	}
	return buffers
}

// Machines returns the further machines by station, or nil.
func (s *Space) Machines(l Layout) (machines map[string]int) {
	for _, r := range streaks(l.machines) {
		if machines == nil {
			machines = map[string]int{}
		}
		machines[s.base.Stations[r.value].Name] = r.count
	}
	return machines
}

func (s *Space) newBuffer(gates []string, others []line.Buffer) line.Buffer {
	b := line.Buffer{Name: "shared", After: gates, Handling: s.terms.Handling, Inline: s.terms.Inline}
	if len(gates) == 1 {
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
