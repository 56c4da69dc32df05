package model

import (
	"context"
	"errors"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Evaluator scores whole plans for one goroutine. It keeps nodes along the last
// plan, so that a plan changed from some position on is computed only from there.
type Evaluator struct {
	m      *Model
	node   *Node
	marks  []Node // the node before every stride-th job entered
	stride int
	valid  int // marks up to this one hold for the plan
	plan   line.Plan
	log    *Stays
	stays  Stays
	sweep  *Sweep

	// A job that finds no place waits outside the buffer, so that its plan still gets a score.
	unplaced []int32
	ready    []int64
	faults   int
	tolerant bool
	// Work is what the last call cost.
	Work int
}

// NewEvaluator returns an Evaluator of its own for the caller.
func (m *Model) NewEvaluator() *Evaluator {
	m = m.Behind(nil)
	m.Window = 1 // Nodes then carry no set of entered jobs.
	const mostMarks = 8192
	return &Evaluator{m: m, stride: 1 + m.N/mostMarks, node: m.Start(), sweep: m.NewSweep(), unplaced: make([]int32, m.N), ready: make([]int64, m.N)}
}

// Faults scores any plan, and counts the jobs that break a limit, find no place, or
// wait for one although the plan must be strict. Clashes in shared buffers are counted
// apart: a plan that need not be strict may get past them by waiting.
func (e *Evaluator) Faults(plan line.Plan) (score Score, faults, clashes int) {
	m := e.m
	e.plan, e.faults, e.tolerant, e.log, e.Work = plan, 0, true, nil, m.PlanWork()
	if m.Shared {
		e.stays.Set(&Stays{})
		e.log = &e.stays
	}
	e.node.Set(m.start)
	for _, job := range plan[0] {
		m.feed(e.node, job)
		e.arrive(1, job)
	}
	if m.Shared {
		e.Work += StepWork * 4 * e.stays.Len()
		clashes = e.sweep.Clashes(&e.stays, e.node)
	}
	return m.Score(e.node), e.faults, clashes
}

// Changed tells the evaluator that the plan it follows differs from the given position on.
func (e *Evaluator) Changed(position int) { e.valid = min(e.valid, position/e.stride) }

// Try scores a plan that agrees with the one it follows before the given position, ignoring clashes.
// It reports false as soon as it meets a fault. If promising is set, it is asked once all segments
// are past position last, and can end the try as well.
func (e *Evaluator) Try(plan line.Plan, position, last int, promising func(*Node) bool) (Score, bool) {
	m, stride := e.m, e.stride
	if e.marks == nil {
		e.marks = m.Nodes(m.N/stride + 1)
	}
	e.plan, e.faults, e.tolerant, e.log = plan, 0, false, nil
	from := min(e.valid, position/stride)
	e.node.Set(&e.marks[from])
	perJob := m.M + StepWork*len(m.Segments)
	e.Work = m.words/4 + 40
	for k := from * stride; k < m.N; k++ {
		if k <= position && k == (e.valid+1)*stride {
			e.valid++
			e.marks[e.valid].Set(e.node)
			e.Work += m.words / 4
		}
		job := plan[0][k]
		m.feed(e.node, job)
		e.Work += perJob
		if e.arrive(1, job); e.faults > 0 {
			return Score{}, false
		}
		// One more job must have followed, since its setup depends on the last one changed.
		if promising != nil && m.Served(e.node, len(m.Segments)-1) > last+1 {
			if !promising(e.node) {
				return Score{}, false
			}
			promising = nil
		}
	}
	return m.Score(e.node), true
}

// arrive brings a job to the gate in front of segment s, and moves on every job whose turn that brings.
func (e *Evaluator) arrive(s, job int) {
	m, n := e.m, e.node
	if s == len(m.Segments) {
		return
	}
	order, count := e.plan[s], m.servedCounter(n, s)
	arrived := int64(m.Served(n, s-1))
	if order[*count] != job {
		e.park(s, job, int(arrived-*count))
		return
	}
	e.checkLimit(s, job)
	m.pass(n, s, job, e.log)
	e.arrive(s+1, job)
	for *count < arrived && (e.faults == 0 || e.tolerant) {
		job = order[*count]
		switch at := m.placeOf(n, s, job); {
		case at >= 0:
			e.checkLimit(s, job)
			m.release(n, s, at, e.log)
		case e.unplaced[job] == int32(s):
			e.unplaced[job] = 0
			m.traverse(n, s, job, e.ready[job], false)
		default:
			return
		}
		e.arrive(s+1, job)
	}
}

func (e *Evaluator) park(s, job, held int) {
	outcome := Refused
	if held <= e.m.Segments[s].Holds {
		_, outcome = e.m.park(e.node, s, job, e.log)
	}
	if outcome != Made {
		e.faults++
	}
	if outcome == Refused && e.tolerant {
		e.unplaced[job], e.ready[job] = int32(s), e.node.freeAt(e.m.Segments[s].First-1)
		e.node.Changes++
		e.node.Cost += e.m.Change
	}
}

func (e *Evaluator) checkLimit(s, job int) {
	if e.m.Problem.Limits.Down > 0 && e.m.Served(e.node, s) >= len(e.m.Segments[s].Fixed) {
		if due := e.m.overdue(e.node, s); due >= 0 && due != job {
			e.faults++
		}
	}
}

// Judge returns the true score of a plan, and whether the problem admits it. It
// asks the simulator where the model is not exact.
func (e *Evaluator) Judge(plan line.Plan) (Score, bool) {
	m := e.m
	score, faults, clashes := e.Faults(plan)
	switch {
	case m.Running != nil:
		// A running line keeps itself safe, and waiting for a place is then only a delay.
		return score, faults == 0 && clashes == 0
	case m.Exact:
		return score, faults == 0
	case m.Problem.Limits != line.Limits{} && m.Problem.ValidatePlan(plan) != nil:
		return score, false
	}
	// Measured: the simulator takes about this many times as long per visit.
	const slowdown = 40
	e.Work += slowdown * (m.N*m.M + 30)
	result, err := m.Simulate(plan)
	return Score{result.Objective, result.JobChanges}, err == nil && (!m.Strict || result.PlaceWait == 0)
}

// Simulate runs a plan through the simulator with nominal times.
func (m *Model) Simulate(plan line.Plan) (sim.Result, error) {
	if m.simulator == nil {
		return sim.Result{}, errors.New("a plan for a running line cannot be simulated from the start")
	}
	return m.simulator.Run(context.Background(), sim.Follow(plan), sim.Options{})
}

// Admits reports whether every order of the plan begins as it must, and the entry order keeps to the window.
func (m *Model) Admits(plan line.Plan) bool {
	for s := range m.Segments {
		for k, job := range m.Segments[s].Fixed {
			if plan[s][k] != job {
				return false
			}
		}
	}
	for k := len(m.Segments[0].Fixed); k < m.N && m.Window < m.N; k++ {
		if plan[0][k] >= k+m.Window {
			return false
		}
	}
	return true
}
