// Package table reads the rows of a job table, in whatever form it was saved.
package table

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/internal/spell"
)

// Column is one that the caller can use.
type Column struct {
	// Name is the caller's, Header what the file calls it.
	Name, Header string
	Required     bool
	// Listed marks the columns that a JSON row may give as a list under "times".
	Listed bool
	// Sparse marks the columns that any JSON row may leave out, although a header must have them if they are required.
	Sparse bool
	// Names and Times mark the columns that hold such, for which a workbook's number formats matter.
	Names, Times bool
}

// Request says what to read.
type Request struct {
	// Name stands for the table in messages.
	Name    string
	Columns []Column
	Sheet   string
	Note    func(format string, args ...any)
	// HasUnit means that times with a unit of their own can be converted.
	HasUnit bool
}

// Reader gives the rows under the header.
type Reader interface {
	// Next returns a cell for each column, empty where the row has none, and the row's number in the
	// file. The slice is reused. After the last row the error is io.EOF.
	Next() (cells []string, row int, err error)
	Close() error
}

const (
	maxRowBytes = 1 << 20
	maxTitle    = 30
)

// Open tells the format by the content, and reads up to the header.
func Open(r io.Reader, req Request) (Reader, error) {
	raw := bufio.NewReaderSize(r, 1<<16)
	head, err := raw.Peek(2)
	if err != nil && err != io.EOF {
		return nil, input.Unreadable(req.Name, err)
	}
	head = bytes.Clone(head) // Further peeks may move it.
	if reader, err := openContainer(r, raw, req); reader != nil || err != nil {
		return reader, err
	}
	if utf16 := len(head) >= 2 && (head[0] >= 0xfe || head[0] == 0 || head[1] == 0); !utf16 {
		raw = bufio.NewReaderSize(&legacyWatch{Reader: raw, note: req.Note}, 1<<16)
	}
	return openText(input.Text(raw), req)
}

// legacyWatch tells of bytes that are not UTF-8, since their code page is a guess.
type legacyWatch struct {
	io.Reader
	note func(format string, args ...any)
	told bool
}

func (w *legacyWatch) Read(p []byte) (int, error) {
	n, err := w.Reader.Read(p)
	// A character may be split between two reads.
	if !w.told && !utf8.Valid(bytes.TrimFunc(p[:n], func(r rune) bool { return r >= utf8.RuneSelf })) {
		w.told = true
		w.note("text that is not UTF-8 is read as Windows-1252; if names look wrong, save the file as UTF-8")
	}
	return n, err
}

// fold ignores case, padding and the way words are joined.
func fold(header string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || r == '_' || r == '-' {
			return -1
		}
		return unicode.ToLower(r)
	}, header)
}

// layout says where a header has the columns.
type layout struct {
	*Request
	header []string
	at     []int // for each column, or -1
	found  int
	cells  []string
	// perRow means that the header is one row's keys.
	perRow bool
}

func (req *Request) match(header []string) *layout {
	l := &layout{Request: req, cells: make([]string, len(req.Columns))}
	exact, folded := map[string]int{}, map[string]int{}
	for k, text := range header {
		text = plain.FromCell(strings.TrimSpace(text))
		l.header = append(l.header, text)
		exact[text], folded[fold(text)] = k+1, k+1
	}
	for len(l.header) > 0 && l.header[len(l.header)-1] == "" {
		l.header = l.header[:len(l.header)-1]
	}
	// A header that one column has letter for letter is not another's by likeness.
	for _, c := range req.Columns {
		if exact[c.Header] > 0 && exact[c.Header] == folded[fold(c.Header)] {
			delete(folded, fold(c.Header))
		}
	}
	delete(folded, "")
	for _, c := range req.Columns {
		at := exact[c.Header]
		if at == 0 {
			at = folded[fold(c.Header)]
		}
		l.at, l.found = append(l.at, at-1), l.found+min(1, at)
	}
	return l
}

func (l *layout) missing() int {
	for k, c := range l.Columns {
		if c.Required && l.at[k] < 0 && (!c.Sparse || !l.perRow) {
			return k
		}
	}
	return -1
}

func (l *layout) complete() bool { return l.found > 0 && l.missing() < 0 }

func (l *layout) betterThan(other *layout) bool {
	return other == nil || l.found > other.found || l.found == other.found && len(l.header) > len(other.header)
}

// noHeader explains why the likeliest row is not the header.
func (req *Request) noHeader(best *layout, row int) error {
	if best == nil {
		return input.Errorf("%s: the table is empty; give it a header and a row per job", req.Name)
	}
	if k := best.missing(); k >= 0 {
		c, headers := req.Columns[k], slices.DeleteFunc(slices.Clone(best.header), func(text string) bool { return text == "" })
		return input.Errorf("%s:%d: no column is headed %q, which the line needs (%s); add it, or name its header under demand.columns.%s",
			req.Name, row, c.Header, strings.TrimSuffix(spell.Hint(c.Header, headers), "?"), c.Name)
	}
	return input.Errorf("%s:%d: no row is a header with any column such as id, model or arrival; add one, or name the headers under demand.columns", req.Name, row)
}

// accept checks the header, and says what will not be read.
func (l *layout) accept(row int) error {
	var absent, ignored []string
	used := map[string]string{}
	for k, c := range l.Columns {
		if l.at[k] < 0 {
			absent = append(absent, c.Header)
		} else {
			used[fold(c.Header)] = c.Header
		}
	}
	for k, text := range l.header {
		name, twice := used[fold(text)]
		switch {
		case text == "" || slices.Contains(l.at, k):
		case twice:
			return input.Errorf("%s:%d: two columns are headed %q; rename or remove one", l.Name, row, name)
		default:
			ignored = append(ignored, text)
			l.warnOfTypo(text, absent)
		}
	}
	const mostNamed = 6
	if len(ignored) > mostNamed {
		ignored = append(ignored[:mostNamed], "…")
	}
	if ignored != nil {
		l.Note("columns not used: %s", strings.Join(ignored, ", "))
	}
	return nil
}

func (l *layout) warnOfTypo(header string, absent []string) {
	const shortest, widest = 4, 200
	if len(l.header) > widest {
		return
	}
	nearest, near := spell.Nearest(header, absent)
	near = near && len(nearest) >= shortest
	for _, name := range absent {
		if len(name) > 2 && strings.HasPrefix(fold(header), fold(name)) {
			nearest, near = name, true
		}
	}
	if near {
		l.Note("the column %q is not read as %q; if it should be, say so under demand.columns", header, nearest)
	}
}

// pick returns the cells of a row, or nil for a row that is empty or repeats the header.
func (l *layout) pick(record []string, row int) ([]string, error) {
	last := len(record)
	for last > 0 && strings.TrimSpace(record[last-1]) == "" {
		last--
	}
	if last == 0 {
		return nil, nil
	}
	if last > len(l.header) {
		return nil, input.Errorf("%s:%d: the row has %d cells under a header of %d; put quotes around cells that hold the separator, or give the column a header", l.Name, row, last, len(l.header))
	}
	if last > 1 && slices.EqualFunc(record[:last], l.header, func(a, b string) bool { return strings.TrimSpace(a) == b }) {
		l.Note("rows that repeat the header are passed over")
		return nil, nil
	}
	for k, at := range l.at {
		if l.cells[k] = ""; at >= 0 && at < last {
			l.cells[k] = plain.FromCell(strings.TrimSpace(record[at]))
		}
	}
	return l.cells, nil
}
