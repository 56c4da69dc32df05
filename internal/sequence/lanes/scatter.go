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
	setups  []chains
	horizon int
}

// chains links the jobs with like values of one setup, by rank.
type chains struct {
	price         float64
	values        []int32 // by job
	before, after []int32
	// last is by value, and none between surveys.
	last []int32
}

const none = -1 << 20

func (s *scatter) reset(g *sequence.Gate, capacity int) {
	s.g, s.unit, s.horizon = g, 0, capacity+1+int(param.LaneScatterHorizon*float64(capacity))
	s.apart, s.setups = resized(s.apart, s.horizon+1), resized(s.setups, len(g.Setups))
	for gap := range s.apart {
		s.apart[gap] = param.LaneApart * float64(gap) / (float64(gap) + float64(param.LaneApartHalf*float64(capacity)))
	}
	for k := range s.setups {
		c := &s.setups[k]
		c.price = typicalChange(&g.Setups[k])
		c.values, c.before, c.after = resized(c.values, len(g.Jobs)), resized(c.before, s.horizon), resized(c.after, s.horizon)
		for job := range g.Jobs {
			c.values[job] = g.Classes[g.Jobs[job].Class].Values[k]
		}
		c.last = resized(c.last, g.Setups[k].Values())
		for value := range c.last {
			c.last[value] = none
		}
		s.unit += float64(param.LaneSetupUnit * c.price)
	}
}

// link is the charge for a job that follows another like it, by their ranks.
func (s *scatter) link(from, to int32) float64 {
	if to == none {
		return 0
	}
	return s.apart[min(int(to-from-1), s.horizon)]
}

// survey returns the charge for a prefix as if its machines were set up for nothing.
func (s *scatter) survey(p *prefix, turn int) (sum float64) {
	ranks := int32(min(s.horizon, len(s.g.Jobs)-turn))
	for k := range s.setups {
		c, charge := &s.setups[k], 0.0
		for rank := range ranks {
			if value := c.values[p.job(rank)]; value != sequence.NoWork {
				before := c.last[value]
				if before != none {
					c.after[before] = rank
				}
				c.before[rank], c.after[rank], c.last[value] = before, none, rank
				charge += s.link(before, rank)
			}
		}
		for rank := range ranks {
			if value := c.values[p.job(rank)]; value != sequence.NoWork {
				c.last[value] = none
			}
		}
		sum += float64(c.price * charge)
	}
	return sum
}

// of returns the price of a job's setups in the next turn of the surveyed prefix, and how the charge changes.
func (s *scatter) of(p *prefix, rank int32, class, turn int) (price, change float64) {
	tools := p.tools
	for k, value := range s.g.Classes[class].Values {
		setup, c := &s.g.Setups[k], &s.setups[k]
		_, own := setup.Cheapest(tools[:setup.Machines], value, turn)
		price, tools = price+own, tools[setup.Machines:]
		if value == sequence.NoWork {
			continue
		}
		before, after := c.before[rank], c.after[rank]
		delta := s.link(before, after-0) - s.link(before, rank) - s.link(rank, after)
		// The next like job can follow at once.
		if before == none && after != none {
			delta -= float64(param.LaneFollow * (s.apart[s.horizon] - s.link(rank, after)))
		} else if before != none {
			delta -= float64(param.LaneFollowBack * s.apart[s.horizon])
		}
		change += float64(c.price * delta)
	}
	return price, change
}
