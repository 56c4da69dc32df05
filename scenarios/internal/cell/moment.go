package cell

import (
	"errors"
	"math"
	"regexp"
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
	numbers, zoned, local, dated, undated bool
	previous                              time.Time
	// days holds dates as they were written, since the patterns take longer than all else in a row.
	days map[string]time.Time
}

// TimesOfDay is the date given to clock times that have none. It is a Monday that no record has.
var TimesOfDay = time.Date(2401, 1, 1, 0, 0, 0, 0, time.UTC)

// Moment reads a due date, or with arrival an arrival. Those come in order, which settles the hour that autumn repeats.
func (r *Reader) Moment(text string, arrival bool) (Moment, error) {
	clock, isClock, err := r.clock(text)
	switch {
	case err != nil:
		return Moment{}, err
	case !isClock:
		return r.relative(text)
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

func (r *Reader) relative(text string) (Moment, error) {
	const year2000, year2060 = 36526 * line.Unit, 58441 * line.Unit
	after, err := r.Duration(text)
	if err != nil && strings.ContainsAny(text, "/:-") && !strings.HasPrefix(text, "-") && !colons.MatchString(text) {
		err = errors.New("is not a time; write a number, or a clock time such as 2026-03-04 06:30")
	}
	switch {
	case err != nil, r.numbers, r.Dates != "", r.Unit == 0:
	case after < year2000 || after >= year2060 || !only(text, ".,"):
		r.numbers = true
	case after%line.Unit != 0:
		return Moment{}, errors.New("could be a spreadsheet's day number or a time in the scenario's unit; set demand.dates to excel or numbers")
	default:
		r.Note("numbers such as 46000 are read as times in the scenario's unit; if they are a spreadsheet's day numbers, set demand.dates to excel")
	}
	return Moment{After: after}, err
}

var (
	dateForm = regexp.MustCompile(`^(\d{1,4})([-/.]) ?(\d{1,2})[-/.] ?(\d{1,4})(?:(?:T|,? +)(.+))?$`)
	hourForm = regexp.MustCompile(`^(\d{1,2})[:.](\d\d)(?:[:.](\d\d)([.,]\d+)?)? ?(?i:([ap])\.?m\.?)? ?(Z|UTC|GMT)? ?(?:([+-])(\d\d?):?(\d\d)?)?$`)
	named    = regexp.MustCompile(`^(?:(\d{1,2})[-. ]+([A-Za-z]{3})[a-z]*|([A-Za-z]{3})[a-z]*\.? (\d{1,2}))[-., ]+(\d{4}|\d\d)\b(.*)$`)
)

func whole(text string) int {
	n, _ := strconv.Atoi(text) // A pattern has matched digits or nothing.
	return n
}

// orderShown returns the order of day and month that a date proves, or "".
func orderShown(text string) string {
	switch parts := dateForm.FindStringSubmatch(text); {
	case parts == nil || len(parts[1]) > 2 || parts[2] == ".":
	case whole(parts[1]) > 12:
		return "day-first"
	case whole(parts[3]) > 12:
		return "month-first"
	}
	return ""
}

func (r *Reader) clock(text string) (t time.Time, isClock bool, err error) {
	if only(text, ".,") && strings.Count(text, ".") < 2 {
		if r.Dates != "excel" {
			return t, false, nil
		}
		days, err := r.Amount(text)
		if err == nil && days > 1e6 {
			err = errors.New("is too large for a spreadsheet's day number; mend the cell or demand.dates")
		}
		if err != nil {
			return t, true, err
		}
		// Day numbers are seldom written with digits enough for less than a second.
		t, err = r.locate(time.Date(1899, 12, 30+int(days), 0, 0, int(math.Round(math.Mod(days, 1)*86400)), 0, time.UTC))
		return t, true, err
	}
	if t, ok, err := r.iso(text); ok {
		return t, true, err
	}
	space := strings.LastIndexByte(text, ' ') + 1
	if day, known := r.days[text[:space]]; known && only(text[space:], ":") {
		t, err = r.onDay(day, text[space:])
		return t, true, err
	}
	if parts := dateForm.FindStringSubmatch(numberedMonth(text)); parts != nil {
		r.dated = true
		if t, err = r.date(text, parts); err == nil {
			if parts[5] == text[space:] {
				r.remember(text[:space], t)
			}
			t, err = r.onDay(t, parts[5])
		}
		return t, true, err
	}
	if r.Durations == "" && strings.Contains(text, ":") && hourForm.MatchString(text) {
		r.undated = true
		r.Note("arrivals and due dates such as 8:15 are read as times of day; with demand.durations (h:mm or m:ss) they are times after the start")
		t, err = r.onDay(TimesOfDay, text)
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

// numberedMonth rewrites 4-Mar-2026 and March 4, 2026 as dotted dates.
func numberedMonth(text string) string {
	parts := named.FindStringSubmatch(text)
	if parts == nil {
		return text
	}
	month, err := time.Parse("Jan", parts[2]+parts[3])
	if err != nil {
		return text
	}
	return parts[1] + parts[4] + "." + strconv.Itoa(int(month.Month())) + "." + parts[5] + parts[6]
}

func (r *Reader) date(text string, parts []string) (time.Time, error) {
	day, month, year := whole(parts[1]), whole(parts[3]), whole(parts[4])
	if len(parts[1]) <= 2 && len(parts[4]) == 1 {
		return time.Time{}, errors.New("has no year that can be read; write the date as 2026-03-04")
	}
	switch shown := orderShown(text); {
	case len(parts[1]) > 2:
		day, year = year, day
	case parts[2] == ".":
		// A month that had a name has been put second.
		if r.Dates == "month-first" && dateForm.MatchString(text) {
			day, month = month, day
		}
	case day == month:
	default:
		r.dates.add(shown)
		order := r.settle(r.Dates, &r.dates)
		if len(r.dates) > 1 && r.Dates == "" {
			return time.Time{}, errors.New("mixes with other dates of which some have the day first and some the month; write them one way")
		}
		if order == "month-first" {
			day, month = month, day
		} else if order != "day-first" {
			return time.Time{}, errors.New("could have the day or the month first, and the other cells do not tell; set demand.dates to day-first or month-first")
		}
	}
	if year < 100 {
		year += 2000
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if t.Day() != day || int(t.Month()) != month || year < 1900 {
		return t, errors.New("is no date in the calendar; mend the cell, or check demand.dates")
	}
	return t, nil
}

func (r *Reader) onDay(day time.Time, text string) (time.Time, error) {
	if text == "" {
		return r.locate(day)
	}
	if (len(text) == len("15:04") || len(text) == len(time.TimeOnly)) && only(text, ":") {
		if t, err := time.Parse(time.TimeOnly[:len(text)], text); err == nil {
			return r.locate(day.Add(time.Duration(t.Hour()*3600+t.Minute()*60+t.Second()) * time.Second))
		}
	}
	parts := hourForm.FindStringSubmatch(text)
	if parts == nil {
		return day, errors.New("has no time of day that can be read; write it as 06:30, 6:30:15 PM or 06:30+01:00")
	}
	hour, minute, second := whole(parts[1]), whole(parts[2]), whole(parts[3])
	if hour > 24 || hour == 24 && minute+second > 0 || minute > 59 || second > 59 || parts[5] != "" && hour > 12 {
		return day, errors.New("is no time of day; mend the cell, or set demand.durations if it is a time after the start")
	}
	if parts[5] != "" {
		if hour %= 12; strings.EqualFold(parts[5], "p") {
			hour += 12
		}
	}
	wall := day.Add(time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(math.Round(decimal("0"+parts[4])*1e6))*time.Microsecond)
	if parts[6] == "" && parts[7] == "" {
		return r.locate(wall)
	}
	if whole(parts[8]) > 23 || whole(parts[9]) > 59 {
		return day, errors.New("has no offset from UTC that can be read; write one such as +01:00")
	}
	r.zoned = true
	offset := whole(parts[7]+"1") * (whole(parts[8])*3600 + whole(parts[9])*60)
	return wall.Add(-time.Duration(offset) * time.Second).In(time.FixedZone("", offset)), nil
}

// locate finds the moment at which the zone's clocks show a time.
func (r *Reader) locate(wall time.Time) (time.Time, error) {
	r.local = true
	if r.Zone == nil {
		return wall, nil
	}
	var found [2]time.Time
	count := 0
	for _, near := range [...]time.Duration{-24 * time.Hour, 24 * time.Hour} {
		_, offset := wall.Add(near).In(r.Zone).Zone()
		t := wall.Add(-time.Duration(offset) * time.Second).In(r.Zone)
		if _, then := t.Zone(); then == offset && !t.Equal(found[0]) {
			found[count] = t
			count++
		}
	}
	switch count {
	case 0:
		return wall, errors.New("falls in the hour that the change to summer time skips; mend the cell, or check time_zone")
	case 2:
		r.Note("some clock times fall in the hour that the end of summer time repeats; the order of the rows decides which is meant, unless they carry an offset such as +01:00")
		if found[0].Before(r.previous) {
			return found[1], nil
		}
	}
	return found[0], nil
}
