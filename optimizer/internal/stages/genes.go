package stages

import (
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

// genes describe a plan in a way that survives changes upstream: by default, jobs go on as they come.
type genes struct {
	entry []int32
	// after holds, by gate and job, the job for which it waits in the buffer, or none.
	after [][]int32
	// machine holds, by tooled stop and job, a machine from 1, anyMachine or likeMachine.
	machine [][]int32
}

const (
	// anyMachine leaves the choice to the line, and likeMachine waits for the machine with the least setup.
	anyMachine  = 0
	likeMachine = -1
)

// newGenes returns those that take the jobs as listed and as they come.
func (s *Shop) newGenes() genes {
	g := genes{entry: make([]int32, s.N), machine: make([][]int32, len(s.stops))}
	for j := range g.entry {
		g.entry[j] = int32(j)
	}
	for range s.gates {
		g.after = append(g.after, slices.Repeat([]int32{none}, s.N))
	}
	for _, i := range s.tooled {
		g.machine[i] = make([]int32, s.N)
	}
	return g
}

func (g *genes) copyFrom(other *genes) {
	copy(g.entry, other.entry)
	for k := range g.after {
		copy(g.after[k], other.after[k])
	}
	for i := range g.machine {
		copy(g.machine[i], other.machine[i])
	}
}

// adopt sets the genes to those of a plan.
func (r *run) adopt(plan line.Plan, choices line.Choices) {
	s := r.shop
	for k, job := range plan[0] {
		r.entry[k] = int32(job)
	}
	for g, after := range r.after {
		before := none
		for _, job := range plan[g+1] {
			after[job], before = int32(before), job
		}
	}
	for _, i := range s.tooled {
		for job := range s.N {
			r.machine[i][job] = int32(min(s.stops[i].count, plant.Slot{Row: s.Route[i].Column}.Of(choices, job)))
		}
	}
	r.whole()
	r.forgetIdleWaits()
}

// forgetIdleWaits follows a whole run. It lets the jobs that were not overtaken go on as they come.
func (r *run) forgetIdleWaits() {
	for g, gate := range r.shop.gates {
		came, turn, first := r.logs[gate.stop].left, r.logs[gate.stop+1].turn, int32(r.shop.N)
		for _, job := range slices.Backward(came) {
			if turn[job] < first {
				first, r.after[g][job] = turn[job], none
			}
		}
	}
}

// plan returns what the last whole run did.
func (r *run) plan() (plan line.Plan, choices line.Choices) {
	s := r.shop
	for _, seg := range s.Segments {
		order := make([]int, s.N)
		for k, job := range r.logs[seg.First].entered {
			order[k] = int(job)
		}
		plan = append(plan, order)
	}
	for g, gate := range s.gates {
		for job := 0; job < s.N && len(gate.Lanes) > 1; job++ {
			plant.Slot{Lanes: true, Row: g + 1}.Names(&choices, s.N)[job] = int(r.logs[gate.stop].lane[job]) + 1
		}
	}
	for _, i := range s.tooled {
		for job, k := range r.logs[i].machine {
			plant.Slot{Row: s.Route[i].Column}.Names(&choices, s.N)[job] = int(k) + 1
		}
	}
	return plan, choices
}
