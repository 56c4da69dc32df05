package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // Windows and small containers have no zones of their own.

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/calendar"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// timing is what a scenario says of clocks and shifts.
type timing struct {
	zone  *time.Location
	start cell.Moment
	week  *calendar.Week
}

var timeUnits = map[string]time.Duration{"s": time.Second, "min": time.Minute, "h": time.Hour}

func (s *Scenario) decodeTiming(root *tree.Node) {
	s.TimeUnit = timeUnits[root.Get("time_unit").OneOf("s", "min", "h")]
	if n := root.Get("time_zone"); n.Has() {
		var err error
		// "Local" would make the figures depend on the machine.
		if s.timing.zone, err = time.LoadLocation(n.String()); err != nil || n.Raw == "Local" {
			n.Fail("%q is no time zone; write one such as Europe/Berlin or UTC", n.Raw)
		}
	}
	if n := root.Get("start"); n.Has() {
		if s.timing.start = decodeMoment(n, s.newCellReader(func(string, ...any) {})); !s.timing.start.IsClock {
			n.Fail("%q is no clock time; write one such as 2026-03-02 06:00", n.Raw)
		}
	}
	if n := root.Get("shifts"); n.Has() {
		root.Get("time_unit").Need("shifts need it; write s, min or h")
		if week := decodeWeek(n); s.TimeUnit != 0 && root.Err() == nil {
			s.timing.week = &week
		}
	}
}

func decodeWeek(n *tree.Node) calendar.Week {
	n.Only("week", "breaks", "days_off")
	shifts := n.Get("week").Need("list the shifts, such as [{days: mon-fri, from: 06:00, to: 14:00}]")
	week := calendar.Week{Shifts: decodeSpans(shifts), Breaks: decodeSpans(n.Get("breaks")), DaysOff: map[string]bool{}}
	for _, day := range n.Get("days_off").Elements() {
		if _, err := time.Parse(time.DateOnly, day.String()); err != nil {
			day.Fail("%q is no date; write one such as 2026-12-25", day.Raw)
		}
		week.DaysOff[day.Raw] = true
	}
	if n.Err() == nil && !week.Works() {
		shifts.Fail("the week has no working time; add a shift, or shorten the breaks")
	}
	return week
}

func decodeSpans(list *tree.Node) (spans []calendar.Span) {
	const most = 100
	if len(list.Elements()) > most {
		list.Fail("more than the limit of %d entries; give each a list of days", most)
		return nil
	}
	for _, n := range list.Elements() {
		n.Only("days", "from", "to")
		spans = append(spans, calendar.Span{Days: decodeDays(n.Get("days")), From: decodeMinute(n.Get("from")), To: decodeMinute(n.Get("to"))})
	}
	return spans
}

func decodeDays(n *tree.Node) (days [7]bool) {
	number := func(name string) int {
		for day := range time.Weekday(7) {
			if full := strings.ToLower(day.String()); name == full || name == full[:3] {
				return int(day)
			}
		}
		return -1
	}
	names := n.Strings()
	if !n.Has() {
		names = []string{"mon-sun"}
	}
	for _, text := range names {
		from, to, _ := strings.Cut(strings.ToLower(text), "-")
		first, last := number(from), number(cmp.Or(to, from))
		if first < 0 || last < 0 {
			n.Fail("%q is no day of the week; write days such as mon, [sat, sun] or mon-fri", text)
			continue
		}
		for days[last] = true; first != last; first = (first + 1) % 7 {
			days[first] = true
		}
	}
	return days
}

func decodeMinute(n *tree.Node) int {
	text := n.Need("write a time of day such as 06:00").String()
	if text == "24:00" {
		return 0
	}
	t, err := time.Parse("15:04", text)
	if err != nil {
		n.Fail("%q is no time of day; write one such as 06:00 or 22:30", text)
	}
	return t.Hour()*60 + t.Minute()
}

// clock returns the clock whose time 0 is the first arrival, or else the start, or else the week's first shift. It is nil if none applies.
func (t *timing) clock(unit time.Duration, first cell.Moment) *Clock {
	zone := cmp.Or(t.zone, time.UTC)
	origin := t.start
	if first.IsClock {
		origin = first
	}
	c := &Clock{unit: int64(unit / time.Second), origin: origin.Clock}
	switch {
	case unit == 0 || !origin.IsClock && t.week == nil:
		return nil
	case !origin.IsClock:
		year, month, day := cell.TimesOfDay.Date()
		opening, _ := calendar.New(*t.week, time.Date(year, month, day, 0, 0, 0, 0, zone)).Moment(1)
		c.origin = opening.Add(-time.Microsecond)
	case t.zone != nil:
		c.origin = c.origin.In(zone)
	default:
		// Parsing gives the machine's zone where the offset happens to match, and with it that zone's summer time.
		_, offset := c.origin.Zone()
		c.origin = c.origin.In(time.FixedZone("", offset))
	}
	if t.week != nil {
		c.calendar = calendar.New(*t.week, c.origin)
	}
	return c
}

// draft is a job whose arrival and due date are still as they were written.
type draft struct {
	line.Job
	arrival, due cell.Moment
	row          int
}

func byArrival(a, b draft) int { return compareMoments(a.arrival, b.arrival) }

func compareMoments(a, b cell.Moment) int {
	if a.IsClock != b.IsClock {
		// Clock times first, so that the row which lacks one gets the blame.
		return slices.Index([]bool{true, false}, a.IsClock) - slices.Index([]bool{true, false}, b.IsClock)
	}
	return cmp.Or(a.Clock.Compare(b.Clock), cmp.Compare(a.After, b.After))
}

// axis puts drafts on the simulation's time axis, which counts working time.
type axis struct {
	*timing
	clock          *Clock
	clocked, dated bool
}

func (s *Scenario) newAxis(first cell.Moment) *axis {
	a := &axis{timing: &s.timing, clock: s.timing.clock(s.TimeUnit, first), clocked: first.IsClock}
	a.dated = a.clock != nil && a.clock.Dated()
	return a
}

func (a *axis) place(d *draft) (key string, err error) {
	switch {
	case d.arrival.IsClock != a.clocked:
		return "arrival", errors.New("some arrivals are clock times and some are numbers or empty; write them all one way")
	case d.due.IsClock && !a.clocked && !a.start.IsClock:
		return "due", errors.New("the due date is a clock time, but nothing says when the run begins; set start, or give arrivals as clock times")
	case d.due.IsClock && a.clock != nil && dated(d.due.Clock) != a.dated:
		return "due", errors.New("of the due date and start, only one has a date; give both one")
	case a.week != nil && len(a.week.DaysOff) > 0 && !a.dated:
		return "arrival", errors.New("shifts.days_off has dates, but the run has none; set start, or give arrivals with dates")
	}
	if d.Arrival, err = a.convert(d, d.arrival, arrivalKey); err != nil || !d.HasDue {
		return "arrival", err
	}
	d.Due, err = a.convert(d, d.due, dueKey)
	return "due", err
}

func (a *axis) convert(d *draft, m cell.Moment, key string) (line.Time, error) {
	if a.week == nil && !m.IsClock {
		return m.After, nil
	}
	c, moment := a.clock, m.Clock
	if !m.IsClock {
		moment = c.after(m.After)
	}
	if a.week == nil {
		return c.ticks(moment.UnixMicro() - c.origin.UnixMicro()), nil
	}
	if max(moment.Year()-c.origin.Year(), c.origin.Year()-moment.Year()) > calendar.MostDays/400 {
		return 0, fmt.Errorf("the time lies more than %d years from the start, beyond the calendar of shifts; mend it, or check time_unit", calendar.MostDays/400)
	}
	_, offset := moment.Zone()
	if _, first := c.origin.Zone(); a.zone == nil && offset != first {
		return 0, errors.New("the clock times have several offsets, so the hours of the shifts are in doubt; set time_zone, such as Europe/Berlin")
	}
	worked := c.calendar.Worked(moment)
	if back, _ := c.calendar.Moment(worked); !back.Equal(moment) {
		d.Attributes = withAttribute(d.Attributes, key, moment.Format(time.RFC3339Nano))
	}
	return c.ticks(worked), nil
}
