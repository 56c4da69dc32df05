package cell

import "strings"

// IsTimeOfDay reports a cell such as 06:30.
func IsTimeOfDay(text string) bool { return isTimeOfDay(tidy(text)) }

// dateAlone returns the date of a cell that has no time of day, or the midnight that databases and workbooks add.
func dateAlone(text string) (string, bool) {
	text = tidy(text)
	if only(text, "") {
		return text, len(text) == len("46146") || len(text) == len("260514") || len(text) == len("20260514")
	}
	w, isDate := new(Reader).splitDate(text)
	if !isDate || w.hour == "" {
		return text, isDate
	}
	parts := splitHour(w.hour)
	midnight := parts != nil && whole(parts[2]+parts[3]+parts[4]) == 0 && (whole(parts[1]) == 0 || parts[1] == "12" && strings.EqualFold(parts[5], "a"))
	return strings.TrimRight(strings.TrimSuffix(text, w.hour), "T, "), midnight
}

// IsDate reports a cell with a date and no time of day, that is not a mere number.
func IsDate(text string) bool {
	date, alone := dateAlone(text)
	_, compact := dayOfDigits(date)
	return alone && (compact || !only(date, ""))
}

// Joiner puts together a date and a time of day from two cells.
type Joiner struct {
	// Rows in a run share their date, and the patterns take longer than all else in a row.
	last, date string
	alone      bool
}

// Join reports false if the first cell is no date, or has a time of its own.
func (j *Joiner) Join(date, hour string) (string, bool) {
	if date != j.last {
		j.last = date
		j.date, j.alone = dateAlone(date)
	}
	if !j.alone || date == "" || hour == "" {
		return "", false
	}
	// Databases without a type for a time of day put it on their day zero.
	for _, zero := range [...]string{"1899-12-30", "1899-12-31", "1900-01-01", "1970-01-01", "30.12.1899", "12/30/1899", "30/12/1899", j.date} {
		if len(hour) > len(zero) && strings.HasPrefix(hour, zero) {
			hour = strings.TrimLeft(hour[len(zero):], "T ")
		}
	}
	return j.date + " " + hour, true
}
