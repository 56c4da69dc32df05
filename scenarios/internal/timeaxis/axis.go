package timeaxis

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/models"
)

// Draft is a job whose arrival and due date are still as they were written.
type Draft struct {
	line.Job
	WrittenArrival, WrittenDue cell.Moment
	// Row is where a job from a table stood in it.
	Row int
}

// AsBuilt returns the job as one that is already built, and so neither arrives nor falls due.
func (d *Draft) AsBuilt() line.Job {
	job := d.Job
	job.HasDue = false
	return job
}

// ByArrival orders drafts by their arrivals as written.
func ByArrival(x, y Draft) int {
	a, b := x.WrittenArrival, y.WrittenArrival
	if a.IsClock != b.IsClock {
		// Clock times first, so that the row which lacks one gets the blame.
		return slices.Index([]bool{true, false}, a.IsClock) - slices.Index([]bool{true, false}, b.IsClock)
	}
	return cmp.Or(a.Clock.Compare(b.Clock), cmp.Compare(a.After, b.After))
}

// Axis puts drafts on the simulation's time axis, which counts working time.
type Axis struct {
	timing         *Timing
	clock          *Clock
	clocked, dated bool
}

// NewAxis returns the axis for jobs of which the earliest arrives at first.
func (t *Timing) NewAxis(unit time.Duration, first cell.Moment) *Axis {
	a := &Axis{timing: t, clock: t.Clock(unit, first), clocked: first.IsClock}
	a.dated = a.clock != nil && a.clock.Dated()
	return a
}

// Clock is nil unless there are clock times or shifts.
func (a *Axis) Clock() *Clock { return a.clock }

// Place sets the draft's Arrival and Due. With an error, the key says which of the two is wrong.
func (a *Axis) Place(d *Draft) (key string, err error) {
	switch {
	case d.WrittenArrival.IsClock != a.clocked:
		return "arrival", errors.New("some arrivals are clock times and some are numbers or empty; write them all one way")
	case d.WrittenDue.IsClock && !a.clocked && !a.timing.Start.IsClock:
		return "due", errors.New("the due date is a clock time, but nothing says when the run begins; set start, or give arrivals as clock times")
	case d.WrittenDue.IsClock && a.clock != nil && dated(d.WrittenDue.Clock) != a.dated:
		return "due", errors.New("of the due date and start, only one has a date; give both one")
	case a.timing.Week != nil && len(a.timing.Week.DaysOff) > 0 && !a.dated:
		return "arrival", errors.New("shifts.days_off has dates, but the run has none; set start, or give arrivals with dates")
	}
	if d.Arrival, err = a.convert(d, d.WrittenArrival, arrivalKey); err != nil || !d.HasDue {
		return "arrival", err
	}
	d.Due, err = a.convert(d, d.WrittenDue, dueKey)
	return "due", err
}

func (a *Axis) convert(d *Draft, m cell.Moment, key string) (line.Time, error) {
	if a.timing.Week == nil && !m.IsClock {
		return m.After, nil
	}
	c, moment := a.clock, m.Clock
	if !m.IsClock {
		moment = c.after(m.After)
	}
	if a.timing.Week == nil {
		return c.ticks(moment.UnixMicro() - c.origin.UnixMicro()), nil
	}
	if !c.covers(moment) {
		return 0, fmt.Errorf("the time lies more than %d years from the start, beyond the calendar of shifts; mend it, or check time_unit", mostYears)
	}
	_, offset := moment.Zone()
	if _, first := c.origin.Zone(); a.timing.Zone == nil && offset != first {
		return 0, errors.New("the clock times have several offsets, so the hours of the shifts are in doubt; set time_zone, such as Europe/Berlin")
	}
	worked := c.calendar.Worked(moment)
	if back, _ := c.calendar.Moment(worked); !back.Equal(moment) {
		d.Attributes = models.WithAttribute(d.Attributes, key, moment.Format(time.RFC3339Nano))
	}
	return c.ticks(worked), nil
}
