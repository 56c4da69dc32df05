// Package plantbranch is the branch and bound over all plans, lanes and machines, with the simulator as its model.
//
// A node is the beginning of each order, with some lanes and machines. It is simulated from time 0 up to the first moment
// at which anything else could matter. All plans below the node share that part of the run, which gives the bound,
// and the children are the answers to what matters next.
//
// Lanes and machines are always named. That loses no plan, since what the line would choose can be named too.
// Rounds make the result independent of the cores, as in package branch.
package plantbranch

import (
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

// node is a decision on top of those of its parent. The root has none.
type node struct {
	parent *node
	question
	answer int
	// least is a score that no plan below the node can beat.
	least model.Score
}

// question asks for the job of a segment's next turn, or for a job's lane or machine.
type question struct {
	kind kind
	// at is the segment, or for a machine the stop.
	at, job int
}

type kind uint8

const (
	none kind = iota
	turn
	lane
	machine
)

// Beyond this many open subtrees, one at a time is searched, which adds none in the long run.
const mostOpen = 1 << 20

// RootBound returns an objective that no plan can beat.
func RootBound(p *plant.Problem) float64 {
	r := newRun(newData(p))
	r.load(&node{})
	return r.least().Value
}

// Search improves best, and returns an objective that no plan can beat. It reports
// whether it saw the whole tree, so that best is optimal and has the fewest job changes.
func Search(p *plant.Problem, best *plant.Trial, b *budget.Budget, cores int) (bound float64, complete bool) {
	d := newData(p)
	runs := make([]*run, min(cores, param.SubtreesPerRound))
	open := []*node{{}}
	for len(open) > 0 && b.Open() {
		count := int(min(int64(len(open)), param.SubtreesPerRound, 1+b.Left()/param.PlantWorkPerSubtree))
		if len(open) > mostOpen {
			count = 1
		}
		round, left, bests := slices.Clone(open[len(open)-count:]), make([][]*node, count), slices.Repeat([]plant.Trial{*best}, count)
		open = open[:len(open)-count]
		b.Each(count, cores, 1/float64(count), func(core, k int, part *budget.Budget) {
			if runs[core] == nil {
				runs[core] = newRun(d)
			}
			left[k] = runs[core].explore(round[k], &bests[k], part)
		})
		for k := range round {
			best.Take(bests[k])
			open = append(open, left[k]...)
		}
	}
	bound = best.Score().Value
	for _, n := range open {
		bound = min(bound, n.least.Value)
	}
	return bound, len(open) == 0
}

// explore searches depth first for one round, and returns the subtrees that are still open.
func (r *run) explore(root *node, best *plant.Trial, b *budget.Budget) []*node {
	open := []*node{root}
	for len(open) > 0 && b.Open() && b.Spent() < param.PlantWorkPerSubtree {
		n := open[len(open)-1]
		if open = open[:len(open)-1]; n.least.Better(best.Score()) {
			open = r.expand(n, open, best, b)
		}
	}
	return open
}

// expand appends the children of a node that could beat the best plan.
func (r *run) expand(n *node, open []*node, best *plant.Trial, b *budget.Budget) []*node {
	r.load(n)
	least := n.least
	if r.asked = r.missingTurn(); r.asked.kind == none {
		b.Spend(r.PlanWork() + r.PlanWork()/param.ObserverDivisor)
		ended := r.simulate()
		if r.asked.kind == none && !ended || !r.admissible() {
			return open
		}
		least = r.least()
		if least.Value = max(least.Value, n.least.Value); !least.Better(best.Score()) {
			return open
		}
		if ended {
			trial, _ := r.Evaluate(r.plan, r.choices, b)
			best.Take(trial)
			return open
		}
	}
	for _, answer := range slices.Backward(r.answers()) {
		open = append(open, &node{parent: n, question: r.asked, answer: answer, least: least})
	}
	return open
}

// load makes the run's plan that of a node, with no job in the line.
func (r *run) load(n *node) {
	r.reset()
	if r.Window == 1 {
		for job := range r.N {
			r.give(0, job)
		}
	}
	r.apply(n)
}

func (r *run) apply(n *node) {
	if n.parent == nil {
		return
	}
	switch r.apply(n.parent); n.kind {
	case turn:
		r.give(n.at, n.answer)
	case lane:
		r.choices.Lanes[n.at][n.job] = n.answer + 1
	default:
		r.choices.Machines[r.Route[n.at].Column][n.job] = n.answer + 1
	}
}

func (r *run) give(s, job int) {
	r.gates[s].turn[job] = len(r.plan[s])
	r.plan[s] = append(r.plan[s], job)
}

// missingTurn asks for a turn upstream of a job that lacks one there. Until it has one, the
// simulator would settle its turn later than under a whole plan.
func (r *run) missingTurn() question {
	for s := 1; s < len(r.plan); s++ {
		if order := r.plan[s]; len(order) > 0 && r.gates[s-1].turn[order[len(order)-1]] == unknown {
			return question{kind: turn, at: s - 1}
		}
	}
	return question{}
}

// answers lists those to the open question, less the ones that cannot run or that mirror an earlier one.
func (r *run) answers() []int {
	r.options = r.options[:0]
	switch q := r.asked; q.kind {
	case turn:
		for job := range r.N {
			if r.mayTakeTurn(q.at, job) {
				r.options = append(r.options, job)
			}
		}
	case lane:
		r.laneOptions(&r.gates[q.at], r.Segments[q.at].Buffer, q.job)
	default:
		r.machineOptions(r.stops[q.at].machines)
	}
	return r.options
}

func (r *run) mayTakeTurn(s, job int) bool {
	g, next := &r.gates[s], len(r.plan[s])
	if g.turn[job] != unknown || g.ahead[job] != nobody && g.turn[g.ahead[job]] == unknown {
		return false
	}
	if s+1 < len(r.plan) && len(r.plan[s+1]) > 0 {
		// A job with a turn downstream may be unable to get there from any later turn here.
		last := len(r.plan[s+1]) - 1
		if waiting := r.plan[s+1][last]; waiting != job && g.turn[waiting] == unknown && next >= last+r.Segments[s+1].Reach {
			return false
		}
	}
	upstream := job
	if s > 0 {
		upstream = min(r.gates[s-1].turn[job], len(r.plan[s-1]))
	}
	return upstream <= next+r.Segments[s].Reach
}

// laneOptions includes full lanes, for which the job then waits.
func (r *run) laneOptions(g *gate, b *line.Buffer, job int) {
	for k, last := range g.lastIn {
		mirrors := func(other int) bool { return g.lastIn[other] == nobody && b.Lanes[other] == b.Lanes[k] }
		if last == nobody && !slices.ContainsFunc(r.options, mirrors) || last != nobody && g.turn[last] <= g.turn[job] {
			r.options = append(r.options, k)
		}
	}
}

// machineOptions includes busy machines even where there are no setups, since waiting for one can keep a job from overtaking.
func (r *run) machineOptions(machines []machineState) {
	for k, m := range machines {
		if m.job == nobody && !slices.ContainsFunc(r.options, func(other int) bool { return machines[other].tooling == m.tooling }) {
			r.options = append(r.options, k)
		}
	}
	for k, m := range machines {
		if m.job != nobody {
			r.options = append(r.options, k)
		}
	}
}
