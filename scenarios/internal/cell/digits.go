package cell

import (
	"errors"
	"math"
	"regexp"
	"strings"
	"time"

	"github.com/linesim/linesim/line"
)

// numberColumn is what the numbers among the arrivals, or among the due dates, have been so far.
type numberColumn struct {
	// plain means that one was surely a time after the start.
	plain   bool
	largest line.Time
	// unix and digits mean that they were Unix times, or dates without separators.
	unix, digits bool
}

const (
	// A number is taken for a date only in these years.
	firstYear, lastYear = 1990, 2099
	// The spreadsheet's day numbers of the years 2000 and 2060.
	firstDayNumber, lastDayNumber = 36526, 58441
	// The Unix times of the years 2001 and 2039. As seconds after a start, the first is 31 years.
	firstUnix, lastUnix = 1e9, 2.2e9
)

var exponential = regexp.MustCompile(`^\d[.,]\d+[eE]\+?\d\d?$`)

func isExponential(text string) bool {
	return len(text) > 4 && (text[1] == '.' || text[1] == ',') && exponential.MatchString(text)
}

func spreadsheetDay(number int) time.Time {
	return time.Date(1899, 12, 30+number, 0, 0, 0, 0, time.UTC)
}

// dayOfDigits reads 20260514.
func dayOfDigits(digits string) (time.Time, bool) {
	if len(digits) != len("20260514") || !only(digits, "") {
		return time.Time{}, false
	}
	year := whole(digits[:4])
	day, exists := dayOf(year, whole(digits[4:6]), whole(digits[6:]))
	return day, exists && (year >= firstYear && year <= lastYear || digits == "99991231")
}

func isDayAndMonth(digits string) bool {
	a, b := whole(digits[:2]), whole(digits[2:4])
	return min(a, b) >= 1 && min(a, b) <= 12 && max(a, b) <= 31
}

// endsInYear reports 14052026 and 05142026.
func endsInYear(digits string) bool {
	return len(digits) == len("14052026") && isDayAndMonth(digits) && whole(digits[4:]) >= firstYear && whole(digits[4:]) <= lastYear
}

// startsWithDay reports 20260514, and the same with hours, minutes or seconds after it.
func startsWithDay(digits string) bool {
	if len(digits) < 8 || len(digits) > 14 || len(digits)%2 == 1 {
		return false
	}
	_, exists := dayOfDigits(digits[:8])
	return exists
}

// unixTime reads seconds, or their thousandths, millionths or billionths, and reports whether they lie in the likely years.
func unixTime(x float64) (time.Time, bool) {
	// As seconds this is the year 5138, and as milliseconds 1973.
	const mostSeconds = 1e11
	for k := 0; k < 3 && x >= mostSeconds; k++ {
		x /= 1000
	}
	return time.UnixMicro(int64(math.Round(min(x, mostSeconds) * 1e6))).UTC(), x >= firstUnix && x < lastUnix
}

// numberAsClock reads a number as a clock time if the settings say so, or if it is far too large to be anything else.
func (r *Reader) numberAsClock(text string, column *numberColumn) (t time.Time, isClock bool, err error) {
	switch {
	case r.Dates == "excel":
		days, err := r.Amount(text)
		if err == nil && days > 1e6 {
			err = errors.New("is too large for a spreadsheet's day number; mend the cell or demand.dates")
		}
		if err == nil {
			t, err = r.locate(spreadsheetDay(int(days)).Add(fractionOfDay(days)))
		}
		return t, true, err
	case r.Dates == "unix" || column.unix:
		x, err := r.Amount(text)
		t, likely := unixTime(x)
		if r.dated, r.zoned = true, true; err == nil && !likely && column.unix {
			err = errors.New("is no Unix time, as the cells above it are; mend the cell, or set demand.dates to unix or numbers")
		}
		return t, true, err
	case r.Dates == "numbers" || r.Unit == 0 || column.plain || len(text) < len("260514") && !column.digits:
		return t, false, nil
	}
	digits, _, _ := strings.Cut(text, ".")
	if !only(digits, "") || strings.Trim(text[len(digits):], ".0") != "" {
		digits = ""
	}
	if len(digits) == len("4052026") && endsInYear("0"+digits) && (column.digits || r.statedOrder() != "") {
		digits = "0" + digits
	}
	stated := r.Dates != "" && len(digits) == len("260514")
	if startsWithDay(digits) && len(digits) == len("2026051406") && r.Dates != "year-first" {
		return t, true, errors.New("could be a date with an hour or a Unix time; set demand.dates to year-first or unix")
	}
	if stated || startsWithDay(digits) || endsInYear(digits) {
		column.digits, r.dated = true, true
		r.Note("numbers such as 20260514 are read as dates; if they are times in the scenario's unit, set demand.dates to numbers")
		date := min(len(digits), len("20260514"))
		if t, err = r.date(r.splitDigits(digits[:date])); err == nil {
			if hour := digits[date:]; len(hour) == len("06") {
				t, err = r.onDay(t, hour+"00")
			} else {
				t, err = r.onDay(t, hour)
			}
		}
		return t, true, err
	}
	if column.digits {
		return t, true, errors.New("is no date, as the cells above it are; mend the cell, or set demand.dates to numbers")
	}
	if len(text) >= len("1.7e9") && (len(text) >= len("1778738400") || isExponential(text)) {
		if x, err := r.Amount(text); err == nil {
			if t, column.unix = unixTime(x); column.unix {
				r.dated, r.zoned = true, true
				r.Note("numbers such as 1778738400 are read as Unix times; if they are times in the scenario's unit, set demand.dates to numbers")
			}
		}
	}
	return t, column.unix, nil
}

// LooksLikeLongDate reports a number of eight digits or more that could be a date.
func LooksLikeLongDate(text string) bool {
	digits, _, _ := strings.Cut(text, ".")
	if len(digits) < len("20260514") || !only(digits, "") {
		return false
	}
	_, unix := unixTime(decimal(digits))
	return unix || startsWithDay(digits) || endsInYear(digits)
}

var dayDotMonth = regexp.MustCompile(`^(?:[0-2]\d|3[01])\.(?:0[1-9]|1[0-2])$`)

// looksLikeShortDate reports the forms that are also likely times, such as 260514, 202620 for a week, 2026134 for a day of the year, and 14.05.
func looksLikeShortDate(text string) bool {
	if !only(text, "") {
		return dayDotMonth.MatchString(text)
	}
	if len(text) < len("260514") {
		return false
	}
	year := whole(text[:4])
	switch {
	case year >= firstYear && year <= lastYear:
		return true
	case len(text) == len("4052026"):
		// IBM's midrange systems put a 1 for the century before 260514.
		return endsInYear("0"+text) || text[0] == '1' && isDayAndMonth(text[3:])
	}
	return len(text) != len("20260514") && (isDayAndMonth(text) || isDayAndMonth(text[2:]))
}

// doubtNumber speaks up about an arrival or due date that is read as a time after the start, but could be a date.
func (r *Reader) doubtNumber(text string, after line.Time, column *numberColumn) error {
	// Times that grow row by row pass through every range, so only a leap makes one stand out.
	const leap = 100
	usual := column.plain && after/leap <= column.largest
	if column.largest = max(column.largest, after); usual || r.Dates == "numbers" {
		return nil
	}
	isDayNumber := after >= firstDayNumber*line.Unit && after < lastDayNumber*line.Unit && only(text, ".,") && r.Column.Length == 0 && r.Unit != 0
	switch {
	case isDayNumber && after%line.Unit != 0 && r.Dates == "" && !r.arrivals.plain && !r.dues.plain:
		return errors.New("could be a spreadsheet's day number or a time in the scenario's unit; set demand.dates to excel or numbers")
	case isDayNumber:
		r.Note("numbers such as 46000 are read as times in the scenario's unit; if they are a spreadsheet's day numbers, set demand.dates to excel")
	case LooksLikeLongDate(text), !column.plain && r.Column.Length == 0 && looksLikeShortDate(text):
		r.Note("some arrivals or due dates look like dates, but are read as times after the start; write all as 2026-03-04, or set time_unit and demand.dates (year-first, day-first, unix or numbers)")
	default:
		column.plain = true
	}
	return nil
}

// LooksLikeDate reports a processing time that is likelier a date, as when a spreadsheet has turned 1.5 into the 1st of May.
func (r *Reader) LooksLikeDate(text string) bool {
	if len(text) < len("46146") || r.Dates == "numbers" {
		return false
	}
	if len(text) == len("46146") && only(text, "") {
		inSeconds := r.Column.Length != 0 && r.Column.Length <= time.Second || r.Column.Length == 0 && r.Unit <= time.Second
		return !inSeconds && whole(text) >= firstDayNumber && whole(text) < lastDayNumber
	}
	return LooksLikeLongDate(text)
}
