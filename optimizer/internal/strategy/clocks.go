package strategy

import (
	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/critical"
	"github.com/linesim/linesim/optimizer/internal/solve"
	"github.com/linesim/linesim/optimizer/internal/stages"
)

// timePlant searches a plant with evaluators that know its clocks, and are far faster than the simulator.
func timePlant(s *solve.Plant, b *budget.Budget) {
	bound := critical.Bound(s.Problem)
	s.Bound = max(s.Bound, s.Objective.Makespan*bound.Units())
	b.Part(min(1, float64(s.N)/param.TimeShareJobs), func(b *budget.Budget) {
		shop, graph := stages.New(s.Problem), critical.New(s.Problem)
		if graph != nil && shortenPaths(s, shop, graph, bound, b) {
			return
		}
		if s.Window > 1 && len(s.Segments) > 1 {
			b.Part(param.StagesEntryShare, func(b *budget.Budget) { searchStages(s, shop, true, b) })
		}
		searchStages(s, shop, false, b)
	})
}

// searchStages anneals the entry order, the waits at the gates and the choice of machines, in rounds from the best plan.
func searchStages(s *solve.Plant, shop *stages.Shop, entryOnly bool, b *budget.Budget) {
	inRounds(s, shop.RoundWork(), b, func(turn int, own *solve.Plant, b *budget.Budget) {
		opts := stages.Options{Temperature: param.StagesTemperatures[turn%len(param.StagesTemperatures)], EntryOnly: entryOnly}
		shop.Improve(own.Best, opts, own.Rand(), b, func(plan line.Plan, choices line.Choices) { own.Offer(plan, choices, b) })
	})
}

// shortenPaths is for a shop that may take the jobs in any order at each stage.
// It gives up early, and reports false, if the buffers turn out too small for such plans.
func shortenPaths(s *solve.Plant, shop *stages.Shop, graph *critical.Shop, bound line.Time, b *budget.Budget) (fits bool) {
	improve := func(own *solve.Plant, start line.Plan, cooling param.Cooling, b *budget.Budget) (fits bool) {
		plan, makespan := graph.Improve(start, bound, cooling, own.Rand(), b)
		trial, ok := own.Evaluate(plan, line.Choices{}, b)
		if own.Best.Take(trial); !ok {
			own.Offer(plan, line.Choices{}, b)
		}
		return ok && trial.Result.Makespan <= makespan.Units()*param.CriticalMisfit
	}
	share := param.CriticalOrderShare
	if !graph.CanArrange(bound, int64(float64(b.Left())*param.PriceShare/param.FewestWorkers)) {
		share = param.CriticalOrderShareAlone
	}
	b.Part(share, func(b *budget.Budget) { searchStages(s, shop, true, b) })
	round := func(turn int, own *solve.Plant, b *budget.Budget) (fits bool) {
		start, gap := own.Best.Plan, line.TimeOf(own.Best.Result.Makespan)-bound
		target := bound + line.Time(param.PriceTargets[turn%len(param.PriceTargets)]*float64(gap))
		b.Part(param.PriceShare, func(b *budget.Budget) {
			if plan := graph.Arrange(max(target, bound/2), own.Rand(), b); plan != nil {
				start = plan
			}
		})
		return improve(own, start, param.CriticalCooling, b)
	}
	b.Part(param.CriticalProbeShare, func(b *budget.Budget) { fits = s.Proved() || round(0, s, b) })
	if !fits {
		return false
	}
	b.Part(param.CriticalRoundsShare, func(b *budget.Budget) {
		inRounds(s, graph.RoundWork(bound), b, func(turn int, own *solve.Plant, b *budget.Budget) { round(turn, own, b) })
	})
	inRounds(s, graph.RoundWork(bound), b, func(_ int, own *solve.Plant, b *budget.Budget) {
		improve(own, own.Best.Plan, param.CriticalLastCooling, b)
	})
	return true
}

// inRounds runs workers in rounds of about the given work for each, until the objective is proved.
// The turn is a number by which workers and rounds can alternate.
func inRounds(s *solve.Plant, work float64, b *budget.Budget, f func(turn int, own *solve.Plant, b *budget.Budget)) {
	if b.Counted() {
		work *= param.FewestWorkers
	}
	rounds := int(max(1, min(param.TimeMostRounds, float64(b.Left())/work)))
	for round := 0; round < rounds && b.Open() && !s.Proved(); round++ {
		b.Part(1/float64(rounds-round), func(b *budget.Budget) {
			s.RunWorkers(b, func(index int, own *solve.Plant, b *budget.Budget) { f(round+index, own, b) })
		})
	}
}
