package linetest

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Optimum simulates every plan, which is possible up to about five jobs, and returns the lowest objective.
func Optimum(p *line.Problem, strict bool) (float64, error) {
	s, err := sim.New(p)
	if err != nil {
		return 0, err
	}
	orders := combin.Permutations(len(p.Demand.Jobs), len(p.Demand.Jobs))
	best, plan := math.Inf(1), make(line.Plan, len(p.Line.Segments()))
	var fill func(segment int)
	fill = func(segment int) {
		if segment < len(plan) {
			for _, plan[segment] = range orders {
				fill(segment + 1)
			}
			return
		}
		if p.ValidatePlan(plan) != nil {
			return
		}
		if r, err := s.Run(context.Background(), sim.Follow(plan), sim.Options{}); err == nil && (!strict || r.PlaceWait == 0) {
			best = min(best, r.Objective)
		}
	}
	fill(0)
	return best, nil
}
