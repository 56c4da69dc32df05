// Package critical shortens the makespan of a shop whose stages can each take the jobs in any order.
//
// A schedule is a row of jobs for each machine, and its makespan is the longest path through the visits. Annealing
// lowers a soft maximum over all paths instead, which hardens as it cools. Heads and tails give the exact effect of a move in constant time.
package critical

import (
	"cmp"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

// Shop is a plant as that graph. Searches share it and do not change it.
type Shop struct {
	n      int
	stages []stage
	// arrival is by job, and mean is the mean time of a visit.
	arrival []int64
	mean    float64
	// fixed reports that the order of the first stage is given.
	fixed bool
}

type stage struct {
	time     []int64
	machines int
	// lag is the time from here to the next stage.
	lag int64
}

// New returns the shop for a plant, or nil if the graph would misjudge it.
func New(p *plant.Problem) *Shop {
	d := &p.Demand
	if p.Objective != (line.Objective{Makespan: p.Objective.Makespan}) || p.Objective.Makespan == 0 || p.Limits != (line.Limits{}) ||
		d.Pallets > 0 || d.LaunchInterval > 0 || p.Window > 1 && p.Window < p.N || len(p.Segments) != len(p.Route) || p.Route[0].Column < 0 || len(p.Route) < 2 {
		return nil
	}
	s := &Shop{n: p.N, fixed: p.Window == 1}
	for i := range p.Route {
		stop := &p.Route[i]
		x := stage{machines: max(1, min(stop.Machines, p.N))}
		if stop.Setup.Time > 0 || stop.Setup.Times != nil || stop.Setup.Purge.Time > 0 {
			return nil
		}
		if stop.Buffer >= 0 {
			b := &p.Line.Buffers[stop.Buffer]
			if len(b.Places)/len(b.After) < min(p.N-1, param.CriticalLeastPlaces) || stop.Conveyor.Limited && !b.Inline && stop.Conveyor.Capacity < param.CriticalLeastPlaces {
				return nil
			}
			if x.lag = int64(2 * b.Handling); !b.Inline {
				x.lag = max(x.lag, int64(stop.Conveyor.Travel))
			}
		}
		for j := range d.Jobs {
			x.time = append(x.time, int64(stop.Time(&d.Jobs[j])))
			s.mean += float64(x.time[j]) / float64(p.N*len(p.Route))
		}
		s.stages = append(s.stages, x)
	}
	for _, job := range d.Jobs {
		s.arrival = append(s.arrival, int64(job.Arrival))
	}
	if s.mean == 0 {
		return nil
	}
	return s
}

// rows holds a stage's schedule as a list for each machine. The number of jobs ends a list.
type rows struct{ first, next []int32 }

func (r *rows) set(from *rows) {
	r.first, r.next = append(r.first[:0], from.first...), append(r.next[:0], from.next...)
}

// schedule gives each job in turn the machine that came free last before it is ready, or else the first to come free.
// It returns the makespan too.
func (s *Shop) schedule(plan line.Plan) (all []rows, makespan int64) {
	ready := slices.Clone(s.arrival)
	for i, x := range s.stages {
		r := rows{slices.Repeat([]int32{int32(s.n)}, x.machines), slices.Repeat([]int32{int32(s.n)}, s.n+1)}
		free, ends, entered := make([]int64, x.machines), make([]*int32, x.machines), int64(0)
		for k := range ends {
			ends[k] = &r.first[k]
		}
		for _, job := range plan[i] {
			k := slices.Index(free, slices.Min(free))
			entered = max(entered, ready[job], free[k])
			*ends[k], ends[k] = int32(job), &r.next[job]
			free[k] = entered + x.time[job]
			ready[job], makespan = free[k]+x.lag, max(makespan, free[k])
		}
		all = append(all, r)
	}
	return all, makespan
}

// time computes when each job finishes a stage, from when it is ready, and returns the latest of those times.
func (s *Shop) time(i int, r *rows, clock []int64) (end int64) {
	x := &s.stages[i]
	for _, job := range r.first {
		for free := int64(0); int(job) < s.n; job = r.next[job] {
			free = max(free, clock[job]) + x.time[job]
			clock[job], end = free+x.lag, max(end, free)
		}
	}
	return end
}

// plan lists the jobs of each stage as they start. The line's own choice of machines then makes no job later.
func (s *Shop) plan(all []rows, start line.Plan) line.Plan {
	clock, plan := s.released(start), start.Clone()
	for i := range all {
		s.time(i, &all[i], clock)
		if time := s.stages[i].time; i > 0 || !s.fixed {
			slices.SortStableFunc(plan[i], func(a, b int) int {
				return cmp.Or(cmp.Compare(clock[a]-time[a], clock[b]-time[b]), cmp.Compare(time[a], time[b]))
			})
		}
	}
	return plan
}

// released returns when each job can start. Under a fixed entry order that is when it does start.
func (s *Shop) released(plan line.Plan) []int64 {
	at := slices.Clone(s.arrival)
	free, entered := make([]int64, s.stages[0].machines), int64(0)
	for k := 0; k < s.n && s.fixed; k++ {
		job, m := plan[0][k], slices.Index(free, slices.Min(free))
		entered = max(entered, at[job], free[m])
		at[job], free[m] = entered, entered+s.stages[0].time[job]
	}
	return at
}
