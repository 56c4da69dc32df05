package lanes

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/internal/sequence/gatetest"
)

// stream shows a planner the jobs of a day as they come, and gives turns only to make room.
type stream struct {
	day   *sequence.Gate
	start sequence.Start
	// bank holds the jobs that have come and have no turn, and plan the last order. Both count as the day does.
	bank, plan []int
	done       sequence.Order
}

// view returns the gate as it is when a job has come, the day's index of each of its jobs, and the former plan.
func (s *stream) view(job, lookahead int) (*sequence.Gate, []int, sequence.Order) {
	g, known, turns := *s.day, slices.Clone(s.bank), len(s.done.Jobs)
	end := min(len(s.day.Jobs), job+lookahead+1)
	for k := job; k < end; k++ {
		known = append(known, k)
	}
	g.Jobs, g.Start = nil, s.start.Clone()
	for _, tools := range g.Tools {
		for k := range tools {
			tools[k].Turn -= int32(turns)
		}
	}
	shifted := func(turn int) int {
		if turn == sequence.Never {
			return turn
		}
		return turn - turns
	}
	for _, k := range known {
		j := s.day.Jobs[k]
		j.Earliest, j.Latest, j.Listed, j.Due = max(0, j.Earliest-turns), shifted(j.Latest), shifted(j.Listed), shifted(j.Due)
		j.Lane, j.Parked = s.done.Lanes[k], k < job && !g.Inline
		g.Jobs = append(g.Jobs, j)
	}
	for k := max(0, end-300); k < end && end < len(s.day.Jobs); k++ {
		g.Seen = append(g.Seen, s.day.Jobs[k].Class)
	}
	var last sequence.Order
	for _, k := range s.plan {
		at, _ := slices.BinarySearch(known, k)
		last.Jobs = append(last.Jobs, at)
	}
	for at := len(last.Jobs); at < len(known); at++ {
		last.Jobs = append(last.Jobs, at)
	}
	return &g, known, last
}

func (s *stream) giveTurn() {
	job := s.plan[0]
	class := s.day.Jobs[job].Class
	for k, value := range s.day.Classes[class].Values {
		take(&s.day.Setups[k], s.start.Tools[k], value, len(s.done.Jobs))
	}
	s.start.Past = append(s.start.Past[max(0, len(s.start.Past)-s.day.Memory()):], class)
	s.plan, s.done.Jobs = s.plan[1:], append(s.done.Jobs, job)
	s.bank = slices.DeleteFunc(s.bank, func(k int) bool { return k == job })
}

func (s *stream) full(lane int) bool {
	load := 0
	for _, job := range s.bank {
		if s.done.Lanes[job] == lane {
			load++
		}
	}
	return load == s.day.Lanes[lane]
}

// runOnline returns the order of the day under a planner whose orders list all known jobs.
func runOnline(t *testing.T, day *sequence.Gate, p sequence.Planner, lookahead int, work int64) sequence.Order {
	t.Helper()
	s, rng := stream{day: day, start: day.Clone()}, rand.New(rand.NewPCG(1, 4))
	s.done.Lanes = slices.Repeat([]int{sequence.NoLane}, len(day.Jobs))
	var lanes []int
	for job := range day.Jobs {
		g, known, last := s.view(job, lookahead)
		for _, k := range known {
			if last.Lanes = append(last.Lanes, sequence.NoLane); k < len(lanes) {
				last.Lanes[len(last.Lanes)-1] = lanes[k]
			}
		}
		o := p.Revise(g, last, rng, gatetest.Work(work))
		s.plan, lanes = nil, resized(lanes, known[len(o.Jobs)-1]+1)
		for _, k := range o.Jobs {
			s.plan, lanes[known[k]] = append(s.plan, known[k]), o.Lanes[k]
		}
		lane := lanes[job]
		for lane == sequence.NoLane && slices.Contains(s.plan, job) || lane != sequence.NoLane && s.full(lane) {
			s.giveTurn()
		}
		if s.done.Lanes[job] = lane; slices.Contains(s.plan, job) {
			s.bank = append(s.bank, job)
		}
	}
	for len(s.plan) > 0 {
		s.giveTurn()
	}
	checkOrder(t, 0, day, s.done)
	return s.done
}
