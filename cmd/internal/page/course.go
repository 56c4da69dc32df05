package page

import (
	"github.com/linesim/linesim/internal/spacing"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// course sums up a whole run, in memory that does not grow with it.
type course struct {
	route []line.Stop
	// levels holds the jobs in each buffer, then those in the line, then those on the conveyors.
	levels *levels
	inLine int
	// conveyors has the index into levels of the conveyor after each stop, or -1.
	conveyors []int
	parked    map[int]bool
	exits     *exits
	// orders has an entry for each stop and one for the end of the line, nil where the order is not followed.
	orders []*order
	// points counts those that would be followed if there were room.
	points     int
	attributes []string
}

func newCourse(s *scenarios.Scenario, runs int) *course {
	l := &s.Problem.Line
	c := &course{route: l.Route(), inLine: len(l.Buffers), parked: map[int]bool{}, exits: newExits(s.TimeUnit), attributes: traits(l)}
	// Which attribute shows most is known only at the end, and each takes memory in every cell.
	const mostAttributes = 4
	c.attributes = c.attributes[:min(mostAttributes, len(c.attributes))]
	counts := c.inLine + 1
	for k, stop := range c.route {
		handOver := stop.Conveyor.Limited && stop.Conveyor.Capacity == 0
		if k == len(c.route)-1 || handOver || stop.Buffer >= 0 && l.Buffers[stop.Buffer].Inline {
			c.conveyors = append(c.conveyors, -1)
			continue
		}
		c.conveyors = append(c.conveyors, counts)
		counts++
	}
	c.levels, c.orders = newLevels(counts, s.TimeUnit), make([]*order, len(c.route)+1)
	var stops []int
	stops, c.points = orderPoints(c.route, runs)
	for _, stop := range stops {
		c.orders[stop] = newOrder(c.route, stop)
	}
	return c
}

// begin starts to count violations, behind the jobs already built.
func (c *course) begin(built []line.Job) {
	for stop := range c.route {
		if o := c.orders[stop]; o != nil {
			o.rules = nil
			for k := range c.route[stop].Spacing {
				o.rules = append(o.rules, spacing.New(&c.route[stop].Spacing[k], built))
			}
		}
	}
}

// observe is told whether the event brings a job into the line.
func (c *course) observe(e *sim.Event, launch bool) {
	switch e.Kind {
	case sim.Enter:
		c.pass(e.Stop, e)
		switch {
		case launch:
			c.levels.change(e.Time, c.inLine, 1)
		case c.parked[e.Number]:
			delete(c.parked, e.Number)
			c.levels.change(e.Time, c.route[e.Stop-1].Buffer, -1)
		case e.Stop > 0:
			c.convey(e.Time, e.Stop-1, -1)
		}
	case sim.Park:
		c.parked[e.Number] = true
		c.levels.change(e.Time, c.route[e.Stop].Buffer, 1)
	case sim.Scrap:
		c.levels.change(e.Time, c.inLine, -1)
		c.exits.scrap(e.Number)
	case sim.Leave:
		if c.convey(e.Time, e.Stop, 1); e.Stop == len(c.route)-1 {
			c.levels.change(e.Time, c.inLine, -1)
			c.exits.leave(e.Time, e.Number)
			c.pass(len(c.route), e)
		}
	default:
	}
}

func (c *course) convey(now line.Time, stop, by int) {
	if count := c.conveyors[stop]; count >= 0 {
		c.levels.change(now, count, by)
	}
}

func (c *course) pass(stop int, e *sim.Event) {
	if o := c.orders[stop]; o != nil {
		o.add(e.Job, e.Index, c.attributes)
	}
}
