package page

import (
	"fmt"
	"slices"
	"time"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

// rate returns the factor that turns jobs per unit of time into what people count, and the words for that.
func (p Page) rate() (factor float64, words string) {
	if unit := p.Scenario.TimeUnit; unit > 0 {
		return float64(time.Hour) / float64(unit), "jobs per hour"
	}
	return 1, "jobs per unit of time"
}

// output returns the sections on the jobs that leave the line.
func (p Page) output(runs []*compare.Run, recordings map[string]*Recording) (throughput, behind section) {
	scale, jobs := p.timeScale(longest(runs)), 0
	for _, run := range runs {
		jobs = max(jobs, run.Jobs)
	}
	if jobs == 0 || scale.end == 0 {
		return throughput, behind
	}
	factor, rate := p.rate()
	var hour line.Time
	if p.Scenario.TimeUnit > 0 {
		hour = line.TimeOf(factor)
	}
	var all []*exits
	var steps [][]step
	for _, run := range runs {
		x := recordings[run.Policy].course.exits
		x.settle(scale.end, hour, jobs)
		all, steps = append(all, x), append(steps, x.steps(line.TimeOf(run.Makespan)))
	}
	names, period := policyNames(runs), all[0].period
	over := func(title string, width span, y string, of func(step) float64) (*chart, *report.Table) {
		c := scale.newChart(title, width, y)
		for k, run := range steps {
			var points plotter.XYs
			for _, s := range run {
				points = append(points, plotter.XY{X: scale.x(s.from), Y: of(s)}, plotter.XY{X: scale.x(s.to), Y: of(s)})
			}
			c.line(points, stroke(policyColour(k), 1.8))
		}
		c.plot.Y.Tick.Marker = roundTicks{most: 5, whole: c.plot.Y.Max >= 1}
		loosen(&c.plot.Y)
		return c, stepTable(title+", in "+y, scale, names, steps, of)
	}

	c, t := over("Leaving the line", whole, rate, func(s step) float64 { return factor * float64(s.jobs) / (s.to - s.from).Units() })
	throughput = section{
		Title: "Throughput over time", Legend: policyLegend(names), Charts: []*chart{c}, Folded: []*report.Table{t},
		Text: "Each step is the mean over " + scale.length(period) + ". The line starts empty.",
	}
	if p.clock != nil {
		throughput.Text += " Time outside shifts is left out."
	}
	if period == hour {
		throughput.Title = "Throughput by hour"
	}
	if !slices.ContainsFunc(runs, func(r *compare.Run) bool { return r.MaxDisplacement > 0 }) {
		return throughput, behind
	}
	each := scale.length(period)
	if period == hour {
		each = "hour"
	}
	counts, countTable := behindClasses(names, all)
	c, t = over("The worst job of each "+each, half, "positions", func(s step) float64 { return float64(s.furthest) })
	return throughput, section{
		Title: "How far jobs fall behind", Legend: policyLegend(names), Charts: []*chart{counts, c}, Folded: []*report.Table{countTable, t},
		Text: "A job that is listed 100th and leaves the line 112th falls 12 positions behind.",
	}
}

func longest(runs []*compare.Run) (end line.Time) {
	for _, run := range runs {
		end = max(end, line.TimeOf(run.Makespan))
	}
	return end
}

// stepTable goes by the start of each step, since each run's last one ends at a time of its own.
func stepTable(title string, scale timeScale, policies []string, runs [][]step, of func(step) float64) *report.Table {
	t := &report.Table{Title: title, Words: 1, Header: append([]string{"from " + scale.label()}, policies...)}
	for k, run := range runs {
		for at, s := range run {
			if at == len(t.Rows) {
				t.Rows = append(t.Rows, append([]string{scale.words(s.from)}, make([]string, len(runs))...))
			}
			t.Rows[at][1+k] = figure(of(s))
		}
	}
	return t
}

func behindClasses(policies []string, all []*exits) (*chart, *report.Table) {
	used := 0
	for _, x := range all {
		for class, jobs := range x.classes {
			if jobs > 0 {
				used = max(used, class+1)
			}
		}
	}
	c := newChart("Jobs by how far they fall behind", half, 190, "positions behind, up to", "jobs")
	t := &report.Table{Title: c.Title, Words: 1, Header: append([]string{"positions behind"}, policies...)}
	var ticks plot.ConstantTicks
	for class := range used {
		mark, words := behindClass(class)
		row, width := []string{words}, 0.8/float64(len(all))
		for k, x := range all {
			left := float64(class) - 0.4 + float64(k)*width
			c.rectangle(left, left+width, 0, float64(x.classes[class]), policyColour(k))
			row = append(row, fmt.Sprint(x.classes[class]))
		}
		ticks, t.Rows = append(ticks, plot.Tick{Value: float64(class), Label: mark}), append(t.Rows, row)
	}
	c.plot.X.Tick.Marker, c.plot.Y.Tick.Marker = ticks, roundTicks{most: 5, whole: true}
	include(&c.plot.X, -0.5, float64(used)-0.5)
	loosen(&c.plot.Y)
	return c, t
}

// behindClass names a class, for an axis and for a table.
func behindClass(class int) (mark, words string) {
	if class == 0 {
		return "0", "none, or ahead"
	}
	first := behindLimits[class-1] + 1
	if class == len(behindLimits) {
		return "more", fmt.Sprint(first, " or more")
	}
	if mark = fmt.Sprint(behindLimits[class]); first == behindLimits[class] {
		return mark, mark
	}
	return mark, fmt.Sprint(first, " to ", mark)
}
