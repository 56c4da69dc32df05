package reorder

import (
	"cmp"
	"slices"

	"github.com/linesim/linesim/internal/sequence"
)

// makeTerms gives each part of the costs the fastest term that covers it.
func (s *state) makeTerms() {
	s.all, s.stations, s.leading = nil, nil, -1
	add := func(t term, spreads bool) {
		if least, most := t.scale(); most > 0 {
			s.all = append(s.all, weighed{term: t, least: least, most: most, spreads: spreads})
		}
	}
	dearest := 0.0
	for k := range s.g.Setups {
		setup := &s.g.Setups[k]
		if _, most := setupScale(setup); most > dearest {
			s.leading, dearest = k, most
		}
		if setup.Machines == 1 && setup.Wait == 0 && !s.skipped[k] {
			add(newSetupRuns(s, k), false)
			continue
		}
		m := newMachines(s, k)
		if add(m, false); setup.Machines > 1 {
			s.stations = append(s.stations, m)
		}
	}
	groups := map[float64]*ratios{}
	for k := range s.g.Windows {
		switch w := &s.g.Windows[k]; {
		case w.AtMost == 0 || w.AtMost >= w.In: // Every order costs the same.
		case !w.EachValue && w.In <= word:
			if group := groups[w.Weight]; group == nil || len(group.rules) == 64 {
				groups[w.Weight] = &ratios{state: s, weight: w.Weight}
				add(groups[w.Weight], false)
			}
			groups[w.Weight].rules = append(groups[w.Weight].rules, ratio{window: k, atMost: w.AtMost, in: w.In})
		case w.AtMost == w.In-1:
			add(&runs{state: s, rule: w, index: k, lengths: true}, false)
		default:
			add(&window{state: s, rule: w, index: k}, false)
		}
	}
	add(&lateness{state: s, weight: s.g.Displacement, last: func(j *sequence.Job) int { return j.Listed }}, true)
	add(&lateness{state: s, weight: s.g.Tardiness, last: func(j *sequence.Job) int { return j.Due }}, true)
	add(&parking{state: s}, true)
	slices.SortStableFunc(s.all, func(a, b weighed) int { return cmp.Compare(b.most, a.most) })
}

// runLimit returns the longest run of one colour that is worth having, because a rule on the same values
// charges at least two changes for each job more.
func (s *state) runLimit() int {
	limit := sequence.Never
	_, change := setupScale(&s.g.Setups[s.leading])
	for k, w := range s.g.Windows {
		if w.EachValue && w.AtMost > 0 && w.AtMost == w.In-1 && w.Weight >= 2*change && s.marksFollow(k) {
			limit = min(limit, w.AtMost)
		}
	}
	return limit
}

// marksFollow reports whether a rule counts every job, and gives the same mark to those of one colour.
func (s *state) marksFollow(window int) bool {
	marks := make([]int32, slices.Max(s.colour)+2)
	s.work += s.n
	for turn, class := range s.class {
		mark, known := s.g.Classes[class].Marks[window], &marks[s.colour[turn]+1]
		if mark == 0 || *known != 0 && *known != mark {
			return false
		}
		*known = mark
	}
	return true
}
