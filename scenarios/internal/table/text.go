package table

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"strings"

	"github.com/linesim/linesim/internal/input"
)

// rowLimiter stops a row without end, such as one with an open quote, from taking all memory.
type rowLimiter struct {
	io.Reader
	read int
}

var errLongRow = errors.New("the row is longer than the limit of 1 MB")

func (m *rowLimiter) Read(p []byte) (int, error) {
	if m.read > maxRowBytes {
		return 0, errLongRow
	}
	n, err := m.Reader.Read(p)
	m.read += n
	return n, err
}

// lines reads a text by lines.
type lines struct {
	*bufio.Reader
	rowLimiter *rowLimiter
	name       string
	row        int
}

// next returns the next line that is not blank.
func (l *lines) next() (string, error) {
	for {
		l.rowLimiter.read = 0
		if text, err := l.more(l.row + 1); err != nil || strings.TrimSpace(text) != "" {
			return text, err
		}
	}
}

// more returns the next line, as part of the row that begins on the line from.
func (l *lines) more(from int) (string, error) {
	text, err := l.ReadString('\n')
	l.row++
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return "", l.explain(err, from)
	case text == "":
		return "", io.EOF
	}
	return text, nil
}

// hasLine reports whether a line that is not blank can be had without waiting.
func (l *lines) hasLine() bool {
	ahead, _ := l.Peek(l.Buffered())
	return bytes.IndexByte(bytes.TrimLeft(ahead, " \t\n"), '\n') >= 0
}

func (l *lines) explain(err error, row int) error {
	if errors.Is(err, errLongRow) {
		return input.Errorf("%s:%d: %v; check for an open quote, and that this is a table", l.name, row, err)
	}
	return input.Unreadable(l.name, err)
}

// textRow is a line, or several where a quoted cell has line breaks.
type textRow struct {
	text string
	row  int
}

func openText(text io.Reader, req Request) (Reader, error) {
	m := &rowLimiter{Reader: text}
	l := &lines{Reader: bufio.NewReaderSize(m, 1<<16), rowLimiter: m, name: req.Name}
	// A table of one column gets the tab, which leaves decimal commas whole.
	separators := []byte{'\t', ';', ',', '|'}
	search, d := headerSearch{req: &req}, &delimited{lines: l, note: req.Note}
	for search.wantsMore(req.IsFile || l.hasLine()) {
		text, err := l.next()
		if d.failure = err; err != nil {
			break
		}
		start, first := strings.TrimSpace(text), len(d.ahead) == 0
		if first && strings.HasPrefix(start, "{") {
			return openJSONLines(l, &req, text), nil
		}
		if first && (start == "[" || strings.HasPrefix(start, "[{")) {
			return nil, input.Errorf("%s:%d: this is a JSON list, and a table has one object per line; save it as JSON Lines, or put the list under demand.jobs", req.Name, l.row)
		}
		if stated := strings.Trim(text, "\"\n"); search.best == nil && len(stated) > 4 && strings.EqualFold(stated[:4], "sep=") && strings.IndexByte("\t;,|:~^", stated[4]) >= 0 {
			separators, search, d.ahead = []byte{stated[4]}, headerSearch{req: &req}, nil
			continue
		}
		row := l.row
		if search.skips(row) {
			continue
		}
		text = l.wholeRecord(text)
		splits := make([][]string, len(separators))
		for k, separator := range separators {
			splits[k], _ = splitLine(nil, text, separator) // What cannot be split is no header.
		}
		d.ahead = append(d.ahead, textRow{text, row})
		search.offer(row, splits...)
	}
	if search.best == nil && d.failure != nil && !errors.Is(d.failure, io.EOF) {
		return nil, d.failure
	}
	g, err := search.grid(d)
	if err != nil {
		return nil, err
	}
	d.separator, d.ahead, g.strict = separators[search.best.split], d.ahead[search.best.last+1:], true
	return g.joined(g), nil
}

// wholeRecord reads on where a quoted header has a line break in it.
func (l *lines) wholeRecord(text string) string {
	const mostBreaks = 20
	for k := 0; k < mostBreaks && endsInQuotedCell(text); k++ {
		more, err := l.more(l.row)
		if err != nil {
			break
		}
		text += more
	}
	return text
}

// endsInQuotedCell tells an opening quote, which begins its cell, from a stray one such as the inch mark.
func endsInQuotedCell(text string) bool {
	last := strings.LastIndexByte(text, '"')
	return strings.Count(text, `"`)%2 == 1 && (last == 0 || strings.ContainsAny(text[last-1:last], ",;\t|"))
}
