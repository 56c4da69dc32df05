package lanes

import (
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// scatter prices the setups for the next turn, and charges for the jobs without a turn by how far each is from the last like it.
// Without that charge a beam leaves single jobs behind, each of which needs a change of its own.
type scatter struct {
	g      *sequence.Gate
	layout layout
	setups []chains
	// unit is the price of a typical change at all setups.
	unit    float64
	horizon int
	// All charges are shares of a change. perGap is for each job between two like ones.
	perGap float64
	// By the jobs between two like ones: the credit if a machine has just had the first, and the charge for each lane that is closed to both.
	near, split []float64

	// reach is the greatest rank that can leave the surveyed prefix.
	reach int32
	// By rank: the charge for a lane that is closed to all jobs before it, and how many lanes are closed to it.
	// Overtaking one long run costs little, since that run needs no sorting.
	mixed, closed []float64
	found         []int32
}

// chains links the jobs with like values of one setup, by rank.
type chains struct {
	price float64
	// values is by job.
	values []int32
	links  []link
	// first is by value, and none between surveys.
	first []int32
	// held is by machine: the credit for its value.
	held []float64
}

// link is a job's place among those like it.
type link struct {
	before, after int32
	// run is the charge for the like jobs behind it, up to the first that is out of reach.
	run float64
}

const none = -1

func (s *scatter) reset(g *sequence.Gate, t *tables, l layout) {
	capacity := float64(l.capacity())
	s.g, s.layout, s.unit, s.perGap = g, l, 0, param.LaneGap/capacity
	s.horizon = l.capacity() + 1 + int(param.LaneGapHorizon*capacity)
	s.near, s.split, s.setups = resized(s.near, s.horizon), resized(s.split, s.horizon), resized(s.setups, len(g.Setups))
	s.mixed, s.closed = resized(s.mixed, l.capacity()+2), resized(s.closed, l.capacity()+2)
	clear(s.mixed)
	for gap := range s.near {
		share := float64(gap) / capacity
		s.near[gap], s.split[gap] = param.LaneFollow*param.LaneFollowHalf/(share+param.LaneFollowHalf), param.LaneSplit*share/(share+param.LaneSplitHalf)
	}
	for k := range s.setups {
		c := &s.setups[k]
		c.price, s.unit = t.changes[k], s.unit+t.changes[k]
		c.values, c.links, c.held = resized(c.values, len(g.Jobs)), resized(c.links, s.horizon), resized(c.held, g.Setups[k].Machines)
		for job := range g.Jobs {
			c.values[job] = t.values[k][g.Jobs[job].Class]
		}
		c.first = resized(c.first, g.Setups[k].Values())
		for value := range c.first {
			c.first[value] = none
		}
	}
}

// apart is the charge for a job that follows another like it, by their ranks. The first of a value is as far as can be.
func (s *scatter) apart(from, to int32) float64 {
	switch {
	case to == none:
		return 0
	case from == none:
		return float64(s.perGap * float64(s.horizon))
	}
	return float64(s.perGap * float64(to-from-1))
}

func (s *scatter) splits(from, to int32) float64 {
	if from == none {
		return param.LaneSplitFirst
	}
	return s.split[to-from-1]
}

// survey returns the charge for a prefix in which the ranks up to reach can leave.
func (s *scatter) survey(p *prefix, turn int, reach int32) (sum float64) {
	if len(s.setups) == 0 {
		return 0
	}
	clear(s.mixed)
	clear(s.closed)
	s.reach = reach
	left, tools := len(s.g.Jobs)-turn, p.tools
	top := min(max(int(reach), len(p.waiting))+1, left)
	for k := range s.setups {
		c, setup := &s.setups[k], &s.g.Setups[k]
		sum += float64(c.price * s.chain(c, setup, p, tools[:setup.Machines], int32(min(s.horizon, left))))
		tools = tools[setup.Machines:]
		for rank := range int32(top) {
			if c.values[p.job(rank)] != sequence.NoWork {
				s.mixed[rank+1] += float64(c.price * s.splits(c.links[rank].before, rank))
			}
		}
	}
	for rank := range top {
		s.mixed[rank+1] += s.mixed[rank]
	}
	for _, start := range s.layout[:len(s.layout)-1] {
		if first := p.places[start]; first > 0 {
			sum += s.mixed[first]
			s.closed[first-1]++
		}
	}
	for rank := top - 1; rank >= 0; rank-- {
		s.closed[rank] += s.closed[rank+1]
	}
	return sum
}

// chain links the first ranks at one setup, and returns their charge.
func (s *scatter) chain(c *chains, setup *sequence.Setup, p *prefix, tools []sequence.Tooling, ranks int32) (charge float64) {
	s.found = s.found[:0]
	for rank := ranks - 1; rank >= 0; rank-- {
		value := c.values[p.job(rank)]
		if value == sequence.NoWork {
			continue
		}
		l := link{before: none, after: c.first[value]}
		if c.first[value] = rank; l.after == none {
			s.found = append(s.found, value)
		} else {
			next := &c.links[l.after]
			next.before, l.run = rank, float64(s.perGap*float64(l.after-rank-1))
			if charge += l.run; l.after <= s.reach {
				l.run += next.run
			}
		}
		c.links[rank] = l
	}
	// A single machine takes the next job in any case, and so loses its credit.
	for m, tool := range tools {
		if c.held[m] = 0; len(tools) > 1 && tool.Run > 0 && c.first[tool.Value] != none {
			first := c.first[tool.Value]
			c.held[m] = s.follow(c, setup, tool, first/2, first)
			charge -= c.held[m]
		}
	}
	for _, value := range s.found {
		charge += s.apart(none, c.first[value])
		c.first[value] = none
	}
	return charge
}

// follow is the credit for a machine that is set up for the job of a rank, with a gap since the last like it.
func (s *scatter) follow(c *chains, setup *sequence.Setup, tool sequence.Tooling, gap, next int32) float64 {
	if next > s.reach {
		return 0
	}
	credit := s.near[gap] + float64(param.LaneFollowRun*c.links[next].run)
	if setup.Every > 0 {
		return float64(credit * min(1, param.LanePurgeDue+float64(setup.Every-int(tool.Run))/float64(setup.Every)))
	}
	return credit
}

// of returns the price of a job's setups in the next turn of the surveyed prefix, and how the charge changes.
func (s *scatter) of(p *prefix, rank int32, class, turn int) (price, change float64) {
	tools := p.tools
	for k, value := range s.g.Classes[class].Values {
		setup, c, own := &s.g.Setups[k], &s.setups[k], tools
		if tools = tools[setup.Machines:]; value == sequence.NoWork {
			continue
		}
		machine, paid := setup.Cheapest(own[:setup.Machines], value, turn)
		l := &c.links[rank]
		delta := c.held[machine] + s.apart(l.before, l.after) - s.apart(l.before, rank) - s.apart(rank, l.after)
		delta -= float64(s.closed[rank] * s.splits(l.before, rank))
		if l.after != none && int(l.after) < len(s.closed) {
			delta += float64(s.closed[l.after] * (s.splits(l.before, l.after) - s.splits(rank, l.after)))
		}
		if l.before != none {
			delta += param.LaneSkip
		} else if l.after != none {
			delta -= s.follow(c, setup, setup.After(own[machine], value, turn), l.after-rank-1, l.after)
		}
		price, change = price+paid, change+float64(c.price*delta)
	}
	return price, change
}
