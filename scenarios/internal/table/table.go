// Package table reads the rows of a job table, in whatever form it was saved.
package table

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/internal/cell"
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
	Role   Role
	// Parts, if the scenario gives a list, are the headers of a date and of its time of day, or of the date alone.
	Parts []string
}

// Request says what to read.
type Request struct {
	// Name stands for the table in messages.
	Name    string
	Columns []Column
	Sheet   string
	// HeaderRow is the row that the scenario names as the header, or 0. Totals is skip, keep or empty.
	HeaderRow int
	Totals    string
	// FoundSummary, if not nil, is set when a total or a footer is passed over.
	FoundSummary *bool
	// IsFile means that reading ahead never has to wait.
	IsFile bool
	Note   func(format string, args ...any)
	// HasUnit means that times with a unit of their own can be converted.
	HasUnit bool
}

// Reader gives the rows under the header.
type Reader interface {
	// Next returns a cell for each column, empty where the row has none, and the row's number in the
	// file. The slice is reused. After the last row the error is io.EOF.
	Next() (cells []string, row int, err error)
	// Units returns what the headers say of the last row's cells, or nil.
	Units() []cell.Unit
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
