package plant

import (
	"context"
	"errors"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/ranked"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Repair evaluates a plan near one that may not run. It records a run that takes safe turns only, by their rank in the
// first kept orders of the wish, and as the jobs come in the later segments. Named machines hold, and lanes where they can.
//
// The recorded plan settles its turns sooner than that run did. That can change who finishes first
// on several machines, so even the repaired plan may fail.
func (p *Problem) Repair(wish line.Plan, choices line.Choices, kept int, b *budget.Budget) (Trial, bool) {
	recorded, err := p.record(ranked.New(p.Problem, wish[:kept], choices), b)
	if err != nil {
		return Trial{}, false
	}
	// Machines that the line chose stay unnamed, so that they adapt to later changes of the order.
	return p.Evaluate(recorded.Plan, line.Choices{Lanes: recorded.Choices.Lanes, Machines: choices.Machines}, b)
}

func (p *Problem) record(policy sim.Policy, b *budget.Budget) (*sim.Recorder, error) {
	b.Spend(param.RecordedPlans * p.PlanWork())
	recorder := sim.NewRecorder(&p.Line)
	_, err := p.Simulator.Run(context.Background(), policy, sim.Options{Observer: recorder})
	return recorder, err
}

// Baseline returns the plan that takes the jobs as they come, as the policy fifo does. It fails only where that policy does.
func (p *Problem) Baseline(b *budget.Budget) (best Trial, err error) {
	try := func(plan line.Plan, choices line.Choices) {
		trial, _ := p.Evaluate(plan, choices, b)
		best.Take(trial)
	}
	fifo, err := p.record(ranked.New(p.Problem, nil, line.Choices{}), b)
	if err != nil {
		return best, err
	}
	if try(fifo.Plan, line.Choices{}); p.Segments[len(p.Segments)-1].Mixed {
		try(fifo.Plan, fifo.Choices)
		// Settling one more segment ahead shows in which order the jobs then come to the next gate.
		for kept, plan := 2, fifo.Plan; kept < len(p.Segments); kept++ {
			if run, err := p.record(settled{sim.Follow(plan), kept}, b); err == nil {
				plan = run.Plan
				try(plan, line.Choices{})
			}
		}
	}
	if best.Plan == nil {
		// On one machine of each station no job overtakes, so the listed order is sure to run.
		var first line.Choices
		for _, slot := range p.Slots {
			for job := 0; job < p.N && !slot.Lanes; job++ {
				slot.Names(&first, p.N)[job] = 1
			}
		}
		try(p.AsListed(), first)
	}
	if best.Plan == nil {
		return best, errors.New("no plan takes the jobs through the line in the listed order")
	}
	return best, nil
}

// settled follows a plan in the first kept segments, and takes the jobs as they come in the others.
type settled struct {
	follower sim.Policy
	kept     int
}

func (s settled) Next(v *sim.View) (int, bool) {
	if v.Segment() < s.kept {
		return s.follower.Next(v)
	}
	return ranked.First(v)
}
