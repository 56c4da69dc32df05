package table

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"slices"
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
		text, err := l.ReadString('\n')
		l.row++
		switch {
		case err != nil && !errors.Is(err, io.EOF):
			return "", l.explain(err, l.row)
		case strings.TrimSpace(text) != "":
			return text, nil
		case err != nil:
			return "", io.EOF
		}
	}
}

func (l *lines) explain(err error, row int) error {
	if errors.Is(err, errLongRow) {
		return input.Errorf("%s:%d: %v; check for an open quote, and that this is a table", l.name, row, err)
	}
	return input.Unreadable(l.name, err)
}

func newCSV(r io.Reader, separator rune) *csv.Reader {
	c := csv.NewReader(r)
	c.Comma, c.FieldsPerRecord, c.ReuseRecord, c.TrimLeadingSpace = separator, -1, true, separator != '\t'
	return c
}

func openText(text io.Reader, req Request) (Reader, error) {
	m := &rowLimiter{Reader: text}
	l := &lines{Reader: bufio.NewReaderSize(m, 1<<16), rowLimiter: m, name: req.Name}
	// A table of one column gets the tab, which leaves decimal commas whole.
	separators := []rune{'\t', ';', ',', '|'}
	var best *layout
	bestRow, titles := 0, 0
	for ; titles < maxTitle; titles++ {
		text, err := l.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if titles == 0 && strings.HasPrefix(strings.TrimSpace(text), "{") {
			return &jsonLines{lines: l, req: &req, first: text}, nil
		}
		if start := strings.TrimSpace(text); titles == 0 && (start == "[" || strings.HasPrefix(start, "[{")) {
			return nil, input.Errorf("%s:%d: this is a JSON list, and a table has one object per line; save it as JSON Lines, or put the list under demand.jobs", req.Name, l.row)
		}
		if stated := strings.Trim(text, "\"\n"); len(stated) > 4 && strings.EqualFold(stated[:4], "sep=") && strings.ContainsRune("\t;,|:~^", rune(stated[4])) {
			separators = []rune{rune(stated[4])}
			titles--
			continue
		}
		candidate, separator := req.split(l.wholeRecord(text), separators)
		if candidate.complete() {
			if titles > 0 {
				req.Note("the header is on line %d; the text above it is passed over", l.row)
			}
			return &delimited{lines: l, layout: candidate, csv: newCSV(l.Reader, separator), needed: slices.Max(candidate.at) + 1}, candidate.accept(l.row)
		}
		if candidate.betterThan(best) {
			best, bestRow = candidate, l.row
		}
	}
	return nil, req.noHeader(best, bestRow)
}

// wholeRecord reads on where a quoted header has a line break in it.
func (l *lines) wholeRecord(text string) string {
	const mostBreaks = 20
	for k := 0; k < mostBreaks && endsInQuotedCell(text); k++ {
		more, err := l.next()
		if err != nil {
			break
		}
		text += more
	}
	return text
}

func (req *Request) split(text string, separators []rune) (best *layout, chosen rune) {
	for _, separator := range separators {
		c := newCSV(strings.NewReader(text), separator)
		c.LazyQuotes = true
		header, _ := c.Read() // What cannot be split is no header.
		if l := req.match(header); l.betterThan(best) || len(header) > 1 && l.found == best.found && len(best.header) == 1 {
			best, chosen = l, separator
		}
	}
	return best, chosen
}

type delimited struct {
	*lines
	*layout
	csv    *csv.Reader
	needed int
	last   int
}

func (d *delimited) Close() error { return nil }

func (d *delimited) Next() ([]string, int, error) {
	for {
		d.rowLimiter.read = 0
		record, err := d.csv.Read()
		if err != nil {
			return nil, 0, d.failure(err)
		}
		d.last, _ = d.csv.FieldPos(0)
		row := d.row + d.last
		cells, err := d.pick(record, row)
		if cells != nil && len(record) < d.needed {
			err = input.Errorf("%s:%d: the row has %d cells under a header of %d; it may be cut short, so complete it, with empty cells where defaults apply", d.name, row, len(record), len(d.header))
		}
		if cells != nil || err != nil {
			return cells, row, err
		}
	}
}

func (d *delimited) failure(err error) error {
	var parse *csv.ParseError
	switch {
	case errors.Is(err, io.EOF):
		return io.EOF
	case errors.As(err, &parse):
		return input.Errorf(`%s:%d: a quote is out of place; put quotes around the whole cell, and double those inside it`, d.name, d.row+parse.StartLine)
	}
	return d.explain(err, d.row+d.last+1)
}

// endsInQuotedCell tells an opening quote, which begins its cell, from a stray one such as the inch mark.
func endsInQuotedCell(text string) bool {
	last := strings.LastIndexByte(text, '"')
	return strings.Count(text, `"`)%2 == 1 && (last == 0 || strings.ContainsAny(text[last-1:last], ",;\t|"))
}
