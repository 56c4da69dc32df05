package page

import (
	"time"

	"gonum.org/v1/plot"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

// periodLengths are the lengths of period that people count in. Each is a multiple of the one before.
var periodLengths = []time.Duration{
	time.Second, 5 * time.Second, 15 * time.Second, 30 * time.Second, time.Minute, 5 * time.Minute, 15 * time.Minute, 30 * time.Minute,
	time.Hour, 2 * time.Hour, 4 * time.Hour, 8 * time.Hour, 24 * time.Hour,
}

// grain is the length of the periods into which a run of unknown length is cut.
type grain struct {
	period line.Time
	// round holds those of periodLengths that are a whole number of ticks.
	round []line.Time
}

// newGrain takes the scenario's time unit, which may be 0.
func newGrain(unit time.Duration) grain {
	// Doubling leads from here to whole units.
	g := grain{period: line.Unit / 64}
	for _, length := range periodLengths {
		if ticks := int64(length/time.Second) * int64(line.Unit); unit >= time.Second && ticks%int64(unit/time.Second) == 0 {
			g.round = append(g.round, line.Time(ticks/int64(unit/time.Second)))
		}
	}
	if g.round != nil {
		for g.period = g.round[0]; g.period%2 == 0; {
			g.period /= 2
		}
	}
	return g
}

// factor says how many periods make up one of the next length.
func (g grain) factor() int {
	for k := 1; k < len(g.round); k++ {
		if g.round[k-1] == g.period {
			return int(g.round[k] / g.period)
		}
	}
	return 2
}

// timeScale shows the times of a run in a unit that suits its length, or as clock times.
type timeScale struct {
	Page
	end line.Time
	// per is the number of the scenario's units in one on the axis.
	per  float64
	name string
}

func (p Page) timeScale(end line.Time) timeScale {
	per, name := p.unitFor(end.Units())
	return timeScale{p, end, per, name}
}

// unitFor returns the unit for an axis that reaches a time, and how many of the scenario's units make one.
func (p Page) unitFor(x float64) (per float64, name string) {
	// A larger unit needs so many marks on the axis.
	const fewest = 3
	unit := p.Scenario.TimeUnit
	switch length := x * float64(unit) / fewest; {
	case unit < time.Hour && length >= float64(time.Hour):
		return float64(time.Hour / unit), "h"
	case unit < time.Minute && length >= float64(time.Minute):
		return float64(time.Minute / unit), "min"
	}
	return 1, p.About.TimeUnit
}

func (s timeScale) x(t line.Time) float64 { return t.Units() / s.per }

func (s timeScale) label() string {
	if s.clock != nil {
		return "clock time"
	}
	if s.name == "" {
		return s.timeLabel()
	}
	return report.Label("time", s.name)
}

// words names the start of what follows a time. At the end of a shift, that is the start of the next.
func (s timeScale) words(t line.Time) string { return s.moment(t, 1) }

func (s timeScale) moment(t, later line.Time) string {
	const week = 7 * 24 * time.Hour
	if clock := s.clock; clock != nil {
		first, _ := clock.At(0)
		last, _ := clock.At(s.end)
		layout := "Mon 15:04"
		if last.Sub(first) < time.Hour {
			layout = "15:04:05"
		} else if last.Sub(first) >= week && clock.Dated() {
			layout = "Jan 2 15:04"
		}
		if moment, known := clock.At(t + later); known {
			return moment.Format(layout)
		}
	}
	return report.Number(s.x(t))
}

func (s timeScale) between(from, to line.Time) string {
	return s.words(from) + " to " + s.moment(to, 0)
}

func (s timeScale) length(t line.Time) string {
	if s.name == "" {
		return t.String() + " units of time"
	}
	return report.Span(t.Units(), s.About.TimeUnit)
}

func (s timeScale) newChart(title string, width span, y string) *chart {
	c := newChart(title, width, 190, s.label(), y)
	include(&c.plot.X, 0, s.x(s.end))
	include(&c.plot.Y, 0)
	c.plot.X.Tick.Marker, c.plot.Y.Tick.Marker = roundTicks{most: 16 / float64(width)}, roundTicks{most: 5, whole: true}
	if s.clock != nil {
		c.plot.X.Tick.Marker = plot.TickerFunc(func(low, high float64) []plot.Tick {
			ticks := roundTicks{most: 10 / float64(width)}.Ticks(low, high)
			for k := range ticks {
				ticks[k].Label = s.words(line.TimeOf(ticks[k].Value * s.per))
			}
			return ticks
		})
	}
	return c
}
