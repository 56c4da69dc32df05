// Package gatetest makes gates for the tests of the searches, and solves small ones by enumeration.
package gatetest

import (
	"context"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/line"
)

// Work returns a counted budget.
func Work(units int64) *budget.Budget { return budget.New(context.Background(), units, 0) }

// Of returns the gate in front of a segment, with all of the problem's jobs in the listed order.
func Of(p *line.Problem, segment int) *sequence.Gate {
	var jobs []*line.Job
	for k := range p.Demand.Jobs {
		jobs = append(jobs, &p.Demand.Jobs[k])
	}
	g := sequence.NewGate(p, segment, sequence.NewCosts(p, segment, 1, sequence.NewPace(p, jobs, len(jobs))))
	for k, j := range jobs {
		g.Add(g.ClassOf(j)).Listed = k
	}
	return g
}

// Line returns two stations behind a buffer at the entry, with setups, matrices, purges, several machines, idle
// jobs, spacing rules, jobs already built, limits and the terms of the objective all switched on by chance.
func Line(seed uint64, jobs int, buffer line.Buffer) *line.Problem {
	rng := rand.New(rand.NewPCG(seed, 9))
	oneIn := func(n int) bool { return rng.IntN(n) == 0 }
	buffer.Name, buffer.After = "buffer", []string{line.Entry}
	p := &line.Problem{
		Line:      line.Line{Buffers: []line.Buffer{buffer}},
		Demand:    line.Demand{Mode: line.SemiDynamic},
		Objective: line.Objective{SetupCost: 1, Violations: 1, JobChanges: float64(rng.IntN(2)) / 4, Displacement: float64(rng.IntN(2)) / 8},
	}
	for _, by := range []string{"colour", "model"} {
		s := line.Station{Name: by, Setup: line.Setup{By: by, Cost: float64(rng.IntN(4))}}
		if oneIn(3) {
			s.Setup.Values = []string{"0", "1", "2", "3"}
			for range s.Setup.Values {
				s.Setup.Costs = append(s.Setup.Costs, []float64{float64(rng.IntN(5)), float64(rng.IntN(5)), float64(rng.IntN(5)), float64(rng.IntN(5))})
			}
		}
		if oneIn(3) {
			s.Setup.Purge = line.Purge{Every: 1 + rng.IntN(3), Cost: float64(1 + rng.IntN(3))}
		}
		if oneIn(4) {
			s.Machines = 2 + rng.IntN(2)
		}
		for _, value := range []string{"", "0", "1"} {
			if most := rng.IntN(3); oneIn(3) {
				s.Spacing = append(s.Spacing, line.Spacing{By: by, Value: value, AtMost: most, In: most + 1 + rng.IntN(4), Weight: float64(1 + rng.IntN(2))})
			}
		}
		p.Line.Stations = append(p.Line.Stations, s)
	}
	if oneIn(4) {
		p.Limits = line.Limits{Up: rng.IntN(4), Down: 1 + rng.IntN(4)}
	}
	built := 3 * rng.IntN(2)
	all := make([]line.Job, built+jobs)
	for k := range all {
		all[k] = line.Job{
			ID: strconv.Itoa(k), Model: strconv.Itoa(rng.IntN(3)), Times: linetest.Units(1, float64(min(1, rng.IntN(6)))),
			Attributes: map[string]string{"colour": strconv.Itoa(rng.IntN(4))},
		}
	}
	p.Demand.Built, p.Demand.Jobs = all[:built], all[built:]
	return p
}

// Least returns the cost of the best order at a gate of places, with the cheapest machine for each job.
func Least(g *sequence.Gate) float64 {
	least, order := math.Inf(1), g.AsTheyCome()
	var try func(turn int)
	try = func(turn int) {
		if turn == len(order.Jobs) {
			least = min(least, g.Cost(order))
		}
		for k := turn; k < len(order.Jobs); k++ {
			if j := &g.Jobs[order.Jobs[k]]; j.Earliest <= turn && turn <= j.Latest {
				order.Jobs[turn], order.Jobs[k] = order.Jobs[k], order.Jobs[turn]
				try(turn + 1)
				order.Jobs[turn], order.Jobs[k] = order.Jobs[k], order.Jobs[turn]
			}
		}
	}
	try(0)
	return least
}
