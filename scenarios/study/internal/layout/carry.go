package layout

import (
	"context"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Carry turns a plan for the line from into the plan for the problem's line in which each segment keeps
// the order that its first station had. If that line contains from, it is the same schedule.
func Carry(plan line.Plan, choices line.Choices, from *line.Line, to *line.Problem) (carried line.Plan, kept line.Choices) {
	orders, lanes := ordersOfEntry(plan, choices, from, to), map[string][]int{}
	for s, head := range from.Segments() {
		if s < len(choices.Lanes) {
			lanes[head] = choices.Lanes[s]
		}
	}
	kept.Machines = choices.Machines
	for _, head := range to.Line.Segments() {
		if carried = append(carried, orders[head]); len(lanes) > 0 {
			kept.Lanes = append(kept.Lanes, lanes[head])
		}
	}
	if to.ValidateChoices(kept) != nil {
		kept.Lanes = nil
	}
	if to.ValidateChoices(kept) != nil {
		kept.Machines = nil
	}
	return carried.Clone(), kept.Clone()
}

// ordersOfEntry returns the order at each stop. Behind several machines, only a run can tell it.
func ordersOfEntry(plan line.Plan, choices line.Choices, from *line.Line, to *line.Problem) map[string][]int {
	route := from.Route()
	orders := map[string][]int{line.Entry: plan[0]}
	for _, stop := range route {
		orders[stop.Name] = plan[stop.Segment]
	}
	if !slices.ContainsFunc(from.Stations, func(s line.Station) bool { return s.Machines > 1 }) {
		return orders
	}
	p, seen := *to, make(entries, len(route))
	p.Line = from.Nominal()
	simulator, err := sim.New(&p)
	if err == nil {
		_, err = simulator.Run(context.Background(), sim.FollowChoices(plan, choices), sim.Options{Observer: seen})
	}
	// If the run fails, the plan's own orders are still a start, which a search passes over if it cannot use it.
	for k := 0; err == nil && k < len(route); k++ {
		orders[route[k].Name] = seen[k]
	}
	return orders
}

// entries is an observer that lists, by stop, the jobs that enter it.
type entries [][]int

func (all entries) Observe(e sim.Event) {
	if e.Kind == sim.Enter {
		all[e.Stop] = append(all[e.Stop], e.Number)
	}
}
