package linetest

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Optimum simulates every plan with every choice of lanes and machines, named or left to the line, and returns the lowest
// objective. That is possible up to about five jobs, and fewer with such choices: see [Runs].
func Optimum(p *line.Problem, strict bool) (float64, error) {
	s, err := sim.New(p)
	if err != nil {
		return 0, err
	}
	orders := combin.Permutations(len(p.Demand.Jobs), len(p.Demand.Jobs))
	best, plan := math.Inf(1), make(line.Plan, len(p.Line.Segments()))
	choices, all := openChoices(p)
	var choose, fill func(int)
	choose = func(k int) {
		if k < len(all) {
			for *all[k].name = range all[k].count + 1 {
				choose(k + 1)
			}
			return
		}
		r, err := s.Run(context.Background(), sim.FollowChoices(plan, choices), sim.Options{})
		if err == nil && r.Objective < best && (!strict || r.PlaceWait == 0) && KeepsLimits(p, plan, choices) {
			best = r.Objective
		}
	}
	fill = func(segment int) {
		if segment < len(plan) {
			for _, plan[segment] = range orders {
				fill(segment + 1)
			}
		} else if p.ValidatePlan(plan) == nil {
			choose(0)
		}
	}
	fill(0)
	return best, nil
}

// Runs returns at most how many runs [Optimum] takes.
func Runs(p *line.Problem) float64 {
	segments := len(p.Line.Segments())
	if p.Demand.Mode.FixedEntry() {
		segments--
	}
	runs := math.Pow(math.Gamma(float64(len(p.Demand.Jobs)+1)), float64(segments))
	_, all := openChoices(p)
	for _, c := range all {
		runs *= float64(c.count + 1)
	}
	return runs
}

// choice is one job's entry in some choices, and how many lanes or machines it can name.
type choice struct {
	name  *int
	count int
}

func openChoices(p *line.Problem) (c line.Choices, all []choice) {
	row := func(count int) []int {
		names := make([]int, len(p.Demand.Jobs))
		for j := 0; j < len(names) && count > 1; j++ {
			all = append(all, choice{&names[j], count})
		}
		return names
	}
	c.Lanes = [][]int{nil}
	for _, stop := range p.Line.Route() {
		if stop.Column >= 0 {
			c.Machines = append(c.Machines, row(stop.Machines))
		}
		if stop.Buffer >= 0 {
			c.Lanes = append(c.Lanes, row(len(p.Line.Buffers[stop.Buffer].Lanes)))
		}
	}
	return c, all
}

// KeepsLimits reports whether a plan runs to its end, and no job moves further at a gate than the limits allow.
func KeepsLimits(p *line.Problem, plan line.Plan, choices line.Choices) bool {
	s, err := sim.New(p)
	if err != nil {
		return false
	}
	route, came, kept := p.Line.Route(), make([]int, len(plan)), true
	_, err = s.Run(context.Background(), sim.FollowChoices(plan, choices), sim.Options{Observer: Observer(func(e sim.Event) {
		if stop := &route[e.Stop]; stop.Buffer >= 0 && (e.Kind == sim.Leave || e.Kind == sim.Park) {
			up := came[stop.Segment] - slices.Index(plan[stop.Segment+1], e.Number)
			came[stop.Segment]++
			kept = kept && (p.Limits.Up == 0 || up <= p.Limits.Up) && (p.Limits.Down == 0 || -up <= p.Limits.Down)
		}
	})})
	return err == nil && kept
}
