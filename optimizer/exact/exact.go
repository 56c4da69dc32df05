// Package exact finds the best of all plans by branch and bound. If its budget ends
// first, it returns the best plan so far and a lower bound.
package exact

import (
	"context"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/solve"
	"github.com/linesim/linesim/optimizer/internal/strategy"
)

// Method has no parameters. Its default effort is up to a minute's work.
type Method struct{}

// Solve implements [optimizer.Method].
func (Method) Solve(ctx context.Context, p *line.Problem, opts optimizer.Options) (optimizer.Solution, error) {
	allowed := solve.Allowance{Work: param.ExactWork, Decision: param.ExactDecisionWork}
	if !scope.Covers(p) {
		return solve.RunPlant(ctx, p, opts, allowed, strategy.ExactPlant)
	}
	return solve.Run(ctx, p, opts, allowed, strategy.Exact)
}
