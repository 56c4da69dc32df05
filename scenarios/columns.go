package scenarios

import (
	"slices"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/table"
)

// The columns of a job table. The stations' follow, and then the attributes'.
const (
	idColumn = iota
	modelColumn
	arrivalColumn
	dueColumn
	sizeColumn
	quantityColumn
	firstStationColumn
)

type tableSettings struct {
	cell.Settings
	columns []table.Column
	sheet   string
	file    string // that the jobs were read from
}

func (s *Scenario) decodeTableSettings(n *tree.Node) {
	t := &s.table
	t.Decimal, t.Durations = n.Get("decimal").OneOf("point", "comma"), n.Get("durations").OneOf("h:mm", "m:ss")
	t.Dates, t.sheet = n.Get("dates").OneOf("day-first", "month-first", "excel", "numbers"), n.Get("sheet").String()
	names := []string{"id", "model", "arrival", "due", "size", "quantity"}
	for _, station := range s.Problem.Line.Stations {
		names = append(names, station.Name)
	}
	stations := len(names)
	names = append(names, s.defaults.attributes...)
	for k, name := range names {
		c := table.Column{Name: name, Header: name, Listed: k >= firstStationColumn && k < stations}
		switch {
		case slices.Index(names, name) < k:
			// A column has one meaning: a station called "size" must get its times elsewhere.
			c.Header = "\x00"
		case c.Listed:
			c.Required = s.defaults.plain.times[k-firstStationColumn] == noTime && len(s.defaults.models) == 0
		case k >= stations:
			c.Required = !slices.ContainsFunc(s.defaults.order, func(model string) bool { return s.defaults.models[model].attributes[name] != "" })
		}
		t.columns = append(t.columns, c)
	}
	for _, item := range n.Get("columns").Entries() {
		if k := slices.Index(names, item.Key); k >= 0 {
			t.columns[k].Header, t.columns[k].Required = item.String(), true
		} else {
			item.Fail("the line has no use for such a column; %s", spell.Hint(item.Key, names))
		}
	}
}
