package document

import (
	"errors"
	"strconv"
	"time"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// writtenEnd keeps the end of the run as it was written, since a stream's first job can change what that means.
type writtenEnd struct {
	text string
	// value is what Demand.Until was set to. If that differs, code has changed it.
	value line.Time
}

func (s *Scenario) decodeUntil(n *tree.Node) {
	n.Raw = tree.Unadorned(n.Raw)
	s.notePoint(n)
	text := n.String()
	// Jobs that could not be read have not said when the run begins.
	if unread := s.Problem.Demand.Jobs == nil && s.Generator == nil && !s.streamed; !n.Has() || unread {
		return
	}
	var err error
	if s.Problem.Demand.Until, err = s.SetUntil(text, s.TimeUnit, s.Clock); err != nil {
		n.Fail("%q %v", text, err)
	}
}

func (s *Scenario) encodeUntil() *tree.Node {
	until := s.Problem.Demand.Until
	if s.until.text != "" && until == s.until.value {
		if _, err := strconv.ParseFloat(s.until.text, 64); err != nil {
			return tree.Text(s.until.text)
		}
		written, _ := line.ParseTime(s.until.text) // It has been read before.
		return encodeTime(written)
	}
	if clock := s.clockOr(s.Clock, s.TimeUnit); clock != nil {
		until = clock.Elapsed(until)
	}
	return encodeTime(until)
}

// SetUntil reads the end of the run, which is written like an arrival, and returns it as a simulated time.
// The clock is that of the jobs, if they have one. An error follows the quoted text in a message.
func (a *AsRead) SetUntil(text string, unit time.Duration, clock *timeaxis.Clock) (line.Time, error) {
	until, err := a.readUntil(text, unit, clock, a.streamed)
	if err == nil {
		a.until = writtenEnd{text, until}
	}
	return until, err
}

// UntilNeedsStream reports whether the demand's end is one that was written, and so can depend on when a stream begins.
func (a *AsRead) UntilNeedsStream(until line.Time) bool {
	return a.until.text != "" && until == a.until.value
}

// StreamUntil returns the end of the run for a stream with this clock.
func (a *AsRead) StreamUntil(unit time.Duration, clock *timeaxis.Clock) (line.Time, error) {
	until, err := a.readUntil(a.until.text, unit, clock, false)
	if err != nil {
		return 0, input.Errorf("the end of the run, %q, %v", a.until.text, err)
	}
	return until, nil
}

func (a *AsRead) clockOr(clock *timeaxis.Clock, unit time.Duration) *timeaxis.Clock {
	if clock == nil {
		return a.timing.Clock(unit, cell.Moment{})
	}
	return clock
}

// readUntil with provisional set returns 0, and no error, where only the stream can tell whether the end fits it.
func (a *AsRead) readUntil(text string, unit time.Duration, clock *timeaxis.Clock, provisional bool) (line.Time, error) {
	clock = a.clockOr(clock, unit)
	m, err := a.readMoment(text, unit, clock)
	switch {
	case err != nil:
		return 0, err
	case !m.IsClock && m.After == 0:
		return 0, errors.New("would end the run as it begins; write a time above 0")
	}
	until, err := endOn(clock, m)
	if err != nil && provisional {
		return 0, nil // StreamUntil reports it if it remains.
	}
	return until, err
}

func (a *AsRead) readMoment(text string, unit time.Duration, clock *timeaxis.Clock) (m cell.Moment, err error) {
	if _, notNumber := strconv.ParseFloat(text, 64); notNumber == nil || text == "" {
		m.After, err = line.ParseTime(text)
		return m, err
	}
	timing := timeaxis.Timing{Zone: a.timing.Zone}
	if timing.Zone == nil && clock != nil {
		// A time without an offset has that of the arrivals.
		timing.Zone = clock.Origin().Location()
	}
	cells := a.table.CellReader(unit, &timing, func(string, ...any) {})
	cells.Decimal = "point"
	return cells.Moment(text, true)
}

func endOn(clock *timeaxis.Clock, m cell.Moment) (line.Time, error) {
	switch {
	case clock == nil && !m.IsClock:
		return m.After, nil
	case clock == nil:
		return 0, errors.New("is a clock time, but nothing says when the run begins; set start, or write a duration such as 8h")
	case m.IsClock && !clock.Fits(m.Clock):
		return 0, errors.New("and the start of the run do not both have a date; give both one, or write a duration such as 8h")
	}
	switch until, ok := clock.Worked(m); {
	case !ok:
		return 0, errors.New("lies beyond the calendar of shifts; write an earlier end, or check time_unit")
	case until <= 0:
		return 0, errors.New("leaves no working time after the start of the run; write a later end")
	default:
		return until, nil
	}
}
