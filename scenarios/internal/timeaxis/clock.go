package timeaxis

import (
	"math"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/calendar"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// A job that arrives or falls due outside working time keeps that moment under these
// attributes, since working time cannot tell it from the shift's end.
const (
	arrivalKey = "\x00arrival"
	dueKey     = "\x00due"
)

// Clock ties simulated time to the calendar. With shifts, simulated time is working time.
type Clock struct {
	origin   time.Time
	unit     int64 // in seconds, which is microseconds per tick
	calendar *calendar.Calendar
	rounding *cell.Rounding
}

// Dated reports whether the input gave dates. Otherwise only weekdays and times of day have meaning.
func (c *Clock) Dated() bool { return dated(c.origin) }

func dated(t time.Time) bool { return t.Sub(cell.TimesOfDay).Abs() > 14*24*time.Hour }

// At returns the clock time of a simulated time. It reports false beyond two hundred years.
func (c *Clock) At(t line.Time) (time.Time, bool) {
	if c.calendar == nil {
		return c.after(t), t.Units()*float64(c.unit) < calendar.MostDays*86400
	}
	return c.calendar.Moment(c.micros(t))
}

// AtSum is [Clock.At] for a time that is the sum of up to that many durations.
// One that passes the end of a shift only because they were rounded lies at that end.
func (c *Clock) AtSum(t line.Time, durations int) (time.Time, bool) {
	if c.calendar == nil {
		return c.At(t)
	}
	// An arrival is rounded too, and the end of a shift may lie between two ticks.
	const halfTick = 0.5
	return c.calendar.MomentWithin(c.micros(t), int64((halfTick+c.rounding.Excess(t, durations))*float64(c.unit)))
}

// Worked returns the simulated time of a moment that is written like an arrival, and reports false beyond the calendar.
func (c *Clock) Worked(m cell.Moment) (line.Time, bool) {
	moment := m.Clock
	switch {
	case !m.IsClock && c.calendar == nil:
		return m.After, true
	case !m.IsClock:
		moment = c.after(m.After)
	case c.calendar == nil:
		return c.ticks(moment.UnixMicro() - c.origin.UnixMicro()), true
	}
	if !c.covers(moment) {
		return 0, false
	}
	return c.ticks(c.calendar.Worked(moment)), true
}

// mostYears is how far the calendar of shifts surely reaches.
const mostYears = calendar.MostDays / 400

func (c *Clock) covers(moment time.Time) bool {
	return max(moment.Year()-c.origin.Year(), c.origin.Year()-moment.Year()) <= mostYears
}

// Elapsed returns the clock time that has passed by a simulated time, in the scenario's unit.
func (c *Clock) Elapsed(t line.Time) line.Time {
	if c.calendar == nil {
		return t
	}
	moment, _ := c.At(t)
	return c.ticks(moment.UnixMicro() - c.origin.UnixMicro())
}

// Fits reports whether a clock time has a date just if the clock has.
func (c *Clock) Fits(moment time.Time) bool { return dated(moment) == c.Dated() }

func (c *Clock) micros(t line.Time) int64 { return min(int64(t), 1<<61/c.unit) * c.unit }

func (c *Clock) after(t line.Time) time.Time {
	return time.UnixMicro(c.origin.UnixMicro() + c.micros(t)).In(c.origin.Location())
}

func (c *Clock) ticks(micros int64) line.Time {
	if micros < 0 {
		return -c.ticks(-micros)
	}
	return line.Time((micros + c.unit/2) / c.unit)
}

// Origin returns the clock time of time 0.
func (c *Clock) Origin() time.Time { return c.origin }

// Units converts microseconds to the scenario's unit, rounded to a tick.
func (c *Clock) Units(micros float64) float64 {
	return math.Round(micros/float64(c.unit)) / float64(line.Unit)
}

// Arrival returns the clock time at which the job arrives, which may lie outside working time.
func (c *Clock) Arrival(job *line.Job) time.Time { return c.written(job, arrivalKey, job.Arrival) }

// Due is like [Clock.Arrival], for the due date.
func (c *Clock) Due(job *line.Job) time.Time { return c.written(job, dueKey, job.Due) }

func (c *Clock) written(job *line.Job, key string, t line.Time) time.Time {
	if text := job.Attributes[key]; text != "" {
		// A shuffled or resampled job has been moved, and the moment is no longer its own.
		if moment, err := time.Parse(time.RFC3339Nano, text); err == nil && c.ticks(c.calendar.Worked(moment)) == t {
			return moment
		}
	}
	moment, _ := c.At(t)
	return moment
}
