package tree

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/linesim/linesim/internal/input"
)

// A parser stops where it can go no further, which may be far below the slip, and speaks of its own grammar.
// The functions here look at the text around that place for the slips that people make.

// fault is a syntax error: the line to mend, and the cause with its mend.
type fault struct {
	line    int
	message string
}

func faultf(line int, format string, args ...any) *fault {
	return &fault{line, fmt.Sprintf(format, args...)}
}

func (f *fault) in(name, format string) error {
	return input.Errorf("%s:%d: not valid %s: %s", name, f.line, format, f.message)
}

// stop is the place where a parser gave up.
type stop struct {
	text []byte
	at   int
}

func lineOf(text []byte, at int) int { return 1 + bytes.Count(text[:at], []byte("\n")) }

func (s stop) line() int { return lineOf(s.text, s.at) }

// before and after return the parts of the line on either side.
func (s stop) before() string {
	return string(s.text[bytes.LastIndexByte(s.text[:s.at], '\n')+1 : s.at])
}

func (s stop) after() string {
	rest, _, _ := bytes.Cut(s.text[s.at:], []byte("\n"))
	return string(rest)
}

func (s stop) whole() string { return s.before() + s.after() }

// above returns the end of the nearest line above that is more than a comment. In the first line it returns false.
func (s stop) above() (stop, bool) {
	for {
		if s.at = bytes.LastIndexByte(s.text[:s.at], '\n'); s.at < 0 {
			return stop{s.text, 0}, false
		}
		if content := strings.TrimSpace(s.before()); content != "" && content[0] != '#' {
			return s, true
		}
	}
}

func indentation(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

// excerpt keeps a message short if the whole file is one line.
func excerpt(text string) string {
	const longest = 40
	if text = strings.TrimSpace(text); len(text) > longest {
		return strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return text
}

// missingComma blames the line above if the stop is the first thing on its own.
func (s stop) missingComma() *fault {
	if above, ok := s.above(); ok && strings.TrimSpace(s.before()) == "" {
		return faultf(above.line(), "a comma is missing between this line and line %d; add one", s.line())
	}
	return faultf(s.line(), "a comma is missing in front of %s; add one", excerpt(s.after()))
}

// opening is a bracket that has not been closed yet.
type opening struct {
	sign       byte
	at, indent int
}

var closerOf = map[byte]byte{'[': ']', '{': '}'}

// unpaired finds a quote or a bracket without its partner that explains the stop, or returns nil.
func (s stop) unpaired() *fault {
	var open []opening
	// left is the first bracket that the indentation shows to be over while it is still open. Without it,
	// each later closing bracket would pair with the wrong one, and the outermost would get the blame.
	var left *opening
	unclosed := func(o opening) *fault {
		if left != nil {
			o = *left
		}
		if o.at > s.at {
			return nil
		}
		return faultf(lineOf(s.text, o.at), "the %c that opens here is not closed; add its %c", o.sign, closerOf[o.sign])
	}
	// last is the last sign that was no space; indent is that of the present line.
	last, indent, lineStart, fresh := byte('\n'), 0, 0, true
	for k := 0; k < len(s.text); k++ {
		c := s.text[k]
		spaced := k == 0 || s.text[k-1] <= ' '
		switch {
		case c == '\n':
			lineStart, fresh = k+1, true
			continue
		case c <= ' ':
			continue
		case c == '#' && spaced:
			k += len(stop{s.text, k}.after()) - 1
			continue
		case fresh:
			above := indent
			indent, fresh = k-lineStart, false
			if top := len(open) - 1; top < 0 {
				last = '\n'
			} else if o := open[top]; left == nil && (indent < o.indent || indent == o.indent && c != closerOf[o.sign] && (above > indent || o.indent > 0)) {
				left = &o
			}
		}
		// Elsewhere quotes and brackets are part of a value, as in 19" rack [old].
		beginsValue := strings.IndexByte("\n[{", last) >= 0 || len(open) > 0 && (last == ',' || last == ':') || spaced && (last == ':' || last == '-')
		switch {
		case (c == '"' || c == '\'') && beginsValue:
			end := closingQuote(s.text, k)
			// A text may have several lines, so it is suspect only if the parser stops where it ends.
			if k <= s.at && (end == len(s.text) || bytes.IndexByte(s.text[k:end], '\n') >= 0 && s.at <= end+len(stop{s.text, end}.after())) {
				return faultf(lineOf(s.text, k), "the quote %c that opens here is not closed; add one at the end of the value", c)
			}
			k = end
		case (c == '[' || c == '{') && (beginsValue || len(open) > 0):
			open = append(open, opening{c, k, indent})
		case c != ']' && c != '}':
		case len(open) == 0 && k == s.at:
			return faultf(s.line(), "this %c closes nothing; remove it, or add the bracket that opens", c)
		case len(open) == 0:
		case closerOf[open[len(open)-1].sign] == c:
			open = open[:len(open)-1]
		case k == s.at && bytes.Count(s.text, []byte{c}) > bytes.Count(s.text, []byte{c - 2}):
			// In ASCII each opening bracket stands two places before its partner.
			o := open[len(open)-1]
			return faultf(s.line(), "this %c does not match the %c on line %d; write %c, or remove it", c, o.sign, lineOf(s.text, o.at), closerOf[o.sign])
		case bytes.Count(s.text, []byte{c}) > bytes.Count(s.text, []byte{c - 2}):
			return nil
		default:
			return unclosed(open[len(open)-1])
		}
		last = c
	}
	if len(open) > 0 {
		return unclosed(open[len(open)-1])
	}
	return nil
}

// closingQuote returns the position of the partner of the quote at start, or the length of the text.
func closingQuote(text []byte, start int) int {
	quote := text[start]
	for k := start + 1; k < len(text); k++ {
		switch {
		case quote == '"' && text[k] == '\\', quote == '\'' && bytes.HasPrefix(text[k:], []byte("''")):
			k++
		case text[k] == quote:
			return k
		}
	}
	return len(text)
}

// conflict finds the marks that version control leaves where two edits clash.
func conflict(text []byte) *fault {
	if at := bytes.Index(text, []byte("<<<<<<< ")); at == 0 || at > 0 && text[at-1] == '\n' {
		return faultf(lineOf(text, at), "the marks of a merge conflict begin here; keep one of the two versions, and remove the marks")
	}
	return nil
}
