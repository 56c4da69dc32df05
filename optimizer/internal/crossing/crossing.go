// Package crossing lets neighbours in a good order overtake each other at the gates, to shorten the makespan.
//
// It anneals a soft maximum over all paths. A move changes the order of two jobs, in front of some gate or behind it.
// Heads and tails price that for all gates at once, in time that does not depend on the number of jobs.
package crossing

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/soft"
)

// Worthwhile reports a line with many jobs in a free order, whose objective is the longest path through its processing times.
func Worthwhile(m *model.Model) bool {
	return m.Running == nil && m.Window == m.N && m.N >= param.CrossingLeastJobs && m.Makespan > 0 && m.Flow == 0 && m.Tardiness == 0 &&
		m.Launch == 0 && m.Problem.Limits == (line.Limits{}) && slices.Max(m.Time) > 0 &&
		!slices.ContainsFunc(m.Stations, func(s model.Station) bool { return s.Capacity >= 0 || s.Classes > 0 }) &&
		!slices.ContainsFunc(m.Jobs, func(j model.Job) bool { return j.Arrival != m.Jobs[0].Arrival })
}

type search struct {
	m    *model.Model
	plan line.Plan
	// time holds the lengths of the visits, as Model.Time does.
	time []int64
	// A cut is a position before which all segments have the same jobs. Head holds for each stop the length
	// up to the cut in hand. If position k is a cut, row k of tails holds the length from there on.
	cut         []bool
	head, tails []int64
	clock       []int64 // by job
	// reference is about the soft length of the plan, and price the weight of a gate at which the order changes.
	reference, price int64
	bath             soft.Bath
	variants         [2]variant
	work             int
}

// Improve anneals from the best plan until the budget ends.
func Improve(m *model.Model, best *model.Best, rng *rand.Rand, b *budget.Budget) {
	s, judge, mean := newSearch(m, best.Plan, rng), m.NewEvaluator(), 0.0
	for _, t := range m.Time {
		mean += float64(t) / float64(len(m.Time))
	}
	// The paths leave out what is the same for all of them.
	offset := float64(m.Jobs[0].Arrival)
	for _, station := range m.Stations[:m.M-1] {
		offset += float64(station.Travel)
	}
	var softness, price float64
	raise := 1.0
	for step := -1; b.Open(); {
		if now := int(b.Used() * param.CoolingSteps); now > step {
			var temperature float64
			softness, temperature = param.CrossingCooling.At(b.Used(), mean)
			step, price = now, s.cool(softness, temperature)
		}
		s.price = int64(min(soft.One, price*raise))
		s.sweep(b)
		// The paths know nothing of free places, so overtaking gets dearer for as long as the lack of one does harm.
		score, faults, clashes := judge.Faults(s.plan)
		delayed := (score.Value-float64(m.Change*float64(score.Changes)))/m.Makespan > offset+float64(float64(s.reference)/soft.Units*softness)
		if b.Spend(judge.Work); faults+clashes > 0 || delayed {
			raise = min(soft.One, raise*param.CrossingRaise)
		} else {
			raise = max(1, raise/param.CrossingRaise)
		}
		if score.Better(best.Score) && faults+clashes == 0 {
			best.Offer(judge, s.plan)
			b.Spend(judge.Work)
		}
	}
}

func newSearch(m *model.Model, plan line.Plan, rng *rand.Rand) *search {
	s := &search{
		m: m, plan: plan.Clone(), time: make([]int64, len(m.Time)), cut: make([]bool, m.N+1), clock: make([]int64, m.N),
		head: make([]int64, m.M), tails: make([]int64, (m.N+1)*m.M), bath: soft.NewBath(2*len(plan), rng),
	}
	for k := range s.variants {
		s.variants[k] = newVariant(len(plan))
	}
	s.findCuts(0, m.N)
	return s
}

// findCuts marks those between two others.
func (s *search) findCuts(from, to int) {
	for k := from; k < to; k++ {
		s.clock[s.plan[0][k]], s.cut[k+1] = int64(k), true
	}
	for _, order := range s.plan[1:] {
		var furthest int64
		for k := from; k < to; k++ {
			if furthest = max(furthest, s.clock[order[k]]); furthest > int64(k) {
				s.cut[k+1] = false
			}
		}
	}
}

// cool sets the softness of the maximum and the temperature, both in ticks. It returns the least price of overtaking.
func (s *search) cool(softness, temperature float64) (price float64) {
	for at, t := range s.m.Time {
		s.time[at] = soft.Scale(t, softness)
	}
	s.bath.Heat(temperature / softness)
	return soft.One * (float64(param.CrossingPrice*temperature) + s.m.Change/s.m.Makespan) / softness
}

// sweep tries a move at each position.
func (s *search) sweep(b *budget.Budget) {
	n, stops := s.m.N, s.m.M
	for i := range stops {
		s.head[i], s.tails[n*stops+i] = soft.NoPath, soft.NoPath
	}
	s.head[0], s.tails[(n+1)*stops-1] = 0, 0
	s.findTails(0, n)
	s.reference = s.tails[0]
	for from, k := 0, 0; k < n-1 && b.Spend(s.work); k++ {
		s.work = 0
		other := k + 1
		if k+2 < n && s.bath.Below(param.CrossingFarOneIn) == 0 {
			other++
		}
		if to := other + 1 + slices.Index(s.cut[other+1:], true); to-from <= mostJobs {
			order := s.plan[s.bath.Below(len(s.plan))]
			s.move(from, to, order[k], order[other])
		}
		if s.cut[k+1] {
			s.advance(from, k+1)
			from = k + 1
		}
	}
}

// advance moves the heads from one cut to another.
func (s *search) advance(from, to int) {
	for _, job := range s.plan[0][from:to] {
		s.clock[job] = soft.NoPath
	}
	for k, seg := range s.m.Segments {
		for _, job := range s.plan[k][from:to] {
			t := s.clock[job]
			for i := seg.First; i <= seg.Last; i++ {
				t = soft.Join(t, s.head[i]) + s.time[job*s.m.M+i]
				s.head[i] = t
			}
			s.clock[job] = t
		}
	}
	s.work += (to - from) * (s.m.M + len(s.plan))
}

// findTails computes the tails between two cuts.
func (s *search) findTails(from, to int) {
	stops := s.m.M
	for _, job := range s.plan[0][from:to] {
		s.clock[job] = soft.NoPath
	}
	for k, seg := range slices.Backward(s.m.Segments) {
		for position := to - 1; position >= from; position-- {
			job := s.plan[k][position]
			t := s.clock[job]
			for i := seg.Last; i >= seg.First; i-- {
				t = soft.Join(t, s.tails[(position+1)*stops+i]) + s.time[job*stops+i]
				s.tails[position*stops+i] = t
			}
			s.clock[job] = t
		}
	}
	s.work += (to - from) * (stops + 2*len(s.plan))
}
