package policy

import (
	"context"
	"slices"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/sim"
)

// trial is a run with nominal times.
type trial struct {
	*Prepared
	plan   line.Plan
	result sim.Result
}

func prepareRule(ctx context.Context, name string, p *line.Problem, newRule func() sim.Policy) (*Prepared, error) {
	prepared := &Prepared{Name: name, New: func(context.Context) sim.Policy { return newRule() }, Overflow: name == "overflow"}
	if _, late := newRule().(*rule); !late || p.Demand.Mode.Online() || p.Line.Random() {
		return prepared, nil
	}
	simulator, err := sim.New(p)
	if err != nil {
		return nil, err
	}
	if t, ok := tryRule(ctx, simulator, &p.Line, prepared); ok {
		t.Name = name
		return t.Prepared, nil
	}
	return prepared, nil
}

// tryRule runs a rule, and then its orders as a plan. With everything known, nothing is gained by deciding
// late: a plan lets setups start sooner, and can be saved and rerun to the same figures.
func tryRule(ctx context.Context, s *sim.Simulator, l *line.Line, rule *Prepared) (trial, bool) {
	recorder := sim.NewRecorder(l)
	result, err := s.Run(ctx, rule.New(ctx), sim.Options{Observer: recorder})
	if err != nil {
		return trial{}, false
	}
	if followed, ok := tryPlan(ctx, s, recorder.Plan, rule.Overflow); ok {
		return followed, true
	}
	// Deciding late can save a large place for a large job, where the plan would give it away and deadlock.
	return trial{rule, recorder.Plan, result}, true
}

func tryPlan(ctx context.Context, s *sim.Simulator, plan line.Plan, overflow bool) (trial, bool) {
	follower := Follow(plan, overflow)
	result, err := s.Run(ctx, follower.New(ctx), sim.Options{})
	return trial{follower, plan, result}, err == nil
}

// planAhead searches for a plan of the whole demand.
func planAhead(ctx context.Context, name string, method optimizer.Method, p *line.Problem, s Settings) (*Prepared, error) {
	nominal := *p
	nominal.Line = p.Line.Nominal()
	simulator, err := sim.New(&nominal)
	if err != nil {
		return nil, err
	}
	opts, began := s.Search, time.Now()
	var rivals []trial
	if name == "auto" {
		rivals = tryRules(ctx, simulator, &nominal, s)
		opts.Starts = slices.Clone(opts.Starts)
		for _, t := range rivals {
			opts.Starts = append(opts.Starts, t.plan)
		}
	}
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(1, opts.TimeLimit-time.Since(began))
	}
	solution, err := method.Solve(ctx, &nominal, opts)
	if err != nil {
		return nil, err
	}
	best := trial{Follow(solution.Plan, false), solution.Plan, solution.Result}
	consider := func(t trial) bool {
		better := t.result.Objective < best.result.Objective && (!opts.Strict || t.result.PlaceWait == 0)
		if better {
			best = t
		}
		return better
	}
	// A rule can beat every plan, by parking jobs that nothing overtakes.
	for _, t := range rivals {
		if consider(t) && t.Overflow {
			if both, ok := tryPlan(ctx, simulator, solution.Plan, true); ok {
				consider(both)
			}
		}
	}
	if best.result.Objective < solution.Result.Objective {
		solution.Optimal, solution.LowerBound = false, min(solution.LowerBound, best.result.Objective)
	}
	solution.Plan, solution.Result = best.plan, best.result
	best.Name, best.Solution = name, &solution
	return best.Prepared, nil
}

// tryRules runs the rules that could differ from the listed order, in at most half of any time limit.
func tryRules(ctx context.Context, simulator *sim.Simulator, p *line.Problem, s Settings) (trials []trial) {
	if s.Search.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.Search.TimeLimit/2)
		defer cancel()
	}
	for _, name := range []string{"least-setup", "overflow", "edd", "spt"} {
		newRule := ruleNamed(name, p, s)
		rule := &Prepared{New: func(context.Context) sim.Policy { return newRule() }, Overflow: name == "overflow"}
		if t, ok := tryRule(ctx, simulator, &p.Line, rule); ok {
			trials = append(trials, t)
		}
	}
	return trials
}
