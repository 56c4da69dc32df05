// Package page writes a result as one self-contained HTML file.
package page

import (
	"io"
	"slices"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/scenarios"
)

// Page holds what every page shows.
type Page struct {
	Report   *report.Report
	About    report.About
	Scenario *scenarios.Scenario
	// Command repeats the result.
	Command string

	// clock is that of the runs, since a stream may bring clock times that the scenario lacks.
	clock *scenarios.Clock
}

// sheet is what the template gets.
type sheet struct {
	Page
	head
	Sections []section
	Inputs   inputs
	assets
}

// head is the top of a page.
type head struct {
	Kind string
	Lead []string
	// TileNote says what the tiles hold for.
	TileNote string
	Tiles    []tile
	Grounds  *grounds
}

// tile is a headline figure.
type tile struct{ Label, Value, Detail string }

// section is one piece of evidence.
type section struct {
	Title, Text string
	Sentences   []string
	Player      *player
	Drawing     *drawing
	Legend      []swatch
	Bands       *bands
	Charts      []*chart
	Tables      []*report.Table
	// Folded tables are too long for the screen until asked for. A print has them at its end.
	Folded []*report.Table
}

func (s section) empty() bool {
	return s.Player == nil && s.Drawing == nil && s.Bands == nil && len(s.Sentences)+len(s.Charts)+len(s.Tables)+len(s.Folded) == 0
}

func (s section) holds(t *report.Table) bool {
	return slices.Contains(s.Tables, t) || slices.Contains(s.Folded, t)
}

type swatch struct{ Label, Colour string }

// tables returns those of the report's tables that have the ID.
func (p Page) tables(id string) []*report.Table {
	return slices.DeleteFunc(slices.Clone(p.Report.Tables), func(t *report.Table) bool { return t.ID != id })
}

// Appendix returns the sections that have folded tables.
func (s sheet) Appendix() []section {
	return slices.DeleteFunc(slices.Clone(s.Sections), func(s section) bool { return len(s.Folded) == 0 })
}

// write adds the tables that no section took, so that the page never says less than the terminal.
func (p Page) write(w io.Writer, top head, sections []section) error {
	sections = slices.DeleteFunc(sections, section.empty)
	rest, scripted := section{Title: "Further figures"}, false
	for _, t := range p.Report.Tables {
		if len(t.Rows) > 0 && !slices.ContainsFunc(sections, func(s section) bool { return s.holds(t) }) {
			rest.Tables = append(rest.Tables, t)
		}
	}
	if rest.Tables != nil {
		sections = append(sections, rest)
	}
	for _, s := range sections {
		scripted = scripted || s.Player != nil
	}
	files, err := loadAssets(scripted)
	if err != nil {
		return err
	}
	return files.layout.Execute(w, sheet{p, top, sections, p.inputs(), files})
}

// clip makes a name fit where there is room for so many characters.
func clip(name string, most int) string {
	name = plain.Line(name)
	if len(name) <= most {
		return name
	}
	if letters := []rune(name); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return name
}

// timeLabel names a time axis.
func (p Page) timeLabel() string {
	if p.About.TimeUnit == "" {
		return "time (scenario units)"
	}
	if p.Scenario.Clock != nil {
		return report.Label("working_time", p.About.TimeUnit)
	}
	return report.Label("time", p.About.TimeUnit)
}
