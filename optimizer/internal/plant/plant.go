// Package plant evaluates plans with the simulator, for the problems that the fast model does not cover.
// A plan, with its lanes and machines, is worth what [sim.FollowChoices] makes of it at nominal times.
package plant

import (
	"context"
	"math"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/ranked"
	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/sim"
)

// Problem is a nominal problem, with what searches need to know of its layout. They share it and do not change it.
type Problem struct {
	*line.Problem
	Simulator *sim.Simulator
	Route     []line.Stop
	Segments  []Segment
	// Slots lists where a job can be named a lane or a machine.
	Slots []Slot
	// N is the number of jobs.
	N int
	// Window is how many of the first waiting jobs may enter next: 1 for a fixed entry order, N for a free one.
	Window int
	Strict bool
}

// Segment is a run of stops, with the gate in front of it.
type Segment struct {
	// First is an index into the route.
	First int
	// Buffer is nil for the first segment.
	Buffer *line.Buffer
	// Reach is the most positions that a job can gain on the order of the segment before, or on the listed order.
	Reach int
	// Mixed reports that several machines upstream can change the order in which jobs come to the gate.
	Mixed bool
}

// New validates a problem and lays it out.
func New(given *line.Problem, strict bool) (*Problem, error) {
	p := &Problem{Problem: scope.Nominal(given), N: len(given.Demand.Jobs), Strict: strict}
	var err error
	if p.Simulator, err = sim.New(p.Problem); err != nil {
		return nil, err
	}
	switch d := &p.Demand; {
	case d.Mode.FixedEntry():
		p.Window = 1
	case d.Mode == line.NearlyDynamic:
		p.Window = min(d.Window, p.N)
	default:
		p.Window = p.N
	}
	p.Route, p.Segments = p.Line.Route(), []Segment{{Reach: p.Window - 1}}
	passed, mixed := 0, false
	for i, stop := range p.Route {
		if stop.Machines > 1 {
			passed, mixed = passed+stop.Machines-1, true
			p.Slots = append(p.Slots, Slot{Row: stop.Column, Count: stop.Machines})
		}
		if stop.Buffer < 0 {
			continue
		}
		b := &p.Line.Buffers[stop.Buffer]
		holds := b.Capacity()
		if p.Limits.Up > 0 {
			holds = min(holds, p.Limits.Up)
		}
		if len(b.Lanes) > 1 {
			p.Slots = append(p.Slots, Slot{Lanes: true, Row: len(p.Segments), Count: len(b.Lanes)})
		}
		p.Segments = append(p.Segments, Segment{First: i + 1, Buffer: b, Reach: holds + passed, Mixed: mixed})
		passed = 0
	}
	return p, nil
}

// PlanWork is the work of simulating one plan.
func (p *Problem) PlanWork() int {
	return param.SimulatedVisitWork * (p.N*len(p.Route) + param.SimulatedStartVisits)
}

// Open lists the segments that have more than one order.
func (p *Problem) Open() (segments []int) {
	for s := range p.Segments {
		if p.N > 1 && p.Segments[s].Reach > 0 {
			segments = append(segments, s)
		}
	}
	return segments
}

// AsListed returns the plan with the listed order in every segment. Behind several machines it may not run.
func (p *Problem) AsListed() line.Plan {
	plan := make(line.Plan, len(p.Segments))
	for s := range plan {
		plan[s] = make([]int, p.N)
		for j := range plan[s] {
			plan[s][j] = j
		}
	}
	return plan
}

// Evaluate simulates a plan that lists every job in every order, and books the work. It reports whether the plan runs to
// its end within the entry window, the limits and Strict. The trial shares memory with the plan and the choices.
func (p *Problem) Evaluate(plan line.Plan, choices line.Choices, b *budget.Budget) (Trial, bool) {
	for k, job := range plan[0] {
		if job >= k+p.Window {
			b.Spend(p.N)
			return Trial{}, false
		}
	}
	var opts sim.Options
	var moves *moveCheck
	if b.Spend(p.PlanWork()); p.Limits != (line.Limits{}) {
		moves = p.newMoveCheck(plan)
		opts.Observer = moves
		b.Spend(p.PlanWork() / param.ObserverDivisor)
	}
	result, err := p.Simulator.Run(context.Background(), sim.FollowChoices(plan, choices), opts)
	if err != nil || p.Strict && result.PlaceWait > 0 || moves != nil && moves.broken {
		return Trial{}, false
	}
	return Trial{Plan: plan, Choices: choices, Result: result}, true
}

// WithinLimits reports whether a job that comes to a gate at one position may take this turn behind it.
func (p *Problem) WithinLimits(position, turn int) bool {
	up, down := p.Limits.Up, p.Limits.Down
	return (up == 0 || position-turn <= up) && (down == 0 || turn-position <= down)
}

// moveCheck holds a run to the limits. Behind several machines, only a run shows in which order jobs come to a gate.
type moveCheck struct {
	p      *Problem
	turns  [][]int
	came   []int // by segment
	broken bool
}

func (p *Problem) newMoveCheck(plan line.Plan) *moveCheck {
	return &moveCheck{p: p, turns: ranked.Turns(plan), came: make([]int, len(plan))}
}

func (c *moveCheck) Observe(e sim.Event) {
	if stop := &c.p.Route[e.Stop]; stop.Buffer >= 0 && (e.Kind == sim.Leave || e.Kind == sim.Park) {
		s := stop.Segment + 1
		c.broken = c.broken || !c.p.WithinLimits(c.came[s], c.turns[s][e.Number])
		c.came[s]++
	}
}

// Trial is a plan that runs, with its figures. The zero value is no plan, and worse than any.
type Trial struct {
	Plan    line.Plan
	Choices line.Choices
	Result  sim.Result
}

// Score returns what trials are compared by.
func (t *Trial) Score() model.Score {
	if t.Plan == nil {
		return model.Score{Value: math.MaxFloat64}
	}
	return model.Score{Value: t.Result.Objective, Changes: t.Result.JobChanges}
}

// Take becomes a copy of the other trial if that is better. The old plan is not written to, so others may share it.
func (t *Trial) Take(other Trial) bool {
	if other.Plan == nil || !other.Score().Better(t.Score()) {
		return false
	}
	*t = Trial{other.Plan.Clone(), other.Choices.Clone(), other.Result}
	return true
}
