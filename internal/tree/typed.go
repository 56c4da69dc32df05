package tree

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/linesim/linesim/internal/spell"
)

// Readers put keys, keywords and numbers into their usual spelling as they read them,
// so that a saved scenario and a journal's record of it do not depend on how it was typed.

// Respell gives the keys of a map that differ from these only as [spell.Keyword] allows the spelling given here, and returns the map.
func (n *Node) Respell(keys ...string) *Node {
	if n.Kind != Map {
		return n
	}
	for _, item := range n.Items {
		if slices.Contains(keys, item.Key) {
			continue
		}
		if key := spell.Keyword(item.Key, keys...); key != item.Key {
			if at := slices.IndexFunc(n.Items, func(other *Node) bool { return other.Key == key }); at >= 0 {
				item.failTwin(n.Items[at].Line)
			} else {
				item.Key = key
			}
		}
	}
	return n
}

// IsASCII reports whether the text is free of all that word processors and web pages put in.
func IsASCII(text string) bool {
	for _, c := range []byte(text) {
		if c >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// Unadorned returns a number or a duration without the spaces and curly quotes around it, in plain digits and spaces.
func Unadorned(text string) string {
	if IsASCII(text) {
		return strings.TrimSpace(text)
	}
	return strings.Trim(strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, width.Fold.String(text)), " "+curlyDouble+curlySingle)
}

const curlyDouble, curlySingle = "“”„«»", "‘’‚‹›"

// HasCurlyQuotes reports whether the text has quotation marks that YAML and JSON take for letters. An apostrophe is none.
func HasCurlyQuotes(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return !IsASCII(text) && (strings.ContainsAny(text, curlyDouble) || strings.ContainsRune(curlySingle, first))
}
