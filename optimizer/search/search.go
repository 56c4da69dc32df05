// Package search is the method behind the policy auto. It combines iterated greedy, beam
// search, annealing and branch and bound as the problem calls for, on all cores.
package search

import (
	"context"

	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/solve"
	"github.com/linesim/linesim/optimizer/internal/strategy"
)

// Method chooses its own parameters from the problem and the budget.
type Method struct{}

// Solve implements [optimizer.Method].
func (Method) Solve(ctx context.Context, p *line.Problem, opts optimizer.Options) (optimizer.Solution, error) {
	if !scope.Covers(p) {
		return solve.RunPlant(ctx, p, opts, strategy.Allowance(p), strategy.AutoPlant)
	}
	return solve.Run(ctx, p, opts, strategy.Allowance(p), strategy.Auto)
}
