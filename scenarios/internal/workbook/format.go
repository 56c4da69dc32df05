package workbook

import (
	"slices"
	"strings"

	"github.com/xuri/nfp"
)

// class is what a number format makes of a number.
type class uint8

const (
	plainNumber  class = iota
	dateOnly           // d. mmmm yyyy
	clock              // h:mm, or yyyy-mm-dd h:mm
	elapsed            // [h]:mm, or d h:mm
	elapsedCount       // [s]
)

// format is what matters of a number format.
type format struct {
	class class
	// unit is the time unit that follows the number.
	unit string
	// pattern has the pieces of a format for codes, such as 00-000. It is nil for amounts.
	pattern []piece
	// shown stands in for the pattern where the file stores the cell as it is shown.
	shown string
}

// piece is a text, or the place of one digit.
type piece struct {
	text  string // for a digit, what stands there if the number is too short
	digit bool
}

// builtInFormat returns a format that files give by its number alone. None of those for numbers has a pattern or a unit.
func builtInFormat(id int) *format {
	switch {
	case id == 46, id == 79:
		return &format{class: elapsed}
	case id >= 14 && id <= 17:
		return &format{class: dateOnly}
	// From 27 on these are East Asian and Thai, and some are a date in one language and a time in another.
	case id >= 18 && id <= 22, id >= 27 && id <= 36, id == 45, id == 47, id >= 50 && id <= 58, id >= 71 && id <= 81:
		return &format{class: clock}
	}
	return nil
}

// parseFormat reads a format code by its section for positive numbers. It returns nil for one that tells nothing.
func parseFormat(code string) *format {
	if strings.EqualFold(code, "Standard") {
		return nil
	}
	parser := nfp.NumberFormatParser()
	sections := parser.Parse(firstSection(code))
	if len(sections) == 0 {
		return nil
	}
	tokens := sections[0].Items
	first := slices.IndexFunc(tokens, func(t nfp.Token) bool { return isPlace(t) || isTemporal(t) })
	switch {
	case first < 0:
		return nil
	case isPlace(tokens[first]):
		return numberFormat(tokens)
	}
	return &format{class: temporalClass(tokens)}
}

// firstSection also turns quoted texts into escaped characters, since nfp takes digits and signs in quotes for code.
func firstSection(code string) string {
	var out strings.Builder
	quoted, escaped := false, false
	for _, r := range code {
		switch {
		case escaped:
			escaped = false
		case r == '"':
			quoted = !quoted
			continue
		case quoted:
			out.WriteByte('\\')
		case r == ';':
			return out.String()
		default:
			escaped = r == '\\' || r == '_' || r == '*'
		}
		out.WriteRune(r)
	}
	return out.String()
}

func isPlace(t nfp.Token) bool {
	return slices.Contains([]string{nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder, nfp.TokenTypeGeneral}, t.TType)
}

func isTemporal(t nfp.Token) bool {
	return (t.TType == nfp.TokenTypeDateTimes || t.TType == nfp.TokenTypeElapsedDateTimes) && strings.ContainsAny(t.TValue, "ymdhsYMDHS")
}

func temporalClass(tokens []nfp.Token) class {
	var letters string
	parts, counts := 0, false
	for _, t := range tokens {
		if isTemporal(t) {
			letters += strings.ToLower(t.TValue) + " "
			parts, counts = parts+1, counts || t.TType == nfp.TokenTypeElapsedDateTimes
		}
	}
	switch {
	case counts && parts == 1:
		return elapsedCount
	case counts:
		return elapsed
	case !strings.ContainsAny(letters, "hs"):
		return dateOnly
	case strings.HasPrefix(letters, "d h"), strings.HasPrefix(letters, "dd h"):
		return elapsed
	}
	return clock
}

func numberFormat(tokens []nfp.Token) *format {
	var f format
	var suffix string
	amount := false
	for _, t := range tokens {
		switch t.TType {
		case nfp.TokenTypeZeroPlaceHolder, nfp.TokenTypeHashPlaceHolder, nfp.TokenTypeDigitalPlaceHolder:
			for _, r := range t.TValue {
				place := piece{digit: r == '0' || r == '#' || r == '?'}
				if r != '#' && r != '?' {
					place.text = string(r)
				}
				f.pattern = append(f.pattern, place)
			}
			suffix = ""
		case nfp.TokenTypeGeneral:
			f.pattern, suffix = append(f.pattern, piece{digit: true}), ""
		case nfp.TokenTypeLiteral, nfp.TokenTypeDateTimes:
			f.pattern, suffix = append(f.pattern, piece{text: t.TValue}), suffix+t.TValue
		case nfp.TokenTypeDecimalPoint, nfp.TokenTypeThousandsSeparator, nfp.TokenTypeFraction, nfp.TokenTypeExponential, nfp.TokenTypePercent:
			amount = true
		}
	}
	if f.unit = timeUnit(suffix); amount {
		f.pattern = nil
	}
	return &f
}

var timeUnits = map[string]string{
	"s": "s", "sec": "s", "secs": "s", "second": "s", "seconds": "s", "sek": "s", "sekunden": "s", "seg": "s",
	"min": "min", "mins": "min", "minute": "min", "minutes": "min", "minuten": "min",
	"h": "h", "hr": "h", "hrs": "h", "hour": "h", "hours": "h", "std": "h", "stunden": "h",
}

func timeUnit(suffix string) string {
	return timeUnits[strings.ToLower(strings.Trim(suffix, " .\u00a0"))]
}

// fill puts the digits of a whole number into the pattern, from the right. The first place takes all that are left.
func (f *format) fill(number string) string {
	first := slices.IndexFunc(f.pattern, func(p piece) bool { return p.digit })
	if first < 0 {
		return number
	}
	texts := make([]string, len(f.pattern))
	for k, p := range slices.Backward(f.pattern) {
		switch cut := len(number) - 1; {
		case !p.digit || number == "":
			texts[k] = p.text
		case k == first:
			texts[k] = number
		default:
			texts[k], number = number[cut:], number[:cut]
		}
	}
	return strings.TrimSpace(strings.Join(texts, ""))
}

// shownFormat stands in for the format of a number that a file stores along with its shown text.
func shownFormat(stored, shown string) *format {
	if shown = strings.TrimSpace(shown); shown == stored {
		return nil
	}
	last := strings.LastIndexAny(shown, "0123456789")
	f := format{unit: timeUnit(shown[last+1:])}
	// Decimals, grouping and the like belong to amounts.
	first := strings.IndexAny(shown, "0123456789")
	if first >= 0 && !strings.ContainsAny(shown[first:], ".,'%\u00a0\u202f") {
		f.shown = shown
	}
	if f.unit == "" && f.shown == "" {
		return nil
	}
	return &f
}
