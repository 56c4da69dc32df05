package sequence

import (
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
)

// Planner decides at one gate of a running line. It may keep memory between calls, whose gates share their [Costs] or none of it.
type Planner interface {
	// Revise returns a possible order of at least one turn, of known jobs only, which holds until the next call. It should value the
	// jobs beyond those, by [Gate.Forecast]. Last is what is left of its former order, in this gate's indices, with all
	// other jobs behind as they come. The line may have departed from that, so it need not be possible.
	Revise(g *Gate, last Order, rng *rand.Rand, b *budget.Budget) Order
}
