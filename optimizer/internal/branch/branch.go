// Package branch is the branch and bound over all plans.
//
// The tree is searched in rounds. Each round takes the deepest open subtrees, gives each
// a fixed amount of work against the best plan known at the round's start, and puts back
// what is left of them. So the result does not depend on how many cores shared a round.
package branch

import (
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// path is a sequence of moves, last first.
type path struct {
	parent *path
	move   model.Move
}

// subtree is the part of the search below a path that is still open.
type subtree struct {
	path  *path
	bound float64
}

// report is what became of a subtree in one round.
type report struct {
	open []subtree
	best model.Best
	seen []refutedNode
}

// Beyond this many open subtrees, one at a time is searched, which adds none in the long run.
const mostOpen = 1 << 20

// Search improves best, and returns an objective that no plan can beat. It reports
// whether it saw the whole tree, so that best is optimal and has the fewest job changes.
func Search(m *model.Model, best *model.Best, b *budget.Budget, cores int) (bound float64, complete bool) {
	f := newBoundData(m.Loose())
	b.Spend(4 * m.PlanWork())
	if work, fits := tableWork(m); fits && work < b.Left()/2 {
		f.tables = newTables(f, cores, b)
	}
	known := newDominance(f.m)
	searchers := make([]*depthFirst, min(cores, param.SubtreesPerRound))
	open := []subtree{{bound: f.newBounder().bound(f.m.Start())}}
	for len(open) > 0 && b.Open() {
		count := int(min(int64(len(open)), param.SubtreesPerRound, 1+b.Left()/param.WorkPerSubtree))
		if len(open) > mostOpen {
			count = 1
		}
		round := slices.Clone(open[len(open)-count:])
		open = open[:len(open)-count]
		reports, incumbent := make([]report, count), *best
		b.Each(count, cores, 1/float64(count), func(core, k int, part *budget.Budget) {
			if searchers[core] == nil {
				searchers[core] = newDepthFirst(m, f, known)
			}
			reports[k] = searchers[core].explore(round[k], incumbent, part)
		})
		for _, r := range slices.Backward(reports) {
			best.Take(r.best)
			known.add(r.seen)
		}
		for _, r := range reports {
			open = append(open, r.open...)
		}
	}
	bound = best.Score.Value
	for _, t := range open {
		bound = min(bound, t.bound)
	}
	return bound, len(open) == 0
}
