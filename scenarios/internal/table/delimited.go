package table

import (
	"errors"
	"io"
	"strings"

	"github.com/linesim/linesim/internal/input"
)

// delimited splits the lines of a text into cells. Package csv either refuses a bare quote, as in 1/2" pipe,
// or lets an open one swallow the rest of the file.
type delimited struct {
	*lines
	note      func(format string, args ...any)
	separator byte
	// ahead holds the rows that the search for the header has read, and failure what ended it.
	ahead   []textRow
	failure error
	cells   []string
}

var (
	errOpenQuote  = errors.New("open quote")
	errStrayQuote = errors.New("stray quote")
)

func (d *delimited) line(from int) (t textRow, err error) {
	switch {
	case len(d.ahead) > 0:
		t, d.ahead = d.ahead[0], d.ahead[1:]
		return t, nil
	case d.failure != nil:
		return t, d.failure
	case from > 0:
		t.text, err = d.more(from)
	default:
		t.text, err = d.next()
	}
	t.row = d.row
	return t, err
}

func (d *delimited) read() (record, error) {
	t, err := d.line(0)
	if err != nil {
		return record{}, err
	}
	for d.cells, err = splitLine(d.cells[:0], t.text, d.separator); errors.Is(err, errOpenQuote); {
		if t.text, err = d.untilQuote(t); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return record{}, err
		}
		d.cells, err = splitLine(d.cells[:0], t.text, d.separator)
	}
	if err != nil {
		return record{}, input.Errorf(`%s:%d: a quote is out of place; put quotes around the whole cell, and double those inside it`, d.name, t.row)
	}
	if end := strings.IndexByte(t.text, '\n'); end >= 0 && end < len(t.text)-1 && strings.Count(t.text, string(d.separator)) >= 2*(len(d.cells)-1) && len(d.cells) > 1 {
		d.note("a quoted cell on line %d runs on into lines that look like rows; if they are, remove or double its quotes", t.row)
	}
	return record{cells: d.cells, row: t.row}, nil
}

// untilQuote adds lines to a row, up to one that can end its open cell.
func (d *delimited) untilQuote(t textRow) (string, error) {
	var whole strings.Builder
	for whole.WriteString(t.text); ; {
		more, err := d.line(t.row)
		if whole.WriteString(more.text); err != nil || strings.Count(more.text, `"`)%2 == 1 {
			return whole.String(), err
		}
	}
}

// splitLine appends the cells of a row. With an error they are those before it.
func splitLine(cells []string, text string, separator byte) ([]string, error) {
	text = strings.TrimSuffix(text, "\n")
	if strings.IndexByte(text, '"') < 0 {
		// Cells are short, so that one pass is quicker than a search for each.
		from := 0
		for k := range len(text) {
			if text[k] == separator {
				cells, from = append(cells, text[from:k]), k+1
			}
		}
		return append(cells, text[from:]), nil
	}
	for {
		end := strings.IndexByte(text, separator)
		if end < 0 {
			end = len(text)
		}
		content := text[:end]
		start := strings.TrimLeft(text, " ")
		opening := strings.TrimPrefix(start, "=")
		if strings.HasPrefix(opening, `"`) {
			inside, length, err := quotedCell(opening, separator)
			if err != nil {
				return cells, err
			}
			if content, end = inside, len(text)-len(opening)+length; len(opening) < len(start) {
				content = text[:end]
			}
		}
		if cells = append(cells, content); end == len(text) {
			return cells, nil
		}
		text = text[end+1:]
	}
}

// quotedCell reads a cell that begins with a quote, and returns how much of the text it takes.
func quotedCell(text string, separator byte) (content string, length int, err error) {
	for at := 1; ; at++ {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return "", 0, errOpenQuote
		}
		if at += next + 1; at < len(text) && text[at] == '"' {
			continue
		}
		after, _, _ := strings.Cut(text[at:], string(separator))
		length = at + len(after)
		switch after = strings.TrimSpace(after); {
		case after == "":
			return strings.ReplaceAll(text[1:at-1], `""`, `"`), length, nil
		case strings.Contains(text[:length], "\n"):
			return "", 0, errStrayQuote
		case strings.HasSuffix(after, `"`):
			// The quotes inside were not doubled.
			whole := strings.TrimSpace(text[:length])
			return strings.ReplaceAll(whole[1:len(whole)-1], `\"`, `"`), length, nil
		}
		return text[:length], length, nil
	}
}
