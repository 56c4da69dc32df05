package cell

import (
	"regexp"
	"strconv"
	"strings"
	"time"
)

// written is a date taken apart. Libraries that guess a layout settle 04/05 for each cell alone, where the table must decide.
type written struct {
	// parts are the three numbers as they stand, except that a month that had a name is second.
	parts     [3]string
	separator string
	named     bool
	// weekdays has a bit for each day that the weekday's name, if there is one, can mean.
	weekdays uint16
	// hour is the time of day with its zone.
	hour string
}

const (
	dayPattern   = `(\d{1,2})(?i:st|nd|rd|th|er|º|°)?`
	monthPattern = `(\pL{3,})`
	yearPattern  = `'?(\d{4}|\d\d)`
	// afterDate does not begin with a digit, which would be part of the date.
	afterDate = `(\D.*)?$`
)

var (
	numbered     = regexp.MustCompile(`^(\d{1,4})([-/.年년]) ?(\d{1,2})[-/.月월] ?(\d{1,4})` + afterDate)
	compact      = regexp.MustCompile(`^(\d{8}|\d{6})([T _-].+)$`)
	dayMonthYear = regexp.MustCompile(`^` + dayPattern + `[-./ ]*(?i:de |of |d['’])?` + monthPattern + `[-./, ]*(?i:del? )?` + yearPattern + afterDate)
	monthDayYear = regexp.MustCompile(`^` + monthPattern + `[-./ ]*` + dayPattern + `[-./, ]+` + yearPattern + afterDate)
	yearMonthDay = regexp.MustCompile(`^(\d{4})[-./ ]*` + monthPattern + `[-./ ]*(\d{1,2})` + afterDate)
	weekDate     = regexp.MustCompile(`^(\d{4})-?W(\d\d)-?([1-7])` + afterDate)
	dayNumber    = regexp.MustCompile(`^(\d{5})(?:[.,]0+)? (.+)$`)

	leadingWord = regexp.MustCompile(`^\(?(\pL+(?:-feira)?)\)?[., ]*(?i:den |the |le |el )?`)
	hourFirst   = regexp.MustCompile(`^(\d{1,2}:\d\d[\d:.]*(?i: ?[ap]\.? ?m\.?| uhr)?),? (.+)$`)
	yearLast    = regexp.MustCompile(`^(\pL+\.? \d{1,2}|\d{1,2}\.? \pL+\.?) (\d+:.+) (\d{4})$`)
	// linkWords stand between a date and its time of day, or mean "year" or "day".
	linkWords = regexp.MustCompile(`^(?i:(?:at|um|om|à|a las?|às|as|alle(?: ore)?|ore|klo?|o|v|в|godz|r|г|р)[. ]+|[rгр]$|[日일]|T)`)
	noYear    = regexp.MustCompile(`^(?:\pL+[., ]+)?(?:\d{1,2}[-/]\d{1,2}|\d{1,2}\.\d{1,2}\.|\d{1,2}[-./ ]*(\pL{3,})\.?|(\pL{3,})[-./ ]*\d{1,2})(?:,? \d+:.*)?$|^\d{1,2}\.\d{1,2} \d+:`)
)

func lacksYear(text string) bool {
	m := noYear.FindStringSubmatch(tidy(text))
	return m != nil && (m[1]+m[2] == "" || monthNamed(m[1]+m[2]) != 0)
}

// splitDate takes a tidy cell apart, if it holds a date.
func (r *Reader) splitDate(text string) (written, bool) {
	if w, ok := r.splitAtStart(text); ok {
		return w, true
	}
	// The weekday is tried second, since "mar" is both March and Tuesday.
	if m := leadingWord.FindStringSubmatch(text); m != nil {
		w, ok := r.splitAtStart(text[len(m[0]):])
		w.weekdays = weekdaysNamed(m[1])
		return w, ok && w.weekdays != 0
	}
	if m := hourFirst.FindStringSubmatch(text); m != nil {
		w, ok := r.splitAtStart(m[2])
		w.hour = strings.TrimSpace(m[1] + " " + w.hour)
		return w, ok
	}
	return written{}, false
}

func (r *Reader) splitAtStart(text string) (w written, ok bool) {
	withName := func(first, month, last, rest string) (written, bool) {
		number := monthNamed(month)
		// In "14 May 06:30" the hour is no year.
		if number == 0 || len(first) <= 2 && len(last) == 2 && strings.HasPrefix(rest, ":") && strings.Count(rest, ":") < 3 {
			return w, false
		}
		return written{parts: [3]string{first, strconv.Itoa(int(number)), last}, named: true}.before(rest), true
	}
	if m := numbered.FindStringSubmatch(text); m != nil {
		// In "14.05. 06:30" the hour is no year.
		return written{parts: [3]string{m[1], m[3], m[4]}, separator: m[2]}.before(m[5]), len(m[1]) > 2 || len(m[4]) > 2 || !strings.HasPrefix(m[5], ":")
	}
	if m := compact.FindStringSubmatch(text); m != nil {
		return r.splitDigits(m[1]).before(m[2]), true
	}
	if m := yearLast.FindStringSubmatch(text); m != nil {
		text = m[1] + " " + m[3] + " " + m[2]
	}
	if m := yearMonthDay.FindStringSubmatch(text); m != nil {
		return withName(m[1], m[2], m[3], m[4])
	}
	if m := dayMonthYear.FindStringSubmatch(text); m != nil {
		return withName(m[1], m[2], m[3], m[4])
	}
	if m := monthDayYear.FindStringSubmatch(text); m != nil {
		return withName(m[2], m[1], m[3], m[4])
	}
	if m := weekDate.FindStringSubmatch(text); m != nil {
		// The 4th of January lies in week 1.
		fourth := time.Date(whole(m[1]), time.January, 4, 0, 0, 0, 0, time.UTC)
		day := fourth.AddDate(0, 0, 7*(whole(m[2])-1)+whole(m[3])-1-(int(fourth.Weekday())+6)%7)
		_, week := day.ISOWeek()
		return writtenOf(day).before(m[4]), week == whole(m[2])
	}
	if m := dayNumber.FindStringSubmatch(text); m != nil && r.Dates == "excel" {
		return writtenOf(spreadsheetDay(whole(m[1]))).before(m[2]), true
	}
	return w, false
}

func writtenOf(day time.Time) written {
	return written{parts: [3]string{strconv.Itoa(day.Year()), strconv.Itoa(int(day.Month())), strconv.Itoa(day.Day())}}
}

// splitDigits takes apart a date of six or eight digits.
func (r *Reader) splitDigits(digits string) written {
	if _, yearFirst := dayOfDigits(digits); yearFirst || len(digits) == 8 && !endsInYear(digits) {
		return written{parts: [3]string{digits[:4], digits[4:6], digits[6:]}}
	}
	return written{parts: [3]string{digits[:2], digits[2:4], digits[4:]}}
}

// before adds what follows the date.
func (w written) before(rest string) written {
	const punctuation = ".,:_@- "
	rest = strings.TrimLeft(rest, punctuation)
	for rest != "" && (rest[0] < '0' || rest[0] > '9') {
		if link := linkWords.FindString(rest); link != "" && (len(link) > 1 || !leadingWord.MatchString(rest[1:])) {
			rest = rest[len(link):]
		} else if m := leadingWord.FindStringSubmatch(rest); m != nil && w.weekdays == 0 && weekdaysNamed(m[1]) != 0 {
			w.weekdays, rest = weekdaysNamed(m[1]), rest[len(m[0]):]
		} else {
			break
		}
		rest = strings.TrimLeft(rest, punctuation)
	}
	w.hour = rest
	return w
}
