package page

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

// player is the data of the page's script. timeline.js declares the same shape.
type player struct {
	Unit string `json:"unit"`
	// Seconds is the length of the unit, or 0 if the scenario names none.
	Seconds   int64           `json:"seconds"`
	Clock     *wallClock      `json:"clock"`
	TimeLabel string          `json:"timeLabel"`
	Traits    []string        `json:"traits"`
	Palettes  []playerPalette `json:"palettes"`
	Stops     []playerStop    `json:"stops"`
	Buffers   []playerBuffer  `json:"buffers"`
	Pallets   int             `json:"pallets"`
	Runs      []playerRun     `json:"runs"`
	// First is the run that the page opens with.
	First int `json:"first"`
	// Cuts tell which runs are shown only in part.
	Cuts []string `json:"-"`
}

type playerStop struct {
	Name   string  `json:"name"`
	Travel float64 `json:"travel"`
	// Capacity is that of the conveyor, or -1 for no limit.
	Capacity int `json:"capacity"`
	Buffer   int `json:"buffer"`
	Machines int `json:"machines"`
	// Bays is 0 without rework, and -1 for no limit.
	Bays int `json:"bays"`
	// BackTo is the stop that reworked jobs go back to, or -1.
	BackTo int  `json:"backTo"`
	Scrap  bool `json:"scrap"`
}

type playerBuffer struct {
	Name string `json:"name"`
	// Sizes holds "" for a place that fits any job.
	Sizes  []string `json:"sizes"`
	Lanes  []int    `json:"lanes"`
	Inline bool     `json:"inline"`
}

type playerPalette struct {
	// Trait is an index into the traits.
	Trait   int            `json:"trait"`
	Colours []playerColour `json:"colours"`
	// Other stands for all further values. Its share may be 0.
	Other playerColour `json:"other"`
}

type playerColour struct {
	Value string  `json:"value"`
	Fill  string  `json:"fill"`
	Share float64 `json:"share"`
}

type playerRun struct {
	Policy string `json:"policy"`
	Events []byte `json:"events"`
}

func (p Page) player(runs []*compare.Run, first *compare.Run, recordings map[string]*Recording) *player {
	l := &p.Scenario.Problem.Line
	show := &player{
		Unit: p.About.TimeUnit, Seconds: unitSeconds[p.About.TimeUnit], TimeLabel: p.timeLabel(), Traits: traits(l),
		Stops: playerStops(l.Route()), Buffers: []playerBuffer{}, Pallets: p.Scenario.Problem.Demand.Pallets,
	}
	for _, b := range l.Buffers {
		show.Buffers = append(show.Buffers, playerBuffer{clip(b.Name, nameRoom), placeSizes(b), append([]int{}, b.Lanes...), b.Inline})
	}
	for _, colours := range palettes(recordings) {
		show.Palettes = append(show.Palettes, colours.forPlayer(show.Traits))
	}
	var end line.Time
	for k, run := range runs {
		t := recordings[run.Policy].eventLog
		if show.Runs = append(show.Runs, playerRun{run.Policy, t.close()}); run == first {
			show.First = k
		}
		if end = max(end, t.now); t.cut {
			until := strings.TrimSpace(report.Number(t.now.Units()) + " " + p.About.TimeUnit)
			show.Cuts = append(show.Cuts, fmt.Sprintf("Under %s, this section shows the first %d of %d jobs, up to time %s.", run.Policy, t.jobs, run.Jobs+run.Scrapped+run.Unfinished, until))
		}
	}
	if show.Clock = newWallClock(p.clock, show.Seconds, end); show.Clock == nil && p.clock != nil {
		show.TimeLabel = report.Label("working_time", p.About.TimeUnit)
	}
	return show
}

func playerStops(route []line.Stop) (stops []playerStop) {
	for _, stop := range route {
		s := playerStop{
			Name: clip(stop.Name, nameRoom), Travel: stop.Conveyor.Travel.Units(), Capacity: -1, Buffer: stop.Buffer,
			Machines: max(1, stop.Machines), BackTo: -1, Scrap: stop.Rework.Scrap > 0,
		}
		if stop.Conveyor.Limited {
			s.Capacity = stop.Conveyor.Capacity
		}
		if rework := stop.Rework; rework.Share > 0 {
			s.Bays = cmp.Or(rework.Bays, -1)
			s.BackTo = slices.IndexFunc(route, func(other line.Stop) bool {
				return rework.BackTo != "" && other.Column >= 0 && other.Name == rework.BackTo
			})
		}
		stops = append(stops, s)
	}
	return stops
}

func (p *palette) forPlayer(traits []string) playerPalette {
	jobs := p.OtherJobs
	for _, v := range p.Values {
		jobs += v.Jobs
	}
	share := func(count int) float64 { return float64(count) / float64(max(1, jobs)) }
	shown := playerPalette{slices.Index(traits, p.Attribute), []playerColour{}, playerColour{"", hex(neutral), share(p.OtherJobs)}}
	for _, v := range p.Values {
		shown.Colours = append(shown.Colours, playerColour{shortValue(v.Value), hex(v.Fill), share(v.Jobs)})
	}
	return shown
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
