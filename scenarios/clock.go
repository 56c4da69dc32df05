package scenarios

import (
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// Clock ties simulated time to the calendar. With shifts, simulated time is working time.
type Clock timeaxis.Clock

func (c *Clock) axis() *timeaxis.Clock { return (*timeaxis.Clock)(c) }

// Dated reports whether the input gave dates. Otherwise only weekdays and times of day have meaning.
func (c *Clock) Dated() bool { return c.axis().Dated() }

// At returns the clock time of a simulated time. It reports false beyond two hundred years.
func (c *Clock) At(t line.Time) (time.Time, bool) { return c.axis().At(t) }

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
	clock               *timeaxis.Clock
	end                 time.Time
	flowTime, tardiness float64 // in microseconds
	beyond              bool
	exits               int
}

// NewMeter returns a meter for one run.
func (c *Clock) NewMeter() *ClockMeter {
	return &ClockMeter{clock: c.axis(), end: c.axis().Origin()}
}

// Exit books a job that leaves the line.
func (m *ClockMeter) Exit(job *line.Job, at line.Time) {
	// The longest chain of events that leads to an exit has about one visit for each earlier job and for each station.
	const durationsPerVisit = 4 // processing, setup, and travel or handling both ways
	m.exits++
	end, ok := m.clock.AtSum(at, durationsPerVisit*(m.exits+len(job.Times)))
	m.end, m.beyond = end, m.beyond || !ok
	m.flowTime += float64(max(0, end.UnixMicro()-m.clock.Arrival(job).UnixMicro()))
	if job.HasDue {
		m.tardiness += float64(max(0, end.UnixMicro()-m.clock.Due(job).UnixMicro()))
	}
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
	return &ClockFigures{
		Start: c.Origin().Format(layout), End: m.end.Round(time.Second).Format(layout),
		Makespan: c.Units(float64(m.end.UnixMicro() - c.Origin().UnixMicro())), FlowTime: c.Units(m.flowTime), Tardiness: c.Units(m.tardiness),
	}
}
