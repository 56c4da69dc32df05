// Package solve is what all methods do before and after their search: the budget,
// the starting plans, the bound, and the simulated result.
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"time"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/branch"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// Search is the state that the phases of one search hand on.
type Search struct {
	Model *model.Model
	Eval  *model.Evaluator
	Best  model.Best
	// Bound is an objective that no plan can beat.
	Bound float64
	// Cores is how many goroutines may run at once. It never changes the result of a counted budget.
	Cores int
	// Final reports that a search has seen all plans, so that no other need follow.
	Final bool

	random
}

// random gives a search its random streams.
type random struct{ seed, streams uint64 }

var errNoJobs = errors.New("there are no jobs to plan; fill Demand.Jobs")

// Allowance is a method's default budget, in units of work.
type Allowance struct {
	// Work is for a whole problem, and Plans the least number of evaluations however large that is.
	Work, Plans int64
	// Decision is for one decision in a running line.
	Decision int64
}

// Run prepares a search, lets method improve on the best plan, and reports. The model must cover the problem.
func Run(ctx context.Context, p *line.Problem, opts optimizer.Options, allowed Allowance, method func(*Search, *budget.Budget)) (optimizer.Solution, error) {
	began := time.Now()
	if err := checkOptions(opts); err != nil {
		return optimizer.Solution{}, err
	}
	m, err := model.New(p, opts.Strict, opts.From)
	if err != nil {
		return optimizer.Solution{}, err
	}
	if m.N == 0 {
		return optimizer.Solution{}, errNoJobs
	}
	s := &Search{Model: m, Eval: m.NewEvaluator(), Cores: cores(opts), random: random{seed: opts.Seed}}
	if err := s.begin(opts.Starts); err != nil {
		return optimizer.Solution{}, err
	}
	limit := opts.TimeLimit
	if limit > 0 {
		// Closing the search takes about as long as preparing it did.
		limit = max(1, limit-2*time.Since(began))
	}
	b := budget.New(ctx, work(m.PlanWork(), opts, allowed), limit)
	if !s.Unbeatable() {
		stop := report(b, opts.Progress)
		method(s, b)
		stop()
	}
	return s.solution(ctx, b, opts)
}

func checkOptions(opts optimizer.Options) error {
	if opts.Effort < 0 || opts.TimeLimit < 0 || opts.Workers < 0 {
		return errors.New("effort, time limit and workers cannot be negative; use 0 for the default")
	}
	return nil
}

func cores(opts optimizer.Options) int { return cmp.Or(opts.Workers, runtime.GOMAXPROCS(0)) }

func work(planWork int, opts optimizer.Options, allowed Allowance) int64 {
	plan := int64(planWork)
	switch {
	case opts.Effort > 0:
		return min(opts.Effort, (budget.Unlimited-1)/plan) * plan
	case opts.TimeLimit > 0:
		return budget.Unlimited
	case opts.From != nil:
		return allowed.Decision
	}
	return max(allowed.Work, allowed.Plans*plan)
}

func (s *Search) begin(starts []line.Plan) error {
	m := s.Model
	listed := m.AsListed()
	if !s.Best.Offer(s.Eval, listed) {
		// Only promises already made can fail the listed order, and nothing can undo those.
		s.Best = model.Best{Plan: listed, Score: model.Score{Value: math.MaxFloat64}}
	}
	for k, plan := range starts {
		if m.Running != nil {
			plan = m.WithPast(plan)
		} else if err := m.Problem.ValidatePlan(plan); err != nil {
			return fmt.Errorf("starting plan %d: %w", k+1, err)
		}
		if m.Admits(plan) {
			s.Best.Offer(s.Eval, plan)
		}
	}
	if m.Running == nil {
		s.Bound = branch.RootBound(m)
	}
	if len(m.Segments) == 1 && !m.FreeEntry() {
		s.Bound = s.Best.Score.Value
	}
	return nil
}

func report(b *budget.Budget, progress func(float64)) (stop func()) {
	if progress == nil {
		return func() {}
	}
	done := make(chan struct{})
	go func() {
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case <-ticker.C:
				progress(b.Progress())
			case <-done:
				return
			}
		}
	}()
	return func() { done <- struct{}{} }
}

// outcome returns a solution that says what was spent, and why the search ended.
func outcome(ctx context.Context, b *budget.Budget, opts optimizer.Options, planWork int, proved bool) optimizer.Solution {
	plan := int64(planWork)
	sol := optimizer.Solution{Optimal: proved, Effort: (b.Spent() + plan - 1) / plan}
	// Phases leave a little of their share unspent.
	const nearlyAll = 0.9
	switch {
	case sol.Optimal:
		sol.Stop = optimizer.Proved
	case ctx.Err() != nil:
		sol.Stop = optimizer.Interrupted
	case b.Used() < nearlyAll:
		sol.Stop = optimizer.Converged
	case opts.TimeLimit > 0 && (!b.Counted() || b.Left() > b.Spent()/9):
		sol.Stop = optimizer.TimeUp
	default:
		sol.Stop = optimizer.EffortSpent
	}
	return sol
}

// lowerBound rounds a bound for a report.
func lowerBound(sol optimizer.Solution, bound float64) float64 {
	if sol.Optimal {
		return sol.Result.Objective
	}
	return min(sol.Result.Objective, math.Floor((bound+model.Tolerance(bound)/8)*1e6)/1e6)
}

func (s *Search) solution(ctx context.Context, b *budget.Budget, opts optimizer.Options) (optimizer.Solution, error) {
	m := s.Model
	sol := outcome(ctx, b, opts, m.PlanWork(), s.Proved())
	sol.Plan = s.Best.Plan
	if m.Running != nil {
		sol.Plan, sol.Optimal = m.OpenTurns(sol.Plan), false
		return sol, nil
	}
	var err error
	if sol.Result, err = m.Simulate(sol.Plan); err != nil {
		return sol, fmt.Errorf("the plan found does not run, which is a fault in linesim: %w", err)
	}
	sol.LowerBound = lowerBound(sol, s.Bound)
	return sol, nil
}

// Proved reports that no plan has a lower objective than the best.
func (s *Search) Proved() bool { return s.Best.Score.Value <= s.Bound+model.Tolerance(s.Bound) }

// Unbeatable reports that no plan is better than the best, not even by fewer job changes.
func (s *Search) Unbeatable() bool { return s.Proved() && s.Best.Score.Changes == 0 }

// Rand returns a new random stream. The streams of a search depend on its seed and on nothing else.
func (s *random) Rand() *rand.Rand {
	s.streams++
	return rand.New(rand.NewPCG(s.seed, s.streams*0x9e3779b97f4a7c15))
}

// Fork returns a search of a narrower model, with no best plan yet.
func (s *Search) Fork(m *model.Model) *Search {
	return &Search{Model: m, Eval: s.Eval, Bound: s.Bound, Cores: s.Cores, random: random{seed: s.Rand().Uint64()}}
}

// Prove runs the branch and bound, and keeps its plan and its bound.
func (s *Search) Prove(b *budget.Budget) (complete bool) {
	bound, complete := branch.Search(s.Model, &s.Best, b, s.Cores)
	s.Bound = max(s.Bound, bound)
	return complete
}
