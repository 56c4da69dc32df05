// Package lanes searches a gate whose buffer is a bank of lanes, for each job's lane and the order of leaving.
package lanes

import (
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// Search returns a possible order of all jobs, with their lanes, on any budget.
func Search(g *sequence.Gate, rng *rand.Rand, b *budget.Budget) sequence.Order {
	if param.LaneMethod == 1 {
		var c caller
		c.reset(g, 1+float64(param.LaneJitter*(2*rng.Float64()-1)))
		o, _ := c.search(b)
		return o
	}
	var s inserter
	root := standing(g)
	s.reset(g, len(root), 1+float64(param.LaneJitter*(2*rng.Float64()-1)))
	o, _ := s.search([][]int{root}, b)
	return o
}
