package page

import (
	"slices"

	"github.com/linesim/linesim/internal/spacing"
	"github.com/linesim/linesim/line"
)

const (
	// mostCells is about twice the pixels of a band. It is even, since neighbours are joined in pairs.
	mostCells = 2048
	// mostBands is for all runs of a page together, and keeps them below 1 MB.
	mostBands = 32
	// mostStrips is the number of machines up to which each gets a strip of its station's band.
	mostStrips = 4
)

// order follows the order in which jobs pass one point of the line.
type order struct {
	// stop is the one that the jobs enter. One past the last is the end of the line.
	stop  int
	rules []*spacing.Counter
	// A cell stands for perCell jobs in a row.
	cells   []orderCell
	perCell int
	jobs    int
	// last has a strip for each machine of a station with setups, since it is the order on a machine that costs. Elsewhere it has one.
	last []values
}

// values holds those of a job for each attribute. It is never changed, so cells can share it.
type values []string

type orderCell struct {
	// strips is what the order's field last held after the cell's first job. A machine that has had no job has nil.
	strips []values
	// changes counts, for each attribute, the jobs that differ from the one before in their strip.
	changes []int
	// offenders counts the jobs that break a rule, and violations their weighted excess.
	offenders  int
	violations float64
}

// orderPoints lists the stops at which the order may be a new one, or matters. If there are too many, those at which it matters stay.
func orderPoints(route []line.Stop, runs int) (stops []int, possible int) {
	rank := func(stop int) int {
		switch {
		case stop < len(route) && len(route[stop].Spacing) > 0:
			return 4
		case stop == 0:
			return 3
		case stop < len(route) && !route[stop].Setup.IsZero():
			return 2
		}
		return 1
	}
	// Of stops that all see the same order, one stands for the rest.
	for stop := range len(route) + 1 {
		fresh := stop == 0 || route[stop-1].Reorders || route[stop-1].Buffer >= 0
		if fresh || rank(stop) == 4 && rank(stops[len(stops)-1]) >= 3 {
			stops = append(stops, stop)
		} else if last := &stops[len(stops)-1]; rank(stop) > rank(*last) {
			*last = stop
		}
	}
	possible = len(stops)
	slices.SortStableFunc(stops, func(a, b int) int { return rank(b) - rank(a) })
	stops = stops[:min(possible, max(2, mostBands/max(1, runs)))]
	slices.Sort(stops)
	return stops, possible
}

func newOrder(route []line.Stop, stop int) *order {
	o := &order{stop: stop, perCell: 1, last: make([]values, 1)}
	if stop < len(route) {
		if s := &route[stop]; !s.Setup.IsZero() && s.Machines > 1 && s.Machines <= mostStrips {
			o.last = make([]values, s.Machines)
		}
	}
	return o
}

func (o *order) add(job *line.Job, machine int, attributes []string) {
	if o.jobs == mostCells*o.perCell {
		o.join()
	}
	if o.jobs%o.perCell == 0 {
		o.cells = append(o.cells, orderCell{changes: make([]int, len(attributes))})
	}
	o.jobs++
	cell, strip := &o.cells[len(o.cells)-1], min(machine, len(o.last)-1)
	before, now := o.last[strip], make(values, len(attributes))
	for k, attribute := range attributes {
		if now[k] = colourValue(job, attribute); before != nil && now[k] != before[k] {
			cell.changes[k]++
		}
	}
	if o.last[strip] = now; cell.strips == nil {
		cell.strips = slices.Clone(o.last)
	}
	offends := false
	for _, rule := range o.rules {
		before := rule.Excess
		rule.Add(job)
		offends = offends || rule.Excess > before
		// Jobs already built may be too close together in windows that reach into the run. That counts with its first job.
		if o.jobs == 1 {
			before = 0
		}
		cell.violations += rule.Weight * float64(rule.Excess-before)
	}
	if offends {
		cell.offenders++
	}
}

// join makes one cell of each pair.
func (o *order) join() {
	for k, cell := range o.cells {
		if k%2 == 0 {
			o.cells[k/2] = cell
			continue
		}
		joined := &o.cells[k/2]
		for a, changes := range cell.changes {
			joined.changes[a] += changes
		}
		joined.offenders, joined.violations = joined.offenders+cell.offenders, joined.violations+cell.violations
	}
	o.cells, o.perCell = o.cells[:(len(o.cells)+1)/2], 2*o.perCell
}
