package reorder

import (
	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// annealer makes random moves on a state.
type annealer struct {
	state
	odds
	rng random
	// keys is by class, and equal for classes that the dearest terms do not tell apart.
	keys []uint64
	// spreads means that some term prices each job's turn.
	spreads bool

	// heat holds the temperature of moves that begin in each of as many equal parts of the first front turns. The last holds for the rest too.
	heat [16]float64
	// Most moves begin within front.
	front int

	cost float64
	best snapshot
	// sinceSave and sinceOdds count moves.
	sinceSave, sinceOdds int
	move                 move
}

// prepare loads the terms with steps of at least a size.
func (a *annealer) prepare(least float64) {
	a.use(least)
	a.keys, a.spreads = sized(a.keys, len(a.g.Classes)), false
	keyed := 0
	for _, t := range a.terms {
		if a.spreads = a.spreads || t.spreads; !t.spreads {
			keyed++
		}
	}
	for _, class := range a.class {
		a.keys[class] = 0
	}
	for _, class := range a.class {
		if a.keys[class] != 0 {
			continue
		}
		key, left := uint64(1), keyed-1
		for k := 0; left > 0; k++ {
			if t := &a.terms[k]; !t.spreads {
				key, left = mix(key+t.key(class)), left-1
			}
		}
		a.keys[class] = key
		a.work += 2 * keyed
	}
	a.cost = a.survey()
}

// cool anneals until the budget ends or the cost is down to floor, and leaves the best order that it saw in best.
func (a *annealer) cool(hot, cold, floor float64, b *budget.Budget) {
	a.front = a.n
	a.save(&a.best, a.cost)
	floor += sequence.Tolerance(floor)
	for moves := 0; a.best.cost > floor && a.book(b); moves += param.ReorderBatch {
		if moves >= param.ReorderSurveyMoves*a.n {
			a.cost, moves = a.survey(), 0
		}
		temperature := between(hot, cold, b.Used())
		for k := range a.heat {
			a.heat[k] = temperature
		}
		if a.batch(); a.cost <= floor {
			a.cost = a.survey()
			a.keep()
		}
	}
	a.keep()
}

func (a *annealer) keep() {
	if a.cost < a.best.cost {
		a.save(&a.best, a.cost)
		a.sinceSave = 0
	}
}

// unitsPerStep turns the steps that this package counts into units of a budget.
const unitsPerStep = 2

func (a *annealer) book(b *budget.Budget) bool {
	work := a.work
	a.work = 0
	return b.Spend(work * unitsPerStep)
}

func (a *annealer) batch() {
	for range param.ReorderBatch {
		draw, before := a.rng.next(), a.work
		t := &a.tactics[a.wheel[draw%uint64(len(a.wheel))]]
		a.work += 8
		a.sinceSave++
		switch change := a.try(t, float64(rises[draw>>32%uint64(len(rises))])); {
		case change == refused:
		case change < 0:
			a.cost += change
			// The square keeps the many small gains in light terms from hiding the few in heavy ones.
			t.gain += change * change / (a.heat[0] * a.heat[0])
		default:
			a.cost += change
			t.gain += param.ReorderLevelGain
		}
		t.work += float64(a.work - before)
	}
	if a.sinceOdds += param.ReorderBatch; a.sinceOdds >= param.ReorderOddsMoves {
		a.revise()
		a.sinceOdds, a.work = 0, a.work+len(a.wheel)
	}
}

// try draws a move and makes it unless it raises the cost by more than rise temperatures. It returns the change in cost, or refused.
func (a *annealer) try(t *tactic, rise float64) float64 {
	i, j := a.turns(t)
	if t.kind == changeMachine {
		return a.changeMachine(i, rise)
	}
	m := &a.move
	if i == j || !a.propose(m, t.kind, i, j) || !a.allows(m, param.ReorderFirstChecked) {
		return refused
	}
	change := a.delta(m, a.limit(m.from, rise))
	if change == refused || m.to-m.from > param.ReorderFirstChecked && !a.allows(m, a.n) {
		return refused
	}
	// Copies of a long order are spaced out, so that their share of the work does not grow with it.
	if change > 0 && a.sinceSave > a.n/8 {
		a.keep()
	}
	a.apply(m)
	return change
}

func (a *annealer) limit(turn int, rise float64) float64 {
	return float64(rise * a.heat[min(turn, a.front-1)*len(a.heat)/a.front])
}

func (a *annealer) turns(t *tactic) (i, j int) {
	switch {
	case t.aimed && len(a.faults) > 0:
		i = int(a.faults[a.rng.below(len(a.faults))])
		for k := 0; k < param.ReorderAim && i >= a.front; k++ {
			i = int(a.faults[a.rng.below(len(a.faults))])
		}
	case a.front < a.n && a.rng.below(param.ReorderAnywhereOneIn) > 0:
		i = a.rng.below(a.front)
	default:
		i = a.rng.below(a.n)
	}
	first, last := max(0, i-t.span), min(a.n-1, i+t.span)
	if job := a.job[i]; a.bounded {
		first, last = max(first, int(a.earliest[job])), min(last, int(a.latest[job]))
	}
	return i, first + a.rng.below(last-first+1)
}

func (a *annealer) changeMachine(turn int, rise float64) float64 {
	station := a.stations[a.rng.below(len(a.stations))]
	for k := range a.terms {
		if a.terms[k].term != term(station) {
			continue
		}
		// A wish that makes no difference now would mostly do harm after the next move.
		wish, limit := int32(0), a.limit(turn, rise)
		if *station.wish(turn) == 0 {
			if station.prices[turn] == 0 {
				break
			}
			wish = int32(1 + a.rng.below(station.setup.Machines))
		}
		a.keep()
		return station.rewish(turn, wish, limit)
	}
	return refused
}
