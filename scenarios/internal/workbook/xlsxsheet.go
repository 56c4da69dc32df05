package workbook

import (
	"bytes"
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// xlsxSheet is a sheet while it is read.
type xlsxSheet struct {
	*xlsx
	*scanner
	grid *Grid
	// zeros are the formulas whose stored value is 0. With calculated, some formula has another value.
	zeros      []formulaAt
	calculated bool
}

type formulaAt struct {
	row, column int
	formula     string
}

func (x *xlsx) load(part string) (*Grid, error) {
	g, err := x.newGrid()
	if err != nil {
		return nil, err
	}
	return g, x.read(part, "worksheet", func(s *scanner) { (&xlsxSheet{xlsx: x, scanner: s, grid: g}).readAll() })
}

func (s *xlsxSheet) readAll() {
	row := 0
	for name := range s.inside {
		switch string(name) {
		case "row":
			row = s.count("r", 1, row+1)
			s.bounded(func() { s.readRow(row) })
		case "col":
			if s.flag("hidden") {
				s.grid.hide(s.count("min", 0, 1)-1, s.count("max", 0, 1)-1)
			}
		case "mergeCell":
			from, to, _ := bytes.Cut(s.value("ref"), []byte(":"))
			left, top := reference(from)
			if right, bottom := reference(to); left >= 0 {
				s.grid.merge(top, left, bottom-top+1, right-left+1)
			}
		case "extLst", "AlternateContent", "controls", "oleObjects":
			// The anchors of controls have elements called row and col.
			s.skip()
		}
	}
	if s.err == nil {
		s.doubtZeros()
		s.fail(s.grid.finish())
	}
}

// doubtZeros finds the workbooks of programs that cannot calculate, and store 0 for every formula.
func (s *xlsxSheet) doubtZeros() {
	if s.calculated {
		return
	}
	// The formulas are in the order in which rows and cells were read.
	zeros := s.zeros
	for _, row := range s.grid.Rows {
		for k := 0; k < len(row.cells) && len(zeros) > 0 && zeros[0].row == row.Number; k++ {
			if c := &row.cells[k]; int(c.first) == zeros[0].column {
				c.Kind, c.Text, zeros = Uncalculated, uncalculated(zeros[0].formula).Text, zeros[1:]
			}
		}
	}
}

// reference returns the column, or -1, and the row of a cell's name such as B7.
func reference(name []byte) (column, row int) {
	for _, c := range name {
		switch lower := c | 0x20; {
		case lower >= 'a' && lower <= 'z':
			column = min(column*26+int(lower-'a')+1, 2*maxColumns)
		case c >= '0' && c <= '9':
			row = min(row*10+int(c-'0'), 2*maxRows)
		}
	}
	return column - 1, row
}

func (s *xlsxSheet) readRow(row int) {
	hidden, column := s.flag("hidden") || string(s.value("ht")) == "0" && s.flag("customHeight"), -1
	for name := range s.inside {
		if string(name) != "c" {
			continue
		}
		if stated, _ := reference(s.value("r")); stated >= 0 {
			column = stated
		} else {
			column++
		}
		s.fail(s.grid.put(s.readCell(row, column), column, 1))
	}
	s.fail(s.grid.endRow(row, 1, hidden))
}

func (s *xlsxSheet) readCell(row, column int) Cell {
	kind, style := s.value("t"), s.count("s", -1, 0)
	var value, formula string
	hasValue, hasFormula := false, false
	for name := range s.inside {
		switch string(name) {
		case "v":
			value, hasValue = s.text(), true
		case "is":
			value, hasValue, kind = richText(s.scanner), true, []byte("inlineStr")
		case "f":
			formula, hasFormula = s.text(), true
		}
	}
	switch {
	case !hasFormula:
	// Only a formula that gives text can have the empty value.
	case !hasValue, value == "" && string(kind) != "str" && string(kind) != "inlineStr":
		return uncalculated(cmp.Or(formula, "…"))
	case value == "0" && s.recalculates && (len(kind) == 0 || string(kind) == "n"):
		s.zeros = append(s.zeros, formulaAt{row, column, cmp.Or(formula, "…")})
	default:
		s.calculated = true
	}
	if value == "" {
		return Cell{}
	}
	var f *format
	if style >= 0 && style < len(s.formats) {
		f = s.formats[style]
	}
	return s.typed(string(kind), value, f, row)
}

func (s *xlsxSheet) typed(kind, value string, f *format, row int) Cell {
	switch kind {
	case "s":
		k, err := strconv.Atoi(strings.TrimSpace(value))
		if err != nil || k < 0 || k >= len(s.texts) {
			s.fail(fmt.Errorf("row %d has a text that xl/sharedStrings.xml lacks", row))
			return Cell{}
		}
		return Cell{Text: s.texts[k]}
	case "inlineStr":
		return Cell{Text: value}
	case "str":
		return Cell{Text: unescaped(value)}
	case "b":
		return truth(value)
	case "e":
		return Cell{Kind: Error, Text: value}
	case "d":
		if f != nil && f.class != plainNumber {
			return isoMoment(value, f.class, s.epoch)
		}
		return isoMoment(value, clock, s.epoch)
	}
	return numeric(value, f, s.epoch)
}
