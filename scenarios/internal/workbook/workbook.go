// Package workbook reads the cells of spreadsheets: xlsx, OpenDocument, Excel's XML of 2003, and HTML tables.
// A sheet is read and checked whole, in memory, so that neither damage nor a full disk can cut it short unnoticed.
package workbook

import (
	"errors"
	"fmt"
)

const (
	// MaxSize is the limit for a file.
	MaxSize = 64 << 20
	// MaxUnpacked is the limit for all that is packed into one.
	MaxUnpacked = 256 << 20

	maxParts    = 10_000
	maxDepth    = 64
	maxRowBytes = 1 << 20
	maxStyles   = 1_000_000
	maxFormats  = 10_000
	// maxRows and maxColumns are Excel's.
	maxRows    = 1 << 20
	maxColumns = 1 << 14
	// maxCells and maxText count what takes time but no room in the file: the empty cells to the left
	// of a filled one, and every use of a shared text, a repeated cell or a merged one.
	maxCells = 50_000_000
	maxText  = 1 << 30
)

// Sheet is a sheet of a workbook, or a table of an HTML page.
type Sheet struct {
	Name   string
	Hidden bool
	// Load reads the cells.
	Load func() (*Grid, error)
}

// refusal is an error with a cause other than damage, and its mend.
type refusal string

func (r refusal) Error() string { return string(r) }

// ErrPassword is the error for an encrypted workbook.
var ErrPassword error = refusal("the workbook is encrypted, by a password or a sensitivity label; save a copy without, as .xlsx or CSV")

func exceeds(format string, args ...any) error {
	return refusal("the workbook " + fmt.Sprintf(format, args...) + "; save the jobs as CSV, or in a new workbook")
}

// explained gives every error a mend.
func explained(err error) error {
	if r := refusal(""); errors.As(err, &r) {
		return r
	} else if err != nil {
		return fmt.Errorf("the workbook is damaged (%w); save it again, or as CSV", err)
	}
	return nil
}

// loaded is a sheet of a format that has all sheets in one text.
func loaded(name string, hidden bool, g *Grid) Sheet {
	return Sheet{Name: name, Hidden: hidden, Load: func() (*Grid, error) { return g, nil }}
}

// budget adds up what the sheets of one file take.
type budget struct {
	cellCount, textBytes, grids int64
	codes                       map[string]*format
}

func (b *budget) spend(cells, text int64) error {
	b.cellCount, b.textBytes = b.cellCount+cells, b.textBytes+text
	switch {
	case b.cellCount > maxCells:
		return exceeds("has more than the limit of %d cells", maxCells)
	case b.textBytes > maxText:
		return exceeds("has more than the limit of %d MB of text in its cells", maxText>>20)
	}
	return nil
}

// parseFormat parses each code once, since that takes long.
func (b *budget) parseFormat(code string) (*format, error) {
	const longest = 1024 // Excel allows 255 characters.
	if len(code) > longest {
		return nil, exceeds("has a number format longer than the limit of %d characters", longest)
	}
	f, known := b.codes[code]
	switch {
	case known:
		return f, nil
	case len(b.codes) == maxFormats:
		return nil, exceeds("has more than the limit of %d number formats", maxFormats)
	case b.codes == nil:
		b.codes = map[string]*format{}
	}
	b.codes[code] = parseFormat(code)
	return b.codes[code], nil
}

func (b *budget) newGrid() (*Grid, error) {
	if b.grids++; b.grids > maxParts {
		return nil, exceeds("has more than the limit of %d sheets", maxParts)
	}
	return &Grid{budget: b}, nil
}

var (
	errLongRow = exceeds("has a row or a text longer than the limit of %d MB", maxRowBytes>>20)
	errDeep    = exceeds("is nested deeper than the limit of %d", maxDepth)
	errRows    = exceeds("has more than the limit of %d rows", maxRows)
	errColumns = exceeds("has more than the limit of %d columns", maxColumns)
	errStyles  = exceeds("has more than the limit of %d styles and names", maxStyles)
)

func errTwice(row int) error { return fmt.Errorf("row %d or a cell of it is stored twice", row) }
