package page

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"gonum.org/v1/plot/plotter"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/scenarios/study"
)

// WriteInvest writes the page of invest.
func (p Page) WriteInvest(w io.Writer, result *study.InvestResult) error {
	top, rest := p.decision(result)
	title, shown := "The line stays as it is", result.Baseline
	priced := p.Scenario.Invest.Priced
	switch {
	case !priced && result.Subject.Gain.Mean > 0:
		title, shown = "The line that gains most", result.Subject
	case result.Recommended != nil && report.Blocked(result):
		title, shown = "The line that leads on these figures", result.Recommended
	case result.Recommended != nil:
		title, shown = "The recommended line", result.Recommended
	}
	sections := []section{{Title: "The conclusion in full", Sentences: rest}, p.layout(title, shown), p.sizes(result), p.front(result, shown)}
	if priced {
		sections = append(sections, p.cashFlow(result, result.Subject))
	}
	return p.write(w, top, sections)
}

func currency(result *study.InvestResult) string {
	return clip(cmp.Or(result.Currency, "money"), nameRoom)
}

func (p Page) layout(title string, o *study.Layout) section {
	return section{Title: title, Drawing: drawLine(&o.Line, &p.Scenario.Problem.Line), Folded: p.lineTables(&o.Line)}
}

func (p Page) front(result *study.InvestResult, choice *study.Layout) section {
	title, x, chosen := "What money buys", "price ("+currency(result)+")", "recommended"
	cost := func(o *study.Layout) float64 { return float64(o.Price) }
	priced := p.Scenario.Invest.Priced
	if !priced {
		title, x, chosen = "What places bring", "new places", "highest gain"
		cost = func(o *study.Layout) float64 { return float64(o.Places) }
	}
	if priced && report.Blocked(result) {
		chosen = "leading on these figures"
	}
	percent := 100 / cmp.Or(result.Baseline.Objective, 1)
	at := func(o *study.Layout) plotter.XY { return plotter.XY{X: cost(o), Y: percent * o.Gain.Mean} }
	c := newChart("Gain of each layout", whole, 280, x, "gain (% of the objective)")
	c.plot.X.Tick.Marker = roundTicks{most: 10, whole: !priced}
	all := plotter.XYs{at(result.Baseline)}
	for _, o := range result.Options {
		all = append(all, at(o))
	}
	front := thin(leaders(all))
	c.dots(thin(all), grey, 2.5)
	c.steps(front, stroke(blue, 1.5))
	c.dots(front, blue, 3.5)
	c.dots(plotter.XYs{at(choice)}, vermilion, 7.5)
	loosen(&c.plot.X)
	loosen(&c.plot.Y)
	text := "A dot is a layout that was simulated. The blue line joins those that gain more than everything cheaper."
	if result.Replications > 1 {
		text += " Not all had the same number of runs, and one with few may lead by luck."
	}
	return section{
		Title: title, Charts: []*chart{c}, Folded: slices.Concat(p.tables("front"), p.tables("terms")),
		Text:   text,
		Legend: []swatch{{chosen + ": " + choice.Name, hex(vermilion)}, {"best for the outlay", hex(blue)}, {"other layouts", hex(grey)}},
	}
}

// leaders returns the points that lie higher than all to their left, from left to right.
func leaders(points plotter.XYs) (front plotter.XYs) {
	for _, p := range slices.SortedFunc(slices.Values(points), func(a, b plotter.XY) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(b.Y, a.Y)) }) {
		if len(front) == 0 || p.Y > front[len(front)-1].Y {
			front = append(front, p)
		}
	}
	return front
}

// thin keeps one point in each cell of a grid, because a study may try 100,000 layouts.
func thin(points plotter.XYs) (kept plotter.XYs) {
	const cells = 70
	left, right, bottom, top := plotter.XYRange(points)
	taken := map[plotter.XY]bool{}
	for _, p := range points {
		cell := plotter.XY{X: math.Round(cells * (p.X - left) / cmp.Or(right-left, 1)), Y: math.Round(cells * (p.Y - bottom) / cmp.Or(top-bottom, 1))}
		if !taken[cell] {
			taken[cell], kept = true, append(kept, p)
		}
	}
	return kept
}

func (p Page) cashFlow(result *study.InvestResult, o *study.Layout) section {
	terms := &p.Scenario.Invest
	t := &report.Table{Title: report.InCurrency("Cash flow", result), Words: 1, Header: []string{"end of year", "cash flow", "cumulative", "cumulative, discounted"}}
	var cash, discounted plotter.XYs
	flow, sum, worth := -float64(o.Price), 0.0, 0.0
	for year := range terms.Years + 1 {
		sum, worth = sum+flow, worth+flow*math.Pow(1+terms.DiscountRate, -float64(year))
		cash, discounted = append(cash, plotter.XY{X: float64(year), Y: sum}), append(discounted, plotter.XY{X: float64(year), Y: worth})
		t.Rows = append(t.Rows, []string{fmt.Sprint(year), report.Money(flow), report.Money(sum), report.Money(worth)})
		flow = float64(o.YearlySaving)
	}
	c := newChart("Cumulative cash flow", whole, 260, "time since the purchase (years)", "cumulative cash flow ("+currency(result)+")")
	c.plot.X.Tick.Marker = roundTicks{most: 12, whole: true}
	c.line(plotter.XYs{{}, {X: float64(terms.Years)}}, stroke(ink, 1, 3, 3))
	c.line(cash, stroke(orange, 2))
	c.line(discounted, stroke(blue, 2))
	c.dots(cash, orange, 3.5)
	c.dots(discounted, blue, 3.5)
	// Words go into the legend, where no line can cross them.
	legend := []swatch{{"as paid", hex(orange)}, {"discounted at " + report.Number(100*terms.DiscountRate) + "% a year", hex(blue)}}
	if years := float64(o.PaybackYears); o.PaybackYears.Exists() && years <= float64(terms.Years) {
		c.dots(plotter.XYs{{X: years}}, ink, 4.5)
		legend = append(legend, swatch{"paid back after " + report.Payback(o.PaybackYears), hex(ink)})
	}
	loosen(&c.plot.Y)
	return section{
		Title: "When the money comes back", Charts: []*chart{c}, Tables: p.tables("money"), Folded: []*report.Table{t},
		Text:   "This is for " + o.Name + ". The discounted line ends at the net present value.",
		Legend: legend,
	}
}
