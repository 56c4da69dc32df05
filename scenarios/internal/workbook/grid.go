package workbook

import (
	"cmp"
	"slices"
	"strings"
)

// Grid holds the filled cells of a sheet. Columns count from 0.
type Grid struct {
	// Rows are those with a filled cell, in order.
	Rows   []Row
	merges []*merge
	hidden [][2]int // first and last of each run of hidden columns
	budget *budget
	// pending are the cells of the row that is being read.
	pending []Cell
}

// Row is a row with at least one filled cell.
type Row struct {
	// Number counts from 1, as a spreadsheet does.
	Number int
	Hidden bool
	cells  []Cell
	merges []*merge
}

// merge is a block of cells that shows the value of its first.
type merge struct {
	top, bottom, left, right int
	value                    Cell
}

// put adds a cell to the row that is being read, in that many columns side by side.
func (g *Grid) put(c Cell, column, repeat int) error {
	if c.Kind == Text && strings.TrimSpace(c.Text) == "" {
		return nil
	}
	if column+repeat > maxColumns {
		return errColumns
	}
	c.first, c.last = uint16(column), uint16(column+repeat-1)
	g.pending = append(g.pending, c)
	return nil
}

// endRow closes the row that is being read, which stands for that many equal ones.
func (g *Grid) endRow(number, repeat int, hidden bool) error {
	if len(g.pending) == 0 {
		return nil
	}
	if number+repeat-1 > maxRows || len(g.Rows)+repeat > maxRows {
		return errRows
	}
	var width, text int64
	for _, c := range g.pending {
		width, text = max(width, int64(c.last)+1), text+int64(len(c.Text))*int64(c.last-c.first+1)
	}
	// A row takes about as much memory as this many cells take time, which keeps many sheets of repeated rows in bounds.
	const leastWidth = 16
	if err := g.budget.spend(max(width, leastWidth)*int64(repeat), text*int64(repeat)); err != nil {
		return err
	}
	cells := slices.Clip(slices.Clone(g.pending))
	for k := range repeat {
		g.Rows = append(g.Rows, Row{Number: number + k, Hidden: hidden, cells: cells})
	}
	g.pending = g.pending[:0]
	return nil
}

func (g *Grid) merge(top, left, rows, columns int) {
	if rows > 0 && columns > 0 && (rows > 1 || columns > 1) && left < maxColumns {
		g.merges = append(g.merges, &merge{top: top, bottom: top + rows - 1, left: left, right: min(left+columns, maxColumns) - 1})
	}
}

func (g *Grid) hide(first, last int) { g.hidden = append(g.hidden, [2]int{first, last}) }

// finish puts rows and cells in order, and tells each row which merges cover it.
func (g *Grid) finish() error {
	byNumber := func(a, b Row) int { return cmp.Compare(a.Number, b.Number) }
	if !slices.IsSortedFunc(g.Rows, byNumber) {
		slices.SortStableFunc(g.Rows, byNumber)
	}
	for k, row := range g.Rows {
		if k > 0 && row.Number == g.Rows[k-1].Number {
			return errTwice(row.Number)
		}
		slices.SortFunc(row.cells, func(a, b Cell) int { return cmp.Compare(a.first, b.first) })
		for i := 1; i < len(row.cells); i++ {
			if row.cells[i].first == row.cells[i-1].first {
				return errTwice(row.Number)
			}
		}
	}
	for _, m := range g.merges {
		from, found := g.Find(m.top)
		if found {
			m.value = g.Rows[from].own(m.left)
		}
		if m.value.Text == "" {
			continue
		}
		to, _ := g.Find(m.bottom + 1)
		// A row's note of a merge takes memory, unlike its empty cells.
		const leastWidth = 4
		area := int64(to-from) * int64(m.right-m.left+1)
		if err := g.budget.spend(max(area, leastWidth*int64(to-from)), area*int64(len(m.value.Text))); err != nil {
			return err
		}
		for k := from; k < to; k++ {
			g.Rows[k].merges = append(g.Rows[k].merges, m)
		}
	}
	g.merges, g.pending = nil, nil
	return nil
}

// Find returns the index in Rows of the row with that number, or else of the next one.
func (g *Grid) Find(number int) (index int, found bool) {
	return slices.BinarySearchFunc(g.Rows, number, func(r Row, number int) int { return cmp.Compare(r.Number, number) })
}

// HidesColumn reports whether a column is hidden.
func (g *Grid) HidesColumn(column int) bool {
	return slices.ContainsFunc(g.hidden, func(run [2]int) bool { return run[0] <= column && column <= run[1] })
}

func (r *Row) own(column int) Cell {
	k, _ := slices.BinarySearchFunc(r.cells, column, func(c Cell, column int) int { return cmp.Compare(int(c.last), column) })
	if k < len(r.cells) && int(r.cells[k].first) <= column {
		return r.cells[k]
	}
	return Cell{}
}

// Cells returns a cell for each column up to the last filled one, in the room of buffer.
// Each cell of a merged block has the block's value, and says where it came from.
func (r *Row) Cells(buffer []Cell) []Cell {
	width := int(r.cells[len(r.cells)-1].last) + 1
	for _, m := range r.merges {
		width = max(width, m.right+1)
	}
	cells := slices.Grow(buffer[:0], width)[:width]
	clear(cells)
	for _, c := range r.cells {
		for k := int(c.first); k <= int(c.last); k++ {
			cells[k] = c
		}
	}
	for _, m := range r.merges {
		for k := m.left; k <= m.right; k++ {
			cells[k] = m.value
			cells[k].FromAbove, cells[k].FromLeft = r.Number > m.top, k > m.left
		}
	}
	return cells
}
