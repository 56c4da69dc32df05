package cell

import (
	"errors"
	"time"
)

var errNoYear = errors.New("is a date without a year; write it as 2026-03-04")

// dayOf reports whether the calendar has the day.
func dayOf(year, month, day int) (time.Time, bool) {
	if year < 100 {
		year += 2000
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t, t.Day() == day && int(t.Month()) == month && year >= 1900
}

// orderShown returns the order of day and month that a date proves, or "".
func (w written) orderShown() string {
	switch {
	case w.named || len(w.parts[0]) > 2 || w.separator == ".":
	case whole(w.parts[0]) > 12:
		return "day-first"
	case whole(w.parts[1]) > 12:
		return "month-first"
	}
	return ""
}

func (r *Reader) learnDate(text string) {
	if len(text) < len("1.1.26") || len(text) > 4 && text[4] == '-' && only(text[:4], "") || only(text, ",") {
		return
	}
	if w, isDate := r.splitDate(tidy(text)); isDate {
		r.dates.add(w.orderShown())
		r.shortYears.add(w)
	}
}

// statedOrder returns what the settings say of dates that end in their year.
func (r *Reader) statedOrder() string {
	if r.Dates == "day-first" || r.Dates == "month-first" {
		return r.Dates
	}
	return ""
}

func (r *Reader) date(w written) (time.Time, error) {
	day, month, year := whole(w.parts[0]), whole(w.parts[1]), whole(w.parts[2])
	yearFirst := len(w.parts[0]) > 2 || r.Dates == "year-first" && len(w.parts[0]) == 2 && len(w.parts[2]) <= 2 || w.separator == "年" || w.separator == "년"
	switch {
	case yearFirst:
		day, year = year, day
	case len(w.parts[2]) == 1:
		return time.Time{}, errors.New("has no year that can be read; write the date as 2026-03-04")
	default:
		if err := r.doubtYear(w); err != nil {
			return time.Time{}, err
		}
		if swap, err := r.monthFirst(w); err != nil {
			return time.Time{}, err
		} else if swap {
			day, month = month, day
		}
	}
	t, exists := dayOf(year, month, day)
	switch {
	case !exists:
		return t, errors.New("is no date in the calendar; mend the cell, or check demand.dates")
	case w.weekdays != 0 && w.weekdays&(1<<t.Weekday()) == 0:
		return t, errors.New("names another weekday than " + t.Format("Monday, 2 January 2006") + "; mend the cell, or check demand.dates")
	}
	return t, nil
}

func (r *Reader) monthFirst(w written) (bool, error) {
	switch {
	case w.named || whole(w.parts[0]) == whole(w.parts[1]):
		return false, nil
	case w.separator == ".":
		return r.Dates == "month-first", nil
	}
	r.dates.add(w.orderShown())
	switch order := r.settle(r.statedOrder(), &r.dates); {
	case order != "":
		return order == "month-first", nil
	case len(r.dates) > 1:
		return false, errors.New("mixes with other dates of which some have the day first and some the month; write them one way")
	}
	return false, errors.New("could have the day or the month first, and the other cells do not tell; set demand.dates to day-first or month-first")
}

// span is the range of some days.
type span struct{ first, last time.Time }

func (s *span) add(day time.Time) {
	if s.first.IsZero() || day.Before(s.first) {
		s.first = day
	}
	if day.After(s.last) {
		s.last = day
	}
}

func (s *span) length() time.Duration { return s.last.Sub(s.first) }

// shortYears follows both readings of dates such as 26-05-14. The wrong one makes years of days.
type shortYears struct {
	yearFirst, yearLast span
	// ruledOut means that some date cannot have its year first.
	ruledOut bool
}

func (s *shortYears) add(w written) {
	if len(w.parts[0]) > 2 || len(w.parts[2]) != 2 {
		return
	}
	a, b, c := whole(w.parts[0]), whole(w.parts[1]), whole(w.parts[2])
	day, exists := dayOf(a, b, c)
	s.yearFirst.add(day)
	s.ruledOut = s.ruledOut || !exists || len(w.parts[0]) < 2
	if day, exists = dayOf(c, b, a); exists {
		s.yearLast.add(day)
	}
}

func (s *shortYears) yearFirstIsCloser() bool {
	// One step of the last number is a year, less what the month may have gone back.
	const aboutAYear = 300 * 24 * time.Hour
	return !s.ruledOut && s.yearLast.length() > max(aboutAYear, s.yearFirst.length())
}

// doubtYear objects to a year at the end where the table reads better with it at the start.
func (r *Reader) doubtYear(w written) error {
	if r.statedOrder() != "" || len(w.parts[2]) != 2 {
		return nil
	}
	if r.shortYears.add(w); r.shortYears.yearFirstIsCloser() {
		r.scanAhead()
	}
	// No plant's export is older.
	const earliestYear = 20
	switch {
	case r.shortYears.yearFirstIsCloser(), w.separator == "" && !w.named:
		return errors.New("could have the year first or last; set demand.dates to year-first, day-first or month-first")
	case !r.shortYears.ruledOut && !w.named && w.separator != "." && whole(w.parts[0]) >= earliestYear:
		r.Note("dates such as 26-05-14 are read with the year last; if it comes first, set demand.dates to year-first")
	}
	return nil
}
