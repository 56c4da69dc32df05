// Package calendar converts between clock time and working time.
package calendar

import (
	"cmp"
	"slices"
	"sort"
	"sync"
	"time"
)

// Span is a daily stretch in minutes after midnight. One that ends at or before its beginning ends on the next day.
type Span struct {
	Days     [7]bool // by time.Weekday
	From, To int
}

// Week is when the line works.
type Week struct {
	Shifts, Breaks []Span
	// DaysOff holds dates as 2006-01-02. A shift that begins on one is dropped whole.
	DaysOff map[string]bool
}

// interval is in microseconds since 1970.
type interval struct{ from, to, before int64 }

// Calendar counts working time from an origin. It is safe for several goroutines.
type Calendar struct {
	week   Week
	origin time.Time

	mutex     sync.Mutex
	intervals []interval
	days      int // from the origin's, that intervals covers
	total     int64
	// past holds the same for the time before the origin, latest first. Its before counts back from the origin.
	past      []interval
	pastDays  int
	pastTotal int64
}

// MostDays bounds a calendar, at about two hundred years.
const MostDays = 73_000

// New returns the calendar that counts from origin, in origin's time zone.
func New(week Week, origin time.Time) *Calendar { return &Calendar{week: week, origin: origin} }

func (c *Calendar) at(day, minute int) time.Time {
	y, m, d := c.origin.Date()
	return time.Date(y, m, d+day, 0, minute, 0, 0, c.origin.Location())
}

// spans returns the stretches that reach into a day.
func (c *Calendar) spans(all []Span, day int, daysOff map[string]bool) (found []interval) {
	const minutesPerDay = 24 * 60
	for begin := day - 1; begin <= day; begin++ {
		noon := c.at(begin, minutesPerDay/2)
		for _, s := range all {
			if s.To <= s.From {
				s.To += minutesPerDay
			}
			if s.Days[noon.Weekday()] && !daysOff[noon.Format(time.DateOnly)] {
				found = append(found, interval{from: c.at(begin, s.From).UnixMicro(), to: c.at(begin, s.To).UnixMicro()})
			}
		}
	}
	slices.SortFunc(found, func(a, b interval) int { return cmp.Compare(a.from, b.from) })
	return found
}

// working returns the working intervals of one day that lie between two moments.
func (c *Calendar) working(day int, from, to int64) (open []interval) {
	at, end := max(from, c.at(day, 0).UnixMicro()), min(to, c.at(day+1, 0).UnixMicro())
	breaks := c.spans(c.week.Breaks, day, nil)
	for _, shift := range c.spans(c.week.Shifts, day, c.week.DaysOff) {
		at = max(at, shift.from)
		until := min(end, shift.to)
		for _, pause := range breaks {
			if pause.to > at && pause.from < until {
				if pause.from > at {
					open = append(open, interval{from: at, to: pause.from})
				}
				at = pause.to
			}
		}
		if at < until {
			open, at = append(open, interval{from: at, to: until}), until
		}
	}
	return open
}

func (c *Calendar) extend() {
	for _, open := range c.working(c.days, c.origin.UnixMicro(), 1<<62) {
		open.before = c.total
		c.total += open.to - open.from
		c.intervals = append(c.intervals, open)
	}
	c.days++
}

// Works reports whether a week without days off has any working time.
func (w Week) Works() bool {
	w.DaysOff = nil
	c := New(w, time.Unix(0, 0).UTC())
	return c.Worked(c.at(7, 0)) > 0
}

// Worked returns the working microseconds from the origin to t, which are negative before it.
func (c *Calendar) Worked(t time.Time) int64 {
	moment := t.UnixMicro()
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if t.Before(c.origin) {
		return -c.workedSince(t)
	}
	for c.days < MostDays && c.at(c.days, 0).Before(t) {
		c.extend()
	}
	k := sort.Search(len(c.intervals), func(k int) bool { return c.intervals[k].to >= moment })
	if k == len(c.intervals) {
		return c.total
	}
	return c.intervals[k].before + max(0, moment-c.intervals[k].from)
}

func (c *Calendar) workedSince(t time.Time) int64 {
	for ; c.pastDays < MostDays && c.at(1-c.pastDays, 0).After(t); c.pastDays++ {
		for _, open := range slices.Backward(c.working(-c.pastDays, -1<<62, c.origin.UnixMicro())) {
			open.before = c.pastTotal
			c.pastTotal += open.to - open.from
			c.past = append(c.past, open)
		}
	}
	moment := t.UnixMicro()
	k := sort.Search(len(c.past), func(k int) bool { return c.past[k].from <= moment })
	if k == len(c.past) {
		return c.pastTotal
	}
	return c.past[k].before + max(0, c.past[k].to-moment)
}

// Moment returns the first moment by which that much has been worked, so that a job
// which ends with the shift ends on that day. It reports false beyond MostDays.
func (c *Calendar) Moment(micros int64) (time.Time, bool) { return c.MomentWithin(micros, 0) }

// MomentWithin is [Calendar.Moment] for an amount that may be too large by up to slack.
// If no more than that would be left to do after a pause, it returns the beginning of the pause.
func (c *Calendar) MomentWithin(micros, slack int64) (time.Time, bool) {
	if micros <= 0 {
		return c.origin, true
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	for c.days < MostDays && c.total < micros {
		c.extend()
	}
	k := sort.Search(len(c.intervals), func(k int) bool { return c.intervals[k].before >= micros }) - 1
	if c.total < micros {
		return c.origin, false
	}
	if k > 0 && micros-c.intervals[k].before <= slack && c.intervals[k-1].to < c.intervals[k].from {
		return time.UnixMicro(c.intervals[k-1].to).In(c.origin.Location()), true
	}
	return time.UnixMicro(c.intervals[k].from + micros - c.intervals[k].before).In(c.origin.Location()), true
}
