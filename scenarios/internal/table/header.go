package table

import (
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
)

// headerSearch finds the row, or the rows, that fit best as a header among the first of a table.
type headerSearch struct {
	req *Request
	// rows holds those that were offered, each split in every way that it can be.
	rows []offered
	best *candidate
	// nearest is the likeliest row if none will do.
	nearest    *layout
	nearestRow int
	// below counts the rows under the best. It is settled by one that is surely a job, and in doubt while they cannot be.
	below            int
	settled, inDoubt bool
	// filled counts the rows that are more than a rule.
	filled int
}

type offered struct {
	row    int
	splits [][]string
}

type candidate struct {
	*layout
	headings []heading
	// first and last are its rows among those offered, and split the way in which they are split.
	first, last, split int
}

// wantsMore reports whether to offer another row. One that is not ready is waited for only if the first job would be too.
func (s *headerSearch) wantsMore(ready bool) bool {
	const mostRules = 100
	switch {
	case s.settled || len(s.rows) > maxTitle+mostRules:
		return false
	case s.best == nil:
		return s.filled < maxTitle
	}
	return s.below == 0 || s.filled < maxTitle && (ready || s.inDoubt)
}

// skips reports a row above the one that the scenario names, which need not be offered.
func (s *headerSearch) skips(row int) bool { return row < s.req.HeaderRow }

func (s *headerSearch) offer(row int, splits ...[]string) {
	s.rows = append(s.rows, offered{row, splits})
	if slices.ContainsFunc(splits, onlyRules) {
		return
	}
	s.filled++
	if s.best != nil && s.below == 0 && s.extend() {
		return
	}
	c := s.candidate()
	switch stated := s.req.HeaderRow > 0; {
	case c.complete() && (!stated || s.rows[c.first].row == s.req.HeaderRow) && (s.best == nil || !stated && s.displaces(c)):
		s.best, s.below, s.inDoubt = c, 0, false
	case s.best != nil:
		s.below++
		s.look(splits[s.best.split], row)
	case c.betterThan(s.nearest) && (!stated || s.nearest == nil):
		s.nearest, s.nearestRow = c.layout, row
	}
}

// candidate returns the last row as a header, with the row above it if that adds columns or units.
func (s *headerSearch) candidate() (best *candidate) {
	last := len(s.rows) - 1
	for split, cells := range s.rows[last].splits {
		c := &candidate{headings: headingsOf(cells), first: last, last: last, split: split}
		c.layout = s.req.fit(c.headings)
		if best == nil || c.betterThan(best.layout) || len(cells) > 1 && c.found == best.found && len(best.header) == 1 {
			best = c
		}
	}
	if last == 0 || s.rows[last-1].row != s.rows[last].row-1 {
		return best
	}
	upper := &candidate{headings: headingsOf(s.rows[last-1].splits[best.split]), first: last - 1, split: best.split}
	upper.layout = s.req.fit(upper.headings)
	if both := s.stack(upper); both != nil && (both.found > best.found || both.found == best.found && (s.req.HeaderRow > 0 || best.twice != "" || !slices.Equal(both.units, best.units))) {
		return both
	}
	return best
}

// stack returns a header of the upper row and the last, or nil if the last has values under the columns of the upper.
func (s *headerSearch) stack(upper *candidate) *candidate {
	last := len(s.rows) - 1
	lower := headingsOf(s.rows[last].splits[upper.split])
	both := &candidate{headings: stacked(upper.headings, lower), first: upper.first, last: last, split: upper.split}
	both.layout = s.req.fit(both.headings)
	for at, h := range lower {
		_, isNumber := readFigure(h.text)
		if !both.uses(at) && h.text != "" && (upper.uses(at) || isNumber) {
			return nil
		}
		if column := slices.Index(upper.at, at); column >= 0 && both.at[column] != at && upper.Columns[column].Role == ID {
			return nil
		}
	}
	return both
}

// extend reports whether the last row belongs to the header above it.
func (s *headerSearch) extend() bool {
	b, last := s.best, len(s.rows)-1
	if headings := b.withUnits(b.headings, s.rows[last].splits[b.split]); headings != nil {
		b.headings, b.layout, b.last = headings, s.req.fit(headings), last
		return true
	}
	if b.first != b.last || s.rows[last].row != s.rows[b.last].row+1 {
		return false
	}
	both := s.stack(b)
	alone := s.req.match(s.rows[last].splits[b.split])
	if both == nil || !both.complete() || both.found+len(both.pairs) <= b.found+len(b.pairs) || both.found <= alone.found && s.req.HeaderRow == 0 {
		return false
	}
	s.best = both
	return true
}

// displaces reports whether a later row is the header, and the best so far only a parameter such as "Model,all".
func (s *headerSearch) displaces(c *candidate) bool {
	b := s.best
	if c.found != b.found || b.found > 1 {
		return c.found > b.found
	}
	isNumber := func(text string) bool { _, is := readFigure(text); return is }
	column := slices.IndexFunc(c.at, func(at int) bool { return at >= 0 })
	return !slices.ContainsFunc(c.header, isNumber) && (len(c.header) > len(b.header) || b.at[column] >= 0 && b.at[column] != c.at[column] ||
		b.Columns[column].Role == ID && b.at[column] < 0 && s.rows[c.first].row > s.rows[c.first-1].row+1)
}

// look judges the header by a row under it.
func (s *headerSearch) look(cells []string, row int) {
	b := s.best
	named, counted := false, false
	for k, at := range b.at {
		if at >= 0 && at < len(cells) {
			_, isNumber := readFigure(clean(cells[at]))
			named, counted = named || b.Columns[k].Role == ID && clean(cells[at]) != "", counted || isNumber && b.Columns[k].Role > Moment
		}
	}
	fits := width(cells) <= len(b.header)
	s.settled = s.req.HeaderRow > 0 || b.found > 1 && fits && (named || counted)
	if s.below == 1 && b.found == 1 && !named && !counted {
		s.inDoubt = !fits || row > s.rows[len(s.rows)-2].row+1 || strings.HasSuffix(clean(cells[0]), ":")
	}
}

// grid returns the table under the header. Its source must go on with the row after best.last.
func (s *headerSearch) grid(source records) (*grid, error) {
	b, req := s.best, s.req
	if b == nil && req.HeaderRow > 0 && s.nearestRow != req.HeaderRow {
		return nil, input.Errorf("%s:%d: demand.header_row names this row, but it is empty; give the number of the header's row", req.Name, req.HeaderRow)
	} else if b == nil {
		return nil, req.noHeader(s.nearest, s.nearestRow)
	}
	g := &grid{layout: b.layout, source: source}
	row, namesStation := s.rows[b.first].row, false
	for k, r := range s.rows {
		switch cells := r.splits[b.split]; {
		case onlyRules(cells):
		case k < b.first:
			req.Note("the header is on line %d; the text above it is passed over, and demand.header_row names another", row)
			g.titles = append(g.titles, cells[:width(cells)])
		case k <= b.last:
			g.repeats = append(g.repeats, cells[:width(cells)])
		case b.long && b.at[len(b.at)-2] < len(cells):
			namesStation = namesStation || b.stationNamed(clean(cells[b.at[len(b.at)-2]])) >= 0
		}
	}
	if b.long && !namesStation && !b.needsSteps() {
		b.dropSteps()
	}
	if b.last > b.first {
		req.Note("lines %d to %d are read as one header", row, s.rows[b.last].row)
	}
	g.needed, g.summaries = slices.Max(b.at)+1, newSummaries(b.layout)
	if !s.settled {
		g.unsettled = maxTitle
	}
	return g, b.accept(row)
}
