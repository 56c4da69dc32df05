package branch

import (
	"math"
	"testing"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

func TestNoBoundExceedsTheBestCompletionOfItsNode(t *testing.T) {
	for seed := range uint64(300) {
		mode, jobs := line.Static, 4
		if seed%2 == 0 {
			mode, jobs = line.SemiDynamic, 6
		}
		exact, err := model.New(linetest.Random(seed, jobs, mode), false, nil)
		if err != nil {
			t.Fatal(err)
		}
		m := exact.Loose()
		byLoad, byTables := newBoundData(m), newBoundData(m)
		byTables.tables = newTables(byTables, 1, budget.New(t.Context(), budget.Unlimited, 0))
		bounders, nodesLeft := []*bounder{byLoad.newBounder(), byTables.newBounder()}, 20_000
		var complete func(n *model.Node) float64
		complete = func(n *model.Node) float64 {
			best := math.Inf(1)
			if m.Done(n) {
				best = m.Score(n).Value
			}
			for _, move := range m.Moves(n, nil) {
				child := m.Start()
				if child.Set(n); nodesLeft > 0 && m.Apply(child, move, nil) != model.Refused {
					nodesLeft--
					bounders[0].track(move, 1)
					bounders[1].track(move, 1)
					best = min(best, complete(child))
					bounders[0].track(move, -1)
					bounders[1].track(move, -1)
				}
			}
			for k, b := range bounders {
				if bound := b.bound(n); bound > best+1e-9 {
					t.Fatalf("seed %d, bound %d: %v is above the completion %v", seed, k, bound, best)
				}
			}
			return best
		}
		complete(m.Start())
	}
}
