package line

import (
	"errors"
	"math"
	"strconv"
	"strings"
)

// Time is a moment or a duration in millionths of the scenario's unit. It is an
// integer so that 0.1 + 0.2 ties with 0.3, and ties decide who moves first.
type Time int64

const (
	// Unit is one unit of the scenario's time.
	Unit Time = 1_000_000
	// MaxTime bounds every given time and the length of a run. It leaves room to
	// add several such values without overflow.
	MaxTime = 1e12 * Unit
)

// TimeOf rounds a number of units to the nearest Time. Values beyond MaxTime
// stay beyond it, so that validation still sees them.
func TimeOf(units float64) Time {
	const limit = float64(2 * MaxTime / Unit)
	if math.IsNaN(units) {
		return 2 * MaxTime
	}
	whole, fraction := math.Modf(max(-limit, min(limit, units)))
	return Time(whole)*Unit + Time(math.Round(fraction*float64(Unit)))
}

// ParseTime reads a number of units. Plain decimals are read exactly to six places.
func ParseTime(text string) (Time, error) {
	if t, ok := parsePlain(text); ok {
		return t, nil
	}
	units, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil && !errors.Is(err, strconv.ErrRange), strings.ContainsAny(text, "xX_"):
		return 0, errors.New("is not a number; write one such as 4 or 2.5")
	case err == nil && (math.IsNaN(units) || math.IsInf(units, 0)):
		return 0, errors.New("is not finite; write a number such as 4 or 2.5")
	case units < 0:
		return 0, errors.New("is negative; write 0 or more")
	case TimeOf(units) > MaxTime:
		return 0, errors.New("would overflow the clock; stay at or below 1e12, or use a larger time unit")
	case units > 0 && TimeOf(units) == 0:
		return 0, errors.New("is below the clock's step of 0.000001; write 0, or use a smaller time unit")
	}
	return TimeOf(units), nil
}

// parsePlain avoids float64, which cannot hold six decimals of a large time.
func parsePlain(text string) (Time, bool) {
	const mostWhole, decimals = 12, 6
	var t Time
	point := len(text)
	for k, c := range []byte(text) {
		switch {
		case c >= '0' && c <= '9':
			t = t*10 + Time(c-'0')
		case c == '.' && point == len(text):
			point = k
		default:
			return 0, false
		}
	}
	written := max(0, len(text)-point-1)
	if point == 0 || point > mostWhole || written > decimals {
		return 0, false
	}
	return t * [...]Time{1e6, 1e5, 1e4, 1e3, 100, 10, 1}[written], true
}

// Units returns t in the scenario's unit.
func (t Time) Units() float64 { return float64(t) / float64(Unit) }

// String returns t in the scenario's unit as an exact, plain decimal.
func (t Time) String() string {
	text, size := "", uint64(t)
	if t < 0 {
		text, size = "-", -size
	}
	text += strconv.FormatUint(size/uint64(Unit), 10)
	if fraction := size % uint64(Unit); fraction != 0 {
		text += "." + strings.TrimRight(strconv.FormatUint(uint64(Unit)+fraction, 10)[1:], "0")
	}
	return text
}
