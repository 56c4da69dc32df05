package page

import (
	"fmt"
	"strings"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

// player is the data of the page's script. timeline.js declares the same shape.
type player struct {
	Unit      string         `json:"unit"`
	TimeLabel string         `json:"timeLabel"`
	Traits    []string       `json:"traits"`
	Stops     []playerStop   `json:"stops"`
	Buffers   []playerBuffer `json:"buffers"`
	Runs      []playerRun    `json:"runs"`
	// First is the run that the page opens with.
	First int `json:"first"`
	// Cuts tell which runs are shown only in part.
	Cuts []string `json:"-"`
	// MostRows limits the rows of the Gantt chart for one station or buffer.
	MostRows int `json:"mostRows"`
	// LeftOut says what the Gantt chart has no rows for.
	LeftOut string `json:"-"`
}

// mostRows keeps the Gantt chart of a large oven or store within the size that a browser can draw.
const mostRows = 64

type playerStop struct {
	Name     string  `json:"name"`
	Travel   float64 `json:"travel"`
	Buffer   int     `json:"buffer"`
	Machines int     `json:"machines"`
}

type playerBuffer struct {
	Name string `json:"name"`
	// Sizes holds "" for a place that fits any job.
	Sizes  []string `json:"sizes"`
	Lanes  []int    `json:"lanes"`
	Inline bool     `json:"inline"`
}

type playerRun struct {
	Policy string `json:"policy"`
	Events []byte `json:"events"`
}

func (p Page) player(runs []*compare.Run, first *compare.Run, recordings map[string]*Recording) *player {
	l := &p.Scenario.Problem.Line
	show := &player{Unit: p.About.TimeUnit, TimeLabel: p.timeLabel(), Traits: traits(l), Buffers: []playerBuffer{}, MostRows: mostRows, LeftOut: leftOut(l)}
	for _, stop := range l.Route() {
		show.Stops = append(show.Stops, playerStop{clip(stop.Name, nameRoom), stop.Conveyor.Travel.Units(), stop.Buffer, max(1, stop.Machines)})
	}
	for _, b := range l.Buffers {
		show.Buffers = append(show.Buffers, playerBuffer{clip(b.Name, nameRoom), placeSizes(b), append([]int{}, b.Lanes...), b.Inline})
	}
	for k, run := range runs {
		t := recordings[run.Policy].eventLog
		if show.Runs = append(show.Runs, playerRun{run.Policy, t.close()}); run == first {
			show.First = k
		}
		if t.cut {
			until := strings.TrimSpace(report.Number(t.now.Units()) + " " + p.About.TimeUnit)
			show.Cuts = append(show.Cuts, fmt.Sprintf("Under %s, this section shows the first %d of %d jobs, up to time %s.", run.Policy, t.jobs, run.Jobs+run.Scrapped+run.Unfinished, until))
		}
	}
	return show
}

func leftOut(l *line.Line) string {
	var parts []string
	for _, s := range l.Stations {
		if s.Machines > mostRows {
			parts = append(parts, fmt.Sprintf("the machines of %s beyond the first %d", s.Name, mostRows))
		}
		if s.Rework.Share > 0 {
			parts = append(parts, "the rework bays of "+s.Name)
		}
	}
	for _, b := range l.Buffers {
		if len(b.Lanes) > 0 {
			parts = append(parts, "the lanes of "+b.Name)
		} else if len(b.Places) > mostRows {
			parts = append(parts, fmt.Sprintf("the places of %s beyond the first %d in use", b.Name, mostRows))
		}
	}
	return strings.Join(parts, "; ")
}

func placeSizes(b line.Buffer) []string {
	sizes := make([]string, len(b.Places))
	for k, size := range b.Places {
		if size != line.AnySize {
			sizes[k] = report.Number(size)
		}
	}
	return sizes
}
