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
	best := o.Runs[0]
	for _, run := range o.Runs {
		if !run.Cut && run.Objective < best.Objective {
			best = run
		}
	}
	sections := []section{
		p.sideBySide(o),
		{Title: "The line at work", Player: p.player(o.Runs, best, recordings)},
		p.shares(o.Runs),
		p.occupancy(o.Runs, recordings),
	}
	return p.write(w, head{Kind: "Simulation", Lead: p.Report.Lead, Tiles: p.runTiles(o.Runs[0], best)}, sections)
}

type runFigure struct {
	metric string
	of     func(*compare.Run) float64
}

// runFigures leaves out what is 0 in every run.
func runFigures(runs ...*compare.Run) []runFigure {
	return slices.DeleteFunc([]runFigure{
		{"objective", func(r *compare.Run) float64 { return r.Objective }},
		{"makespan", func(r *compare.Run) float64 { return r.Makespan }},
		{"setup_cost", func(r *compare.Run) float64 { return r.SetupCost }},
		{"violations", func(r *compare.Run) float64 { return r.Violations }},
		{"setup_time", func(r *compare.Run) float64 { return r.SetupTime }},
		{"tardiness", func(r *compare.Run) float64 { return r.Tardiness }},
		{"job_changes", func(r *compare.Run) float64 { return float64(r.JobChanges) }},
	}, func(f runFigure) bool {
		return !slices.ContainsFunc(runs, func(r *compare.Run) bool { return f.of(r) > 0 })
	})
}

func (p Page) runTiles(first, best *compare.Run) (tiles []tile) {
	figures := runFigures(first, best)
	for _, f := range figures[:min(4, len(figures))] {
		t := tile{report.Label(f.metric, p.About.TimeUnit), report.Number(f.of(best)), "under " + best.Policy}
		if best != first && !first.Cut && f.of(first) > 0 {
			t.Detail += ", " + change(f.of(first), f.of(best)) + " against " + first.Policy
		}
		tiles = append(tiles, t)
	}
	return tiles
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
	s.Text = "All policies meet the same jobs. Shorter bars are better."
	if p.Scenario.Problem.Demand.Until > 0 {
		s.Text = "All policies meet the same jobs, but may finish different numbers of them. Shorter bars are better only for as many jobs."
	}
	figures := runFigures(runs...)
	for _, f := range figures[:min(3, len(figures))] {
		c := newRowChart(report.Label(f.metric, ""), third, 30, report.Label(f.metric, p.About.TimeUnit), policyNames(runs))
		for k, run := range runs {
			c.bar(k, 0, f.of(run), policyColour(k))
			c.label(plotter.XY{X: f.of(run), Y: -float64(k)}, report.Number(f.of(run)), text.XLeft, vg.Point{X: 5}, ink)
		}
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
		Title: "Where the stations' time goes", Tables: p.tables("stations"),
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
