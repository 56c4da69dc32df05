package model

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Running holds what is particular to planning on from a running line.
//
// The jobs under way are given a made-up past in which they entered in the order
// they now stand, furthest downstream first, and skip the stops behind them. To a
// search they are then ordinary jobs whose first turns are fixed.
type Running struct {
	now   int64
	state *sim.State
	// Weights is set if more jobs will follow. The end of the known ones is then no
	// finish line, and what counts is how soon the stations, by these weights, are free.
	Weights []float64
}

// OpenEnd reports that more jobs will follow those in the model.
func (m *Model) OpenEnd() bool { return m.Running != nil && m.Running.Weights != nil }

func (r *Running) rebate(m *Model, n *Node, s, job int, charged float64) float64 {
	if j := &m.Jobs[job]; s == len(m.Segments)-1 {
		exit := n.freeAt(m.M - 1)
		charged -= float64(m.Flow*float64(exit-j.Arrival)) + float64(m.Tardiness*float64(max(exit, j.Due)-j.Due))
	}
	return param.ParkedRebate * charged
}

func (r *Running) pace(free []int64) (mean float64) {
	for i, weight := range r.Weights {
		mean += float64(weight * float64(free[i]))
	}
	return mean
}

func (m *Model) resume(from *sim.State) {
	now := int64(from.Now)
	m.Running = &Running{now: now, state: from}
	// No job can be made to wait by a plan here: the policy holds its promise back until there is a place.
	m.Strict = false
	if !from.Complete {
		m.Running.Weights = m.bottlenecks()
	}
	for i, stop := range from.Stops {
		m.start.setFreeAt(i, now)
		m.setWorkLeft(m.start, i, int64(stop.SetupFrom))
	}
	m.setNextLaunch(m.start, int64(from.NextLaunch))
	for j, state := range from.Jobs {
		job := &m.Jobs[j]
		job.From, job.ready, job.parked, job.onStation = state.Stop, int64(state.Ready), state.Parked, state.OnStation
		for i := range job.From {
			m.Time[j*m.M+i], m.Class[j*m.M+i] = 0, -1
		}
		if at := j*m.M + job.From; job.onStation {
			// At least a tick, so that the job still counts as the one that the next setup waits for.
			m.Time[at], m.Class[at], job.ready = max(min(1, m.Time[at]), job.ready-now), -1, now
		}
	}
	for s, fixed := range past(from) {
		m.Segments[s].Fixed = fixed
	}
}

func indexOf(st *sim.State, number int) (int, bool) {
	return slices.BinarySearchFunc(st.Jobs, number, func(s sim.JobState, n int) int { return s.Number - n })
}

// WithPast turns open turns, by job number, into a whole plan of the model. Jobs that they omit come last.
func (m *Model) WithPast(open line.Plan) line.Plan {
	plan, upstream := make(line.Plan, len(m.Segments)), m.AsListed()[0]
	listed := make([]bool, m.N)
	for s := range plan {
		start := slices.Clone(m.Segments[s].Fixed)
		clear(listed)
		for _, j := range start {
			listed[j] = true
		}
		for k := 0; s < len(open) && k < len(open[s]); k++ {
			if j, found := indexOf(m.Running.state, open[s][k]); found && !listed[j] {
				start, listed[j] = append(start, j), true
			}
		}
		plan[s] = Complete(start, upstream)
		upstream = plan[s]
	}
	return plan
}

// OpenTurns is the reverse of [Model.WithPast].
func (m *Model) OpenTurns(plan line.Plan) line.Plan {
	open := make(line.Plan, len(plan))
	for s, order := range plan {
		for _, j := range order[len(m.Segments[s].Fixed):] {
			open[s] = append(open[s], m.Running.state.Jobs[j].Number)
		}
	}
	return open
}

// past returns how each order of a plan for a running line must begin, in indices into st.Jobs.
func past(st *sim.State) [][]int {
	past := make([][]int, len(st.Promised))
	placed := make([]bool, len(st.Jobs))
	var through []int
	for s := len(past) - 1; s >= 0; s-- {
		past[s] = slices.Clone(through)
		for _, number := range st.Promised[s] {
			j, _ := indexOf(st, number)
			past[s] = append(past[s], j)
			if st.Jobs[j].Segment == s {
				through, placed[j] = append(through, j), true
			}
		}
		for j, job := range st.Jobs {
			if !placed[j] && job.Parked && job.Segment == s {
				through, placed[j] = append(through, j), true
			}
		}
	}
	return past
}

// bottlenecks weighs the stations by how likely each is to set the pace of the jobs still to come.
func (m *Model) bottlenecks() []float64 {
	loads, means := make([]float64, m.M), m.MeanSetups()
	for at, t := range m.Time {
		loads[at%m.M] += float64(t + means[at].Time)
	}
	most, total := max(1, slices.Max(loads)), 0.0
	for i, load := range loads {
		loads[i] = math.Pow(load/most, param.BottleneckExponent)
		total += loads[i]
	}
	for i := range loads {
		loads[i] /= max(total, 1)
	}
	return loads
}
