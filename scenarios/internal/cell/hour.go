package cell

import (
	"errors"
	"math"
	"regexp"
	"strings"
	"time"
)

// zonePattern matches a zone's name, an offset, or both, and the remark that JavaScript adds.
const zonePattern = `([A-Za-z]{1,5}|[A-Za-z]+(?:/[A-Za-z_-]+)+)? ?(?:([+-])(\d\d?):?(\d\d)?(?: ?(?:[A-Z]{3,5}|\[[\w/+-]+\]|\([^()]+\)))?)?$`

var (
	hourForm = regexp.MustCompile(`^(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,:](\d+))?)? ?(?i:([ap])\.? ?m\b\.?)? ?` + zonePattern)
	// hourSpellings rewrite other ways to give a time of day as hourForm has it.
	hourSpellings = []struct {
		pattern *regexp.Regexp
		as      string
	}{
		{regexp.MustCompile(`^(\d{1,2}[:.][\d:.]+) ?(?i:uhr|uur|hrs?|hs|h)\b\.?`), "$1"},
		{regexp.MustCompile(`^(\d{1,2}) ?[hH] ?(\d\d)\b`), "$1:$2"},
		{regexp.MustCompile(`^(\d{1,2}) ?(?i:uhr|h)\b`), "$1:00"},
		{regexp.MustCompile(`^(\d{1,2})( ?(?i:[ap]\.? ?m))`), "$1:00$2"},
		{regexp.MustCompile(`^(\d\d)-(\d\d)-(\d\d)\b`), "$1:$2:$3"},
		{regexp.MustCompile(`^(\d\d?)(\d\d)(\d\d)(\D|$)`), "$1:$2:$3$4"},
		{regexp.MustCompile(`^(\d\d?)(\d\d)([^\d.,]|$)`), "$1:$2$3"},
		{regexp.MustCompile(`^(?:0|Z|UTC)$`), "0:00 $0"},
		{regexp.MustCompile(`^0:00 0$`), "0:00"},
		{regexp.MustCompile(`^([^(]*[\dMm]) ?[(\[]([\w/+:-]+)[)\]]$`), "$1 $2"},
	}
	dayFraction = regexp.MustCompile(`^0[.,](?:\d|\d{3,})$`)
)

// splitHour returns the groups of hourForm, or nil.
func splitHour(text string) []string {
	parts := hourForm.FindStringSubmatch(text)
	if parts != nil && (parts[6] == "" || parts[6][0] != 'h' && parts[6][0] != 'H' && !strings.EqualFold(parts[6], "uhr") && !strings.EqualFold(parts[6], "uur")) {
		return parts
	}
	for _, spelling := range hourSpellings {
		text = spelling.pattern.ReplaceAllString(text, spelling.as)
	}
	return hourForm.FindStringSubmatch(text)
}

// isTimeOfDay reports a time that is one even without a date, unlike 0630 or 6h30.
func isTimeOfDay(text string) bool {
	if !strings.Contains(text, ":") {
		return false
	}
	parts := splitHour(text)
	if parts == nil || strings.HasSuffix(text, "h") {
		return false
	}
	_, known := abbreviations[parts[6]]
	return known || parts[6] == ""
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
	if strings.HasPrefix(text, "0") && (dayFraction.MatchString(text) || r.Dates == "excel" && only(text, ".,")) {
		return r.locate(day.Add(fractionOfDay(decimal(text))))
	}
	parts := splitHour(text)
	if parts == nil {
		return day, errors.New("has no time of day that can be read; write it as 06:30, 6:30:15 PM or 06:30+01:00")
	}
	hour, minute, second := whole(parts[1]), whole(parts[2]), whole(parts[3])
	fraction, half, zone, sign, offsetHours, offsetMinutes := parts[4], parts[5], parts[6], parts[7], whole(parts[8]), whole(parts[9])
	if hour > 24 || hour == 24 && minute+second > 0 || minute > 59 || second > 59 || half != "" && hour > 12 {
		return day, errors.New("is no time of day; mend the cell, or set demand.durations if it is a time after the start")
	}
	if half != "" {
		if hour %= 12; strings.EqualFold(half, "p") {
			hour += 12
		}
	}
	wall := day.Add(time.Duration(hour*3600+minute*60+second)*time.Second + time.Duration(math.Round(decimal("0."+fraction)*1e6))*time.Microsecond)
	switch {
	case sign == "" && zone == "":
		return r.locate(wall)
	case sign == "":
		return r.inNamedZone(wall, zone)
	case offsetHours > 23 || offsetMinutes > 59:
		return day, errors.New("has no offset from UTC that can be read; write one such as +01:00")
	}
	return r.atOffset(wall, whole(sign+"1")*(offsetHours*3600+offsetMinutes*60)), nil
}

// fractionOfDay rounds to seconds, since day numbers are seldom written with digits enough for less.
func fractionOfDay(x float64) time.Duration {
	return time.Duration(math.Round(math.Mod(x, 1)*86400)) * time.Second
}
