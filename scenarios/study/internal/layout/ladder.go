package layout

import (
	"slices"
	"sort"
)

// series is a row of layouts by size, each of which contains the smaller ones.
type series struct {
	most int
	at   func(size int) Layout
}

// largest returns the greatest size that the limits and the budget allow.
func (s *Space) largest(r series) int {
	return sort.Search(r.most, func(k int) bool {
		_, ok := s.settle(r.at(k + 1))
		return !ok
	})
}

// rungs returns up to count sizes from 1 to most, which is among them. If all do not fit, they are round numbers about a constant factor apart.
func rungs(most, count int) (sizes []int) {
	if most <= count {
		for size := 1; size <= most; size++ {
			sizes = append(sizes, size)
		}
		return sizes
	}
	round := []int{1, 2, 3, 5, 7}
	for k, tens := 0, 1; round[len(round)-1] < most; k++ {
		if k > 0 && k%6 == 0 {
			tens *= 10
		}
		round = append(round, tens*[]int{10, 15, 20, 30, 50, 70}[k%6])
	}
	round = append(slices.DeleteFunc(round, func(size int) bool { return size >= most }), most)
	for k := 1; k <= count; k++ {
		sizes = append(sizes, round[(k*len(round)-1)/count])
	}
	return slices.Compact(sizes)
}

// scaled returns size values in the proportions of a sorted pattern. Sainte-Laguë's method never takes one
// away as the size grows, and gives the pattern itself at its own size.
func scaled[T comparable](pattern []T, size int) (values []T) {
	shares := streaks(pattern)
	given := make([]int, len(shares))
	for len(values) < size && len(shares) > 0 {
		next := 0
		for k, share := range shares {
			if share.count*(2*given[next]+1) > shares[next].count*(2*given[k]+1) {
				next = k
			}
		}
		given[next]++
		values = append(values, shares[next].value)
	}
	return values
}

// resized returns the layouts that are like l, but have any amount of one kind, spread as in the pattern.
func (s *Space) resized(l, pattern Layout, kind Kind) series {
	t := s.terms
	most := map[Kind]int{Places: t.MaxPlaces, Slots: t.MaxSlots, Lanes: t.MaxLanes, Length: t.MaxLaneLength * len(s.banks), Machines: t.MaxMachines}[kind]
	for _, at := range pattern.bankSites() {
		// A new bank has lanes only with a length.
		if (kind == Lanes || kind == Length) && s.banks[at].buffer < 0 && !slices.Contains(l.bankSites(), at) {
			l.lanes, l.longer = withCount(l.lanes, at, count(pattern.lanes, at)), withCount(l.longer, at, count(pattern.longer, at))
		}
	}
	return series{most, func(size int) Layout {
		sized := l
		if kind == Places {
			sized.places, sized.gates = scaled(pattern.places, size), pattern.gates
		} else {
			*sized.list(kind) = scaled(*pattern.list(kind), size)
		}
		return sized
	}}
}

// Curve returns about so many layouts that differ from l only in the amount of one kind, from none to the most, with l among them.
// The kind is spread as in the pattern, which must be l itself if that has any of it.
func (s *Space) Curve(l, pattern Layout, kind Kind, points int) []Layout {
	r := s.resized(l, pattern, kind)
	sizes := append(rungs(s.largest(r), points), 0, l.Size(kind))
	slices.Sort(sizes)
	var layouts []Layout
	for _, size := range slices.Compact(sizes) {
		if sized, ok := s.settle(r.at(size)); ok {
			layouts = append(layouts, sized)
		}
	}
	return slices.CompactFunc(layouts, func(a, b Layout) bool { return a.Key() == b.Key() })
}

// singles returns a series for each purchase by itself: a store at each site, one that all new gates share,
// slots spread evenly, each bank growing both ways, and machines at each station.
func (s *Space) singles() (all []series) {
	var free []int
	store := func(at int, gates []int) {
		// The largest places fit the most jobs, and the smallest cost least.
		for _, size := range slices.Compact([]int{len(s.terms.Places) - 1, 0}) {
			all = append(all, s.resized(Layout{}, Layout{places: []place{{at, size}}, gates: gates}, Places))
		}
	}
	for at, site := range s.sites {
		if store(at, nil); site.buffer < 0 {
			free = append(free, at)
		}
	}
	if len(free) > 1 {
		store(shared, free)
	}
	if len(s.conveyors) > 0 {
		all = append(all, s.resized(Layout{}, Layout{slots: s.conveyors}, Slots))
	}
	for at := range s.banks {
		lanes, longer := s.terms.MaxLanes, max(0, s.terms.MaxLaneLength-s.longest(at))
		most := max(lanes, longer)
		all = append(all, series{most, func(size int) Layout {
			part := func(whole int) []int { return slices.Repeat([]int{at}, (size*whole+most-1)/most) }
			return Layout{lanes: part(lanes), longer: part(longer)}
		}})
	}
	for _, i := range s.stations {
		all = append(all, s.resized(Layout{}, Layout{machines: []int{i}}, Machines))
	}
	return slices.DeleteFunc(all, func(r series) bool { return s.largest(r) == 0 })
}

// Ladders returns, for each purchase by itself, layouts of rising size. In all they are about so many, with at least two for each.
func (s *Space) Ladders(layouts int) (ladders [][]Layout) {
	// More rungs than this are closer than a search needs to start from.
	const mostRungs = 16
	singles := s.singles()
	for _, r := range singles {
		c := s.newSet(Layout{})
		for _, size := range rungs(s.largest(r), max(2, min(mostRungs, layouts/len(singles)))) {
			c.put(r.at(size))
		}
		if len(c.layouts) > 0 {
			ladders = append(ladders, c.layouts)
		}
	}
	if ladders == nil {
		// The budget allows none of these, but perhaps longer lanes, or places of a middle size.
		return [][]Layout{s.Smallest()}
	}
	return ladders
}

// Typical returns a layout of middling size, whose runs cost about what those of a study do.
func (s *Space) Typical() (l Layout) {
	if offers, _ := s.All(0); s.terms.Offers != nil && len(offers) > 0 {
		return offers[len(offers)/2]
	}
	for _, r := range s.singles() {
		if merged, ok := s.Merged(l, r.at((s.largest(r)+3)/4)); ok && len(streaks(merged.places)) <= 1 && len(merged.bankSites()) <= 1 {
			l = merged
		}
	}
	return l
}
