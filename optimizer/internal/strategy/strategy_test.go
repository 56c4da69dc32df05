package strategy

import (
	"math"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

// On small lines Auto ends with a proof, which would hide a heuristic phase that does nothing.
func TestTheHeuristicsAloneReachTheOptimum(t *testing.T) {
	for seed := range uint64(30) {
		p := linetest.Random(seed, 4, linetest.Modes[seed%2])
		optimum, err := linetest.Optimum(p, true)
		if err != nil {
			t.Fatal(err)
		}
		sol, err := solve.Run(t.Context(), p, optimizer.Options{Seed: seed, Strict: true, Effort: 20_000}, Allowance(p), improve)
		if err != nil || math.Abs(sol.Result.Objective-optimum) > 1e-9 {
			t.Errorf("seed %d: %v, but the optimum is %v (%v)", seed, sol.Result.Objective, optimum, err)
		}
	}
}
