package layout

import (
	"cmp"
	"math"
	"slices"

	"github.com/linesim/linesim/line"
)

// set collects layouts that the space allows, each once.
type set struct {
	space   *Space
	seen    map[string]bool
	layouts []Layout
	// around has the lanes and machines that add gives each layout.
	around Layout
}

func (s *Space) newSet(except Layout) *set {
	return &set{space: s, seen: map[string]bool{except.Key(): true, Layout{}.Key(): true}, around: except}
}

// add takes the parts of a layout in any order.
func (c *set) add(places []place, gates, slots []int) {
	l := c.around
	l.places, l.gates, l.slots = places, gates, slots
	c.put(l)
}

func (c *set) put(l Layout) {
	if l, ok := c.space.settle(l); ok {
		if key := l.Key(); !c.seen[key] {
			c.seen[key], c.layouts = true, append(c.layouts, l)
		}
	}
}

// settle gives a layout the one form that its key rests on, and reports whether the space allows it.
func (s *Space) settle(l Layout) (_ Layout, ok bool) {
	sorted := func(values []int) []int { return slices.Sorted(slices.Values(values)) }
	l = Layout{
		places: slices.Clone(l.places), gates: slices.Compact(sorted(l.gates)), slots: sorted(l.slots),
		lanes: sorted(l.lanes), longer: sorted(l.longer), machines: sorted(l.machines),
	}
	inShared := slices.ContainsFunc(l.places, func(p place) bool { return p.site == shared })
	if inShared && len(l.gates) == 0 {
		return l, false
	}
	if !inShared || len(l.gates) == 1 {
		for k := range l.places {
			if l.places[k].site == shared {
				l.places[k].site = l.gates[0]
			}
		}
		l.gates = nil
	}
	slices.SortFunc(l.places, func(a, b place) int { return cmp.Or(a.site-b.site, a.kind-b.kind) })
	s.settleBanks(&l)
	return l, s.allows(l) && s.allowsPlant(l)
}

func (s *Space) allows(l Layout) bool {
	t, gates := s.terms, len(s.newGates(l))
	if price, _ := s.Price(l); price > t.Budget || len(l.places) > t.MaxPlaces || len(l.slots) > t.MaxSlots {
		return false
	}
	if l.gates == nil {
		return t.Separate || gates <= 1
	}
	// A shared buffer is the only new one.
	for _, p := range l.places {
		if p.site != shared && s.sites[p.site].buffer < 0 {
			return false
		}
	}
	return t.Shared
}

// grow adds the layouts that have one more place, slot or gate.
func (c *set) grow(places []place, gates, slots []int) {
	s := c.space
	for kind := range s.terms.Places {
		for at := shared; at < len(s.sites); at++ {
			c.add(append(slices.Clip(places), place{at, kind}), gates, slots)
		}
	}
	for _, i := range s.conveyors {
		c.add(places, gates, append(slices.Clip(slots), i))
	}
	c.share(places, gates, slots)
}

// share adds the layouts in which all new places serve the new gates and perhaps one more.
func (c *set) share(places []place, gates, slots []int) {
	s, pooled := c.space, slices.Clone(places)
	for k, p := range pooled {
		if p.site != shared && s.sites[p.site].buffer < 0 {
			pooled[k].site = shared
		}
	}
	gates = s.newGates(Layout{places: places, gates: gates})
	for at, site := range s.sites {
		if site.buffer < 0 {
			c.add(pooled, append(slices.Clip(gates), at), slots)
		}
	}
}

// All returns every candidate, those with fewer additions first, or false if there are more than most.
func (s *Space) All(most int) ([]Layout, bool) {
	c := s.newSet(Layout{})
	for k := range s.terms.Offers {
		offer := &s.terms.Offers[k]
		l := Layout{offer: offer}
		for i := range s.base.Stations {
			l.slots = append(l.slots, slices.Repeat([]int{i}, offer.Slots[s.base.Stations[i].Name])...)
			l.machines = append(l.machines, slices.Repeat([]int{i}, offer.Machines[s.base.Stations[i].Name])...)
		}
		l.room = max(0, capacity(s.offered(offer))-capacity(s.base.Buffers))
		if offer.Price <= s.terms.Budget {
			c.layouts = append(c.layouts, l)
		}
	}
	if s.terms.Offers != nil {
		return c.layouts, true
	}
	// No addition lowers the price, so every candidate grows from another.
	c.grow(nil, nil, nil)
	c.growPlant()
	for k := 0; k < len(c.layouts); k++ {
		if len(c.layouts) > most {
			return nil, false
		}
		l := c.layouts[k]
		c.around = l
		c.grow(l.places, l.gates, l.slots)
		c.growPlant()
	}
	return c.layouts, true
}

func capacity(buffers []line.Buffer) (jobs int) {
	for _, b := range buffers {
		jobs += b.Capacity()
	}
	return jobs
}

// Smallest returns the offers, or else the candidates with one addition.
func (s *Space) Smallest() []Layout {
	if s.terms.Offers != nil {
		offers, _ := s.All(0)
		return offers
	}
	return s.Neighbours(Layout{})
}

// Cheapest returns the lowest price of any candidate, whatever the budget. It is infinite if there is none.
func (s *Space) Cheapest() float64 {
	terms := *s.terms
	terms.Budget = math.Inf(1)
	free := *s
	free.terms = &terms
	least := math.Inf(1)
	for _, l := range free.Smallest() {
		price, _ := s.Price(l)
		least = min(least, price)
	}
	return least
}

// Seeds returns layouts to begin a search with: each site and each conveyor alone, with as much as it can have and with least.
func (s *Space) Seeds() []Layout {
	c := s.newSet(Layout{})
	fill := func(most int, add func(count int)) {
		for before := len(c.layouts); most > 0 && len(c.layouts) == before; most-- {
			add(most)
		}
	}
	for _, most := range []int{math.MaxInt, 1} {
		for at := range s.sites {
			// The largest size that the budget allows.
			for kind, before := len(s.terms.Places)-1, len(c.layouts); kind >= 0 && len(c.layouts) == before; kind-- {
				fill(min(most, s.terms.MaxPlaces), func(count int) { c.add(slices.Repeat([]place{{at, kind}}, count), nil, nil) })
			}
		}
		for _, i := range s.conveyors {
			fill(min(most, s.terms.MaxSlots), func(count int) { c.add(nil, nil, slices.Repeat([]int{i}, count)) })
		}
	}
	return c.layouts
}

// Neighbours returns the candidates in which one place, slot or gate is added, removed or exchanged for another.
func (s *Space) Neighbours(l Layout) []Layout {
	c := s.newSet(l)
	vary := func(places []place, gates, slots []int) {
		c.add(places, gates, slots)
		c.grow(places, gates, slots)
	}
	vary(l.places, l.gates, l.slots)
	for k := range l.places {
		vary(without(l.places, k), l.gates, l.slots)
	}
	for k := range l.gates {
		vary(l.places, without(l.gates, k), l.slots)
	}
	for k := range l.slots {
		vary(l.places, l.gates, without(l.slots, k))
	}
	c.relocate(l)
	c.growPlant()
	return c.layouts
}

// Relocations returns the candidates with the same number of places, but other gates or another size.
func (s *Space) Relocations(l Layout) []Layout {
	c := s.newSet(l)
	c.relocate(l)
	c.share(l.places, l.gates, l.slots)
	for k := range l.gates {
		c.add(l.places, without(l.gates, k), l.slots)
	}
	return c.layouts
}

// relocate adds the layouts in which a whole buffer moves, or all its places change size.
func (c *set) relocate(l Layout) {
	s := c.space
	for _, from := range slices.Compact(slices.Clone(l.places)) {
		changed := func(change func(*place)) {
			places := slices.Clone(l.places)
			for k := range places {
				if places[k].site == from.site {
					change(&places[k])
				}
			}
			c.add(places, l.gates, l.slots)
		}
		for at := range s.sites {
			changed(func(p *place) { p.site = at })
		}
		for kind := range s.terms.Places {
			changed(func(p *place) { p.kind = kind })
		}
	}
}

func without[T any](values []T, k int) []T { return slices.Concat(values[:k], values[k+1:]) }

// Features places the layout in a space in which gains are roughly a sum: for each site and size,
// the root of the number of places it can use that are at least so large, and likewise for slots.
func (s *Space) Features(l Layout) []float64 {
	kinds := len(s.terms.Places)
	x := make([]float64, len(s.sites)*kinds+len(s.conveyors))
	for _, p := range l.places {
		sites, weight := []int{p.site}, 1.0
		if p.site == shared {
			sites, weight = l.gates, 1/math.Sqrt(float64(len(l.gates)))
		}
		for _, at := range sites {
			for kind := range p.kind + 1 {
				x[at*kinds+kind] += weight / float64(kinds)
			}
		}
	}
	for _, i := range l.slots {
		x[len(s.sites)*kinds+slices.Index(s.conveyors, i)]++
	}
	for k := range x {
		x[k] = math.Sqrt(x[k])
	}
	return x
}
