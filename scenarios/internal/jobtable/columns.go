package jobtable

import (
	"fmt"
	"slices"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/table"
)

// stepColumns is the number of columns that only a table with a row for each job and station has.
const stepColumns = 2

// steps is such a table. The cells of a job come from several rows.
type steps interface{ RowOf(column int) int }

var unitNames = map[time.Duration]string{
	time.Millisecond: "milliseconds", time.Second: "seconds", time.Minute: "minutes", time.Hour: "hours", 24 * time.Hour: "days",
}

func unitName(length time.Duration) string {
	if name, found := unitNames[length]; found {
		return name
	}
	return fmt.Sprintf("units of %v", length)
}

// useUnit has the next cell read in the unit of its header.
func (r *rows) useUnit(column int, unit cell.Unit) {
	if r.cells.Column = unit; unit.Length == 0 || r.lengths[column] == unit.Length {
		return
	}
	if r.lengths == nil {
		r.lengths = map[int]time.Duration{}
	}
	r.lengths[column] = unit.Length
	switch {
	case r.Unit == 0 && r.mixesUnits(unit.Length):
		r.failAt(column, "the headers name several units, and the scenario has none to convert them to; set time_unit to s, min or h")
	case r.Unit == 0:
		r.note("the headers give times in %s, which are read as they stand, since the scenario has no time_unit", unitName(unit.Length))
	case r.Unit != unit.Length:
		r.note("numbers under a header that says so are read as %s, and converted to %s", unitName(unit.Length), unitName(r.Unit))
	}
}

func (r *rows) mixesUnits(length time.Duration) bool {
	for _, other := range r.lengths {
		if other != length {
			return true
		}
	}
	return false
}

// model joins accents to their letters, which macOS stores apart.
func (r *rows) model(name string) string {
	if name == "" || r.Catalog.Has(name) {
		return name
	}
	return norm.NFC.String(name)
}

var spreadsheetErrors = []string{"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#NV", "#BEZUG!", "#WERT!", "#N/D", "#N/B"}

// checkLabels refuses a spreadsheet's error as a name, which a table saved as text cannot tell from one.
func (r *rows) checkLabels(cells []string) {
	for k, text := range cells {
		if text != "" && text[0] == '#' && r.columns[k].Role <= table.ID && slices.Contains(spreadsheetErrors, text) {
			r.failAt(k, "column %q: %q is a spreadsheet's error; mend the formula that gave it", r.columns[k].Header, text)
		}
	}
}
