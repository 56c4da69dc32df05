package table

import (
	"io"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/scenarios/internal/workbook"
)

// sheet gives the rows of a workbook's sheet.
type sheet struct {
	workbook.Sheet
	*layout
	grid *workbook.Grid
	// jobs gives the rows under the header.
	jobs *grid
	// refusal says why the sheet has no header that can be used.
	refusal error
	// note is nil until the sheet is chosen, and held has the notes up to then.
	note func(format string, args ...any)
	held []string
	// next is the index of the row to read next.
	next   int
	values []workbook.Cell
	record []string
}

// read returns the next row as text. Cells that are merged sideways have their value only in the first, unless they
// head a group of columns: a title or a footer stays one cell, and a wide column stays one column.
func (s *sheet) read() (record, error) {
	if s.next == len(s.grid.Rows) {
		return record{}, io.EOF
	}
	r := &s.grid.Rows[s.next]
	s.next++
	s.values, s.record = r.Cells(s.values), s.record[:0]
	for _, c := range s.values {
		if c.FromLeft {
			c = workbook.Cell{}
		}
		s.record = append(s.record, c.Label())
	}
	// Totals are told by their sums, which need amounts without the words of their format.
	for k := 0; s.jobs != nil && k < len(s.Columns); k++ {
		if c := s.value(k); c.Kind == workbook.Number && !c.FromLeft && !s.Columns[k].Role.isName() {
			s.record[s.at[k]] = c.Text
		}
	}
	if s.next <= maxTitle && s.next < len(s.grid.Rows) && slices.ContainsFunc(s.values, func(c workbook.Cell) bool { return c.FromLeft }) {
		s.spreadHeadings(s.grid.Rows[s.next].Cells(nil))
	}
	return record{s.record, r.Number}, nil
}

// spreadHeadings repeats a merged text over the columns below it, if those have headers of their own.
func (s *sheet) spreadHeadings(below []workbook.Cell) {
	for first, end := 0, 1; first < len(s.values); first, end = end, end+1 {
		for end < len(s.values) && s.values[end].FromLeft {
			end++
		}
		headers, others := 0, 0
		for _, c := range below[min(first, len(below)):min(end, len(below))] {
			switch {
			case c.Text == "", c.FromLeft, c.FromAbove:
			case c.Kind == workbook.Text:
				headers++
			default:
				others++
			}
		}
		for k := first + 1; k < end && headers > 1 && others == 0; k++ {
			s.record[k] = s.record[first]
		}
	}
}

// begin gives the notes on the sheet, once it is chosen.
func (s *sheet) begin(note func(format string, args ...any)) {
	s.note = note
	for _, text := range s.held {
		note("%s", text)
	}
	hidden, first := 0, 0
	for _, r := range slices.Backward(s.grid.Rows[s.next:]) {
		if r.Hidden {
			hidden, first = hidden+1, r.Number
		}
	}
	if hidden == 1 {
		note("1 hidden row (row %d) is read like the others; to leave it out, delete it, or copy the visible rows to a new sheet", first)
	} else if hidden > 1 {
		note("%d hidden rows (the first is row %d) are read like the others; to leave them out, delete them, or copy the visible rows to a new sheet", hidden, first)
	}
	for k, at := range s.at {
		if at >= 0 && s.grid.HidesColumn(at) {
			note("the hidden column %q is read like the others", s.Columns[k].Header)
		}
	}
}

func (s *sheet) Next() (cells []string, row int, err error) {
	if cells, row, err = s.jobs.Next(); err == nil {
		err = s.retype(cells, row)
		// A number has just got its stored value back.
		s.joinDates(func(at int) string { return s.jobs.cleaned[at] })
	}
	return cells, row, err
}

// value returns the cell of the last row in one of the caller's columns.
func (s *sheet) value(column int) workbook.Cell {
	if at := s.at[column]; at >= 0 && at < len(s.values) {
		return s.values[at]
	}
	return workbook.Cell{}
}

// retype writes each cell as its column needs it, and refuses those without a value.
func (s *sheet) retype(cells []string, row int) error {
	var faults input.Error
	for k, column := range s.Columns {
		c := s.value(k)
		if c.FromLeft || c.FromAbove {
			s.note("merged cells give their value to each row and column that they cover")
		}
		fail := func(cause string) {
			faults.Add("%s:%d: column %q: %q %s", s.Request.Name, row, column.Header, c.Text, cause)
		}
		switch {
		case c.Kind == workbook.Error:
			fail("is a spreadsheet's error value; mend the formula, or clear the cell")
		case c.Kind == workbook.Uncalculated:
			fail("is a formula without a stored value; open the workbook in a spreadsheet, recalculate it and save it")
		case column.Role.isName() && c.FromLeft:
			cells[k] = plain.FromCell(strings.TrimSpace(c.Label()))
		case column.Role.isName():
		case c.Kind == workbook.FalseDate && column.Role.isTime():
			fail("is formatted as a date, but is too small for one; format the cell as a number or as a time")
		case c.Unit() != "" && column.Role.isTime() && s.HasUnit:
			s.note("numbers whose format shows a unit, such as 90 s, are read in that unit")
			cells[k] = c.Text + c.Unit()
		case c.Kind == workbook.WrappedTime && column.Role.isTime():
			s.note("some times are over 24 hours, which their format does not show; they are read as stored, where 1 is a day")
			cells[k] = c.Text
		case c.Kind == workbook.Number, c.FromLeft:
			cells[k] = strings.TrimSpace(c.Text)
		}
	}
	return faults.OrNil()
}

// IsNumber reports whether the last row has the column as a workbook stores numbers, and not as text.
func (s *sheet) IsNumber(column int) bool { return s.value(column).Kind != workbook.Text }

func (s *sheet) Close() error { return nil }
