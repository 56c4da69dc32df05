package policy

import (
	"context"
	"slices"
	"time"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/ranked"
	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/sim"
)

// trial is a run with nominal times.
type trial struct {
	*Prepared
	plan    line.Plan
	choices line.Choices
	result  sim.Result
}

// prepareRules takes the rule of each segment.
func prepareRules(ctx context.Context, name string, rules []string, p *line.Problem, s Settings) *Prepared {
	prepared := &Prepared{Name: name, New: func(context.Context) sim.Policy { return newRules(rules, p, s) }, Overflow: name == "overflow"}
	if name == "fifo" || slices.Contains(rules, "overflow") || p.Demand.Mode.Online() || p.Line.Random() {
		return prepared
	}
	// An invalid problem is the run's to report.
	if simulator, err := sim.New(scope.Nominal(p)); err == nil {
		if t, ok := tryRule(ctx, simulator, p, prepared); ok {
			t.Name = name
			return t.Prepared
		}
	}
	return prepared
}

// tryRule runs a rule, and then its orders as a plan. With everything known, nothing is gained by deciding
// late: a plan lets setups start sooner, and can be saved and rerun to the same figures.
func tryRule(ctx context.Context, s *sim.Simulator, p *line.Problem, rule *Prepared) (trial, bool) {
	recorder, decider := sim.NewRecorder(&p.Line), rule.New(ctx)
	result, err := s.Run(ctx, decider, sim.Options{Observer: recorder})
	if err != nil {
		return trial{}, false
	}
	followed, ok := tryPlan(ctx, s, recorder.Plan, recorder.Choices, rule.Overflow)
	// Behind several machines, other times give another order, which may cost more or break the limits.
	if slices.ContainsFunc(p.Line.Stations, func(s line.Station) bool { return s.Machines > 1 }) {
		ok = ok && followed.result.Objective <= result.Objective && p.Limits == line.Limits{}
	}
	if ok {
		if l, isLimited := decider.(limited); isLimited && l.limit.turns > 0 {
			// The plan holds the turns that the limit decided.
			plain := followed.New
			followed.New = func(ctx context.Context) sim.Policy { return limited{plain(ctx).(controller), l.limit} }
		}
		return followed, true
	}
	// Deciding late can save a large place for a large job, where the plan would give it away and deadlock.
	return trial{rule, recorder.Plan, recorder.Choices, result}, true
}

func tryPlan(ctx context.Context, s *sim.Simulator, plan line.Plan, choices line.Choices, overflow bool) (trial, bool) {
	follower := FollowChoices(plan, choices, overflow)
	result, err := s.Run(ctx, follower.New(ctx), sim.Options{})
	return trial{follower, plan, choices, result}, err == nil
}

// planAhead searches for a plan of the whole demand.
func planAhead(ctx context.Context, name string, method optimizer.Method, p *line.Problem, s Settings) (*Prepared, error) {
	nominal := scope.Nominal(p)
	simulator, err := sim.New(nominal)
	if err != nil {
		return nil, err
	}
	opts, began := s.Search, time.Now()
	var rivals []trial
	if name == "auto" {
		rivals = tryRules(ctx, simulator, nominal, s)
		opts.Starts = slices.Clone(opts.Starts)
		opts.StartChoices = append(slices.Clone(opts.StartChoices), make([]line.Choices, len(opts.Starts))...)[:len(opts.Starts)]
		for _, t := range rivals {
			opts.Starts, opts.StartChoices = append(opts.Starts, t.plan), append(opts.StartChoices, t.choices)
		}
	}
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(1, opts.TimeLimit-time.Since(began))
	}
	bound := within(nominal, s.Hold)
	if bound != nominal {
		opts = startsWithin(bound, opts)
	}
	solution, err := method.Solve(ctx, bound, opts)
	if err != nil {
		return nil, err
	}
	best := trial{FollowChoices(solution.Plan, solution.Choices, false), solution.Plan, solution.Choices, solution.Result}
	if s.Hold != (Hold{}) {
		// The searches know no hold in time, and none at the entry.
		if best = keepHold(ctx, simulator, nominal, best, s.Hold); best.result.Objective != solution.Result.Objective {
			solution.Optimal, solution.Result = false, best.result
			solution.LowerBound = min(solution.LowerBound, best.result.Objective)
		}
	}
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
			if both, ok := tryPlan(ctx, simulator, solution.Plan, solution.Choices, true); ok && s.Hold == (Hold{}) {
				consider(both)
			}
		}
	}
	if best.result.Objective < solution.Result.Objective {
		solution.Optimal, solution.LowerBound = false, min(solution.LowerBound, best.result.Objective)
	}
	solution.Plan, solution.Choices, solution.Result = best.plan, best.choices, best.result
	best.Name, best.Solution = name, &solution
	return best.Prepared, nil
}

// startsWithin drops the starting plans that break the problem's limits.
func startsWithin(p *line.Problem, opts optimizer.Options) optimizer.Options {
	starts, choices := opts.Starts, opts.StartChoices
	opts.Starts, opts.StartChoices = nil, nil
	free := *p
	free.Limits = line.Limits{}
	for k, plan := range starts {
		// Any other fault is the search's to report.
		if p.ValidatePlan(plan) == nil || free.ValidatePlan(plan) != nil {
			if opts.Starts = append(opts.Starts, plan); k < len(choices) {
				opts.StartChoices = append(opts.StartChoices, choices[k])
			}
		}
	}
	return opts
}

// keepHold returns the trial if its plan keeps a hold limit, and else the nearest that does.
func keepHold(ctx context.Context, simulator *sim.Simulator, p *line.Problem, t trial, hold Hold) trial {
	follower := func(context.Context) sim.Policy {
		own := optimizerHold(p, hold)
		return limited{holding{ranked.New(p, t.plan, t.choices), own}, own}
	}
	probe := follower(ctx).(limited)
	recorder, limit := sim.NewRecorder(&p.Line), probe.limit
	result, err := simulator.Run(context.WithoutCancel(ctx), probe, sim.Options{Observer: recorder})
	if err != nil || limit.turns == 0 || slices.EqualFunc(recorder.Plan, t.plan, slices.Equal) {
		return t
	}
	if kept, ok := tryPlan(context.WithoutCancel(ctx), simulator, recorder.Plan, recorder.Choices, false); ok {
		return kept
	}
	return trial{&Prepared{New: follower}, recorder.Plan, recorder.Choices, result}
}

// tryRules runs each rule, and the best of them for each gate, in at most half of any time limit.
func tryRules(ctx context.Context, simulator *sim.Simulator, p *line.Problem, s Settings) (tried []trial) {
	if s.Search.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.Search.TimeLimit/2)
		defer cancel()
	}
	try := func(names []string) {
		rule := &Prepared{New: func(context.Context) sim.Policy { return newRules(names, p, s) }, Overflow: slices.Contains(names, "overflow")}
		if t, ok := tryRule(ctx, simulator, p, rule); ok {
			tried = append(tried, t)
		}
	}
	c := newContenders(p, s)
	for _, name := range []string{"least-setup", "overflow", "edd", "spt", "level", "restore"} {
		// Without spacing rules, and where the order stays as listed, the last two do what fifo does.
		if name != "level" && name != "restore" || slices.Contains(c.rules, name) || len(c.rolling) == 0 {
			try(slices.Repeat([]string{name}, len(c.planners)))
		}
	}
	if t := newTrials(workshop{problem: p, settings: s}, c); t != nil && len(c.open) > 1 && len(c.rolling) != 1 {
		t.use([][]line.Job{p.Demand.Jobs[:min(len(p.Demand.Jobs), param.TrialRuleJobs)]})
		var names []string
		for _, m := range t.bestRules(ctx) {
			names = append(names, m.name)
		}
		try(names)
	}
	return tried
}
