// Package plain keeps users' text from acting as anything but text.
package plain

import (
	"strconv"
	"strings"
	"unicode"
)

func formula(text string) bool {
	text = strings.TrimLeft(text, "' ")
	return text != "" && strings.IndexByte("=+-@\t\r\n", text[0]) >= 0
}

// Cell puts an apostrophe before text that a spreadsheet would run as a formula.
func Cell(text string) string {
	if formula(text) {
		return "'" + text
	}
	return text
}

// FromCell undoes [Cell].
func FromCell(text string) string {
	if text != "" && text[0] == '\'' && formula(text) {
		return text[1:]
	}
	return text
}

func disturbs(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Line spells out the characters that could move a terminal's cursor or reorder its text.
func Line(text string) string {
	if !strings.ContainsFunc(text, disturbs) {
		return strings.ToValidUTF8(text, "\uFFFD")
	}
	var b strings.Builder
	for _, r := range text {
		if disturbs(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Lines is [Line] for a message of several lines.
func Lines(text string) string {
	lines := strings.Split(text, "\n")
	for k := range lines {
		lines[k] = Line(lines[k])
	}
	return strings.Join(lines, "\n")
}

// JSON escapes what encoding/json leaves of those characters. They can stand only inside strings.
func JSON(data []byte) []byte {
	raw := func(r rune) bool { return r > '~' && disturbs(r) }
	if !strings.ContainsFunc(string(data), raw) {
		return data
	}
	var out []byte
	for _, r := range string(data) {
		if raw(r) {
			out = append(append(out, `\u`...), strconv.FormatInt(0x10000+int64(r), 16)[1:]...)
		} else {
			out = append(out, string(r)...)
		}
	}
	return out
}

// Markdown escapes markup, table bars and HTML.
func Markdown(text string) string {
	var b strings.Builder
	for _, r := range Line(text) {
		if strings.ContainsRune("\\`*_[]<>|&~$", r) {
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}
