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
	Strips         [][]stripes
	// Marks is empty where no rule is broken.
	Marks string
}

// stripes are all cells of one colour.
type stripes struct{ Colour, Path string }

// markHeight is that of the highest mark, and agrees with bands.html.
const markHeight = 24

func (p Page) orders(runs []*compare.Run, recordings map[string]*Recording) section {
	first, all := recordings[runs[0].Policy].course, palettes(recordings)
	at := slices.IndexFunc(all, func(p *palette) bool { return slices.Contains(first.attributes, p.Attribute) })
	if at < 0 {
		// All jobs are alike in the attributes that were kept.
		at, all = 0, []*palette{{Attribute: first.attributes[0]}}
	}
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
	d := bandDrawer{first.route, all[at], slices.Index(first.attributes, all[at].Attribute), clip(all[at].Attribute, nameRoom), worst}
	if len(d.colours.legend()) < 2 && worst == 0 || shown.Width == 0 {
		return section{}
	}
	t := &report.Table{Title: "The order in figures", Words: 2, Header: []string{"point", "policy", "jobs", "changes of " + d.name}}
	if worst > 0 {
		t.Header = append(t.Header, "jobs that break a rule", "violations")
	}
	var before []band
	for _, point := range points {
		drawn := bandPoint{Title: d.title(point[0])}
		for k, o := range point {
			b, cells := d.band(o, runs[k])
			drawn.Bands, t.Rows = append(drawn.Bands, b), append(t.Rows, append([]string{drawn.Title, b.Policy}, cells...)[:len(t.Header)])
		}
		if slices.EqualFunc(drawn.Bands, before, band.equal) {
			continue
		}
		// Where the policies do not differ yet, one band does for all.
		if before = drawn.Bands; len(runs) > 1 && !slices.ContainsFunc(before, func(b band) bool { return !b.equal(before[0]) }) {
			drawn.Bands = []band{before[0]}
			drawn.Bands[0].Policy = "all policies"
		}
		shown.Points = append(shown.Points, drawn)
	}
	s := section{Title: "The order at each point of the line", Bands: shown, Legend: d.colours.legend(), Text: d.text(perCell), Folded: append([]*report.Table{t}, p.tables("spacing")...)}
	if len(points) < first.points {
		s.Text += fmt.Sprintf(" There is room for %d of %d points.", len(points), first.points)
	}
	return s
}

// bandDrawer holds what the bands of a page have in common.
type bandDrawer struct {
	route   []line.Stop
	colours *palette
	// attribute is the index of the one that gives the colours, and name its name.
	attribute int
	name      string
	worst     float64
}

func (d bandDrawer) text(perCell int) string {
	text := "Each stripe is a job, and shows its " + d.name + "."
	if perCell > 1 {
		text = fmt.Sprintf("The run is long, so the stripes show the %s of one job in %d. The counts cover all jobs.", d.name, perCell)
	}
	if d.worst > 0 {
		text += " A red mark stands over a job that breaks a spacing rule; the higher it is, the more violations the job adds."
	}
	return text + " A point that keeps the order of the one before is left out."
}

func (d bandDrawer) title(o *order) string {
	switch {
	case o.stop == len(d.route):
		return "Out of the line"
	case d.route[o.stop].Column < 0:
		return "Into the line"
	case len(o.last) > 1:
		return fmt.Sprintf("On each of the %d machines of %s", len(o.last), clip(d.route[o.stop].Name, nameRoom))
	}
	return "Into " + clip(d.route[o.stop].Name, nameRoom)
}

// band also returns the figures for a row of the table.
func (d bandDrawer) band(o *order, run *compare.Run) (b band, cells []string) {
	changes, offenders, violations := o.totals(d.attribute)
	b = band{Policy: run.Policy, Marks: o.marks(d.worst), Counts: "changes of " + d.name + ": " + figure(float64(changes))}
	for strip := range o.last {
		b.Strips = append(b.Strips, o.stripes(strip, d.colours, d.attribute))
	}
	cells = []string{fmt.Sprint(o.jobs), fmt.Sprint(changes), "", ""}
	if o.stop < len(d.route) && !d.route[o.stop].Setup.IsZero() {
		b.Counts += "; changeovers: " + figure(float64(run.Stations[d.route[o.stop].Column].Changeovers))
	}
	if o.rules != nil {
		b.Counts += "; jobs that break a rule: " + figure(float64(offenders)) + "; violations: " + figure(violations)
		cells[2], cells[3] = fmt.Sprint(offenders), report.Number(violations)
	}
	return b, cells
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
	return b.Counts == other.Counts && b.Marks == other.Marks && slices.EqualFunc(b.Strips, other.Strips, slices.Equal)
}

func (o *order) totals(attribute int) (changes, offenders int, violations float64) {
	for _, cell := range o.cells {
		changes, offenders, violations = changes+cell.changes[attribute], offenders+cell.offenders, violations+cell.violations
	}
	return changes, offenders, violations
}

// stripes draws each run of one colour as a thick line, which is the shortest to write.
func (o *order) stripes(strip int, colours *palette, attribute int) (all []stripes) {
	type pen struct {
		path strings.Builder
		at   int
	}
	pens, to := map[string]*pen{}, 0
	for to < len(o.cells) && o.cells[to].strips[strip] == nil {
		to++
	}
	for from := to; from < len(o.cells); from = to {
		fill := colours.colour(o.cells[from].strips[strip][attribute])
		for to < len(o.cells) && colours.colour(o.cells[to].strips[strip][attribute]) == fill {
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
	// The least violation must still be seen, and the root keeps one bad job from flattening all other marks.
	const lowest = 3
	var path strings.Builder
	for at, cell := range o.cells {
		if cell.offenders > 0 {
			fmt.Fprintf(&path, "M%d.5 0v%.0f", at, max(lowest, markHeight*math.Sqrt(cell.violations/worst)))
		}
	}
	return path.String()
}
