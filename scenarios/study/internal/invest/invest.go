// Package invest finds the additions to a line that are worth their price.
//
// A journal is reported by going through the stages again with its records. So the names of the rounds, and which
// layouts they choose from given figures, are part of the journal's format, and a change to them is a new procedure.
package invest

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/layout"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// Options are those of study.InvestOptions, which explains them.
type Options struct {
	runs.Options
	Policy     string
	Exhaustive bool
}

type invest struct {
	*runs.Pool
	scenario *scenarios.Scenario
	space    *layout.Space
	policy   string
	// plans reports that the policy searches for a plan before each run, so that layouts can pass plans on.
	plans bool
	// noisy reports that a run's figures depend on its seed.
	noisy bool
	// typical is a line whose runs cost about what those of the study do.
	typical line.Line
	// annuityFactor turns a yearly amount into its present value.
	annuityFactor float64

	base       *candidate
	candidates []*candidate // without the base
	// known holds, by key, the candidates and the layouts that were only probed.
	known      map[string]*candidate
	exhaustive bool
	// listed counts all candidates, where the user asked to have them tried.
	listed int
	// unsettled counts the layouts that were left behind for want of runs, and not for being clearly worse.
	unsettled int
	// screeningEffort, unless 0, takes the place of screeningShare.
	screeningEffort float64
	// rounds counts those that need a number to tell them apart in a journal.
	rounds int
	// The draws on which layouts are screened, picked, and measured afresh.
	screening, picking, fresh draws
}

// draws is a range of replications.
type draws struct{ from, to int }

func (d draws) count() int { return d.to - d.from }

// procedure is that of journal.Study. Those before it are kept for their journals.
const procedure = 1

// Run finds out what each addition to the line is worth. If ctx ends or the journal cannot be continued,
// the error comes with the result for the layouts that were tried by then, if any.
func Run(ctx context.Context, s *scenarios.Scenario, opts Options) (_ *Result, err error) {
	if err := cmp.Or(checkScenario(s), s.Validate()); err != nil {
		return nil, err
	}
	v := &invest{scenario: s, space: layout.NewSpace(s), policy: cmp.Or(opts.Policy, "auto"), known: map[string]*candidate{}}
	if v.Pool, err = runs.NewPool(opts.Options); err != nil {
		return nil, err
	}
	if err := cmp.Or(v.checkSpace(), v.checkPolicyName()); err != nil {
		return nil, err
	}
	var all []layout.Layout
	if opts.Exhaustive {
		const most = 100_000
		if all, v.exhaustive = v.space.All(most); !v.exhaustive {
			return nil, input.Errorf("%s: invest: more than %d candidates cannot all be tried; name fewer gates, places or sizes, or let linesim search", s.Name, most)
		}
	}
	facts := map[string]string{"study": "invest", "policy": v.policy, "replications": "1", "exhaustive": fmt.Sprint(opts.Exhaustive)}
	if s.Random() {
		facts["replications"] = fmt.Sprint(v.Replications)
	}
	v.Procedure = procedure
	if err := v.Open(s, []string{v.policy}, facts); err != nil {
		return nil, err
	}
	defer v.Close(&err)

	v.annuityFactor = v.annuity()
	v.plans, v.base = runs.PlansAhead(s, v.policy) && v.Custom[v.policy] == nil, v.newCandidate(layout.Layout{})
	v.screening, v.picking = draws{0, 1}, draws{0, 1}
	if v.Procedure == procedure {
		err = v.runStages(ctx, all, opts.Replications > 0)
	} else {
		err = v.runFirstProcedure(ctx, all)
	}
	if err != nil && (!runs.Partial(ctx, err) || len(v.candidates) == 0) {
		return nil, err
	}
	return v.advise(ctx, err)
}

func checkScenario(s *scenarios.Scenario) error {
	if s.Problem.Demand.Until > 0 {
		return input.Errorf("%s: invest compares layouts on the same jobs, and under until each finishes another number of them; "+
			"remove until or write --until none, and list the jobs of one run or give demand.generate.count", s.Where("demand.until"))
	}
	for _, gate := range s.Invest.Gates {
		if s.Invest.MaxPlaces > 0 && layout.HasLanes(&s.Problem.Line, gate) {
			return input.Errorf("%s: the buffer after %q has lanes, so no place can be added to it; name other gates, or move this one to invest.lane_gates", s.Where("invest.gates"), gate)
		}
	}
	return nil
}

func (v *invest) checkSpace() error {
	for _, gate := range v.scenario.Invest.LaneGates {
		if t := &v.scenario.Invest; t.MaxLanes+t.MaxLaneLength > 0 && !v.space.HasBank(gate) {
			return input.Errorf("%s: the buffer after %q has places, so no lane can be added to it; name other gates, or move this one to invest.gates", v.scenario.Where("invest.lane_gates"), gate)
		}
	}
	switch least, s := v.space.Cheapest(), v.scenario; {
	case math.IsInf(least, 1):
		return input.Errorf("%s: there is nothing to buy; raise invest.max_places and name invest.gates that have no lanes, give a conveyor a capacity and invest.conveyor_price, or price lanes or machines", s.Where("invest"))
	case s.Invest.Budget > 0 && least > s.Invest.Budget:
		return input.Errorf("%s: %v buys nothing, since the cheapest candidate costs %v; raise the budget or remove it", s.Where("invest.budget"), s.Invest.Budget, least)
	}
	return nil
}
