// Package passing is iterated greedy over whole plans: a job is inserted into every segment
// at once, and may overtake or be overtaken at the gates (after Benavides and Ritt).
//
// It needs conveyors that never fill. A strict plan is then a graph of visits whose longest
// path is the makespan, and heads and tails price all insertions of a job in one sweep.
package passing

import (
	"math"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// Shop is the line as that graph. Values are in ticks of makespan.
type Shop struct {
	*model.Model
	// For two jobs a and b, either of which may be N for none, the tables start at a*(N+1)+b times their width.
	setups []int64 // per stop; nil without setups
	prices []int64 // per segment
	// unit is what one job typically adds to the value.
	unit float64
}

// New returns the shop for a model, or nil if the graph would misjudge it or the search be too slow to tell.
func New(m *model.Model) *Shop {
	const mostJobs, mostEntries = 200, 2 << 20
	if m.Running != nil || m.Window < m.N || m.N < 4 || m.N > mostJobs || m.Makespan == 0 || m.Flow > 0 || m.Tardiness > 0 || m.Launch > 0 || m.Problem.Limits != (line.Limits{}) {
		return nil
	}
	s, hasSetups := &Shop{Model: m}, false
	for at, t := range m.Time {
		station := &m.Stations[at%m.M]
		if station.Capacity >= 0 || station.Classes > 0 && (station.OnArrival || m.Class[at] < 0) {
			return nil
		}
		s.unit, hasSetups = s.unit+float64(t)/float64(len(m.Time)), hasSetups || station.Classes > 0
	}
	if hasSetups && ((m.N+1)*(m.N+1)*m.M > mostEntries || !s.addSetups()) {
		return nil
	}
	return s
}

// addSetups reports whether the prices fit in an integer.
func (s *Shop) addSetups() bool {
	pairs, segments := (s.N+1)*(s.N+1), len(s.Segments)
	s.setups, s.prices = make([]int64, pairs*s.M), make([]int64, pairs*segments)
	for a := range s.N {
		for b := range s.N {
			for k, seg := range s.Segments {
				price := 0.0
				for i := seg.First; i <= seg.Last; i++ {
					if station := &s.Stations[i]; station.Classes > 0 {
						setup := station.Setup(int(s.Class[a*s.M+i]), int(s.Class[b*s.M+i]))
						s.setups[s.pair(a, b)*s.M+i] = setup.Time
						price += setup.Price / s.Makespan
						s.unit += float64(setup.Time) / float64(s.N*s.N*s.M)
					}
				}
				if price*float64(s.N*segments) > 1e17 {
					return false
				}
				s.prices[s.pair(a, b)*segments+k] = int64(math.Round(price))
				s.unit += price / float64(s.N*s.N)
			}
		}
	}
	return true
}

func (s *Shop) pair(a, b int) int { return a*(s.N+1) + b }

func (s *Shop) price(segment, a, b int) int64 {
	if s.prices == nil {
		return 0
	}
	return s.prices[s.pair(a, b)*len(s.Segments)+segment]
}

// lag is the time from the gate to the first station of a segment.
func (s *Shop) lag(segment int, parked bool) int64 {
	seg := &s.Segments[segment]
	if parked {
		return 2 * seg.Buffer.Handling
	}
	return s.Stations[seg.First-1].Travel
}
