package critical

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/soft"
)

// Measured: the work of a visit in a sweep, besides a look at each machine, and of a move.
const visitWork, tryWork = 6, 20

type annealer struct {
	*Shop
	sweeper
	// layers are in the direction of the next sweep, and ends holds the lengths before the first and after the last.
	layers   []*layer
	ends     [2][]int64
	released []int64
	// reference is about the soft length of the schedule.
	reference int64
}

// Improve anneals from a plan until the budget ends or the makespan reaches the bound. It returns the best plan and its makespan.
func (s *Shop) Improve(start line.Plan, bound line.Time, cooling param.Cooling, rng *rand.Rand, b *budget.Budget) (line.Plan, line.Time) {
	best, least := s.schedule(start)
	a := s.newAnnealer(start, best, rng)
	clock, visits := make([]int64, s.n), s.n*len(s.stages)
	machines := 0
	for _, x := range s.stages {
		machines += x.machines
	}
	for step := -1; least > int64(bound) && b.Spend(2*(visits*(visitWork+param.CriticalTries*tryWork)+machines*s.n)); {
		if now := int(b.Used() * param.CoolingSteps); now > step {
			step = now
			a.cool(cooling.At(b.Used(), s.mean))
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
	lengths := func() []int64 { return append(make([]int64, s.n), soft.NoPath) }
	a := &annealer{Shop: s, released: s.released(start), ends: [2][]int64{lengths(), lengths()}}
	a.sweeper = sweeper{n: int32(s.n), ready: lengths(), rest: lengths(), bath: soft.NewBath(mostChoices, rng)}
	for i := range schedule {
		l := &layer{time: make([]int64, s.n+1), path: lengths(), frozen: i == 0 && s.fixed}
		l.set(&schedule[i])
		a.layers = append(a.layers, l)
	}
	return a
}

// cool sets the softness of the maximum and the temperature, both in ticks.
func (a *annealer) cool(softness, temperature float64) {
	for i, l := range a.layers {
		for job, t := range a.stages[i].time {
			l.time[job] = soft.Scale(t, softness)
		}
		l.lag = soft.Scale(a.stages[i].lag, softness)
	}
	for job, t := range a.released {
		a.ends[0][job] = soft.Scale(t, softness)
	}
	a.bath.Heat(temperature / softness)
	// Without moves, a sweep needs no tails to get the heads right.
	a.pass(0)
	a.pass(0)
	a.reference = soft.NoPath
	for job, path := range a.layers[0].path[:a.Shop.n] {
		a.reference = soft.Join(a.reference, path+a.ends[0][job])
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
		a.reference += soft.Length(a.sweep(tries))
	}
	slices.Reverse(a.layers)
	a.ends[0], a.ends[1] = a.ends[1], a.ends[0]
}
