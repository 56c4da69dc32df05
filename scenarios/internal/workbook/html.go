package workbook

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// page is an HTML page while it is read. It goes by tokens, since a tree of a long table takes gigabytes.
type page struct {
	*html.Tokenizer
	budget
	sheets []Sheet
	// open are the tables that have begun and not ended. The last is the innermost.
	open []*htmlTable
	err  error
}

type htmlTable struct {
	*Grid
	row, column   int
	inRow, hidden bool
	// taken has for each column the last row that a cell from above covers.
	taken []int
	cell  htmlAttributes
	// text is that of the open cell, and length what the row's cells had before.
	inCell bool
	text   []byte
	length int
}

// htmlAttributes are those that matter of a table, a row or a cell.
type htmlAttributes struct {
	rows, columns int
	hidden        bool
	// number is the value that Excel and LibreOffice store beside a rounded text, and code LibreOffice's format.
	number, code string
}

func readHTML(data []byte) ([]Sheet, error) {
	p := &page{Tokenizer: html.NewTokenizer(bytes.NewReader(data))}
	for code := false; p.err == nil; {
		token := p.Next()
		switch token {
		case html.ErrorToken:
			if len(p.open) > 0 && errors.Is(p.Err(), io.EOF) {
				return nil, refusal("the HTML table has no end, so the file may be cut short; export it again, or add </table> if it is whole")
			}
			return p.sheets, nil
		case html.TextToken:
			if t := p.innermost(); t != nil && t.inCell && !code {
				if t.text = append(t.text, p.Text()...); t.length+len(t.text) > maxRowBytes {
					p.fail(errLongRow)
				}
			}
		case html.StartTagToken, html.SelfClosingTagToken, html.EndTagToken:
			name, hasAttributes := p.TagName()
			tag := atom.Lookup(name)
			code = token == html.StartTagToken && (tag == atom.Script || tag == atom.Style)
			if token == html.EndTagToken {
				p.end(tag)
			} else {
				p.begin(tag, hasAttributes)
			}
		}
	}
	return nil, p.err
}

func (p *page) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

func (p *page) innermost() *htmlTable {
	if len(p.open) == 0 {
		return nil
	}
	return p.open[len(p.open)-1]
}

var notDisplayed = regexp.MustCompile(`(?i)display *: *none`)

func (p *page) attributes(more bool) htmlAttributes {
	a := htmlAttributes{rows: 1, columns: 1}
	span := func(value []byte, most int) int {
		n, _ := strconv.Atoi(string(bytes.TrimSpace(value))) // Browsers take anything else for 1.
		return min(max(n, 1), most)
	}
	for more {
		var name, value []byte
		switch name, value, more = p.TagAttr(); string(name) {
		case "rowspan":
			a.rows = span(value, maxRows)
		case "colspan":
			a.columns = span(value, maxColumns)
		case "hidden":
			a.hidden = true
		case "style":
			a.hidden = a.hidden || bytes.Contains(value, []byte("none")) && notDisplayed.Match(value)
		case "x:num", "sdval":
			a.number = string(value)
		case "sdnum":
			// Two languages come first.
			if parts := strings.SplitN(string(value), ";", 3); len(parts) == 3 {
				a.code = parts[2]
			}
		}
	}
	return a
}

func (p *page) begin(tag atom.Atom, hasAttributes bool) {
	t := p.innermost()
	switch {
	case tag == atom.Table:
		g, err := p.newGrid()
		if p.fail(err); len(p.open) == maxDepth {
			p.fail(errDeep)
		}
		p.sheets = append(p.sheets, loaded("table "+strconv.Itoa(len(p.sheets)+1), p.attributes(hasAttributes).hidden, g))
		p.open = append(p.open, &htmlTable{Grid: g})
	case t == nil:
	case tag == atom.Tr:
		p.endRow(t)
		t.row, t.inRow, t.hidden = t.row+1, true, p.attributes(hasAttributes).hidden
	case tag == atom.Td, tag == atom.Th:
		if p.endCell(t); !t.inRow {
			t.row, t.inRow, t.hidden = t.row+1, true, false
		}
		t.cell, t.inCell, t.text = p.attributes(hasAttributes), true, t.text[:0]
	case t.inCell && (tag == atom.Br || tag == atom.P || tag == atom.Div || tag == atom.Li):
		t.text = append(t.text, ' ')
	}
}

func (p *page) end(tag atom.Atom) {
	t := p.innermost()
	if t == nil {
		return
	}
	switch tag {
	case atom.Td, atom.Th:
		p.endCell(t)
	case atom.Tr, atom.Thead, atom.Tbody, atom.Tfoot:
		p.endRow(t)
	case atom.Table, atom.Body, atom.Html:
		p.endRow(t)
		p.fail(t.finish())
		if p.open = p.open[:len(p.open)-1]; tag != atom.Table {
			// The page is whole, so tables without an end tag have ended too.
			p.end(tag)
		}
	}
}

func (p *page) endRow(t *htmlTable) {
	p.endCell(t)
	p.fail(t.endRow(t.row, 1, t.hidden))
	t.inRow, t.column, t.length = false, 0, 0
}

func (p *page) endCell(t *htmlTable) {
	if !t.inCell {
		return
	}
	from := t.column
	for t.column < len(t.taken) && t.taken[t.column] >= t.row {
		t.column++
	}
	end := min(t.column+t.cell.columns, maxColumns)
	if t.cell.rows > 1 {
		p.fail(p.spend(int64(end-t.column), 0))
		t.taken = append(t.taken, make([]int, max(0, end-len(t.taken)))...)
		for k := t.column; k < end; k++ {
			t.taken[k] = t.row + t.cell.rows - 1
		}
	}
	p.fail(p.spend(int64(t.column-from), 0))
	if c := p.value(t); c.Text != "" {
		p.fail(t.put(c, t.column, 1))
		t.merge(t.row, t.column, t.cell.rows, t.cell.columns)
	}
	t.column, t.inCell, t.length = end, false, t.length+len(t.text)
}

// shownNumber is a number with any grouping, and perhaps a word after it.
var shownNumber = regexp.MustCompile(`^-?\d[\d ']*(?:[.,]\d{3})*(?:[.,]\d+)?(?:E[+-]\d+| ?\pL+\.?| \d+/\d+|%)?$`)

func (p *page) value(t *htmlTable) Cell {
	text := string(bytes.TrimSpace(t.text))
	if strings.ContainsAny(text, " \t\n\u00a0") {
		text = strings.Join(strings.Fields(text), " ")
	}
	switch {
	case strings.HasPrefix(text, "#") && errorValue.MatchString(text):
		return Cell{Kind: Error, Text: text}
	case t.cell.number == "", text == "TRUE", text == "FALSE":
	case t.cell.code != "":
		f, err := p.parseFormat(t.cell.code)
		if p.fail(err); f != nil {
			return numeric(t.cell.number, f, epoch1900)
		}
		fallthrough
	default:
		if shownNumber.MatchString(text) {
			return numeric(t.cell.number, shownFormat(t.cell.number, text), epoch1900)
		}
	}
	return Cell{Text: text}
}
