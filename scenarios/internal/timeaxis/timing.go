// Package timeaxis converts between times as users write them and the simulation's time axis,
// which begins at 0 and counts only working time.
package timeaxis

import (
	"cmp"
	"time"

	"github.com/linesim/linesim/scenarios/internal/calendar"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// Timing is what a scenario says of clocks and shifts. Each field may be unset.
type Timing struct {
	Zone  *time.Location
	Start cell.Moment
	Week  *calendar.Week
	// Rounding goes with Week, since only a pause turns a few ticks into hours.
	Rounding *cell.Rounding
}

// Clock returns the clock whose time 0 is the first arrival, or else the start, or else the week's first shift. It is nil if none applies.
func (t *Timing) Clock(unit time.Duration, first cell.Moment) *Clock {
	zone := cmp.Or(t.Zone, time.UTC)
	origin := t.Start
	if first.IsClock {
		origin = first
	}
	c := &Clock{unit: int64(unit / time.Second), origin: origin.Clock, rounding: t.Rounding}
	switch {
	case unit == 0 || !origin.IsClock && t.Week == nil:
		return nil
	case !origin.IsClock:
		year, month, day := cell.TimesOfDay.Date()
		opening, _ := calendar.New(*t.Week, time.Date(year, month, day, 0, 0, 0, 0, zone)).Moment(1)
		c.origin = opening.Add(-time.Microsecond)
	case t.Zone != nil:
		c.origin = c.origin.In(zone)
	default:
		// Parsing gives the machine's zone where the offset happens to match, and with it that zone's summer time.
		_, offset := c.origin.Zone()
		c.origin = c.origin.In(time.FixedZone("", offset))
	}
	if t.Week != nil {
		c.calendar = calendar.New(*t.Week, c.origin)
	}
	return c
}
