package plain

import (
	"encoding/json"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestEscapes(t *testing.T) {
	for _, c := range []struct {
		escape     func(string) string
		text, want string
	}{
		{Cell, "=A1", "'=A1"}, {Cell, "+1", "'+1"}, {Cell, "-x", "'-x"}, {Cell, "@SUM(1)", "'@SUM(1)"}, {Cell, "\t=A1", "'\t=A1"},
		{Cell, " =A1", "' =A1"}, {Cell, "'=A1", "''=A1"}, {Cell, "'tis", "'tis"}, {Cell, "a=b", "a=b"}, {Cell, "", ""},
		{Line, "a\x1b[2Jb\r\n", `a\x1b[2Jb\r\n`}, {Line, "\u009b\u202e\u2028", `\u009b\u202e\u2028`}, {Line, "Tür 门", "Tür 门"}, {Line, "a\x9b", "a\uFFFD"},
		{Lines, "a\a\nb", "a\\a\nb"},
		{Markdown, "a|<b>*\n", `a\|\<b\>\*\\n`},
	} {
		if got := c.escape(c.text); got != c.want {
			t.Errorf("%q became %q, want %q", c.text, got, c.want)
		}
	}
}

func FuzzEscapes(f *testing.F) {
	for _, text := range []string{"=1+1", "''-", "' @", "'", "\x1b]0;x\a", "\u202e\x7f\u0085", "\xff\x00"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		cell := Cell(text)
		if FromCell(cell) != text || strings.IndexAny(strings.TrimLeft(cell, " "), "=+-@\t\r") == 0 {
			t.Errorf("the cell for %q is %q", text, cell)
		}
		if shown := Line(text); strings.ContainsFunc(shown, disturbs) || !utf8.ValidString(shown) {
			t.Errorf("the line for %q is %q", text, shown)
		}
		data, _ := json.Marshal(text)
		var back string
		if data = JSON(data); json.Unmarshal(data, &back) != nil || utf8.ValidString(text) && back != text || strings.ContainsFunc(string(data), disturbs) {
			t.Errorf("the JSON for %q is %q", text, data)
		}
	})
}
