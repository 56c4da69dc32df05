package solve

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/plant"
	"github.com/linesim/linesim/optimizer/internal/plantbranch"
)

// Plant is the state that phases hand on where the fast model does not cover the problem. Each worker has a copy.
type Plant struct {
	*plant.Problem
	// Best always holds a plan.
	Best plant.Trial
	// Bound is an objective that no plan can beat.
	Bound float64
	// Cores is how many goroutines may run at once. It never changes the result of a counted budget.
	Cores int
	random
}

// RunPlant is [Run] with the simulator in place of the model.
func RunPlant(ctx context.Context, p *line.Problem, opts optimizer.Options, allowed Allowance, method func(*Plant, *budget.Budget)) (optimizer.Solution, error) {
	began := time.Now()
	if err := checkOptions(opts); err != nil {
		return optimizer.Solution{}, err
	}
	if opts.From != nil {
		return optimizer.Solution{}, fmt.Errorf("a search cannot plan on from a running line that has %s; leave Options.From nil and plan the whole demand", scope.Lacks(p))
	}
	problem, err := plant.New(p, opts.Strict)
	if err != nil {
		return optimizer.Solution{}, err
	}
	if problem.N == 0 {
		return optimizer.Solution{}, errNoJobs
	}
	s := &Plant{Problem: problem, Cores: cores(opts), random: random{seed: opts.Seed}}
	if err := s.begin(opts); err != nil {
		return optimizer.Solution{}, err
	}
	limit := opts.TimeLimit
	if limit > 0 {
		limit = max(1, limit-time.Since(began))
	}
	b := budget.New(ctx, work(s.PlanWork(), opts, allowed), limit)
	if !s.Unbeatable() {
		stop := report(b, opts.Progress)
		method(s, b)
		stop()
	}
	sol := outcome(ctx, b, opts, s.PlanWork(), s.Proved())
	sol.Plan, sol.Choices, sol.Result = s.Best.Plan, s.Best.Choices, s.Best.Result
	sol.LowerBound = lowerBound(sol, s.Bound)
	return sol, nil
}

// AsPlant runs a phase that is made for plants from the best plan, and keeps what it finds.
func (s *Search) AsPlant(b *budget.Budget, phase func(*Plant, *budget.Budget)) {
	problem, err := plant.New(s.Model.Problem, s.Model.Strict)
	if err != nil {
		return
	}
	own := &Plant{Problem: problem, Bound: s.Bound, Cores: s.Cores, random: random{seed: s.seed}}
	if own.Offer(s.Best.Plan, line.Choices{}, b) {
		phase(own, b)
		s.Best.Offer(s.Eval, own.Best.Plan)
	}
}

func (s *Plant) begin(opts optimizer.Options) error {
	// No limit and no interrupt may lose these plans.
	free := budget.New(context.Background(), budget.Unlimited, 0)
	var err error
	if s.Best, err = s.Baseline(free); err != nil {
		return err
	}
	for k, plan := range opts.Starts {
		var choices line.Choices
		if k < len(opts.StartChoices) {
			choices = opts.StartChoices[k]
		}
		if err := errors.Join(s.ValidatePlan(plan), s.ValidateChoices(choices)); err != nil {
			return fmt.Errorf("starting plan %d: %w", k+1, err)
		}
		s.Offer(plan, choices, free)
	}
	if s.Bound = plantbranch.RootBound(s.Problem); len(s.Open())+len(s.Slots) == 0 {
		s.Bound = s.Best.Result.Objective
	}
	return nil
}

// Offer simulates a plan that lists every job in every order, books that work, and keeps a copy if it is the best.
// A plan that deadlocks, or breaks the window, a limit or Strict, is repaired first. So a phase may plan on a rough model.
func (s *Plant) Offer(plan line.Plan, choices line.Choices, b *budget.Budget) (kept bool) {
	trial, ok := s.Evaluate(plan, choices, b)
	if !ok {
		trial, _ = s.Repair(plan, choices, len(plan), b)
	}
	return s.Best.Take(trial)
}

// Proved reports that no plan has a lower objective than the best.
func (s *Plant) Proved() bool { return s.Best.Result.Objective <= s.Bound+model.Tolerance(s.Bound) }

// Unbeatable reports that no plan is better than the best, not even by fewer job changes.
func (s *Plant) Unbeatable() bool { return s.Proved() && s.Best.Result.JobChanges == 0 }

// Prove runs the branch and bound, and keeps its plan and its bound.
func (s *Plant) Prove(b *budget.Budget) (complete bool) {
	bound, complete := plantbranch.Search(s.Problem, &s.Best, b, s.Cores)
	s.Bound = max(s.Bound, bound)
	return complete
}

// RunWorkers spends b on copies of the search, as [Search.RunWorkers] does, and keeps the best of their plans.
func (s *Plant) RunWorkers(b *budget.Budget, f func(index int, own *Plant, b *budget.Budget)) {
	if !b.Open() {
		return
	}
	workers := make([]Plant, workerCount(b, s.Cores))
	for k := range workers {
		workers[k] = Plant{Problem: s.Problem, Best: s.Best, Bound: s.Bound, Cores: 1, random: random{seed: s.Rand().Uint64()}}
	}
	b.Each(len(workers), s.Cores, 1/float64(len(workers)), func(_, k int, part *budget.Budget) { f(k, &workers[k], part) })
	for k := range workers {
		s.Best.Take(workers[k].Best)
	}
}
