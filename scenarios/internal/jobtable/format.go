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

// The columns of a job table. The stations' follow, then the attributes', and last the two of a table with a row for each job and station.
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
	Sheet string
	// HeaderRow is 0 unless the scenario names it, and Totals is skip, keep or empty.
	HeaderRow int
	Totals    string
	columns   []table.Column
}

// NewFormat returns the format in which each column's header is its name.
func NewFormat(stations []line.Station, catalog *models.Catalog) Format {
	names := []string{"id", "model", "arrival", "due", "size", "quantity"}
	for _, station := range stations {
		names = append(names, station.Name)
	}
	firstAttribute := len(names)
	names = append(names, catalog.Attributes()...)
	names = append(names, "station", "time")
	roles := []table.Role{table.ID, table.Label, table.Moment, table.Moment, table.Size, table.Count}
	roles = append(roles, slices.Repeat([]table.Role{table.Duration}, len(stations))...)
	roles = append(append(roles, make([]table.Role, len(catalog.Attributes()))...), table.StepStation, table.StepTime)
	var f Format
	for k, name := range names {
		c := table.Column{Name: name, Header: name, Role: roles[k], Listed: k >= firstStationColumn && k < firstAttribute}
		switch {
		case slices.Index(names, name) < k:
			// A column has one meaning: a station called "size" must get its times elsewhere.
			c.Header = "\x00"
		case c.Listed:
			c.Required = catalog.Job("").Times[k-firstStationColumn] == models.NoTime && len(catalog.Names()) == 0
		case k >= firstAttribute && c.Role == table.Label:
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

// IsMoment reports whether the column holds clock times, which may stand under two headers.
func (f *Format) IsMoment(column int) bool { return f.columns[column].Role == table.Moment }

// SetHeaders is [Format.SetHeader] for a date and its time of day, or for one column to which no other is added.
func (f *Format) SetHeaders(column int, headers []string) {
	f.SetHeader(column, headers[0])
	f.columns[column].Parts = headers
}

func (t Reader) request(name string, isFile bool, note func(string, ...any)) table.Request {
	f := t.Format
	return table.Request{Name: name, Columns: f.columns, Sheet: f.Sheet, HeaderRow: f.HeaderRow, Totals: f.Totals, IsFile: isFile, HasUnit: t.Unit != 0, Note: note}
}

// CellReader returns a reader for the cells of one list of jobs.
func (f *Format) CellReader(unit time.Duration, timing *timeaxis.Timing, note func(string, ...any)) *cell.Reader {
	settings := f.Cells
	settings.Unit, settings.Zone, settings.Rounding = unit, timing.Zone, timing.Rounding
	return &cell.Reader{Settings: settings, Note: note}
}
