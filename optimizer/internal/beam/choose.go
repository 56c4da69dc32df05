package beam

import "slices"

// keyGroup is the best state seen with some key, and how many were kept.
type keyGroup struct {
	first *state
	last  float64
	count int
}

// choose keeps the best states of the pool, in order.
func (s *search) choose() {
	slices.SortFunc(s.pool, func(a, b ranked) int {
		switch {
		case a.value < b.value:
			return -1
		case a.value > b.value:
			return 1
		}
		return 0
	})
	const sortWork = 25
	s.b.Spend(sortWork * len(s.pool))
	clear(s.seen)
	kept := s.pool[:0]
	for _, r := range s.pool {
		full := len(kept) >= s.width
		if full && !s.pruned && !s.repeats(r) {
			s.pruned = true
		}
		if !r.fallback && (full || s.repeats(r)) || !s.admit(r.state) {
			s.drop(r.state)
			continue
		}
		seen := s.seen[r.key]
		if seen.first == nil {
			seen.first = r.state
		}
		s.seen[r.key] = keyGroup{seen.first, r.value, seen.count + 1}
		kept = append(kept, r)
	}
	s.pool = kept
}

// repeats reports that better states with the same future are kept already.
func (s *search) repeats(r ranked) bool {
	seen, found := s.seen[r.key]
	switch {
	case !found:
		return false
	case r.value == seen.last && !s.m.Strict, seen.count > s.guide.variants(s.width):
		return true
	}
	// Clocks can still tell them apart: one may be further on at one station, the other at the next.
	ours, theirs := s.m.Free(r.node), s.m.Free(seen.first.node)
	for i := range ours {
		if ours[i] < theirs[i] {
			return false
		}
	}
	return r.node.Cost >= seen.first.node.Cost
}

// admit makes the costly checks and records, which most children never live to need.
func (s *search) admit(st *state) bool {
	if st.selected {
		return true
	}
	if s.m.Shared && st.stays.Len() > 0 {
		s.b.Spend(5 * st.stays.Len())
		if s.sweep.Clashes(&st.stays, st.node) > 0 && !st.fallback {
			return false
		}
	}
	fresh := st.fresh
	st.trail, st.selected = &fresh, true
	return true
}
