package critical

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
)

type annealer struct {
	*Shop
	sweeper
	// layers are in the direction of the next sweep, and ends holds the lengths before the first and after the last.
	layers   []*layer
	ends     [2][]int64
	released []int64
	// reference is about the soft length of the schedule.
	reference int64
	gumbel    []float64
}

// Improve anneals from a plan until the budget ends or the makespan reaches the bound. It returns the best plan and its makespan.
func (s *Shop) Improve(start line.Plan, bound line.Time, cooling param.Cooling, rng *rand.Rand, b *budget.Budget) (line.Plan, line.Time) {
	best, least := s.schedule(start)
	a := s.newAnnealer(start, best, rng)
	clock, visits := make([]int64, s.n), s.n*len(s.stages)
	for step := -1; least > int64(bound) && b.Spend(2*visits*(param.CriticalVisitWork+param.CriticalTries*param.CriticalTryWork)); {
		if now := int(b.Used() * param.CriticalSteps); now > step {
			step = now
			used := float64(step) / param.CriticalSteps
			between := func(x [2]float64) float64 { return x[0] * math.Pow(x[1]/x[0], used) }
			a.cool(s.mean*between(cooling.Softness), s.mean*between(cooling.Temperature))
		}
		a.pass(param.CriticalTries)
		a.pass(param.CriticalTries)
		copy(clock, a.released)
		var makespan int64
		for i, l := range a.layers {
			makespan = s.time(i, &l.rows, clock)
		}
		if makespan < least {
			least = makespan
			for i, l := range a.layers {
				best[i].set(&l.rows)
			}
		}
	}
	return s.plan(best, start), line.Time(least)
}

func (s *Shop) newAnnealer(start line.Plan, schedule []rows, rng *rand.Rand) *annealer {
	lengths := func() []int64 { return append(make([]int64, s.n), noPath) }
	a := &annealer{Shop: s, released: s.released(start), ends: [2][]int64{lengths(), lengths()}}
	a.sweeper = sweeper{n: int32(s.n), ready: lengths(), rest: lengths(), noise: make([]int64, noiseSize+mostChoices), random: rng.Uint64()}
	for i := range schedule {
		l := &layer{time: make([]int64, s.n+1), path: lengths(), frozen: i == 0 && s.fixed}
		l.set(&schedule[i])
		a.layers = append(a.layers, l)
	}
	for range a.noise {
		a.gumbel = append(a.gumbel, math.Log(rng.ExpFloat64()))
	}
	return a
}

// cool sets the softness of the maximum and the temperature, both in ticks.
func (a *annealer) cool(softness, temperature float64) {
	// Lengths must stay far from overflow even where arrivals dwarf the work.
	const longest = 1 << 50
	scaled := func(t int64) int64 { return int64(min(longest, math.Round(float64(t)*softUnits/softness))) }
	for i, l := range a.layers {
		for job, t := range a.stages[i].time {
			l.time[job] = scaled(t)
		}
		l.lag = scaled(a.stages[i].lag)
	}
	for job, t := range a.released {
		a.ends[0][job] = scaled(t)
	}
	for k, g := range a.gumbel {
		a.noise[k] = int64(g * one * temperature / softness)
	}
	// Without moves, a sweep needs no tails to get the heads right.
	a.pass(0)
	a.pass(0)
	a.reference = noPath
	for job, path := range a.layers[0].path[:a.Shop.n] {
		a.reference = join(a.reference, path+a.ends[0][job])
	}
}

// pass sweeps all layers, and then mirrors the shop.
func (a *annealer) pass(tries int) {
	last, lag := len(a.layers)-1, int64(0)
	for i, l := range a.layers {
		before, after := a.ends[0], a.ends[1]
		if i > 0 {
			before = a.layers[i-1].path
		}
		if i < last {
			after = a.layers[i+1].path
		}
		for job := range a.Shop.n {
			a.ready[job], a.rest[job] = before[job]+lag, after[job]+l.lag-a.reference
			l.path[job] -= a.reference
		}
		a.layer, l.lag, lag = l, lag, l.lag
		total := a.sweep(tries)
		a.reference += int64(math.Round(softUnits * math.Log(float64(total+1)/one)))
	}
	slices.Reverse(a.layers)
	a.ends[0], a.ends[1] = a.ends[1], a.ends[0]
}

var Trace bool
