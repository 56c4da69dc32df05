package document

import (
	"slices"
	"time"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/jobtable"
)

func (s *Scenario) decodeTableSettings(demand *tree.Node) {
	s.table = jobtable.NewFormat(s.Problem.Line.Stations, &s.catalog)
	c := &s.table.Cells
	c.Decimal, c.Durations = demand.Get("decimal").OneOf("point", "comma"), demand.Get("durations").OneOf("h:mm", "m:ss")
	c.Dates, s.table.Sheet = demand.Get("dates").OneOf("day-first", "month-first", "year-first", "excel", "unix", "numbers"), demand.Get("sheet").String()
	s.table.HeaderRow, s.table.Totals = demand.Get("header_row").Count(1, maxCount, 0), demand.Get("totals").OneOf("skip", "keep")
	names := s.table.Names()
	for _, item := range demand.Get("columns").Respell(names...).Entries() {
		if k := slices.Index(names, item.Key); k >= 0 && item.Kind == tree.List && s.table.IsMoment(k) {
			s.decodeHeaders(k, item)
		} else if k >= 0 {
			s.table.SetHeader(k, item.String())
		} else {
			item.Fail("the line has no use for such a column; %s", spell.Hint(item.Key, names))
		}
	}
}

func (s *Scenario) decodeHeaders(column int, list *tree.Node) {
	var headers []string
	for _, n := range list.Elements() {
		headers = append(headers, n.String())
	}
	if len(headers) == 0 || len(headers) > 2 {
		list.Fail("the list has %d headers; give that of the date and that of the time of day", len(headers))
		return
	}
	s.table.SetHeaders(column, headers)
}

// StreamReader returns the reader of one stream for the scenario's line and unit, which may have changed since it was read.
func (a *AsRead) StreamReader(l *line.Line, unit time.Duration) jobtable.Reader {
	// The rounding in one stream is no concern of the next.
	reader, timing := a.tableReader(l, unit), a.timing
	timing.Rounding = timing.Rounding.Clone()
	reader.Timing, reader.Built = &timing, a.AlreadyBuilt
	return reader
}

func (a *AsRead) tableReader(l *line.Line, unit time.Duration) jobtable.Reader {
	return jobtable.Reader{Format: &a.table, Line: l, Catalog: &a.catalog, Timing: &a.timing, Unit: unit, Built: a.builtOfListed()}
}

// readTable makes a file's rows the scenario's jobs.
func (s *Scenario) readTable(name string) error {
	drafts, err := s.tableReader(&s.Problem.Line, s.TimeUnit).ReadFile(name, func(text string) { s.note("%s", text) })
	if err != nil {
		return err
	}
	var faults input.Error
	s.place(drafts, func(k int, _ string, err error) { faults.Add("%s:%d: %v", name, drafts[k].Row, err) })
	s.Files, s.tableFile = append(s.Files, name), name
	return faults.OrNil()
}

func (s *Scenario) newCellReader(note func(string, ...any)) *cell.Reader {
	return s.table.CellReader(s.TimeUnit, &s.timing, note)
}
