// Package generate draws the jobs of a run from a seed: from a mix of models, in blocks of recorded jobs,
// or by shuffling those. It knows nothing of files.
package generate

import (
	"cmp"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Generator describes random demand. It is not changed by drawing, so runs can share it.
type Generator struct {
	// Count is 0 for jobs without end.
	Count int
	// Mix holds a job of each model. Attributes and Sizes, if any, are laid over the one that is drawn.
	Mix        Choice[line.Job]
	Attributes []Attribute
	Sizes      Choice[float64]
	// Due is the time from a job's arrival to its due date.
	Interarrival, Burst, Due line.Distribution
	// Block is how many recorded jobs in a row are drawn at a time; 0 draws from the mix.
	Block int
}

// Attribute is one whose value is drawn for each job.
type Attribute struct {
	Name   string
	Choice Choice[string]
}

// Varies reports whether the draws from a distribution depend on the seed.
func Varies(d line.Distribution) bool { return d.Shape != "" && d.Shape != line.Fixed }

// Random reports whether the jobs depend on the seed.
func (g *Generator) Random() bool {
	return g.Block > 0 || len(g.Mix.values) > 1 || len(g.Sizes.values) > 1 || len(g.Attributes) > 0 || Varies(g.Interarrival) || Varies(g.Burst) || Varies(g.Due)
}

// Source returns the jobs of one run. The recorded jobs are those that blocks are drawn from.
func (g *Generator) Source(seed uint64, recorded []line.Job) sim.Source {
	// Listed jobs may stand in any order, but gaps lie between neighbours in time.
	if earlier := func(a, b line.Job) int { return cmp.Compare(a.Arrival, b.Arrival) }; !slices.IsSortedFunc(recorded, earlier) {
		recorded = slices.SortedStableFunc(slices.Values(recorded), earlier)
	}
	d := &source{
		Generator: g, count: cmp.Or(g.Count, math.MaxInt), recorded: recorded, models: draw.Unit(seed, draw.Model, 0), sizes: draw.Unit(seed, draw.Size, 0), blocks: draw.Unit(seed, draw.Block, 0),
		gaps: draw.New(g.Interarrival, seed, draw.Interarrival, 0), bursts: draw.New(g.Burst, seed, draw.Burst, 0), dues: draw.New(g.Due, seed, draw.Due, 0),
	}
	for k := range g.Attributes {
		d.attributes = append(d.attributes, draw.Unit(seed, draw.Attribute, k))
	}
	return d
}
