package page

import (
	"fmt"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

func (p Page) occupancy(runs []*compare.Run, recordings map[string]*Recording) section {
	var longest line.Time
	for _, run := range runs {
		longest = max(longest, line.TimeOf(run.Makespan))
	}
	var all []*levels
	for _, run := range runs {
		l := recordings[run.Policy].levels
		l.settle(line.TimeOf(run.Makespan), longest)
		all = append(all, l)
	}
	names, buffers := policyNames(runs), p.Scenario.Problem.Line.Buffers
	s := section{
		Title: "Occupancy over time", Legend: policyLegend(names), Tables: p.tables("buffers"),
		Text: "Each step is the mean over " + strings.TrimSpace(all[0].period.String()+" "+p.About.TimeUnit) + ".",
	}
	add := func(count int, title, y string, top float64) {
		c := newChart(title, min(half, span(len(buffers)+1)), 210, p.timeLabel(), y)
		for k, l := range all {
			c.steps(l.curve(count), stroke(policyColour(k), 1.8))
		}
		include(&c.plot.X, 0, longest.Units())
		include(&c.plot.Y, 0, top)
		loosen(&c.plot.Y)
		c.plot.Y.Tick.Marker = roundTicks{most: 5, whole: true}
		s.Charts, s.Folded = append(s.Charts, c), append(s.Folded, p.levelTable(title+": mean "+y, names, all, count, longest))
	}
	const mostBuffers = 11
	if len(buffers) > mostBuffers {
		s.Text += fmt.Sprintf(" The charts show the first %d buffers, and the table all.", mostBuffers)
	}
	for b, buffer := range buffers[:min(mostBuffers, len(buffers))] {
		add(b, "Buffer "+buffer.Name, "places in use", float64(buffer.Capacity()))
	}
	add(len(buffers), "Work in progress", "jobs in the line", 1)
	return s
}

// curve has a point at the start of each period, and one at the end of the run.
func (l *levels) curve(count int) (points plotter.XYs) {
	for from := line.Time(0); ; from += l.period {
		mean, running := l.mean(count, from, from+l.period)
		if !running {
			break
		}
		points = append(points, plotter.XY{X: from.Units(), Y: mean})
	}
	if points == nil {
		return nil
	}
	return append(points, plotter.XY{X: l.since[count].Units(), Y: points[len(points)-1].Y})
}

func (p Page) levelTable(title string, policies []string, all []*levels, count int, end line.Time) *report.Table {
	const periodsPerRow = 8
	t := &report.Table{Title: title, Words: 1, Header: append([]string{p.timeLabel()}, policies...)}
	for from, step := line.Time(0), periodsPerRow*all[0].period; from < end; from += step {
		row := []string{report.Number(from.Units()) + " to " + report.Number(min(end, from+step).Units())}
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
