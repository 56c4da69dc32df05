package jobtable

import (
	"slices"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/scenarios/internal/table"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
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

// Format says which columns a line's job table has, and how its cells are written.
type Format struct {
	// Cells holds the conventions that the scenario states. The others are inferred.
	Cells cell.Settings
	// Sheet names the sheet of a workbook.
	Sheet   string
	columns []table.Column
}

// NewFormat returns the format in which each column's header is its name.
func NewFormat(stations []line.Station, catalog *models.Catalog) Format {
	names := []string{"id", "model", "arrival", "due", "size", "quantity"}
	for _, station := range stations {
		names = append(names, station.Name)
	}
	firstAttribute := len(names)
	names = append(names, catalog.Attributes()...)
	var f Format
	for k, name := range names {
		c := table.Column{Name: name, Header: name, Listed: k >= firstStationColumn && k < firstAttribute}
		c.Names, c.Times = k <= modelColumn || k >= firstAttribute, c.Listed || k == arrivalColumn || k == dueColumn
		switch {
		case slices.Index(names, name) < k:
			// A column has one meaning: a station called "size" must get its times elsewhere.
			c.Header = "\x00"
		case c.Listed:
			c.Required = catalog.Job("").Times[k-firstStationColumn] == models.NoTime && len(catalog.Names()) == 0
		case k >= firstAttribute:
			c.Required = !slices.ContainsFunc(catalog.Names(), func(model string) bool { return catalog.Job(model).Attributes[name] != "" })
			c.Sparse = catalog.Optional(name)
		}
		f.columns = append(f.columns, c)
	}
	return f
}

// Names lists the columns that the line has a use for.
func (f *Format) Names() []string {
	names := make([]string, len(f.columns))
	for k, c := range f.columns {
		names[k] = c.Name
	}
	return names
}

// SetHeader requires a column, given by its index in [Format.Names], under this header.
func (f *Format) SetHeader(column int, header string) {
	f.columns[column].Header, f.columns[column].Required = header, true
}

// CellReader returns a reader for the cells of one list of jobs.
func (f *Format) CellReader(unit time.Duration, timing *timeaxis.Timing, note func(string, ...any)) *cell.Reader {
	settings := f.Cells
	settings.Unit, settings.Zone, settings.Rounding = unit, timing.Zone, timing.Rounding
	return &cell.Reader{Settings: settings, Note: note}
}
