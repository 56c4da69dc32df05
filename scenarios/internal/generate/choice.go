package generate

import (
	"sort"

	"github.com/linesim/linesim/internal/draw"
)

// Choice is a random choice among values, by their weights. The order of the values is part of what a seed draws.
type Choice[T any] struct {
	values []T
	upTo   []float64
}

// Values lists the values that can be drawn.
func (c *Choice[T]) Values() []T { return c.values }

// Add enters a value, unless its weight is 0.
func (c *Choice[T]) Add(value T, weight float64) {
	if weight > 0 {
		c.values, c.upTo = append(c.values, value), append(c.upTo, weight+c.total())
	}
}

func (c *Choice[T]) total() float64 {
	if len(c.upTo) == 0 {
		return 0
	}
	return c.upTo[len(c.upTo)-1]
}

func (c *Choice[T]) pick(stream *draw.Stream, number int) *T {
	if len(c.values) == 1 {
		return &c.values[0]
	}
	return &c.values[min(len(c.values)-1, countBelow(c.upTo, stream.At(number)*c.total()))]
}

func countBelow(ascending []float64, x float64) (count int) {
	// Up to this length, counting beats a search, whose branches the processor cannot predict.
	const short = 24
	if len(ascending) > short {
		return sort.SearchFloat64s(ascending, x)
	}
	for _, bound := range ascending {
		if bound < x {
			count++
		}
	}
	return count
}
