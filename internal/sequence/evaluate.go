package sequence

import (
	"math"
	"slices"
)

// Clone returns a copy that shares no memory with the start.
func (s Start) Clone() Start {
	clone := Start{Past: slices.Clone(s.Past)}
	for _, tools := range s.Tools {
		clone.Tools = append(clone.Tools, slices.Clone(tools))
	}
	return clone
}

// Spacing returns what a class costs in the spacing rules if it follows the classes of past.
func (c *Costs) Spacing(past []int, class int) (cost float64) {
	for k, mark := range c.Classes[class].Marks {
		if mark == 0 {
			continue
		}
		w := &c.Windows[k]
		distance, missing := 0, w.AtMost
		for ; missing > 0 && distance < min(w.In, len(past)); distance++ {
			if c.Classes[past[len(past)-1-distance]].Marks[k] == mark {
				missing--
			}
		}
		if missing == 0 {
			cost += float64(w.Weight * float64(w.In-distance))
		}
	}
	return cost
}

// Late returns what it costs in displacement and tardiness that a job takes a turn.
func (c *Costs) Late(j *Job, turn int) float64 {
	return float64(c.Displacement*float64(max(0, turn-j.Listed))) + float64(c.Tardiness*float64(max(0, turn-j.Due)))
}

// Cost returns what the turns of an order cost. It is the plain definition, to which the searches' tests hold their shortcuts.
func (g *Gate) Cost(o Order) float64 { return g.follow(o, nil) }

// Machines returns the machine of each job by setup, with no row for a station of one machine.
func (g *Gate) Machines(o Order) [][]int {
	machines := make([][]int, len(g.Setups))
	for k := range g.Setups {
		if g.Setups[k].Machines > 1 {
			machines[k] = make([]int, len(g.Jobs))
		}
	}
	g.follow(o, machines)
	return machines
}

func (g *Gate) follow(o Order, taken [][]int) (cost float64) {
	start := &g.Start
	at, furthest := start.Clone(), -1
	for turn, job := range o.Jobs {
		j := &g.Jobs[job]
		for k, value := range g.Classes[j.Class].Values {
			s, tools := &g.Setups[k], at.Tools[k]
			machine, price := s.Cheapest(tools, value, turn)
			if k < len(o.Machines) && len(o.Machines[k]) > 0 {
				machine = o.Machines[k][job]
				price = s.Price(tools[machine], value, turn)
			}
			if taken != nil && taken[k] != nil {
				taken[k][job] = machine
			}
			cost, tools[machine] = cost+price, s.After(tools[machine], value, turn)
		}
		cost += g.Spacing(at.Past, j.Class) + g.Late(j, turn)
		if job < furthest && !j.Parked {
			cost += g.Parking
		}
		at.Past, furthest = append(at.Past, j.Class), max(furthest, job)
	}
	return cost
}

// Possible reports whether the order's turns go to different jobs, each within its bounds, and whether its lanes allow them.
func (g *Gate) Possible(o Order) bool {
	gone := make([]bool, len(g.Jobs))
	for turn, job := range o.Jobs {
		if job < 0 || job >= len(gone) || gone[job] || turn < g.Jobs[job].Earliest || turn > g.Jobs[job].Latest {
			return false
		}
		gone[job] = true
	}
	return g.Lanes == nil || g.lanesAllow(o)
}

// lanesAllow lets each job come no sooner than it must, which needs the least room.
func (g *Gate) lanesAllow(o Order) bool {
	lanes, came := make([][]int, len(g.Lanes)), 0
	for _, job := range o.Jobs {
		for ; came <= job || came < len(g.Jobs) && g.Jobs[came].Lane != NoLane; came++ {
			lane := g.Jobs[came].Lane
			if lane == NoLane && came == job && !g.Inline && !g.Jobs[came].Parked {
				continue
			}
			if lane == NoLane && came < len(o.Lanes) {
				lane = o.Lanes[came]
			}
			if lane < 0 || lane >= len(lanes) || len(lanes[lane]) == g.Lanes[lane] {
				return false
			}
			lanes[lane] = append(lanes[lane], came)
		}
		for k, jobs := range lanes {
			if at := slices.Index(jobs, job); at > 0 {
				return false
			} else if at == 0 {
				lanes[k] = jobs[1:]
			}
		}
	}
	return true
}

// Tolerance is how far two sums of the same costs can differ by rounding.
func Tolerance(cost float64) float64 { return 1e-9 + float64(1e-12*math.Abs(cost)) }
