package scenarios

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

// ClockFigures are figures of a run that count nights, breaks and days off as well, in the scenario's unit.
type ClockFigures struct {
	// Start and End are ISO times, or a weekday and a time of day where the input has no dates.
	Start     string  `json:"start"`
	End       string  `json:"end"`
	Makespan  float64 `json:"makespan"`
	FlowTime  float64 `json:"flow_time"`
	Tardiness float64 `json:"tardiness"`
}

// ClockMeter gathers the clock figures of one run. Its Exit method suits sim.Options.Exit.
type ClockMeter struct {
	clock               *Clock
	end                 time.Time
	flowTime, tardiness float64 // in microseconds
	beyond              bool
}

// NewMeter returns a meter for one run.
func (c *Clock) NewMeter() *ClockMeter { return &ClockMeter{clock: c, end: c.origin} }

// Exit books a job that leaves the line.
func (m *ClockMeter) Exit(job *line.Job, at line.Time) {
	end, ok := m.clock.At(at)
	m.end, m.beyond = end, m.beyond || !ok
	m.flowTime += float64(max(0, end.UnixMicro()-m.written(job, arrivalKey, job.Arrival)))
	if job.HasDue {
		m.tardiness += float64(max(0, end.UnixMicro()-m.written(job, dueKey, job.Due)))
	}
}

func (m *ClockMeter) written(job *line.Job, key string, t line.Time) int64 {
	c := m.clock
	if text := job.Attributes[key]; text != "" {
		// A shuffled or resampled job has been moved, and the moment is no longer its own.
		if moment, err := time.Parse(time.RFC3339Nano, text); err == nil && c.ticks(c.calendar.Worked(moment)) == t {
			return moment.UnixMicro()
		}
	}
	moment, _ := c.At(t)
	return moment.UnixMicro()
}

// Figures returns the figures so far, or nil for a run too long for the calendar.
func (m *ClockMeter) Figures() *ClockFigures {
	if m.beyond {
		return nil
	}
	c, layout := m.clock, "Monday 15:04:05"
	if c.Dated() {
		layout = time.RFC3339
	}
	units := func(micros float64) float64 { return math.Round(micros/float64(c.unit)) / float64(line.Unit) }
	return &ClockFigures{
		Start: c.origin.Format(layout), End: m.end.Round(time.Second).Format(layout),
		Makespan: units(float64(m.end.UnixMicro() - c.origin.UnixMicro())), FlowTime: units(m.flowTime), Tardiness: units(m.tardiness),
	}
}
