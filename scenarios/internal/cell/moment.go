package cell

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"github.com/linesim/linesim/line"
)

// Moment is an arrival or a due date: a clock time, or else a time after the start.
type Moment struct {
	IsClock bool
	Clock   time.Time
	After   line.Time
}

type clockState struct {
	zoned, local, dated, undated bool
	previous                     time.Time
	// days holds dates as they were written, since the patterns take longer than all else in a row.
	days map[string]time.Time
	// arrivals and dues hold what the numbers in those columns have been.
	arrivals, dues numberColumn
	shortYears     shortYears
	zones          map[string]*time.Location
	// namedOffset is that of the last abbreviation other than UTC, which unlike that tells where the plant is.
	namedOffset int
}

// TimesOfDay is the date given to clock times that have none. It is a Monday that no record has.
var TimesOfDay = time.Date(2401, 1, 1, 0, 0, 0, 0, time.UTC)

// Moment reads a due date, or with arrival an arrival. Those come in order, which settles the hour that autumn repeats.
func (r *Reader) Moment(text string, arrival bool) (Moment, error) {
	column := &r.dues
	if arrival {
		column = &r.arrivals
	}
	clock, isClock, err := r.clock(text, column)
	switch {
	case err != nil:
		return Moment{}, err
	case !isClock:
		return r.relative(text, column)
	case r.Unit == 0:
		return Moment{}, errors.New("is a clock time, but the scenario has no unit to count it in; set time_unit to s, min or h")
	case r.zoned && r.local && r.Zone == nil:
		return Moment{}, errors.New("mixes with other clock times of which some name a zone and some do not; set time_zone for those without")
	case r.dated && r.undated:
		return Moment{}, errors.New("mixes with other clock times of which some have a date and some do not; give all a date")
	case r.undated && r.previous.Sub(clock) > 12*time.Hour:
		return Moment{}, errors.New("seems to lie on the next day; give the clock times a date")
	}
	if arrival {
		r.previous = clock
	} else if hour, minute, second := clock.Clock(); hour+minute+second == 0 && r.dated && !strings.Contains(text, "24:00") {
		r.Note("due dates without a time of day, or at 00:00, mean the start of that day; for its end, add a time such as 24:00")
	}
	return Moment{IsClock: true, Clock: clock}, nil
}

func (r *Reader) relative(text string, column *numberColumn) (Moment, error) {
	after, err := r.Duration(text)
	switch {
	case err == nil:
		err = r.doubtNumber(text, after, column)
	case lacksYear(text):
		err = errNoYear
	case strings.ContainsAny(text, "/:-") && !strings.HasPrefix(text, "-") && !colons.MatchString(text):
		err = errors.New("is not a time; write a number, or a clock time such as 2026-03-04 06:30")
	}
	if err != nil {
		return Moment{}, err
	}
	return Moment{After: after}, nil
}

func whole(text string) int {
	n, _ := strconv.Atoi(text) // A pattern has matched digits or nothing.
	return n
}

func (r *Reader) clock(text string, column *numberColumn) (t time.Time, isClock bool, err error) {
	if only(text, ".,") && strings.Count(text, ".") < 2 || isExponential(text) {
		return r.numberAsClock(text, column)
	}
	if t, ok, err := r.iso(text); ok {
		return t, true, err
	}
	space := strings.LastIndexByte(text, ' ') + 1
	if day, known := r.days[text[:space]]; known && only(text[space:], ":") {
		t, err = r.onDay(day, text[space:])
		return t, true, err
	}
	tidied := tidy(text)
	if w, isDate := r.splitDate(tidied); isDate {
		r.dated = true
		if t, err = r.date(w); err == nil {
			if w.hour == text[space:] && space > 0 {
				r.remember(text[:space], t)
			}
			t, err = r.onDay(t, w.hour)
		}
		return t, true, err
	}
	if r.Durations == "" && r.Column.Length == 0 && isTimeOfDay(tidied) {
		r.undated = true
		r.Note("arrivals and due dates such as 8:15 are read as times of day; with demand.durations (h:mm or m:ss) they are times after the start")
		t, err = r.onDay(TimesOfDay, tidied)
		return t, true, err
	}
	return t, false, nil
}

func (r *Reader) remember(text string, day time.Time) {
	const most, longest = 1000, 30
	if r.days == nil || len(r.days) == most {
		r.days = map[string]time.Time{}
	}
	if len(text) <= longest {
		r.days[strings.Clone(text)] = day
	}
}

// iso is the quick way for the usual forms of long streams.
func (r *Reader) iso(text string) (time.Time, bool, error) {
	if len(text) < len(time.DateTime) || text[4] != '-' {
		return time.Time{}, false, nil
	}
	if len(text) > len(time.DateTime) {
		t, err := time.Parse(time.RFC3339, text)
		r.dated, r.zoned = r.dated || err == nil, r.zoned || err == nil
		return t, err == nil, nil
	}
	wall, err := time.Parse(time.RFC3339, text[:10]+"T"+text[11:]+"Z")
	if err != nil || text[10] != ' ' && text[10] != 'T' {
		return wall, false, nil //nolint:nilerr // The patterns get their turn, and explain what is wrong.
	}
	r.dated = true
	t, err := r.locate(wall)
	return t, true, err
}
