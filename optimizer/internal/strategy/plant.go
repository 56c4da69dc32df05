package strategy

import (
	"math"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/plantanneal"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

// AutoPlant is [Auto] for a problem that the fast model does not cover.
func AutoPlant(s *solve.Plant, b *budget.Budget) {
	complete := false
	if s.N <= param.PlantProvable {
		b.Part(param.ProofShare, func(b *budget.Budget) { complete = provePlant(s, b) })
	}
	if !complete {
		improvePlant(s, b)
	}
}

// ExactPlant is [Exact] for a problem that the fast model does not cover.
func ExactPlant(s *solve.Plant, b *budget.Budget) {
	if s.N <= param.PlantBranchJobs {
		provePlant(s, b)
	} else {
		improvePlant(s, b)
	}
}

func provePlant(s *solve.Plant, b *budget.Budget) (complete bool) {
	wanted := param.FirstPlanEvaluations * math.Pow(float64(s.N), 3) * float64(s.PlanWork())
	b.Part(min(param.FirstPlanShare, wanted/float64(1+b.Left())), func(b *budget.Budget) { improvePlant(s, b) })
	return s.Unbeatable() || s.Prove(b)
}

// plantPhases improve a plant's plan, in this order. Each gets its share of what is left of the budget where it
// applies, and hands its plans to [solve.Plant.Offer]. Annealing comes last, since it alone judges every move by the simulator.
var plantPhases = [...]struct {
	share float64
	run   func(*solve.Plant, *budget.Budget)
}{
	{1, sequenceGates},
	{param.TimeShare, timePlant},
	{1, annealPlant},
}

func improvePlant(s *solve.Plant, b *budget.Budget) {
	for _, phase := range plantPhases {
		if b.Open() && !s.Unbeatable() {
			b.Part(phase.share, func(b *budget.Budget) { phase.run(s, b) })
		}
	}
}

// annealPlant anneals in rounds, each from the best plan so far. Workers and rounds take turns with the temperatures.
func annealPlant(s *solve.Plant, b *budget.Budget) {
	perRound := param.PlantAnnealMoves * float64(s.N) * float64(s.N) * float64(s.PlanWork())
	if b.Counted() {
		perRound *= param.FewestWorkers
	}
	rounds := int(max(1, float64(b.Left())/perRound))
	for round := 0; round < rounds && b.Open() && !s.Unbeatable(); round++ {
		b.Part(1/float64(rounds-round), func(b *budget.Budget) {
			s.RunWorkers(b, func(index int, own *solve.Plant, b *budget.Budget) {
				temperature := param.PlantTemperatures[(round+index)%len(param.PlantTemperatures)]
				plantanneal.Run(own.Problem, &own.Best, own.Bound, temperature, own.Rand(), b)
			})
		})
	}
}
