package strategy

import (
	"math"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/budget"
	"github.com/linesim/linesim/optimizer/internal/critical"
	"github.com/linesim/linesim/optimizer/internal/param"
	"github.com/linesim/linesim/optimizer/internal/solve"
	"github.com/linesim/linesim/optimizer/internal/stages"
)

// timePlant searches the orders of a plant with its clocks, far faster than the simulator can.
func timePlant(s *solve.Plant, b *budget.Budget) {
	shop, graph := stages.New(s.Problem), critical.New(s.Problem)
	s.RunWorkers(b, func(_ int, own *solve.Plant, b *budget.Budget) {
		offer := func(plan line.Plan, choices line.Choices) { own.Offer(plan, choices, b) }
		opts := stages.Options{Temperature: param.StagesTemperature, EntryOnly: graph != nil}
		if graph == nil {
			shop.Improve(own.Best, opts, own.Rand(), b, offer)
			return
		}
		b.Part(param.CriticalOrderShare, func(b *budget.Budget) { shop.Improve(own.Best, opts, own.Rand(), b, offer) })
		start := own.Best.Plan
		bound := int64(math.Ceil(own.Bound / own.Objective.Makespan * float64(line.Unit)))
		b.Part(param.PriceShare, func(b *budget.Budget) {
			if plan := graph.Arrange(int64(float64(bound)*(1+param.PriceTarget)), own.Rand(), b); plan != nil {
				start = plan
				tr, _ := own.Evaluate(plan, line.Choices{}, b)
				Dbg(tr.Result.Objective)
			}
		})
		plan, _ := graph.Improve(start, bound, param.CriticalCooling, own.Rand(), b)
		offer(plan, line.Choices{})
		Dbg(own.Best.Result.Objective)
	})
}

var Dbg = func(float64) {}
