package page

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/scenarios/study"
)

// measure is a figure of a layout that a curve shows.
type measure struct {
	name, unit string
	of         func(*study.Layout) study.Interval
}

func netPresentValue(result *study.InvestResult) measure {
	largest := 0.0
	for _, o := range result.Options {
		if o.Finalist {
			largest = max(largest, math.Abs(float64(o.NPV)))
		}
	}
	per, unit := moneyScale(largest, result)
	return measure{"net present value", unit, func(o *study.Layout) study.Interval {
		if o == result.Baseline {
			return study.Interval{}
		}
		return study.Interval{Mean: float64(o.NPV) / per, Low: o.NPVLow / study.Number(per), High: o.NPVHigh / study.Number(per)}
	}}
}

// moneyScale spares an axis the zeros of large amounts.
func moneyScale(largest float64, result *study.InvestResult) (per float64, unit string) {
	const million = 1e6
	if largest >= million {
		return million, strings.TrimSpace("million " + clip(result.Currency, nameRoom))
	}
	return 1, currency(result)
}

func gain(result *study.InvestResult) measure {
	percent := 100 / cmp.Or(result.Baseline.Objective, 1)
	return measure{"gain", "% of objective", func(o *study.Layout) study.Interval {
		return study.Interval{Mean: percent * o.Gain.Mean, Low: study.Number(percent) * o.Gain.Low, High: study.Number(percent) * o.Gain.High}
	}}
}

// firstCharts returns the charts of the first screen, and what their marks mean.
func (p Page) firstCharts(result *study.InvestResult) ([]*chart, string) {
	m, marked := netPresentValue(result), result.Subject.Name
	switch {
	case !p.Scenario.Invest.Priced:
		m = gain(result)
	case result.Recommended != nil && !report.Blocked(result):
		marked = "the choice"
	}
	key := "Red marks " + marked + "."
	if result.Replications > 1 {
		key += " The lines through the dots are 95% intervals."
	}
	if len(result.Curves) == 0 {
		if !p.Scenario.Invest.Priced || len(result.Options) == 0 {
			return nil, ""
		}
		return []*chart{ranking(result, m)}, key
	}
	if len(result.Curves) > 1 {
		key += " Each chart varies one size and keeps the others."
	}
	charts := curveCharts(result, m)
	for _, c := range charts {
		// A second row would not fit the first screen.
		c.Span = span(len(charts))
	}
	return charts, key
}

// curveCharts share their upright axis, so that the kinds of purchase can be compared.
func curveCharts(result *study.InvestResult, m measure) (charts []*chart) {
	const height = 180
	bottom, top := 0.0, 0.0
	for _, curve := range result.Curves {
		size := report.CurveSize(curve)
		c := newChart(m.name+" against size", min(third, span(len(result.Curves))), height, size, m.unit)
		c.plot.X.Tick.Marker, c.plot.Y.Tick.Marker = roundTicks{most: 15 / float64(len(result.Curves)), whole: true}, roundTicks{most: 6}
		var means, marked plotter.XYs
		for _, point := range curve.Points {
			estimate, x := m.of(point.Layout), float64(point.Size)
			low, high := ends(estimate)
			c.line(plotter.XYs{{X: x, Y: low}, {X: x, Y: high}}, stroke(blue, 1.2))
			bottom, top = min(bottom, low), max(top, high)
			if means = append(means, plotter.XY{X: x, Y: estimate.Mean}); point.Layout == result.Subject {
				marked = append(marked, means[len(means)-1])
			}
		}
		c.line(plotter.XYs{{X: c.plot.X.Min}, {X: c.plot.X.Max}}, stroke(ink, 1, 3, 3))
		c.line(means, stroke(blue, 2))
		c.dots(means, blue, 3)
		c.dots(marked, vermilion, 6)
		charts = append(charts, c)
	}
	for _, c := range charts {
		include(&c.plot.Y, bottom, top)
		loosen(&c.plot.Y)
	}
	return charts
}

// ranking compares layouts that have no size in common, as offers do.
func ranking(result *study.InvestResult, m measure) *chart {
	// More rows would push the saving off the first screen. The table of returns has all offers.
	const mostRows, nameLength = 6, 56
	title := m.name + " of each offer"
	options := slices.SortedStableFunc(slices.Values(result.Options), func(a, b *study.Layout) int { return cmp.Compare(b.NPV, a.NPV) })
	if len(options) > mostRows {
		title = fmt.Sprintf("%s of %d leading offers, out of %d", m.name, mostRows, len(options))
		if options = options[:mostRows]; !slices.Contains(options, result.Subject) {
			options[mostRows-1] = result.Subject
		}
	}
	names := make([]string, len(options))
	for k, o := range options {
		names[k] = clip(o.Name, nameLength) + ": " + money(o.NPV, result)
	}
	c := newRowChart(title, whole, vg.Length(min(30, 132/len(options))), m.name+" ("+m.unit+")", names)
	c.nameRows(names)
	c.line(plotter.XYs{{Y: c.plot.Y.Min}, {Y: c.plot.Y.Max}}, stroke(ink, 1, 3, 3))
	for k, o := range options {
		estimate, y, colour := m.of(o), -float64(k), blue
		if o == result.Subject {
			colour = vermilion
		}
		low, high := ends(estimate)
		c.line(plotter.XYs{{X: low, Y: y}, {X: high, Y: y}}, stroke(colour, 2))
		c.dots(plotter.XYs{{X: estimate.Mean, Y: y}}, colour, 5)
	}
	loosen(&c.plot.X)
	return c
}

// sizes holds the tables of all curves, and the gain if the first screen shows money.
func (p Page) sizes(result *study.InvestResult) section {
	s := section{Title: "What each size gains", Folded: p.tables("curve")}
	if p.Scenario.Invest.Priced && len(result.Curves) > 0 {
		s.Text = "The gain is how much a layout lowers the objective, whatever it costs. Red marks " + result.Subject.Name + "."
		s.Charts = curveCharts(result, gain(result))
	} else {
		s.Tables, s.Folded = s.Folded, nil
	}
	return s
}
