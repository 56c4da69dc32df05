package page

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/line"
)

// inputs is what it takes to repeat a result.
type inputs struct {
	Tables []*report.Table
	// Source is the scenario's text, unless that is long.
	Source string
}

func (p Page) inputs() inputs {
	const mostTimes, mostBytes = 20_000, 100_000
	problem := &p.Scenario.Problem
	in := inputs{Tables: p.lineTables(&problem.Line)}
	if len(problem.Demand.Jobs)*len(problem.Line.Stations) > mostTimes {
		return in
	}
	// Without the text, the command still names the file, so a failure here need not cost the page.
	if text, err := p.Scenario.Marshal("scenario.yaml"); err == nil && len(text) <= mostBytes {
		in.Source = plain.Lines(string(text))
	}
	return in
}

func (p Page) lineTables(l *line.Line) []*report.Table {
	timed := func(label string) string { return report.Label(label+"_time", p.About.TimeUnit) }
	stations := &report.Table{Title: "Stations", Words: 3, Header: []string{"station", "setup by", "conveyor after it", timed("travel")}}
	for _, s := range l.Route() {
		if s.Column < 0 {
			continue
		}
		row := []string{s.Name, "", "", ""}
		if !s.Setup.IsZero() {
			row[1] = s.Setup.Attribute()
		}
		if traits := drawnTraits(&s.Station); traits != "" {
			row[0] += " (" + traits + ")"
		}
		if s.Buffer >= 0 && l.Buffers[s.Buffer].Inline {
			row[2] = gap(l, &s)
		} else if s.Column < len(l.Stations)-1 {
			row[2], row[3] = gap(l, &s), s.Conveyor.Travel.String()
		}
		stations.Rows = append(stations.Rows, row)
	}
	if len(l.Buffers) == 0 {
		return []*report.Table{stations}
	}
	buffers := &report.Table{Title: "Buffers", Words: 3, Header: []string{"buffer", "after", "sizes", "places", timed("handling")}}
	for _, b := range l.Buffers {
		sizes := placeSizes(b)
		for k := range sizes {
			if sizes[k] == "" {
				sizes[k] = "any"
			}
		}
		if len(slices.Compact(slices.Clone(sizes))) == 1 {
			sizes = sizes[:1]
		}
		if len(b.Lanes) > 0 {
			sizes = []string{"any, in " + report.Places(&b)}
		}
		buffers.Rows = append(buffers.Rows, []string{b.Name, strings.Join(b.After, ", "), strings.Join(sizes, ", "), fmt.Sprint(b.Capacity()), b.Handling.String()})
	}
	return []*report.Table{stations, buffers}
}
