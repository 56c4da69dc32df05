// Package cell reads numbers, durations and clock times as people and spreadsheets write them.
// Its errors follow the quoted cell in a message, and name the setting that decides an ambiguous one.
package cell

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/linesim/linesim/line"
)

// Settings are what a scenario says about its table. Empty ones are inferred.
type Settings struct {
	Decimal   string // point or comma
	Dates     string // day-first, month-first, year-first, excel, unix or numbers
	Durations string // h:mm or m:ss
	Zone      *time.Location
	Unit      time.Duration
	Rounding  *Rounding
}

// Reader reads the cells of one table, and learns its conventions on the way.
type Reader struct {
	Settings
	// Column is what the header says of the cell that is read next.
	Column Unit
	// Prescan, if set, passes every numeric or time cell of the table to learn. It is called at the first ambiguous cell.
	Prescan func(learn func(text string))
	// Note reports a reading that the user should know of.
	Note func(format string, args ...any)

	decimals, dates evidence
	assumedPoint    bool
	// onlyPoints means that cells have shown a decimal point, and none a decimal comma.
	onlyPoints bool
	clockState
}

// evidence holds the conventions that unambiguous cells have shown.
type evidence map[string]bool

func (e *evidence) add(convention string) {
	if convention == "" || (*e)[convention] {
		return
	}
	if *e == nil {
		*e = evidence{}
	}
	(*e)[convention] = true
}

// settle returns the setting, or else the one convention that the table shows, or "".
func (r *Reader) settle(setting string, seen *evidence) string {
	if setting != "" {
		return setting
	}
	r.scanAhead()
	for convention := range *seen {
		if len(*seen) == 1 {
			return convention
		}
	}
	return ""
}

// scanAhead learns from all cells of the table, if they can be had and it has not yet.
func (r *Reader) scanAhead() {
	prescan := r.Prescan
	if prescan == nil {
		return
	}
	r.Prescan = nil
	prescan(func(text string) {
		r.decimals.add(decimalShown(unspaced(text)))
		r.learnDate(text)
	})
	r.onlyPoints = r.onlyPoints && len(r.decimals) == 1
}

var (
	spaced       = regexp.MustCompile(`^[1-9]\d{0,2}([ '’\x{a0}\x{2009}\x{202f}]\d{3})+([.,]\d+)?$`)
	commaGrouped = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointGrouped = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
)

func only(text, others string) bool {
	for _, c := range []byte(text) {
		if (c < '0' || c > '9') && strings.IndexByte(others, c) < 0 {
			return false
		}
	}
	return true
}

// asWritten is the quick test for a number that needs no change, and can neither teach nor contradict anything.
func (r *Reader) asWritten(text string) bool {
	points := 0
	for _, c := range []byte(text) {
		if c == '.' {
			points++
		} else if c < '0' || c > '9' {
			return false
		}
	}
	return points == 0 || points == 1 && (r.Decimal == "point" || r.Decimal == "" && r.onlyPoints)
}

func unspaced(text string) string {
	if only(text, ".,") || !spaced.MatchString(text) {
		return text
	}
	return strings.Map(func(c rune) rune {
		if c > '9' || c < ',' {
			return -1
		}
		return c
	}, text)
}

// ambiguous reports a number such as 1,234 or 1.234, given where its only separator is.
func ambiguous(text string, at int) bool {
	return at >= 1 && at <= 3 && len(text) == at+4 && text[0] != '0' && only(text[:at], "") && only(text[at+1:], "")
}

// PointMayGroup reports a number such as 30.000, whose point could separate thousands.
func PointMayGroup(text string) bool { return ambiguous(text, strings.IndexByte(text, '.')) }

// decimalShown returns the decimal sign that a number proves, or "".
func decimalShown(text string) string {
	first, last := strings.IndexAny(text, ".,"), strings.LastIndexAny(text, ".,")
	switch {
	case first < 0 || !only(text, ".,eE+-") || first == last && ambiguous(text, first):
		return ""
	case first == last && text[first] == '.', first != last && commaGrouped.MatchString(text):
		return "point"
	case first == last, pointGrouped.MatchString(text):
		return "comma"
	}
	return ""
}

var errSeparator = errors.New("could have a decimal sign or a thousands separator, and the other cells do not tell; set demand.decimal to comma or point")

// plain rewrites a number with a decimal point and without grouping.
func (r *Reader) plain(text string) (string, error) {
	if r.asWritten(text) {
		return text, nil
	}
	text = unspaced(tidy(text))
	sign := decimalShown(text)
	switch at := strings.IndexAny(text, ".,"); {
	case sign != "" && r.Decimal != "" && sign != r.Decimal:
		return "", fmt.Errorf("has a decimal %s, but demand.decimal says %s; mend the cell or the setting", sign, r.Decimal)
	case sign == "comma" && r.assumedPoint:
		return "", errors.New("has a decimal comma, but an earlier number such as 1.234 was read with a decimal point; set demand.decimal to comma or point")
	case sign != "":
		if r.Decimal == "" {
			r.decimals.add(sign)
			r.onlyPoints = sign == "point" && len(r.decimals) == 1
		}
	case !ambiguous(text, at):
		return text, nil
	default:
		if sign = r.settle(r.Decimal, &r.decimals); sign == "" && (text[at] == ',' || len(r.decimals) > 0) {
			return "", errSeparator
		}
		if sign == "" {
			r.assumedPoint = true
			r.Note("numbers such as 1.250 are read with a decimal point; if it separates thousands, set demand.decimal to comma")
		}
	}
	if sign == "comma" {
		return strings.ReplaceAll(strings.ReplaceAll(text, ".", ""), ",", "."), nil
	}
	return strings.ReplaceAll(text, ",", ""), nil
}

// Amount reads a number of 0 or more.
func (r *Reader) Amount(text string) (float64, error) {
	text, err := r.plain(text)
	if err != nil {
		return 0, err
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !only(text, ".eE+-") || x < 0 {
		return 0, errors.New("is not a number of 0 or more; write one such as 4 or 2.5")
	}
	return x, nil
}

// Count is [Reader.Amount] where a whole number is due, so that three decimals are no likelier than thousands.
func (r *Reader) Count(text string) (float64, error) {
	if PointMayGroup(text) && r.settle(r.Decimal, &r.decimals) == "" {
		return 0, errSeparator
	}
	return r.Amount(text)
}

var (
	colons         = regexp.MustCompile(`^(\d{1,7}):([0-5]\d)(?::([0-5]\d))?([.,]\d+)?$`)
	withUnit       = regexp.MustCompile(`^(\d[\d.,]*) ?(ms|s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?)\b ?`)
	digitAfterUnit = regexp.MustCompile(`([a-z])(\d)`)
)

// Duration reads a number in the scenario's unit, or a duration such as 90s, 1h 30min or 1:30.
func (r *Reader) Duration(text string) (line.Time, error) {
	if r.Column.Length == 0 && r.asWritten(text) {
		return line.ParseTime(text)
	}
	if only(text, ".,eE+- '") || !strings.ContainsAny(text, ":smhdSMHD") {
		plain, err := r.plain(text)
		if err != nil {
			return 0, err
		}
		t, err := line.ParseTime(plain)
		if length := r.Column.Length; length == 0 || length == r.Unit || r.Unit == 0 || err != nil {
			return t, err
		}
		return r.inUnits(decimal(plain) * r.Column.Length.Seconds())
	}
	seconds, err := r.seconds(tidy(text))
	switch {
	case err != nil:
		return 0, err
	case r.Unit == 0:
		return 0, errors.New("has a unit of its own, but the scenario has none to convert it to; set time_unit to s, min or h")
	}
	return r.inUnits(seconds)
}

func (r *Reader) inUnits(seconds float64) (line.Time, error) {
	units := seconds / r.Unit.Seconds()
	t, err := line.ParseTime(strconv.FormatFloat(units, 'f', 6, 64))
	if err == nil && r.Rounding.add(units, t) {
		r.Note("durations are rounded to six decimals of the time unit, so sums of them can be off in the last digits; with time_unit s they are exact")
	}
	return t, err
}

func (r *Reader) seconds(text string) (total float64, err error) {
	if parts := colons.FindStringSubmatch(text); parts != nil {
		last := decimal("0" + parts[4])
		if parts[3] != "" {
			return decimal(parts[1])*3600 + decimal(parts[2])*60 + decimal(parts[3]) + last, nil
		}
		total = decimal(parts[1])*60 + decimal(parts[2]) + last
		form, name := cmp.Or(r.Column.Colons, r.Durations), "minutes:seconds"
		if form == "h:mm" || form == "" && cmp.Or(r.Column.Length, r.Unit) == time.Hour {
			total, name = total*60, "hours:minutes"
		}
		if form == "" {
			r.Note("durations such as 1:30 are read as %s; demand.durations (h:mm or m:ss) decides that", name)
		}
		return total, nil
	}
	for rest := digitAfterUnit.ReplaceAllString(strings.TrimPrefix(strings.ToLower(text), "pt"), "$1 $2"); ; {
		part := withUnit.FindStringSubmatch(rest)
		if part == nil {
			return 0, errors.New("is not a time; write a number such as 2.5, or a duration such as 90s or 1:30")
		}
		x, err := r.Amount(part[1])
		if err != nil {
			return 0, err
		}
		if part[2] == "ms" {
			total += x / 1000
		} else {
			total += x * map[byte]float64{'s': 1, 'm': 60, 'h': 3600, 'd': 86400}[part[2][0]]
		}
		if rest = rest[len(part[0]):]; rest == "" {
			return total, nil
		}
	}
}

// decimal reads digits that a pattern has matched.
func decimal(text string) float64 {
	x, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return x
}
