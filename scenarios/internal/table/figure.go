package table

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// figure is a cell's number under both conventions: with a decimal point or as m:ss, and with a decimal comma or as h:mm.
// It only serves to recognize sums, before the table's conventions are known.
type figure [2]float64

var ungroup = strings.NewReplacer(".", "", ",", "")

var tens = [...]float64{1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}

func readFigure(text string) (figure, bool) {
	if text == "" || text[0] < '0' || text[0] > '9' || len(text) > len(tens)-1 && text[4] == '-' {
		return figure{}, false
	}
	var digits int64
	sign := -1
	for k := range len(text) {
		switch c := text[k]; {
		case c >= '0' && c <= '9' && k < len(tens)-1:
			digits = digits*10 + int64(c-'0')
		case (c == '.' || c == ',') && sign < 0:
			sign = k
		case c == '-' || c == '/':
			return figure{}, false
		default:
			return readRareFigure(text)
		}
	}
	whole := float64(digits)
	if sign < 0 {
		return figure{whole, whole}, true
	}
	x := whole / tens[len(text)-sign-1]
	switch {
	case len(text)-sign != len(".000") || text[0] == '0':
		return figure{x, x}, true
	case text[sign] == '.':
		return figure{x, whole}, true
	}
	return figure{whole, x}, true
}

// readRareFigure reads groups of thousands, 1:30, and a number before a unit.
func readRareFigure(text string) (figure, bool) {
	const longest = 30
	// The hours of a total have no date before them.
	if len(text) > longest || strings.Contains(text, ":") && strings.ContainsAny(text, " T") {
		return figure{}, false
	}
	if parts := strings.Split(text, ":"); len(parts) > 1 {
		seconds := 0.0
		for _, part := range parts {
			x, err := strconv.ParseFloat(strings.Replace(part, ",", ".", 1), 64)
			if seconds = seconds*60 + x; err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
				return figure{}, false
			}
		}
		if len(parts) == 2 {
			return figure{seconds, seconds * 60}, true
		}
		return figure{seconds, seconds}, true
	}
	text = strings.Map(func(c rune) rune {
		if unicode.IsSpace(c) || c == '\'' || c == '’' {
			return -1
		}
		return c
	}, text)
	text = strings.TrimRightFunc(text, func(c rune) bool { return unicode.IsLetter(c) || unicode.IsSymbol(c) })
	last := strings.LastIndexAny(text, ".,")
	if last >= 0 && strings.Count(text, text[last:last+1]) > 1 {
		if len(text)-last != len(".000") {
			return figure{}, false
		}
		last = -1
	}
	if last < 0 {
		text = ungroup.Replace(text)
	} else {
		text = ungroup.Replace(text[:last]) + "." + text[last+1:]
	}
	x, err := strconv.ParseFloat(text, 64)
	return figure{x, x}, err == nil
}

// lastPlace returns the value of a number's last decimal, or 0 if it has none.
func lastPlace(text string) float64 {
	if sign := strings.LastIndexAny(text, ".,"); sign >= 0 && len(text)-sign <= len(tens) && len(text)-sign > 1 {
		return 1 / tens[len(text)-sign-1]
	}
	return 0
}
