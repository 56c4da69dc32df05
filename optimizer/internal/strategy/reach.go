package strategy

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/solve"
	"github.com/linesim/linesim/optimizer/internal/stages"
)

// needsReach reports a model on which the beam and the annealer alone do badly. With many places their nodes
// are large and their branching wide, and the beam's guess at flow time and tardiness is poor.
func needsReach(m *model.Model) bool {
	if m.Clockless() {
		return m.Reach() > param.ReachClockless
	}
	return m.N > param.ProvableFixed && (m.Reach() > param.FirstReach || m.Flow+m.Tardiness > 0)
}

// growReach searches the line with a few of its places, and then with more for as long as that pays. A plan for fewer places
// is one for more, and the steps do not depend on the places beyond them. So places that are of no use cost next to nothing.
func growReach(s *solve.Search, b *budget.Budget) {
	m, reach := s.Model, param.FirstReach
	shares, late := param.ReachShares, m.Flow+m.Tardiness > 0
	if late {
		shares = param.ReachSharesLate
	}
	steps := func() { b.Part(param.ReachStepsShare, func(b *budget.Budget) { reach = bestReach(s, b) }) }
	oneOrder := func(s *solve.Search, b *budget.Budget) { Permutation(s, b) }
	batches := !m.Clockless() && hasLargeBuffer(m) && slices.ContainsFunc(m.Stations, func(s model.Station) bool { return s.Classes > 0 })
	switch {
	case !m.FreeEntry():
		if m.Reach() > reach {
			steps()
		}
		if !batches || !batchesWin(s, b) {
			b.Part(shares.FixedEntry, func(b *budget.Budget) { s.WithReach(reach, b, fixedEntry) })
		}
	case late:
		b.Part(shares.FreeEntry, func(b *budget.Budget) { s.WithReach(1, b, oneOrder) })
		byStages(s, param.StagesEntryShare, true, b)
	default:
		b.Part(shares.FreeEntry, func(b *budget.Budget) { s.WithReach(reach, b, freeEntry) })
	}
	if m.FreeEntry() && len(m.Segments) > 1 && (!batches || !batchesWin(s, b)) {
		steps()
	}
	if !m.Clockless() {
		byStages(s, shares.Stages, false, b)
	}
	b.Part(param.ShareBeforeBound, func(b *budget.Budget) {
		s.WithReach(max(reach, param.ReachToSpare+reachOf(s.Best.Plan)), b, func(s *solve.Search, b *budget.Budget) {
			annealInRounds(s, s.Model, param.FreeTemperatures, b)
		})
	})
}

func hasLargeBuffer(m *model.Model) bool {
	return slices.ContainsFunc(m.Buffers, func(b model.Buffer) bool { return len(b.Sizes) >= param.LargeBuffer })
}

// batchesWin tries the search without clocks briefly, and at length if it then beats the searches that know them.
func batchesWin(s *solve.Search, b *budget.Budget) bool {
	before := s.Best.Score
	asPlant(s, param.ReachTrialShare, sequenceGates, b)
	if !s.Best.Score.Better(before) {
		return false
	}
	asPlant(s, 1, sequenceGates, b)
	return true
}

func byStages(s *solve.Search, share float64, entryOnly bool, b *budget.Budget) {
	asPlant(s, share, func(s *solve.Plant, b *budget.Budget) { searchStages(s, stages.New(s.Problem), entryOnly, b) }, b)
}

func asPlant(s *solve.Search, share float64, phase func(*solve.Plant, *budget.Budget), b *budget.Budget) {
	if b.Open() && !s.Unbeatable() && !s.Final {
		b.Part(share, func(b *budget.Budget) { s.AsPlant(b, phase) })
	}
}

// bestReach gives beams of a growing reach the same budget each, behind the best entry order, and returns the reach that did best.
func bestReach(s *solve.Search, b *budget.Budget) (best int) {
	least, entry := math.Inf(1), s.Best.Plan[0]
	for step, reach := 0, param.FirstReach; step < param.ReachSteps && b.Open(); step, reach = step+1, reach*param.ReachGrowth {
		value := math.Inf(1)
		b.Part(1/float64(param.ReachSteps-step), func(b *budget.Budget) {
			s.WithReach(reach, b, func(own *solve.Search, b *budget.Budget) {
				m := own.Model.Behind(entry)
				own.Best = model.Best{}
				if race(own, m, tunings(m), 1, b); own.Best.Plan != nil {
					value = own.Best.Score.Value
				}
			})
		})
		if value >= least {
			break
		}
		if best, least = reach, value; reach >= s.Model.Reach() {
			break
		}
	}
	return max(best, param.FirstReach)
}

// reachOf returns the most positions that a job gains at a gate, which is the most jobs that wait there for a turn.
func reachOf(plan line.Plan) (reach int) {
	position := make([]int, len(plan[0]))
	for s, order := range plan {
		for k, job := range order {
			if s > 0 {
				reach = max(reach, position[job]-k)
			}
			position[job] = k
		}
	}
	return reach
}
