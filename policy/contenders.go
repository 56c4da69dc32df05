package policy

import (
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
)

// contenders says which methods are worth a trial on a problem.
type contenders struct {
	// rules could beat fifo, which is the first.
	rules []string
	// open lists the segments that have anything to decide.
	open []int
	// planners holds each segment's first tuning, or a rule where it has no order to choose.
	planners lineup
	// capacities holds that of the buffer in front of each segment.
	capacities []int
	// rolling lists the reaches to try for it, and is empty where the fast model does not cover the line.
	rolling []int
	// timed means that the objective depends on the clocks, and large that a buffer is beyond the fast model's searches.
	timed, large bool
}

func usefulRules(p *line.Problem, strict bool) []string {
	some := func(has func(line.Station) bool) bool { return slices.ContainsFunc(p.Line.Stations, has) }
	w, timed := p.Objective, timeWeight(p.Objective) > 0
	useful := map[string]bool{
		"fifo":        true,
		"overflow":    timed && !strict,
		"spt":         timed,
		"edd":         w.Tardiness > 0,
		"least-setup": some(func(s line.Station) bool { return !s.Setup.IsZero() }),
		"level":       w.Violations > 0 && some(func(s line.Station) bool { return len(s.Spacing) > 0 }),
		"restore":     len(p.Line.Segments()) > 2 || slices.ContainsFunc(p.Line.Route(), func(s line.Stop) bool { return s.Reorders }),
	}
	return slices.DeleteFunc(Names(), func(name string) bool { return !useful[name] })
}

func newContenders(p *line.Problem, s Settings) contenders {
	c := contenders{rules: usefulRules(p, s.Search.Strict), timed: timeWeight(p.Objective) > 0}
	route, gates := p.Line.Route(), gatesOf(p)
	for segment, g := range gates {
		m := method{byPlanner, tuning{later: param.LaterShares[0], eager: c.timed && p.Objective.JobChanges == 0}}
		booths := slices.ContainsFunc(route, func(s line.Stop) bool { return s.Segment == segment && s.Machines > 1 && !s.Setup.IsZero() })
		switch {
		case g.Buffer != nil:
			m.stock = g.Capacity()
			c.large = c.large || m.stock >= param.LargeBuffer
		case !p.Demand.Mode.FixedEntry():
		case booths:
			m = method{name: "least-setup"}
		default:
			m = method{name: "fifo"}
		}
		if c.capacities = append(c.capacities, m.stock); c.timed {
			m.stock = min(m.stock, param.FirstStock)
		}
		if c.planners = append(c.planners, m); m.name != "fifo" {
			c.open = append(c.open, segment)
		}
	}
	if scope.Covers(p) && !slices.ContainsFunc(route, func(s line.Stop) bool { return s.Reorders }) {
		if c.rolling = []int{0}; c.large {
			c.rolling = param.RollingReaches
		}
	}
	return c
}

func (c *contenders) everywhere(m method) lineup { return slices.Repeat(lineup{m}, len(c.planners)) }

// favourite is the lineup that runs until a trial shows a better one.
func (c *contenders) favourite() lineup {
	if len(c.rolling) > 0 && (!c.large || c.timed) {
		return c.everywhere(method{byRolling, tuning{stock: c.rolling[0]}})
	}
	return c.planners
}

// settled reports that the favourite needs no trial: nothing is to decide, or one gate's planner sees all of the objective.
func (c *contenders) settled() bool {
	return len(c.open) == 0 || len(c.open) == 1 && !c.timed && c.planners[c.open[0]].name == byPlanner
}
