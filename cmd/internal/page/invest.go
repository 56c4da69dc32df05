package page

import (
	"cmp"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/scenarios/study"
)

// WriteInvest writes the page of invest.
func (p Page) WriteInvest(w io.Writer, result *study.InvestResult) error {
	const kind, unchanged = "Investment study", "The line stays as it is"
	terms := &p.Scenario.Invest
	if !terms.Priced {
		best, title := result.Baseline, unchanged
		for _, o := range result.Steps {
			if o.Gain.Mean > best.Gain.Mean {
				best, title = o, "The line that gains most"
			}
		}
		return p.write(w, kind, nil, []section{p.layout(title, best), p.front(result, best)})
	}
	o := result.Recommended
	if o == nil {
		sections := []section{p.layout(unchanged, result.Baseline), p.front(result, result.Baseline)}
		return p.write(w, kind, nil, append(sections, p.cashFlow(result, result.Subject)))
	}
	tiles := []tile{
		{report.InCurrency("price", result), report.Money(o.Price), "pays at any price below " + report.Money(o.BreakEvenPrice)},
		{report.InCurrency("yearly saving", result), report.Money(o.YearlySaving), "after running costs"},
		{"payback (years)", fmt.Sprintf("%.1f", o.PaybackYears), "without discounting"},
		{report.InCurrency("net present value", result), report.Money(o.NPV), fmt.Sprintf("to the end of year %d", terms.Years)},
	}
	title := "The recommended line"
	if report.Blocked(result) {
		// Large figures would be read before the warning that voids them.
		tiles, title = nil, "The line that leads on these figures"
	}
	return p.write(w, kind, tiles, []section{p.layout(title, o), p.front(result, o), p.cashFlow(result, o)})
}

func currency(result *study.InvestResult) string {
	return clip(cmp.Or(result.Currency, "money"), nameRoom)
}

func (p Page) layout(title string, o *study.Layout) section {
	return section{Title: title, Drawing: drawLine(&o.Line, &p.Scenario.Problem.Line), Folded: p.lineTables(&o.Line)}
}

func (p Page) front(result *study.InvestResult, choice *study.Layout) section {
	title, x, chosen := "What money buys", "price ("+currency(result)+")", "recommended"
	shown, cost := report.Shown(p.Scenario, result), func(o *study.Layout) float64 { return float64(o.Price) }
	priced := p.Scenario.Invest.Priced
	if !priced {
		title, x, chosen = "What places bring", "new places", "highest gain"
		shown, cost = append([]*study.Layout{result.Baseline}, result.Steps...), func(o *study.Layout) float64 { return float64(o.Places) }
	}
	percent := 100 / cmp.Or(result.Baseline.Objective, 1)
	at := func(o *study.Layout) plotter.XY { return plotter.XY{X: cost(o), Y: percent * o.Gain.Mean} }
	c := newChart("Gain of each layout", whole, 340, x, "gain (% of the objective)")
	c.plot.X.Tick.Marker = roundTicks{most: 10, whole: !priced}
	var all, front plotter.XYs
	for _, o := range result.Options {
		all = append(all, at(o))
	}
	c.dots(thin(all), grey, 2.5)
	for _, o := range shown {
		if len(front) == 0 || at(o).Y > front[len(front)-1].Y && (o.Pareto || !priced) {
			low, high := ends(o.Gain)
			c.line(plotter.XYs{{X: cost(o), Y: percent * low}, {X: cost(o), Y: percent * high}}, stroke(blue, 1))
			front = append(front, at(o))
		}
	}
	c.steps(front, stroke(blue, 1.5))
	c.dots(front, blue, 4)
	c.dots(plotter.XYs{at(choice)}, vermilion, 7.5)
	// Nothing lies above and to the left of the front, so there the name covers no dot.
	align, offset := text.XRight, vg.Point{X: -10, Y: 13}
	if cost(choice) < 0.35*c.plot.X.Max {
		align, offset.X = text.XLeft, 4
	}
	c.label(at(choice), clip(choice.Name, nameRoom), align, offset, ink)
	loosen(&c.plot.X)
	loosen(&c.plot.Y)
	return section{
		Title: title, Charts: []*chart{c}, Tables: p.tables("front"),
		Text:   "A dot is a layout that was simulated. The front joins those that gain more than everything cheaper.",
		Legend: []swatch{{chosen, hex(vermilion)}, {"the front", hex(blue)}, {"other layouts", hex(grey)}},
	}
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
	c := newChart("Cumulative cash flow", whole, 300, "time since the purchase (years)", "cumulative cash flow ("+currency(result)+")")
	c.plot.X.Tick.Marker = roundTicks{most: 12, whole: true}
	c.line(plotter.XYs{{}, {X: float64(terms.Years)}}, stroke(ink, 1, 3, 3))
	c.line(cash, stroke(orange, 2))
	c.line(discounted, stroke(blue, 2))
	c.dots(cash, orange, 3.5)
	c.dots(discounted, blue, 3.5)
	if payback := float64(o.PaybackYears); o.PaybackYears.Exists() && payback <= float64(terms.Years) {
		c.dots(plotter.XYs{{X: payback}}, ink, 4.5)
		c.label(plotter.XY{X: payback}, fmt.Sprintf("paid back after %.1f years", payback), text.XRight, vg.Point{X: -6, Y: 12}, ink)
	}
	loosen(&c.plot.Y)
	return section{
		Title: "When the money comes back", Charts: []*chart{c}, Tables: append([]*report.Table{t}, p.tables("money")...),
		Text:   "This is for " + o.Name + ". The discounted line ends at the net present value.",
		Legend: []swatch{{"as paid", hex(orange)}, {"discounted at " + report.Number(100*terms.DiscountRate) + "% a year", hex(blue)}},
	}
}
