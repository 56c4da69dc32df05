package page

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// sweepMetrics get a chart for each sweep. The sweep's table has the same.
var sweepMetrics = []string{"objective", "throughput", "mean_flow_time"}

// WriteStress writes the page of stress.
func (p Page) WriteStress(w io.Writer, result *study.StressResult) error {
	var names []string
	for _, policy := range result.Policies {
		names = append(names, policy.Policy)
	}
	var sections []section
	if len(result.Differences) > 0 {
		sections = append(sections, p.differences(result, names))
	}
	sections = append(sections, p.distributions(result, names))
	if len(result.Sweep) > 0 {
		sections = append(sections, p.sweeps(result, names))
	}
	if !p.About.Interrupted {
		p.Report = winnerFirst(*p.Report, result)
	}
	top := head{Kind: "Stress test", Lead: p.Report.Lead}
	top.Tiles, top.TileNote = p.stressTiles(result)
	return p.write(w, top, sections)
}

func (p Page) stressFigures(result *study.StressResult) []keyFigure {
	var all []map[string]float64
	for _, policy := range result.Policies {
		means := map[string]float64{}
		for metric, estimate := range policy.Metrics {
			means[metric] = estimate.Mean
		}
		all = append(all, means)
	}
	return p.keyFigures(all...)
}

// stressMetrics are the figures that get charts.
func (p Page) stressMetrics(result *study.StressResult) []string {
	metrics := []string{"objective"}
	for _, f := range p.stressFigures(result) {
		metrics = append(metrics, f.metric)
	}
	return metrics[:min(mostTiles, len(metrics))]
}

// stressTiles are for the policy with the lowest mean objective.
func (p Page) stressTiles(result *study.StressResult) (tiles []tile, note string) {
	best, first := 0, result.Policies[0]
	for k, policy := range result.Policies {
		if policy.Metrics["objective"].Mean < result.Policies[best].Metrics["objective"].Mean {
			best = k
		}
	}
	figures := p.stressFigures(result)
	for _, f := range figures[:min(mostTiles, len(figures))] {
		estimate := result.Policies[best].Metrics[f.metric]
		t := tile{Label: f.name, Value: f.words(estimate.Mean)}
		if best > 0 {
			t.Detail = f.against(first.Metrics[f.metric].Mean, estimate.Mean)
			if low, high := ends(result.Differences[best-1].Metrics[f.metric]); low < high && low <= 0 && high >= 0 {
				t.Detail = "no clear change"
			}
		} else if _, high := ends(estimate.Interval); high > estimate.Mean {
			t.Detail = "± " + f.words(high-estimate.Mean) + " (95%)"
		}
		tiles = append(tiles, t)
	}
	if note = "Means under " + result.Policies[best].Policy; best > 0 {
		note += ", against " + first.Policy
	}
	return tiles, fmt.Sprintf("%s (replications: %d)", note, result.Replications)
}

// winnerFirst makes the verdict on the best rival the headline. The terminal begins with the baseline, which decides nothing.
func winnerFirst(r report.Report, result *study.StressResult) *report.Report {
	if len(result.Differences) == 0 {
		return &r
	}
	best := slices.MinFunc(result.Differences, func(a, b study.Difference) int {
		return cmp.Compare(a.Metrics["objective"].Mean, b.Metrics["objective"].Mean)
	})
	if at := slices.IndexFunc(r.Lead, func(sentence string) bool { return strings.HasPrefix(sentence, best.Policy+" ") }); at > 0 {
		r.Lead = slices.Concat(r.Lead[at:at+1], r.Lead[:at], r.Lead[at+1:])
	}
	return &r
}

// rounded drops the decimals of a large estimate, which chance decides.
func rounded(x float64) string {
	if math.Abs(x) >= 1000 {
		return report.Money(x)
	}
	return report.Number(x)
}

func (p Page) differences(result *study.StressResult, names []string) section {
	s := section{
		Title: "How each policy differs from " + names[0], Folded: p.tables("differences"),
		Text: "All policies meet the same random draws. A dot is the mean difference and its line the 95% confidence interval; where that crosses zero, chance may explain the difference.",
	}
	for _, metric := range p.stressMetrics(result) {
		largest := 0.0
		for _, d := range result.Differences {
			largest = max(largest, math.Abs(d.Metrics[metric].Mean))
		}
		f := p.keyFigure(metric)
		label, factor := p.axis(metric, largest)
		c := newRowChart(f.name, third, 52, "difference in "+label, names[1:])
		for k, d := range result.Differences {
			gap, y := d.Metrics[metric], -float64(k)
			low, high := ends(gap)
			// The mark of zero stays below the row's figure.
			c.line(plotter.XYs{{Y: y - 0.5}, {Y: y + 0.14}}, stroke(ink, 1, 3, 3))
			c.line(plotter.XYs{{X: factor * low, Y: y}, {X: factor * high, Y: y}}, stroke(policyColour(k+1), 3))
			c.dots(plotter.XYs{{X: factor * gap.Mean, Y: y}}, policyColour(k+1), 5)
			c.label(plotter.XY{X: factor * gap.Mean, Y: y}, f.signed(gap.Mean), text.XCenter, vg.Point{Y: 14}, ink)
		}
		loosen(&c.plot.X)
		s.Charts = append(s.Charts, c)
	}
	return s
}

func (p Page) distributions(result *study.StressResult, names []string) section {
	const mostDots = 150
	s := section{
		Title: "How much the result varies", Folded: p.tables("figures"),
		Text: "A dot is one replication. The box holds the middle half and marks the median; the line runs from the lowest to the highest.",
	}
	if result.Replications > mostDots {
		s.Text += fmt.Sprintf(" Only the first %d have a dot.", mostDots)
	}
	for _, metric := range p.stressMetrics(result) {
		label, factor := p.axis(metric, result.Policies[0].Metrics[metric].Mean)
		c := newRowChart(p.keyFigure(metric).name, third, 44, label, names)
		for k, policy := range result.Policies {
			values := slices.Clone(policy.Metrics[metric].Values)
			floats.Scale(factor, values)
			c.box(k, values)
			dots := make(plotter.XYs, min(mostDots, len(values)))
			for n := range dots {
				// Multiples of the golden ratio spread the dots evenly, and the same way each time.
				dots[n] = plotter.XY{X: values[n], Y: 0.44*(math.Mod(float64(n)*math.Phi+0.5, 1)-0.5) - float64(k)}
			}
			c.dots(dots, policyColour(k), 2.2)
		}
		loosen(&c.plot.X)
		s.Charts = append(s.Charts, c)
	}
	return s
}

func (c *chart) box(row int, values []float64) {
	sorted, y, tint := slices.Sorted(slices.Values(values)), -float64(row), policyColour(row)
	at := func(share float64) float64 { return stat.Quantile(share, stat.Empirical, sorted, nil) }
	tint.A = 60
	c.line(plotter.XYs{{X: at(0), Y: y}, {X: at(1), Y: y}}, stroke(policyColour(row), 1))
	c.bar(row, at(0.25), at(0.75), tint)
	c.line(plotter.XYs{{X: at(0.5), Y: y - 0.34}, {X: at(0.5), Y: y + 0.34}}, stroke(ink, 1.5))
}

func (p Page) sweeps(result *study.StressResult, names []string) section {
	s := section{
		Title: "When conditions change", Legend: policyLegend(names), Tables: p.tables("sweep"),
		Text: "The scenario as it is has a factor of 1, or its buffer's own size. The upright lines are 95% confidence intervals.",
	}
	var knobs []scenarios.Knob
	for _, point := range result.Sweep {
		if !slices.Contains(knobs, point.Knob) {
			knobs = append(knobs, point.Knob)
		}
	}
	for _, knob := range knobs {
		axis, asItIs := string(knob)+" (× the scenario's)", 1.0
		if name, sized := knob.Buffer(); sized {
			buffers := p.Scenario.Problem.Line.Buffers
			b := &buffers[max(0, slices.IndexFunc(buffers, func(b line.Buffer) bool { return b.Name == name }))]
			axis, asItIs = "jobs that "+b.Name+" holds", float64(b.Capacity())
		}
		points := slices.DeleteFunc(slices.Clone(result.Sweep), func(point study.SweepPoint) bool { return point.Knob != knob || point.Factor == asItIs })
		points = append(points, study.SweepPoint{Variant: study.Variant{Factor: asItIs}, Comparison: result.Comparison})
		slices.SortFunc(points, func(a, b study.SweepPoint) int { return cmp.Compare(a.Factor, b.Factor) })
		for _, metric := range sweepMetrics {
			s.Charts = append(s.Charts, p.sweepChart(string(knob), axis, metric, points))
		}
	}
	return s
}

func (p Page) sweepChart(knob, axis, metric string, points []study.SweepPoint) *chart {
	label, factor := p.axis(metric, points[0].Policies[0].Metrics[metric].Mean)
	c := newChart(p.keyFigure(metric).name+" against "+knob, third, 240, axis, label)
	for k := range points[0].Policies {
		var means plotter.XYs
		for _, point := range points {
			estimate := point.Policies[k].Metrics[metric]
			low, high := ends(estimate.Interval)
			c.line(plotter.XYs{{X: point.Factor, Y: factor * low}, {X: point.Factor, Y: factor * high}}, stroke(policyColour(k), 1.2))
			means = append(means, plotter.XY{X: point.Factor, Y: factor * estimate.Mean})
		}
		c.line(means, stroke(policyColour(k), 2))
		c.dots(means, policyColour(k), 3.5)
	}
	include(&c.plot.Y, 0)
	loosen(&c.plot.X)
	loosen(&c.plot.Y)
	return c
}
