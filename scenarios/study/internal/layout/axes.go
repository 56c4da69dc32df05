package layout

import (
	"math"
	"slices"
)

// Kind is a kind of purchase, named as in a result.
type Kind string

// The kinds of purchase. A bank has two, so that each can be varied with the other held.
const (
	Places   Kind = "places"
	Slots    Kind = "slots"
	Lanes    Kind = "lanes"
	Length   Kind = "lane_length"
	Machines Kind = "machines"
)

// Kinds lists the kinds of purchase.
func Kinds() []Kind { return []Kind{Places, Lanes, Length, Slots, Machines} }

// Axis is one number of a layout: the places of one size at one site, the slots of one conveyor, and so on.
type Axis struct {
	Kind     Kind
	at, size int
}

// Move adds so many along an axis, or takes them away.
type Move struct {
	Axis
	By int
}

// list returns the field for any kind but Places.
func (l *Layout) list(kind Kind) *[]int {
	switch kind {
	case Lanes:
		return &l.lanes
	case Length:
		return &l.longer
	case Machines:
		return &l.machines
	default:
		return &l.slots
	}
}

// Size returns how much of a kind the layout adds.
func (l Layout) Size(kind Kind) int {
	if kind == Places {
		return len(l.places)
	}
	return len(*l.list(kind))
}

// Along returns how much the layout adds along an axis.
func (l Layout) Along(a Axis) int {
	if a.Kind == Places {
		return count(l.places, place{a.at, a.size})
	}
	return count(*l.list(a.Kind), a.at)
}

// Axes returns those along which the layout can change, first the ones that it uses.
func (s *Space) Axes(l Layout) []Axis {
	var axes, used, unused []Axis
	for at := shared; at < len(s.sites) && s.terms.MaxPlaces > 0; at++ {
		for size := range s.terms.Places {
			if at != shared || l.gates != nil {
				axes = append(axes, Axis{Places, at, size})
			}
		}
	}
	for _, i := range s.conveyors {
		if s.terms.MaxSlots > 0 {
			axes = append(axes, Axis{Kind: Slots, at: i})
		}
	}
	for _, a := range append(axes, s.plantAxes()...) {
		if l.Along(a) > 0 {
			used = append(used, a)
		} else {
			unused = append(unused, a)
		}
	}
	return append(used, unused...)
}

func (s *Space) plantAxes() (axes []Axis) {
	for at := range s.banks {
		axes = append(axes, Axis{Kind: Lanes, at: at}, Axis{Kind: Length, at: at})
	}
	for _, i := range s.stations {
		axes = append(axes, Axis{Kind: Machines, at: i})
	}
	return axes
}

// Large reports that there is too much for sale to get anywhere by one place or slot at a time.
func (s *Space) Large() bool {
	const mostSingly = 8
	t := s.terms
	return t.Offers == nil && (t.MaxPlaces > mostSingly || t.MaxSlots > mostSingly || len(s.plantAxes()) > 0)
}

// Usual returns the amount that a step along the axis is a share of: the layout's own there, or where
// that is less, its mean over the axes of the kind that it uses.
func (l Layout) Usual(a Axis) int {
	used := len(streaks(l.places))
	if a.Kind != Places {
		used = len(streaks(*l.list(a.Kind)))
	}
	mean := l.Size(a.Kind) / max(1, used)
	if a.Kind == Slots {
		// Slots move between conveyors, so all take the same step.
		return mean
	}
	return max(mean, l.Along(a))
}

// Unlimited returns the space without its budget, and without its limits on the places and slots in all.
// A search looks there to learn what one more would bring.
func (s *Space) Unlimited() *Space {
	terms, wide := *s.terms, *s
	terms.Budget, terms.MaxPlaces, terms.MaxSlots = math.Inf(1), math.MaxInt, math.MaxInt
	wide.terms = &terms
	return &wide
}

// Allows reports whether the layout is for sale.
func (s *Space) Allows(l Layout) bool { return l.offer != nil || s.allows(l) && s.allowsPlant(l) }

// Moved returns the layout after the moves, and whether the space allows it.
func (s *Space) Moved(l Layout, moves ...Move) (Layout, bool) {
	for _, m := range moves {
		l = s.moved(l, m)
	}
	return s.settle(l)
}

func (s *Space) moved(l Layout, m Move) Layout {
	n := l.Along(m.Axis) + m.By
	if m.Kind == Places {
		l.places = withCount(l.places, place{m.at, m.size}, n)
		return l
	}
	if (m.Kind == Lanes || m.Kind == Length) && s.banks[m.at].buffer < 0 && m.By > 0 && !slices.Contains(l.bankSites(), m.at) {
		// A new bank needs both lanes and length.
		l.lanes, l.longer = withCount(l.lanes, m.at, n), withCount(l.longer, m.at, n)
	}
	*l.list(m.Kind) = withCount(*l.list(m.Kind), m.at, n)
	return l
}

// Merged returns the layout with the additions of both, and whether the space allows it.
func (s *Space) Merged(a, b Layout) (Layout, bool) {
	return s.settle(Layout{
		places: slices.Concat(a.places, b.places), gates: slices.Concat(a.gates, b.gates), slots: slices.Concat(a.slots, b.slots),
		lanes: slices.Concat(a.lanes, b.lanes), longer: slices.Concat(a.longer, b.longer), machines: slices.Concat(a.machines, b.machines),
	})
}
