package hybrid

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/solve"
	"github.com/linesim/linesim/optimizer/internal/strategy"
)

// Multistart resequences behind many entry orders. Each round draws ten times as many orders as it
// can try, tries those that are best as permutations, and feeds its best order back into the next.
type Multistart struct {
	// Rounds is 10 if 0.
	Rounds int
	// Orders is how many entry orders a round tries; 5 if 0.
	Orders int
	// Feedback is ShiftSwap if empty.
	Feedback Feedback
}

// Feedback says how a round learns from the earlier ones.
type Feedback string

// The kinds of feedback.
const (
	// None draws every order at random.
	None Feedback = "none"
	// ShiftSwap makes a growing part of the orders from the best one, by moving or swapping a job.
	ShiftSwap Feedback = "shift-swap"
	// Position draws a job more often at the positions it had in good orders.
	Position Feedback = "position"
	// Successor draws a job more often after the job it followed in good orders.
	Successor Feedback = "successor"
)

// Validate reports parameters that are out of range.
func (ms Multistart) Validate() error {
	const most = 10_000
	if ms.Rounds < 0 || ms.Orders < 0 || ms.Rounds > most || ms.Orders > most {
		return errors.New("multistart: rounds or orders is out of range; write numbers from 1 to 10000")
	}
	if !slices.Contains([]Feedback{"", None, ShiftSwap, Position, Successor}, ms.Feedback) {
		return fmt.Errorf("multistart.feedback: %q is no kind of feedback; use none, shift-swap, position or successor", ms.Feedback)
	}
	return nil
}

// Solve implements [optimizer.Method].
func (ms Multistart) Solve(ctx context.Context, p *line.Problem, opts optimizer.Options) (optimizer.Solution, error) {
	if err := ms.Validate(); err != nil {
		return optimizer.Solution{}, err
	}
	if err := checkLine("multistart", p); err != nil {
		return optimizer.Solution{}, err
	}
	ms = Multistart{cmp.Or(ms.Rounds, param.MultistartRounds), cmp.Or(ms.Orders, param.MultistartOrders), cmp.Or(ms.Feedback, ShiftSwap)}
	return solve.Run(ctx, p, opts, strategy.Allowance(p), ms.search)
}

func (ms Multistart) search(s *solve.Search, b *budget.Budget) {
	if !s.Model.FreeEntry() {
		strategy.Exact(s, b)
		return
	}
	source := newOrders(s.Model, ms, s.Rand())
	for round := 0; round < ms.Rounds && b.Open() && !s.Unbeatable(); round++ {
		entries := ms.shortlist(s, source, round, b)
		winner, least := []int(nil), math.Inf(1)
		for k, entry := range entries {
			tries := (ms.Rounds-round-1)*ms.Orders + len(entries) - k
			b.Part(1/float64(tries), func(b *budget.Budget) {
				if value := strategy.ExactBehind(s, entry, b); value < least {
					winner, least = entry, value
				}
			})
		}
		if winner != nil {
			source.learn(winner)
		}
	}
}

func (ms Multistart) shortlist(s *solve.Search, source *orders, round int, b *budget.Budget) [][]int {
	type drawn struct {
		entry []int
		value float64
	}
	var kept []drawn
	for k := 0; k < param.MultistartDrawnPerTried*ms.Orders && b.Open(); k++ {
		entry := source.draw(round, k, s.Best.Plan[0])
		score, _, _ := s.Eval.Faults(s.Model.Following(entry))
		b.Spend(s.Eval.Work + source.work())
		if !slices.ContainsFunc(kept, func(d drawn) bool { return slices.Equal(d.entry, entry) }) {
			kept = append(kept, drawn{entry, score.Value})
			slices.SortStableFunc(kept, func(a, b drawn) int { return cmp.Compare(a.value, b.value) })
			kept = kept[:min(len(kept), ms.Orders)]
		}
	}
	entries := make([][]int, len(kept))
	for k, d := range kept {
		entries[k] = d.entry
	}
	return entries
}
