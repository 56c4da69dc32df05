package policy

import (
	"cmp"

	"github.com/linesim/linesim/internal/ranked"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Hold limits how much a policy may hold one job back. At a limit, the job takes the next turn.
type Hold struct {
	// Positions is the most that a job may lose. In the online modes, 0 means 50 for a rule, and for an
	// optimizer 20 more for each job that the buffers and the entry window can hold back. Otherwise it means no limit.
	Positions int
	// Duration is no limit if 0.
	Duration line.Time
}

const (
	// defaultHold keeps a job from starving in a stream without end.
	defaultHold = 50
	// holdPerPlace lets a rare job wait while the buffers turn over so many times. By trial: from there on, the limit costs next to nothing.
	holdPerPlace = 20
)

// holdLimit is the hold of one run, which counts the turns that it decides.
type holdLimit struct {
	Hold
	// given is the hold that the user has set.
	given Hold
	turns int
}

func ruleHold(p *line.Problem, given Hold) *holdLimit {
	return newHoldLimit(p, given, defaultHold)
}

func optimizerHold(p *line.Problem, given Hold) *holdLimit {
	return newHoldLimit(p, given, defaultHold+holdPerPlace*capacity(p))
}

func newHoldLimit(p *line.Problem, given Hold, online int) *holdLimit {
	h := &holdLimit{Hold: given, given: given}
	if p.Demand.Mode.Online() {
		h.Positions = cmp.Or(h.Positions, online)
	}
	return h
}

// capacity returns how many jobs a policy can hold back in all.
func capacity(p *line.Problem) (jobs int) {
	for k := range p.Line.Buffers {
		jobs += p.Line.Buffers[k].Capacity()
	}
	if p.Demand.Mode == line.NearlyDynamic {
		// A window may be set to any size, to mean all jobs.
		const most = 1 << 20
		jobs += min(most, p.Demand.Window) - 1
	}
	return jobs
}

func (h Hold) reached(v *sim.View, job int) bool {
	if h == (Hold{}) {
		return false
	}
	positions, duration := v.Held(job)
	return h.Positions > 0 && positions >= h.Positions || h.Duration > 0 && duration >= h.Duration
}

// decides reports whether the job must take the next turn, which the caller then gives it.
func (h *holdLimit) decides(v *sim.View, job int) bool {
	reached := h.reached(v, job)
	if reached {
		h.turns++
	}
	return reached
}

// limited is a policy with a hold limit.
type limited struct {
	controller
	limit *holdLimit
}

// HoldReached returns the hold limit of a policy that [Prepared.New] has made, and how many turns it has decided in the run so far.
func HoldReached(p sim.Policy) (limit Hold, turns int) {
	if l, ok := p.(limited); ok {
		return l.limit.Hold, l.limit.turns
	}
	return Hold{}, 0
}

// holding enforces a hold limit on a policy that follows a plan, and so need not hear of each turn.
type holding struct {
	controller
	limit *holdLimit
}

func (h holding) Next(v *sim.View) (int, bool) {
	must := v.MustDecide()
	if !must && h.limit.Duration > 0 {
		return 0, false // A turn that is settled early would not see the time pass.
	}
	if job, ok := ranked.First(v); ok && (must || h.limit.Duration == 0) && h.limit.decides(v, job) {
		return job, true
	}
	return h.controller.Next(v)
}

// within returns the problem with a hold limit on positions as a limit on moving down, which the searches know.
func within(p *line.Problem, h Hold) *line.Problem {
	if h.Positions == 0 {
		return p
	}
	bound := *p
	bound.Limits.Down = min(h.Positions, cmp.Or(p.Limits.Down, h.Positions))
	return &bound
}
