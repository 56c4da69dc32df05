// Package hybrid holds the two methods of Färber's thesis (section 5.2) that choose
// an entry order by a heuristic, and resequence exactly behind it.
package hybrid

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/solve"
	"github.com/linesim/linesim/optimizer/internal/strategy"
)

// Cascade searches for the best permutation, and then resequences behind it.
type Cascade struct {
	// Share is the part of the budget for the permutation, below 1. 0 means a third.
	Share float64
}

// Validate reports parameters that are out of range.
func (c Cascade) Validate() error {
	if !(c.Share >= 0 && c.Share < 1) {
		return errors.New("cascade.share: both steps need some of the budget; write a number between 0 and 1")
	}
	return nil
}

// checkLine refuses a problem that the exact resequencing of these methods does not cover.
func checkLine(method string, p *line.Problem) error {
	if lacks := scope.Lacks(p); lacks != "" {
		return fmt.Errorf("%s cannot plan a line that has %s, since its resequencing does not model that; use auto, ga or exact", method, lacks)
	}
	return nil
}

// Solve implements [optimizer.Method].
func (c Cascade) Solve(ctx context.Context, p *line.Problem, opts optimizer.Options) (optimizer.Solution, error) {
	if err := c.Validate(); err != nil {
		return optimizer.Solution{}, err
	}
	if err := checkLine("cascade", p); err != nil {
		return optimizer.Solution{}, err
	}
	return solve.Run(ctx, p, opts, strategy.Allowance(p), func(s *solve.Search, b *budget.Budget) {
		if !s.Model.FreeEntry() {
			strategy.Exact(s, b)
			return
		}
		var entry []int
		b.Part(cmp.Or(c.Share, param.CascadeShare), func(b *budget.Budget) { entry = strategy.Permutation(s, b) })
		strategy.ExactBehind(s, entry, b)
	})
}
