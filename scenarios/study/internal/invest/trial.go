package invest

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"slices"
	"strings"
	"syscall"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// adviser does the runs that follow the search, and draws the conclusions.
type adviser struct {
	*invest
	// err is why the study ended early. No further run is begun once it is set.
	err error
	// lacking names the parts of the result whose runs a journal neither holds nor can take.
	lacking []string

	// fifo is the line as it is under fifo. It is nil if that is the study's policy, or was not run.
	fifo *candidate
	// nothing is the better of the baseline and fifo.
	nothing *candidate
	decision
	// subject is the purchase that the terms and the checks are about.
	subject *candidate
	curves  []curve
	demand  demandSample
}

// trial is a few layouts run again under other conditions.
type trial struct {
	// name goes into the journal's keys, and part into the warning if the runs cannot be had.
	name, part string
	// change, if set, gives the conditions. It gets the scenario with the line of each layout.
	change func(*scenarios.Scenario) (*scenarios.Scenario, error)
	// policy, if set, is a rule that takes the place of the study's policy.
	policy string
	// effort is as in a round. The baseline gets twice as much, as it does in the study.
	effort float64
	draws  draws
}

// try returns a study of its own that holds the baseline and the layouts, in their order, or nil if it could not be run.
func (a *adviser) try(ctx context.Context, t trial, layouts ...*candidate) *invest {
	if a.err != nil {
		return nil
	}
	w := *a.invest
	if t.policy != "" {
		w.policy, w.plans = t.policy, false
	}
	var copies []*candidate
	for _, c := range append([]*candidate{a.base}, layouts...) {
		s := new(*a.scenario)
		if s.Problem.Line = c.line; t.change != nil {
			// Conditions that the scenario cannot take are no reason to lose the study.
			if s, _ = t.change(s); s == nil {
				return nil
			}
		}
		again := *c
		again.line, again.measures, again.plans, again.draws = s.Problem.Line, map[int]*runs.Measure{}, maps.Clone(c.plans), draws{}
		again.idle = map[int]bool{}
		if copies = append(copies, &again); c == a.base {
			w.scenario, w.base, w.candidates = s, &again, nil
		}
	}
	err := w.evaluate(ctx, round{name: t.name, effort: 2 * t.effort, draws: t.draws, stage: confirmed}, w.base)
	if err == nil && len(layouts) > 0 {
		err = w.evaluate(ctx, round{name: t.name, effort: t.effort, draws: t.draws, stage: confirmed}, copies[1:]...)
	}
	switch {
	case err == nil:
		w.candidates = copies[1:]
		return &w
	case errors.Is(err, runs.ErrOtherRevision), errors.Is(err, fs.ErrPermission), errors.Is(err, syscall.EROFS):
		if !slices.Contains(a.lacking, t.part) {
			a.lacking = append(a.lacking, t.part)
		}
	default:
		a.err = err
	}
	return nil
}

// underFIFO returns the line as it is under fifo, in the conditions of a trial, with its gain over that trial's baseline.
func (a *adviser) underFIFO(ctx context.Context, t trial, against *invest) *candidate {
	t.name, t.policy = strings.TrimSpace(t.name+" fifo"), "fifo"
	w := a.try(ctx, t)
	if w == nil {
		return nil
	}
	w.base.gain = roundOff(mean(against.gains(w.base, "objective")))
	return w.base
}

// first returns at most so many of the draws.
func (d draws) first(count int) draws { return draws{d.from, min(d.to, d.from+count)} }

// trialDraws returns the subject's draws, or fewer where so many layouts' worth of trials would make a long study much longer.
func (a *adviser) trialDraws(layouts int) draws {
	const (
		unnoticed = 10 // seconds of one core
		finalists = 4  // the most that the trials may cost, in finalists
		fewest    = 3  // draws, below which an interval says nothing
	)
	d, effort := a.subject.draws, 1.0
	if runs.SharesPlan(a.scenario) {
		// Fewer draws would not shorten the one search.
		effort = 0
	}
	each := a.cost(effort, d)
	share := min(1, max(unnoticed, finalists*each)/(float64(layouts)*each))
	return d.first(max(fewest, int(share*float64(d.count()))))
}

// replanning is the effort of a trial whose conditions call for other plans. It starts from those of the study.
const replanning = 0.25

func scaled(knob scenarios.Knob, factor float64) func(*scenarios.Scenario) (*scenarios.Scenario, error) {
	return func(s *scenarios.Scenario) (*scenarios.Scenario, error) { return s.Scaled(knob, factor) }
}

func (a *adviser) lackWarnings() []string {
	if a.lacking == nil {
		return nil
	}
	return []string{"the journal " + a.Journal + " lacks the runs for " + strings.Join(a.lacking, ", and for ") +
		", and cannot take them, so the result leaves that out; name another folder to have it all"}
}
