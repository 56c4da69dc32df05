package page

import (
	"fmt"
	"image/color"
	"io"
	"slices"

	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/sim"
)

// WriteRuns writes the page of run and replay. Recordings go by policy, and each run needs one.
func (p Page) WriteRuns(w io.Writer, o *compare.Outcome, recordings map[string]*Recording) error {
	p.clock = o.Clock()
	best := o.Runs[0]
	for _, run := range o.Runs {
		if !run.Cut && run.Objective < best.Objective {
			best = run
		}
	}
	throughput, behind := p.output(o.Runs, recordings)
	buffers, conveyors := p.occupancy(o.Runs, recordings)
	sections := []section{
		p.sideBySide(o),
		p.orders(o.Runs, recordings),
		{Title: "The line at work", Player: p.player(o.Runs, best, recordings)},
		throughput, behind, p.shares(o.Runs), buffers, conveyors,
	}
	return p.write(w, head{Kind: "Simulation", Lead: p.Report.Lead, Tiles: p.runTiles(o.Runs[0], best), TileNote: tileNote(o.Runs[0], best)}, sections)
}

// mostTiles fit into one row.
const mostTiles = 6

func (p Page) runTiles(first, best *compare.Run) (tiles []tile) {
	from, to := runValues(first), runValues(best)
	figures := p.keyFigures(from, to)
	for _, f := range figures[:min(mostTiles, len(figures))] {
		t := tile{Label: f.name, Value: f.words(to[f.metric])}
		if best != first && !first.Cut {
			t.Detail = f.against(from[f.metric], to[f.metric])
		}
		tiles = append(tiles, t)
	}
	return tiles
}

func tileNote(first, best *compare.Run) string {
	if best == first || first.Cut {
		return "Under " + best.Policy
	}
	return "Under " + best.Policy + ", against " + first.Policy
}

func change(from, to float64) string {
	if to < from {
		return fmt.Sprintf("−%.1f%%", 100*(1-to/from))
	}
	return fmt.Sprintf("+%.1f%%", 100*(to/from-1))
}

func policyNames(runs []*compare.Run) (names []string) {
	for _, run := range runs {
		names = append(names, run.Policy)
	}
	return names
}

func (p Page) sideBySide(o *compare.Outcome) section {
	s, runs := section{Title: "The policies side by side", Tables: p.tables("policies")}, o.Runs
	if o.Hindsight != nil {
		runs = append(slices.Clip(runs), o.Hindsight)
	}
	if len(runs) == 1 {
		s.Title = "The result"
		return s
	}
	s.Tables, s.Folded, s.Text = nil, s.Tables, "All policies meet the same jobs. The objective is "+report.Objective(p.Scenario.Problem.Objective)+"; lower is better."
	if p.Scenario.Problem.Demand.Until > 0 {
		s.Text += " They may finish different numbers of jobs, and totals compare only for as many."
	}
	var values []map[string]float64
	for _, run := range runs {
		values = append(values, runValues(run))
	}
	figures := append([]keyFigure{p.keyFigure("objective")}, p.keyFigures(values...)...)
	for _, f := range figures[:min(mostTiles, len(figures))] {
		// Each bar has its figure, so an axis would only repeat it.
		c := newRowChart(f.name, third, 32, "", policyNames(runs))
		c.plot.HideX()
		c.height -= 38
		for k := range runs {
			value := values[k][f.metric]
			c.bar(k, 0, value, policyColour(k))
			c.label(plotter.XY{X: value, Y: -float64(k)}, f.words(value), text.XLeft, vg.Point{X: 5}, ink)
		}
		include(&c.plot.X, 0)
		s.Charts = append(s.Charts, c)
	}
	return s
}

// states has the colours that colours.js gives the same states.
var states = []struct {
	name        string
	fill, label color.NRGBA
	of          func(sim.StationResult) float64
}{
	{"working", blue, rgb(0xffffff), func(s sim.StationResult) float64 { return s.Working }},
	{"setup", orange, ink, func(s sim.StationResult) float64 { return s.Setup }},
	{"blocked", purple, ink, func(s sim.StationResult) float64 { return s.Blocked }},
	{"down", ink, rgb(0xffffff), func(s sim.StationResult) float64 { return s.Down }},
	{"starved", pale, ink, func(s sim.StationResult) float64 { return s.Starved }},
}

func (p Page) shares(runs []*compare.Run) section {
	s := section{
		Title: "Where the stations' time goes", Folded: p.tables("stations"),
		Text: "A blocked station holds a finished job that cannot move on. A starved one waits for a job.",
	}
	for _, state := range states {
		s.Legend = append(s.Legend, swatch{state.name, hex(state.fill)})
	}
	// Beyond this, the charts would outweigh the rest of the page.
	const mostRows = 400
	shown := min(len(runs[0].Stations), max(1, mostRows/len(runs)))
	if shown < len(runs[0].Stations) {
		s.Text += fmt.Sprintf(" The charts show the first %d stations, and the table all.", shown)
	}
	for _, run := range runs {
		names := make([]string, shown)
		for k := range names {
			names[k] = run.Stations[k].Name
		}
		c := newRowChart("under "+run.Policy, min(half, span(len(runs))), 28, "share of the makespan (%)", names)
		for k, station := range run.Stations[:shown] {
			from := 0.0
			for _, state := range states {
				share := 100 * state.of(station)
				if c.bar(k, from, from+share, state.fill); share >= 7 {
					c.label(plotter.XY{X: from + share/2, Y: -float64(k)}, fmt.Sprintf("%.0f", share), text.XCenter, vg.Point{}, state.label)
				}
				from += share
			}
		}
		s.Charts = append(s.Charts, c)
	}
	return s
}
