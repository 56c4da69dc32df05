package page

import (
	"fmt"

	"gonum.org/v1/plot/plotter"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

// gauge is a count to draw. Its capacity is 0 if it has none.
type gauge struct {
	count    int
	title    string
	capacity int
}

// occupancy returns the sections on the jobs in the line and its buffers, and on its conveyors.
func (p Page) occupancy(runs []*compare.Run, recordings map[string]*Recording) (buffers, conveyors section) {
	scale := p.timeScale(longest(runs))
	var all []*levels
	var c *course
	for _, run := range runs {
		c = recordings[run.Policy].course
		c.levels.settle(line.TimeOf(run.Makespan), scale.end)
		all = append(all, c.levels)
	}
	stored, carried := []gauge{{c.inLine, "Work in progress", 0}}, []gauge(nil)
	for b, buffer := range p.Scenario.Problem.Line.Buffers {
		stored = append(stored, gauge{b, clip(buffer.Name, nameRoom), buffer.Capacity()})
	}
	for stop, count := range c.conveyors {
		if s := &c.route[stop]; count >= 0 {
			g := gauge{count: count, title: "After " + clip(s.Name, nameRoom)}
			if s.Conveyor.Limited {
				g.capacity = s.Conveyor.Capacity
			}
			carried = append(carried, g)
		}
	}
	buffers, conveyors = levelSection(scale, policyNames(runs), all, stored), levelSection(scale, policyNames(runs), all, carried)
	buffers.Title, buffers.Folded = "Jobs in the line and in its buffers", append(p.tables("buffers"), buffers.Folded...)
	conveyors.Title, conveyors.Folded = "Jobs on the conveyors", append(p.tables("conveyors"), conveyors.Folded...)
	conveyors.Text += " A full conveyor blocks the station in front of it."
	return buffers, conveyors
}

func levelSection(scale timeScale, policies []string, all []*levels, gauges []gauge) section {
	// Curves take room in the file, so many policies leave it for fewer charts.
	const mostCharts, mostCurves = 12, 48
	s := section{Legend: policyLegend(policies), Text: "Each step is the mean over " + scale.length(all[0].period) + "."}
	if most := min(mostCharts, max(2, mostCurves/len(all))); len(gauges) > most {
		s.Text += fmt.Sprintf(" The charts show the first %d of %d.", most, len(gauges))
		gauges = gauges[:most]
	}
	width := min(third, span(len(gauges)))
	if len(gauges) == 4 {
		width = half
	}
	for _, g := range gauges {
		if g.capacity > 0 {
			g.title += fmt.Sprintf(" (holds %d)", g.capacity)
		}
		c := scale.newChart(g.title, width, "jobs")
		if top := float64(g.capacity); top > 0 {
			c.line(plotter.XYs{{Y: top}, {X: scale.x(scale.end), Y: top}}, stroke(ink, 1, 3, 3))
		}
		for k, l := range all {
			c.steps(l.curve(g.count, scale), stroke(policyColour(k), 1.5))
		}
		include(&c.plot.Y, 1)
		loosen(&c.plot.Y)
		s.Charts, s.Folded = append(s.Charts, c), append(s.Folded, levelTable(g.title+": mean jobs", scale, policies, all, g.count))
	}
	return s
}

// curve has a point at the start of each period, and one at the end of the run.
func (l *levels) curve(count int, scale timeScale) (points plotter.XYs) {
	for from := line.Time(0); ; from += l.period {
		mean, running := l.mean(count, from, from+l.period)
		if !running {
			break
		}
		points = append(points, plotter.XY{X: scale.x(from), Y: mean})
	}
	if points == nil {
		return nil
	}
	return append(points, plotter.XY{X: scale.x(l.since[count]), Y: points[len(points)-1].Y})
}

func levelTable(title string, scale timeScale, policies []string, all []*levels, count int) *report.Table {
	const mostRows = 16
	rows := all[0].grain
	for mostRows*rows.period < scale.end {
		rows.period *= line.Time(rows.factor())
	}
	t := &report.Table{Title: title, Words: 1, Header: append([]string{scale.label()}, policies...)}
	for from, step := line.Time(0), rows.period; from < scale.end; from += step {
		row := []string{scale.between(from, min(scale.end, from+step))}
		for _, l := range all {
			cell := ""
			if mean, running := l.mean(count, from, from+step); running {
				cell = fmt.Sprintf("%.2f", mean)
			}
			row = append(row, cell)
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
