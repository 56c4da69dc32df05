package lanes

import (
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// scatter prices the setups for the next turn, and charges for the jobs without a turn by how far each is from the last like it.
// Without that charge a beam leaves single jobs behind, each of which needs a change of its own.
type scatter struct {
	g *sequence.Gate
	// unit is the price of a typical change at all setups.
	unit float64
	// apart is the share of a change that a job costs, by the jobs between it and the last like it.
	apart   []float64
	near    []float64
	setups  []chains
	horizon int
	reach   int32
	values  []int32
}

// chains links the jobs with like values of one setup, by rank.
type chains struct {
	price  float64
	values []int32 // by job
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

const none = -1 << 20

func (s *scatter) reset(g *sequence.Gate, capacity int) {
	s.g, s.unit, s.horizon = g, 0, capacity+1+int(param.LaneScatterHorizon*float64(capacity))
	s.apart, s.near, s.setups = resized(s.apart, s.horizon+1), resized(s.near, s.horizon+1), resized(s.setups, len(g.Setups))
	half, near := float64(param.LaneApartHalf*float64(capacity)), float64(param.LaneFollowHalf*float64(capacity))
	for gap := range s.apart {
		s.apart[gap] = param.LaneApart * float64(gap) / (float64(gap) + half)
		s.near[gap] = near / (float64(gap) + near)
	}
	for k := range s.setups {
		c := &s.setups[k]
		c.price = typicalChange(&g.Setups[k])
		c.values, c.links, c.held = resized(c.values, len(g.Jobs)), resized(c.links, s.horizon), resized(c.held, g.Setups[k].Machines)
		for job := range g.Jobs {
			c.values[job] = g.Classes[g.Jobs[job].Class].Values[k]
		}
		c.first = resized(c.first, g.Setups[k].Values())
		for value := range c.first {
			c.first[value] = none
		}
		s.unit += float64(param.LaneSetupUnit * c.price)
	}
}

// between is the charge for a job that follows another like it, by their ranks.
func (s *scatter) between(from, to int32) float64 {
	if to == none {
		return 0
	}
	return s.apart[min(int(to-from-1), s.horizon)]
}

// survey returns the charge for a prefix in which the ranks up to reach can leave.
func (s *scatter) survey(p *prefix, turn int, reach int32) (sum float64) {
	ranks, tools := int32(min(s.horizon, len(s.g.Jobs)-turn)), p.tools
	s.reach = reach
	for k := range s.setups {
		c, setup, charge := &s.setups[k], &s.g.Setups[k], 0.0
		s.values = s.values[:0]
		for rank := ranks - 1; rank >= 0; rank-- {
			value := c.values[p.job(rank)]
			if value == sequence.NoWork {
				continue
			}
			l := link{before: none, after: c.first[value]}
			if c.first[value] = rank; l.after == none {
				s.values = append(s.values, value)
			} else {
				next := &c.links[l.after]
				next.before, l.run = rank, s.apart[l.after-rank-1]
				if charge += l.run; l.after <= reach {
					l.run += next.run
				}
			}
			c.links[rank] = l
		}
		charge += float64(s.apart[s.horizon] * float64(len(s.values)))
		for m, tool := range tools[:setup.Machines] {
			if c.held[m] = 0; tool.Run > 0 && setup.Machines > 1 && c.first[tool.Value] != none {
				first := c.first[tool.Value]
				c.held[m] = param.LaneOther * s.follow(c, setup, tool, first/2, first)
				charge -= c.held[m]
			}
		}
		for _, value := range s.values {
			c.first[value] = none
		}
		sum, tools = sum+float64(c.price*charge), tools[setup.Machines:]
	}
	return sum
}

// follow is the credit for a machine that is set up for the job of a rank, and has just had a like one from another.
func (s *scatter) follow(c *chains, setup *sequence.Setup, tool sequence.Tooling, from, next int32) float64 {
	credit := param.LaneFollowFar * s.near[max(0, next-from-1)]
	if next <= s.reach {
		credit = float64(param.LaneFollow*s.near[max(0, next-from-1)]) + float64(param.LaneFollowRun*c.links[next].run)
	}
	if setup.Every > 0 {
		credit *= min(1, param.LanePurgeFloor+param.LanePurgeRoom*float64(setup.Every-int(tool.Run))/float64(setup.Every))
	}
	return credit
}

// of returns the price of a job's setups in the next turn of the surveyed prefix, and how the charge changes.
func (s *scatter) of(p *prefix, rank int32, class, turn int) (price, change float64) {
	tools := p.tools
	for k, value := range s.g.Classes[class].Values {
		setup, c := &s.g.Setups[k], &s.setups[k]
		machine, own := setup.Cheapest(tools[:setup.Machines], value, turn)
		tool := setup.After(tools[machine], value, turn)
		price, tools = price+own, tools[setup.Machines:]
		if value == sequence.NoWork {
			continue
		}
		l := &c.links[rank]
		delta := c.held[machine] + s.between(l.before, l.after) - s.between(l.before, rank) - s.between(rank, l.after)
		if l.before != none {
			delta += param.LaneSkip
		}
		if l.after != none {
			credit := s.follow(c, setup, tool, rank, l.after)
			if l.before != none {
				credit *= param.LaneFollowBack
			}
			delta -= credit
		}
		change += float64(c.price * delta)
	}
	return price, change
}
