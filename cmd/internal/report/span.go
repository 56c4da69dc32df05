package report

import (
	"fmt"
	"math"
	"time"
)

var unitLengths = map[string]time.Duration{"s": time.Second, "min": time.Minute, "h": time.Hour}

// Span puts a length of time, counted in a [Unit], into words: 45.5 s, 12 min 30 s, 22 h 55 min.
// It has no days, because a day of working time is not 24 hours. Without a unit it is the bare number.
func Span(x float64, unit string) string {
	// Beyond this, minutes say nothing.
	const wholeHours = 1000
	length, known := unitLengths[unit]
	if !known || x == 0 || math.IsNaN(x) || math.IsInf(x, 0) {
		return withUnit(Number(x), unit)
	}
	if x < 0 {
		return "-" + Span(-x, unit)
	}
	pair := func(sixtieths float64, large, small string) string {
		if rest := math.Mod(sixtieths, 60); rest > 0 {
			return fmt.Sprintf("%.0f %s %.0f %s", (sixtieths-rest)/60, large, rest, small)
		}
		return fmt.Sprintf("%.0f %s", sixtieths/60, large)
	}
	switch seconds := x * length.Seconds(); {
	case math.Round(seconds/60) >= wholeHours*60:
		return Money(seconds/3600) + " h"
	case math.Round(seconds) >= 3600:
		return pair(math.Round(seconds/60), "h", "min")
	case seconds < 2*60 && unit == "s", seconds < 60:
		// A takt is quoted in seconds, with its fraction.
		return Number(seconds) + " s"
	default:
		return pair(math.Round(seconds), "min", "s")
	}
}
