package page

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// wallClock lets the script tell the time of day without a calendar of shifts or time zones.
type wallClock struct {
	Dated bool `json:"dated"`
	// Stretches are the pieces of the run between breaks, nights and changes to or from summer time.
	Stretches []stretch `json:"stretches"`
}

type stretch struct {
	// From is simulated time, and Local what the plant's clocks show then, in seconds since 1970.
	From  float64 `json:"from"`
	Local float64 `json:"local"`
}

const (
	// mostStretches is some ten years of shifts with breaks, and half a megabyte.
	mostStretches = 15_000
	// surelyEven is a number of seconds in which no clock is put forward and back again.
	surelyEven = 7 * 24 * 3600
)

var unitSeconds = map[string]int64{"s": 1, "min": 60, "h": 3600}

// newWallClock covers the time up to the end. It is nil without a clock, and for a run too long for one.
func newWallClock(c *scenarios.Clock, seconds int64, end line.Time) *wallClock {
	if c == nil || seconds == 0 {
		return nil
	}
	if _, ok := c.At(end); !ok {
		return nil
	}
	// lead is how far the clocks are ahead of simulated time, in microseconds. A tick is a millionth of a unit.
	lead := func(t line.Time) int64 {
		at, _ := c.At(t)
		_, zone := at.Zone()
		return at.UnixMicro() + int64(zone)*1e6 - int64(t)*seconds
	}
	w := &wallClock{Dated: c.Dated(), Stretches: []stretch{{0, float64(lead(0)) / 1e6}}}
	var split func(from, to line.Time)
	split = func(from, to line.Time) {
		switch {
		case len(w.Stretches) > mostStretches, lead(from) == lead(to) && (to-from).Units()*float64(seconds) < surelyEven:
		case to-from == 1:
			w.Stretches = append(w.Stretches, stretch{from.Units(), float64(lead(to)+int64(from)*seconds) / 1e6})
		default:
			split(from, from+(to-from)/2)
			split(from+(to-from)/2, to)
		}
	}
	if split(0, end); len(w.Stretches) > mostStretches {
		return nil
	}
	return w
}
