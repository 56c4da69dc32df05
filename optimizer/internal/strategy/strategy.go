// Package strategy decides which searches a problem gets, and how they share the budget.
package strategy

import (
	"math"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/anneal"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

// Allowance is a few seconds for a hundred jobs, less for fewer, and grows linearly from a thousand on.
func Allowance(p *line.Problem) solve.Allowance {
	n := int64(len(p.Demand.Jobs))
	work := max(param.AutoLeastWork, min(n*param.AutoWorkPerJob, param.AutoUsualWork), min(n*param.AutoWorkPerJobLong, param.AutoMostWork))
	return solve.Allowance{Work: work, Plans: param.AutoLeastPlans, Decision: param.AutoDecisionWork}
}

// Auto is the best way known to spend a budget on a problem.
func Auto(s *solve.Search, b *budget.Budget) {
	if s.Model.Running != nil {
		replan(s, b)
		return
	}
	if provable(s.Model) {
		complete := false
		b.Part(param.ProofShare, func(b *budget.Budget) { complete = prove(s, b) })
		if complete {
			return
		}
	}
	improve(s, b)
	if !s.Unbeatable() && !s.Final {
		// The tables of the branch and bound give a better bound than the one the search began with.
		b.Part(min(1, param.ClosingBoundWork/float64(1+b.Left())), func(b *budget.Budget) { s.Prove(b) })
	}
}

// Exact proves the optimum, or leaves the best plan and a bound.
func Exact(s *solve.Search, b *budget.Budget) { prove(s, b) }

func prove(s *solve.Search, b *budget.Budget) (complete bool) {
	if s.Model.Running != nil {
		b.Part(param.FirstPlanShareRunning, func(b *budget.Budget) { replan(s, b) })
		return s.Final || s.Prove(b)
	}
	// A good first plan prunes more than it costs, but an easy proof should not wait for it.
	m := s.Model
	wanted := param.FirstPlanEvaluations * math.Pow(float64(m.N), 3) * float64(m.PlanWork())
	most := param.FirstPlanShare
	if m.Clockless() && !m.Shared && !m.Strict && !m.FreeEntry() && !provable(m) {
		most = param.FirstPlanShareByBeam
	}
	b.Part(min(most, wanted/float64(1+b.Left())), func(b *budget.Budget) { improve(s, b) })
	return s.Final || s.Unbeatable() || s.Prove(b)
}

// provable reports that a proof has a fair chance within seconds.
func provable(m *model.Model) bool {
	if m.FreeEntry() {
		return m.N <= param.ProvableFree || m.N <= param.ProvableFreeNoGates && len(m.Segments) == 1
	}
	return m.N <= param.ProvableFixed
}

func improve(s *solve.Search, b *budget.Budget) {
	if hasLargeBuffer(s.Model) && (s.Model.Clockless() || !needsReach(s.Model)) {
		s.AsPlant(b, sequenceGates)
	}
	switch {
	case needsReach(s.Model):
		growReach(s, b)
	case s.Model.FreeEntry():
		freeEntry(s, b)
	default:
		fixedEntry(s, b)
	}
}

// replan is for the few milliseconds of one decision in a running line.
func replan(s *solve.Search, b *budget.Budget) {
	if !s.Model.FreeEntry() || s.Model.Window < s.Model.N {
		b.Part(param.ReplanBeamShare, func(b *budget.Budget) {
			s.RunWorkers(b, func(w *solve.Worker) { s.Final = widen(s.Model, tunings(s.Model)[0], param.ReplanWidth, w) })
		})
	}
	if !s.Final {
		open := float64(s.Model.N - len(s.Model.Segments[len(s.Model.Segments)-1].Fixed))
		wanted := param.ReplanMoves * open * open * float64(param.AnnealMoveWork+s.Model.PlanWork())
		b.Part(min(1, wanted/float64(1+b.Left())), func(b *budget.Budget) { annealOnce(s, s.Model, param.ReplanTemperature, b) })
	}
}

// annealOnce anneals from the best plan.
func annealOnce(s *solve.Search, m *model.Model, temperature float64, b *budget.Budget) {
	if s.Unbeatable() {
		return
	}
	s.RunWorkers(b, func(w *solve.Worker) { anneal.Run(m, w.Best.Plan, &w.Best, temperature, w.Rand, w.Budget) })
}

// annealInRounds anneals in rounds, each from the best plan so far.
// Workers and rounds take turns with the temperatures.
func annealInRounds(s *solve.Search, m *model.Model, temperatures []float64, b *budget.Budget) {
	const workers = param.FewestWorkers
	moves := param.AnnealMoves * float64(m.N*m.N)
	perRound := workers * moves * float64(param.AnnealMoveWork+m.PlanWork()/2)
	left := float64(b.Left())
	if !b.Counted() {
		left *= workers
	}
	rounds := int(max(1, left/perRound))
	for round := 0; round < rounds && b.Open() && !s.Unbeatable(); round++ {
		b.Part(1/float64(rounds-round), func(b *budget.Budget) {
			var ends [solve.MostWorkers]line.Plan
			began := s.Best.Plan
			b.Part(param.ShareBeforeSplice, func(b *budget.Budget) {
				s.RunWorkers(b, func(w *solve.Worker) {
					ends[w.Index] = anneal.Run(m, w.Best.Plan, &w.Best, temperatures[(round+w.Index)%len(temperatures)], w.Rand, w.Budget)
				})
			})
			for _, plan := range append(ends[:], began) {
				s.Best.Splice(s.Eval, plan, b)
			}
		})
	}
}
