package spell

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Keyword returns the one known word from which text differs only in letter case, in the signs between
// its parts or in the quotes around it, as Time-Unit does from time_unit. Otherwise it returns text.
func Keyword(text string, known ...string) string {
	if slices.Contains(known, text) {
		return text
	}
	found, matches, wanted := text, 0, letters(text)
	for _, word := range known {
		if wanted != "" && word != found && letters(word) == wanted {
			found, matches = word, matches+1
		}
	}
	if matches > 1 {
		return text
	}
	return found
}

func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if r == '_' || r == '-' || unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.In(r, unicode.Dash, unicode.Quotation_Mark, unicode.Cf) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(text))
}

// Truth returns "true" or "false" for the words that people use for them, and otherwise text.
func Truth(text string) string {
	switch letters(text) {
	case "true", "yes", "on":
		return "true"
	case "false", "no", "off":
		return "false"
	}
	return text
}
