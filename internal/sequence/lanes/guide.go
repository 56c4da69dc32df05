package lanes

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/sequence"
)

// role tells whether a prefix is kept whatever its score.
type role uint8

const (
	free role = iota
	// leader follows the guide from the start.
	leader
	// rival has reached the leader's state for less, and follows the guide from there.
	rival
)

// guide is a former order that a beam keeps among its prefixes, so that the gains of many narrow searches add up.
type guide struct {
	// turns and lanes are by job.
	turns, lanes []int
	// choices holds those of the leader and the rival in this level.
	choices []choice
}

// lead makes the only prefix follow an order from a turn on. The order need not be possible. Jobs that it does not list come last.
func (s *caller) lead(o sequence.Order, from int) {
	g, n := &s.guide, len(s.g.Jobs)
	g.turns, g.lanes, s.prefixes[0].role = resized(g.turns, n), o.Lanes, leader
	for rank := range n - from {
		job := s.prefixes[0].job(int32(rank))
		g.turns[job] = len(o.Jobs) + int(job)
	}
	for turn := from; turn < len(o.Jobs); turn++ {
		if job := o.Jobs[turn]; job < n {
			g.turns[job] = turn
		}
	}
}

// guided returns the guide's first job that can leave the opened prefix, from the guide's lane if it can. The earliest job always can.
func (s *caller) guided(p *prefix, last int32) choice {
	for tried := -1; ; {
		c, turn := choice{role: p.role, lane: sequence.NoLane}, math.MaxInt
		for rank := range last + 1 {
			if own := s.guide.turns[p.job(rank)]; tried < own && own < turn {
				c.rank, turn = rank, own
			}
		}
		job := p.job(c.rank)
		if s.passes(p, job) {
			return c
		}
		for _, x := range s.exits.lanes {
			if x.first <= c.rank && c.rank <= x.last && (c.lane == sequence.NoLane || int(job) < len(s.guide.lanes) && int(x.lane) == s.guide.lanes[job]) {
				c.lane = x.lane
			}
		}
		if tried = turn; c.lane != sequence.NoLane {
			return c
		}
	}
}

// keep takes the leader through some turns without a search, and returns the work. Their cost is left out.
func (s *caller) keep(from, to int) (work int) {
	s.spare = resized(s.spare, 1)
	for turn := from; turn < to; turn++ {
		p := &s.prefixes[0]
		c := s.guided(p, s.open(p, turn))
		s.extend(&s.spare[0], &c, turn)
		s.prefixes, s.spare = s.spare, s.prefixes
	}
	return (to - from) * (50 + 2*s.layout.capacity())
}

// protect adds the leader's choice to those chosen, and the cheapest that leads to the same state or has done so before.
func (g *guide) protect(chosen []scored[choice]) []scored[choice] {
	if len(g.choices) == 0 {
		return chosen
	}
	lead, best := g.choices[0], g.choices[len(g.choices)-1]
	if g.choices = g.choices[:0]; best.role == leader {
		lead, best = best, lead
	}
	for k := range chosen {
		if c := &chosen[k].item; c.key == lead.key && cheaper(c.cost, best.cost) {
			best = *c
		}
	}
	if chosen = include(chosen, lead); cheaper(best.cost, lead.cost) {
		best.role = rival
		chosen = include(chosen, best)
	}
	return chosen
}

func include(chosen []scored[choice], c choice) []scored[choice] {
	at := slices.IndexFunc(chosen, func(r scored[choice]) bool {
		return r.item.parent == c.parent && r.item.rank == c.rank && r.item.lane == c.lane
	})
	if at < 0 {
		return append(chosen, scored[choice]{item: c})
	}
	chosen[at].item.role = c.role
	return chosen
}
