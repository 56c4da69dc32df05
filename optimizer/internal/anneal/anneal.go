// Package anneal improves a plan by simulated annealing. It works on every line and objective.
package anneal

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

type annealer struct {
	m     *model.Model
	eval  *model.Evaluator
	judge *model.Evaluator
	b     *budget.Budget
	*editor
	score model.Score
}

// Run cools from the start plan over the whole budget, and improves best where it can. It returns the plan that it ended at.
// The first temperature is given as a share of what a typical bad move costs.
func Run(m *model.Model, start line.Plan, best *model.Best, first float64, rng *rand.Rand, b *budget.Budget) line.Plan {
	a := &annealer{m: m, eval: m.NewEvaluator(), judge: m.NewEvaluator(), b: b, editor: newEditor(m, start, rng)}
	score, ok := a.eval.Try(a.plan, 0, 0, nil)
	if !b.Spend(a.eval.Work) || !ok || !a.movable() {
		return start
	}
	a.score = score
	scale := a.typicalLoss()
	// A parking must earn something, or idle ones drift in and use up the places.
	perChange := scale * param.AnnealLastTemperature / param.AnnealParkingDivisor
	value := func(s model.Score) float64 { return s.Value + perChange*float64(s.Changes) }
	var temperature, limit float64
	var promising func(*model.Node) bool
	tails := m.NewTails()
	if tails != nil {
		b.Spend(tails.Follow(a.plan))
		promising = func(n *model.Node) bool { return value(tails.Least(n)) <= limit }
	}
	for step := 0; b.Open(); step++ {
		if step%param.AnnealMovesPerStep == 0 {
			temperature = scale * first * math.Pow(min(1, param.AnnealLastTemperature/first), b.Used())
		}
		limit = value(a.score) + temperature*rng.ExpFloat64()
		score, ok := a.try(promising)
		if !ok || value(score) > limit || !a.clashFree(score, best) {
			a.undo()
			continue
		}
		a.eval.Changed(a.commit())
		if a.score = score; tails != nil {
			b.Spend(tails.Follow(a.plan))
		}
	}
	return a.plan
}

func (a *annealer) try(promising func(*model.Node) bool) (model.Score, bool) {
	const moveWork = 40
	from, ok := a.randomMove()
	if a.b.Spend(moveWork); !ok {
		return model.Score{}, false
	}
	score, ok := a.eval.Try(a.plan, from, a.high, promising)
	a.b.Spend(a.eval.Work)
	return score, ok
}

// clashFree checks the shared buffers, which is costly and so comes last, and offers a record to best.
func (a *annealer) clashFree(score model.Score, best *model.Best) bool {
	clashes := 0
	if a.m.Shared && score.Changes > 1 {
		_, _, clashes = a.judge.Faults(a.plan)
		a.b.Spend(a.judge.Work)
	}
	// Where waiting is allowed, a clash may do no harm. Only the simulator can tell, so ask it now and then.
	if score.Better(best.Score) && (clashes == 0 || !a.m.Strict && a.rng.IntN(param.AnnealSimulateOneIn) == 0) {
		best.Offer(a.judge, a.plan)
		a.b.Spend(a.judge.Work)
	}
	return clashes == 0
}

// typicalLoss gives temperatures a scale that holds for any unit and objective.
func (a *annealer) typicalLoss() float64 {
	var losses []float64
	for tries := 0; tries < param.AnnealSampleTries && len(losses) < param.AnnealSamples && a.b.Open() && a.b.Used() < param.AnnealSampleShare; tries++ {
		if score, ok := a.try(nil); ok && score.Value > a.score.Value+model.Tolerance(score.Value) {
			losses = append(losses, score.Value-a.score.Value)
		}
		a.undo()
	}
	if len(losses) == 0 {
		return model.Tolerance(a.score.Value)
	}
	slices.Sort(losses)
	return losses[len(losses)/2]
}
