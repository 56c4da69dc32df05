package plantbranch_test

import (
	"math"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/optimizer/internal/plant"
	"github.com/linesim/linesim/optimizer/internal/plantbranch"
)

// Behind a method, annealing has mostly found the optimum already, and would hide a branch that is wrongly cut.
func TestTreeAloneFindsTheOptimum(t *testing.T) {
	const plants, mostRuns = 150, 6000
	for seed, tried := uint64(1000), 0; tried < plants; seed++ {
		given, strict := linetest.Plant(seed, 3+int(seed/4%2), linetest.Modes[seed%4]), seed%3 == 0
		if linetest.Runs(given) > mostRuns {
			continue
		}
		tried++
		optimum, err := linetest.Optimum(given, strict)
		if err != nil {
			t.Fatal(err)
		}
		p, err := plant.New(given, strict)
		if err != nil {
			t.Fatal(err)
		}
		var best plant.Trial
		bound, complete := plantbranch.Search(p, &best, budget.New(t.Context(), budget.Unlimited-1, 0), 1)
		if root := plantbranch.RootBound(p); !complete || math.Abs(bound-optimum) > 1e-9 || root > optimum+1e-9 {
			t.Errorf("seed %d: the tree gives %v and its root %v; the optimum is %v", seed, bound, root, optimum)
		}
	}
}
