package reorder

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// refused is the change in cost of a move that is given up.
var refused = math.Inf(1)

// pricer prices moves without going over the whole order.
type pricer interface {
	// delta returns the change in cost. It may return refused if that is likely to be more than limit.
	delta(m *move, limit float64) float64
	// apply follows a move that the state's order has made.
	apply(m *move)
}

// check is a pricer in use, with how much those after it can be hoped to gain.
type check struct {
	pricer
	slack float64
}

// term is a part of the cost.
type term interface {
	pricer
	// scale returns the range of the steps in which the cost changes.
	scale() (least, most float64)
	// load reads the state's gate and order anew.
	load()
	// survey returns the cost, and adds turns that cause it to the state's faults.
	survey() float64
	// floor returns its share of a lower bound on the whole cost.
	floor() float64
	// key is equal for classes that can change places at no cost.
	key(class int32) uint64
}

// weighed is a term with its scale.
type weighed struct {
	term
	least, most float64
	// spreads means that the term prices each job's turn, so that one move can change it by many steps.
	spreads bool
}

// state is an order at a gate, with the terms of its cost.
type state struct {
	g *sequence.Gate
	n int
	// job and class are by turn.
	job, class []int32
	// earliest and latest are by job.
	earliest, latest []int32
	// wishes is by setup and job, or empty if no station has several machines. See machines.wish.
	wishes  []int32
	bounded bool
	// shares says by turn how much of fullShare the ratios count in a move, and the last holds for all later turns.
	// Only a planner sets it, since the changes in cost then do not add up to that of the whole.
	shares []int

	// all is in the order of falling weight, and terms holds those in use.
	all, terms []weighed
	checks     []check
	stations   []*machines
	// leading is the dearest setup, or -1. Its value is a job's colour, and colour is by turn.
	leading int
	colour  []int32
	// faults holds turns that cost something, as of the last survey.
	faults []int32
	// work is what has not yet been booked.
	work int

	costs   *sequence.Costs
	skipped []bool
	spare   []int32
}

// open turns to a gate with at least one job. It keeps its memory, since a planner does this for every job.
func (s *state) open(g *sequence.Gate) {
	s.g, s.n, s.bounded = g, len(g.Jobs), false
	for _, list := range []*[]int32{&s.job, &s.class, &s.colour, &s.earliest, &s.latest, &s.spare} {
		*list = sized(*list, s.n)
	}
	stale := s.costs != g.Costs
	if stale {
		s.costs, s.skipped = g.Costs, make([]bool, len(g.Setups))
	}
	for k := range g.Jobs {
		j := &g.Jobs[k]
		s.earliest[k], s.latest[k] = int32(max(0, j.Earliest)), int32(min(j.Latest, s.n))
		s.bounded = s.bounded || j.Earliest > 0 || j.Latest < s.n-1
		for setup, value := range g.Classes[j.Class].Values {
			if value == sequence.NoWork && !s.skipped[setup] {
				s.skipped[setup], stale = true, true
			}
		}
	}
	if stale {
		s.makeTerms()
	}
	if s.wishes = s.wishes[:0]; slices.Contains(s.skipped, true) || len(s.stations) > 0 {
		s.wishes = sized(s.wishes, s.n*len(g.Setups))
		clear(s.wishes)
	}
	s.work += s.n
}

// set takes a possible order. The terms need a load after it.
func (s *state) set(o sequence.Order) {
	for turn, job := range o.Jobs {
		s.job[turn] = int32(job)
	}
	s.readClasses()
	clear(s.wishes)
	for _, m := range s.stations {
		if m.index < len(o.Machines) && len(o.Machines[m.index]) == s.n {
			m.adopt(o.Machines[m.index])
		}
	}
}

func (s *state) readClasses() {
	for turn, job := range s.job {
		class := s.g.Jobs[job].Class
		if s.class[turn] = int32(class); s.leading >= 0 {
			s.colour[turn] = s.g.Classes[class].Values[s.leading]
		}
	}
	s.work += s.n
}

const fullShare = 256

func (s *state) share(turn int) int {
	if len(s.shares) == 0 {
		return fullShare
	}
	return s.shares[min(turn, len(s.shares)-1)]
}

// snapshot is a copy of an order.
type snapshot struct {
	job, wishes []int32
	cost        float64
}

func (s *state) save(to *snapshot, cost float64) {
	to.job, to.wishes, to.cost = append(to.job[:0], s.job...), append(to.wishes[:0], s.wishes...), cost
	s.work += 4 + (s.n+len(s.wishes))/32
}

func (s *state) restore(from *snapshot) {
	copy(s.job, from.job)
	copy(s.wishes, from.wishes)
	s.readClasses()
}

func (s *state) order() sequence.Order {
	o := sequence.Order{Jobs: make([]int, s.n)}
	for turn, job := range s.job {
		o.Jobs[turn] = int(job)
	}
	for _, m := range s.stations {
		if o.Machines == nil {
			o.Machines = make([][]int, len(s.g.Setups))
		}
		o.Machines[m.index] = m.numbers()
	}
	return o
}

// use loads the terms with steps of at least a size, and those that spread. The others are not kept up to date.
func (s *state) use(least float64) {
	s.terms, s.checks = s.terms[:0], s.checks[:0]
	for _, t := range s.all {
		hope := param.ReorderTermSlack
		if t.spreads {
			hope = float64(min(s.n, s.g.Reach+1, param.ReorderSpread))
		} else if t.most < least {
			continue
		}
		t.load()
		s.terms = append(s.terms, t)
		s.addCheck(t.term, float64(hope*t.most))
	}
}

// addCheck lets moves be priced by one more pricer, which can be hoped to gain so much.
func (s *state) addCheck(p pricer, hope float64) {
	for k := range s.checks {
		s.checks[k].slack += hope
	}
	s.checks = append(s.checks, check{pricer: p})
}

// survey returns the cost of the terms in use, and renews the faults.
func (s *state) survey() (cost float64) {
	s.faults = s.faults[:0]
	for k := range s.terms {
		cost += s.terms[k].survey()
	}
	return cost
}

func (s *state) floor() (cost float64) {
	for k := range s.terms {
		cost += s.terms[k].floor()
	}
	return cost
}

// allows checks the bounds of the jobs that a move shifts, but of no more than most in each piece.
func (s *state) allows(m *move, most int) bool {
	for k := m.count - 1; k >= 0 && s.bounded; k-- {
		p := &m.parts[k]
		if p.stays() {
			continue
		}
		count := min(most, p.length)
		for i := range count {
			if job, turn := s.job[p.source(i)], int32(p.to+i); turn < s.earliest[job] || turn > s.latest[job] {
				s.work += 2 + i/2
				return false
			}
		}
		s.work += 1 + count/2
	}
	return true
}

// delta returns the change in cost, or refused if that is or is likely to be more than limit.
func (s *state) delta(m *move, limit float64) (change float64) {
	for k := range s.checks {
		t := &s.checks[k]
		room := limit + t.slack
		if change += t.delta(m, room-change); change > room {
			return refused
		}
	}
	return change
}

func (s *state) apply(m *move) {
	s.rearrange(m, s.job)
	s.rearrange(m, s.class)
	if s.leading >= 0 {
		s.rearrange(m, s.colour)
	}
	for k := range s.checks {
		s.checks[k].apply(m)
	}
}

func (s *state) rearrange(m *move, list []int32) {
	m.rearrange(list, s.spare)
	if s.work += 2; !m.swap {
		s.work += 6 + (m.to-m.from)/8
	}
}
