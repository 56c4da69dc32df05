// Package plantanneal improves orders, lanes and machines by simulated annealing, with a simulated run for each move.
// It works on every line and objective.
package plantanneal

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/plant"
)

type annealer struct {
	*plant.Problem
	rng  *rand.Rand
	b    *budget.Budget
	open []int
	// at is the plan that moves start from. They change copies of it.
	at plant.Trial
}

// Run cools from the best plan over the whole budget, and improves it where it can. It ends early at a plan that reaches
// the bound without job changes. The first temperature is given as a share of what a typical bad move costs.
func Run(p *plant.Problem, best *plant.Trial, bound, first float64, rng *rand.Rand, b *budget.Budget) {
	a := &annealer{Problem: p, rng: rng, b: b, open: p.Open(), at: *best}
	if len(a.open)+len(p.Slots) == 0 {
		return
	}
	var losses []float64
	var scale float64 // 0 while bad moves are sampled, so that none is taken
	for b.Open() && (model.Score{Value: bound}).Better(best.Score()) {
		if scale == 0 && len(losses) > 0 && (len(losses) >= param.AnnealSamples || b.Used() >= param.AnnealSampleShare) {
			slices.Sort(losses)
			scale = losses[len(losses)/2]
		}
		trial, ok := a.move()
		if !ok {
			continue
		}
		best.Take(trial)
		from, to := a.at.Score(), trial.Score()
		loss := to.Value - from.Value
		if scale == 0 && loss > model.Tolerance(to.Value) {
			losses = append(losses, loss)
		}
		// A parking must earn something, or idle ones drift in and use up the places.
		loss += scale * param.AnnealLastTemperature / param.AnnealParkingDivisor * float64(to.Changes-from.Changes)
		temperature := scale * first * math.Pow(min(1, param.AnnealLastTemperature/first), b.Used())
		if !from.Better(to) || loss < temperature*rng.ExpFloat64() {
			a.at = trial
		}
	}
}
