// Package permute searches for the best single order for the whole line. It uses a
// simpler line, on which all insertions of a job cost as much as one evaluation
// (Taillard's acceleration): conveyors either never fill or hand over directly,
// setups start early, all jobs are there at time 0, and due dates do not count.
package permute

import (
	"encoding/binary"
	"slices"

	"github.com/linesim/linesim/optimizer/internal/model"
)

// Shop is that simpler line. Values are in ticks of makespan.
type Shop struct {
	n, m     int
	times    []int64
	handover []bool // after each stop
	blocking bool

	// Jobs that need the same setups everywhere form a family. The last family stands for no job.
	family   []int
	families int
	setups   []int64 // at (from*families+to)*m + stop
	prices   []int64 // at from*families+to

	// Faithful reports that the shop ranks orders as the real line does.
	Faithful bool
}

// New returns the shop for a model, or nil if it would tell nothing or take too much memory.
func New(m *model.Model) *Shop {
	if m.Running != nil || m.Window < m.N || m.N < 3 {
		return nil
	}
	s := &Shop{n: m.N, m: m.M, times: m.Time, handover: make([]bool, m.M), family: make([]int, m.N)}
	s.Faithful = m.Flow == 0 && m.Tardiness == 0 && m.Launch == 0 &&
		!slices.ContainsFunc(m.Jobs, func(j model.Job) bool { return j.Arrival != m.Jobs[0].Arrival })
	hasSetups := false
	for i, station := range m.Stations {
		s.handover[i] = station.Capacity == 0
		s.blocking = s.blocking || s.handover[i]
		s.Faithful = s.Faithful && station.Capacity <= 0 && (station.Classes == 0 || !station.OnArrival)
		hasSetups = hasSetups || station.Classes > 0
	}
	if m.Makespan == 0 {
		s.times, s.blocking = make([]int64, len(m.Time)), false
		s.Faithful = m.Clockless()
	}
	if !hasSetups && m.Makespan == 0 || (hasSetups || s.blocking) && !s.addSetups(m) {
		return nil
	}
	return s
}

// Plain reports a shop without setups or blocking.
func (s *Shop) Plain() bool { return s.setups == nil }

func (s *Shop) addSetups(m *model.Model) bool {
	const mostEntries = 8 << 20
	members := s.findFamilies(m)
	s.families = len(members) + 1
	if s.families*s.families*s.m > mostEntries {
		return false
	}
	s.setups, s.prices = make([]int64, s.families*s.families*s.m), make([]int64, s.families*s.families)
	means, prices, dearest := m.MeanSetups(), make([]float64, len(s.prices)), 0.0
	for from, a := range members {
		for to, b := range members {
			pair := from*s.families + to
			for i := range s.m {
				// Behind a job without work, the setup depends on a job further back, which the shop does not know.
				setup, was, next := means[b*s.m+i], int(m.Class[a*s.m+i]), int(m.Class[b*s.m+i])
				if was >= 0 && next >= 0 {
					setup = m.Stations[i].Setup(was, next)
				} else if m.Stations[i].Classes > 0 {
					s.Faithful = false
				}
				if m.Makespan > 0 {
					s.setups[pair*s.m+i] = setup.Time
				}
				prices[pair] += setup.Price
			}
			dearest = max(dearest, prices[pair])
		}
	}
	// The floor keeps the sum of all prices inside an integer.
	perTick := max(m.Makespan, dearest*float64(s.n)/1e17, 1e-300)
	for pair, price := range prices {
		s.prices[pair] = int64(price/perTick + 0.5)
	}
	return true
}

func (s *Shop) findFamilies(m *model.Model) (members []int) {
	known := map[string]int{}
	var key []byte
	for j := range s.n {
		key = key[:0]
		for _, class := range m.Class[j*s.m : (j+1)*s.m] {
			key = binary.AppendVarint(key, int64(class))
		}
		family, found := known[string(key)]
		if !found {
			family = len(members)
			known[string(key)], members = family, append(members, j)
		}
		s.family[j] = family
	}
	return members
}

// pair indexes the setup between two jobs, either of which may be -1 for none.
func (s *Shop) pair(from, to int) int {
	if from < 0 || to < 0 {
		return s.families*s.families - 1
	}
	return s.family[from]*s.families + s.family[to]
}

// forward computes when a job leaves each stop, given when the job before it did.
func (s *Shop) forward(leaves, before []int64, from, job int) {
	times := s.times[job*s.m:][:len(leaves)]
	before = before[:len(leaves)]
	var t int64
	if s.setups == nil {
		for i := range leaves {
			t = max(t, before[i]) + times[i]
			leaves[i] = t
		}
		return
	}
	setups := s.setups[s.pair(from, job)*s.m:][:len(leaves)]
	if !s.blocking {
		for i := range leaves {
			t = max(t, before[i]+setups[i]) + times[i]
			leaves[i] = t
		}
		return
	}
	handover := s.handover[:len(leaves)]
	for i := range leaves {
		t = max(t, before[i]+setups[i])
		if i > 0 && handover[i-1] {
			leaves[i-1] = t
		}
		t += times[i]
		leaves[i] = t
	}
}

// backward computes the time from a job entering each stop to the end, given that of the job after it.
func (s *Shop) backward(tail, after []int64, job, to int) {
	times := s.times[job*s.m:][:len(tail)]
	after = after[:len(tail)]
	var t int64
	if s.setups == nil {
		for i := len(tail) - 1; i >= 0; i-- {
			t = max(t, after[i]) + times[i]
			tail[i] = t
		}
		return
	}
	setups, handover := s.setups[s.pair(job, to)*s.m:][:len(tail)], s.handover[:len(tail)]
	for i := len(tail) - 1; i >= 0; i-- {
		t = max(t, after[i]+setups[i]) + times[i]
		if i > 0 && handover[i-1] {
			t = max(t, after[i-1]+setups[i-1])
		}
		tail[i] = t
	}
}
