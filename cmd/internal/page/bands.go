package page

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

// bands shows the order of a whole run at some points of the line, for the template to set as SVG. All share one scale.
type bands struct {
	Points []bandPoint
	// Width is in cells, and Jobs is the length of the longest order.
	Width, Jobs int
}

type bandPoint struct {
	Title string
	Bands []band
}

// band is the order under one policy. Its paths have one unit for each cell.
type band struct {
	Policy, Counts string
	Stripes        []stripes
	// Marks is empty where no rule is broken.
	Marks string
}

// stripes are all cells of one colour.
type stripes struct{ Colour, Path string }

// markHeight is that of the highest mark, and agrees with bands.html.
const markHeight = 24

func (p Page) orders(runs []*compare.Run, recordings map[string]*Recording) section {
	colours, first := palettes(recordings)[0], recordings[runs[0].Policy].course
	attribute := slices.Index(first.attributes, colours.Attribute)
	var points [][]*order
	for stop, o := range first.orders {
		if o != nil {
			var point []*order
			for _, run := range runs {
				point = append(point, recordings[run.Policy].course.orders[stop])
			}
			points = append(points, point)
		}
	}
	shown, perCell, worst := sharedScale(slices.Concat(points...))
	if len(colours.legend()) < 2 && worst == 0 || shown.Width == 0 {
		return section{}
	}
	name := clip(colours.Attribute, nameRoom)
	s := section{Title: "The order at each point of the line", Bands: shown, Legend: colours.legend(), Tables: p.tables("spacing"), Text: "Each stripe is a job, coloured by " + name + "."}
	if perCell > 1 {
		s.Text = fmt.Sprintf("The run is long, so the stripes show one job in %d, coloured by %s. The counts cover all jobs.", perCell, name)
	}
	if worst > 0 {
		s.Text += " A red mark stands over a job that breaks a spacing rule, and its height shows the weighted violations."
	}
	if len(points) < first.points {
		s.Text += fmt.Sprintf(" There is room for %d of %d points.", len(points), first.points)
	}
	t := &report.Table{Title: "The order in figures", Words: 2, Header: []string{"point", "policy", "jobs", "changes of " + name}}
	if worst > 0 {
		t.Header = append(t.Header, "jobs that break a rule", "violations")
	}
	for _, point := range points {
		drawn := bandPoint{Title: pointName(first.route, point[0].stop)}
		for k, o := range point {
			changes, offenders, violations := o.totals(attribute)
			b := band{Policy: runs[k].Policy, Stripes: o.stripes(colours, attribute), Marks: o.marks(worst), Counts: "changes of " + name + ": " + figure(float64(changes))}
			row := []string{drawn.Title, b.Policy, fmt.Sprint(o.jobs), fmt.Sprint(changes), "", ""}
			if at := first.route[min(o.stop, len(first.route)-1)]; o.stop < len(first.route) && !at.Setup.IsZero() {
				b.Counts += "; changeovers" + onMachines(at.Machines) + ": " + figure(float64(runs[k].Stations[at.Column].Changeovers))
			}
			if o.rules != nil {
				b.Counts += "; jobs that break a rule: " + figure(float64(offenders)) + "; violations: " + figure(violations)
				row[4], row[5] = fmt.Sprint(offenders), report.Number(violations)
			}
			drawn.Bands, t.Rows = append(drawn.Bands, b), append(t.Rows, row[:len(t.Header)])
		}
		// Where the policies cannot differ yet, one band does for all.
		if len(runs) > 1 && !slices.ContainsFunc(drawn.Bands, func(b band) bool { return !b.equal(drawn.Bands[0]) }) {
			drawn.Bands = drawn.Bands[:1]
			drawn.Bands[0].Policy = "all policies"
		}
		shown.Points = append(shown.Points, drawn)
	}
	s.Folded = []*report.Table{t}
	return s
}

// sharedScale gives all orders cells of one size. The worst is the most violations in a cell, and above 0 if any rule is broken.
func sharedScale(all []*order) (shown *bands, perCell int, worst float64) {
	shown = &bands{}
	for _, o := range all {
		perCell = max(perCell, o.perCell)
	}
	for _, o := range all {
		for o.perCell < perCell {
			o.join()
		}
		shown.Width, shown.Jobs = max(shown.Width, len(o.cells)), max(shown.Jobs, o.jobs)
		for _, cell := range o.cells {
			if cell.offenders > 0 {
				worst = max(worst, cell.violations, math.SmallestNonzeroFloat64)
			}
		}
	}
	return shown, perCell, worst
}

func (b band) equal(other band) bool {
	return b.Counts == other.Counts && b.Marks == other.Marks && slices.Equal(b.Stripes, other.Stripes)
}

func pointName(route []line.Stop, stop int) string {
	switch {
	case stop == len(route):
		return "Out of the line"
	case route[stop].Column < 0:
		return "Into the line"
	}
	return "Into " + clip(route[stop].Name, nameRoom)
}

func onMachines(machines int) string {
	if machines > 1 {
		return fmt.Sprintf(" on its %d machines", machines)
	}
	return ""
}

func (o *order) totals(attribute int) (changes, offenders int, violations float64) {
	for _, cell := range o.cells {
		changes, offenders, violations = changes+cell.changes[attribute], offenders+cell.offenders, violations+cell.violations
	}
	return changes, offenders, violations
}

// stripes draws each run of one colour as a thick line, which is the shortest to write.
func (o *order) stripes(colours *palette, attribute int) (all []stripes) {
	type pen struct {
		path strings.Builder
		at   int
	}
	pens := map[string]*pen{}
	for from, to := 0, 0; from < len(o.cells); from = to {
		fill := colours.colour(o.cells[from].values[attribute])
		for to < len(o.cells) && colours.colour(o.cells[to].values[attribute]) == fill {
			to++
		}
		p := cmp.Or(pens[hex(fill)], &pen{})
		fmt.Fprintf(&p.path, "m%d 0h%d", from-p.at, to-from)
		pens[hex(fill)], p.at = p, to
	}
	for _, colour := range slices.Sorted(maps.Keys(pens)) {
		all = append(all, stripes{colour, pens[colour].path.String()})
	}
	return all
}

func (o *order) marks(worst float64) string {
	// The least violation must still be seen.
	const lowest = 2
	var path strings.Builder
	for at, cell := range o.cells {
		if cell.offenders > 0 {
			fmt.Fprintf(&path, "M%d.5 0v%.0f", at, max(lowest, markHeight*(cell.violations/worst)))
		}
	}
	return path.String()
}
