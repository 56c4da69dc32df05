package jobtable

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/cell"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/scenarios/internal/table"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// rows turns the rows of a table into drafts, one for each unit of a row's quantity.
type rows struct {
	Reader
	name         string
	table        table.Reader
	foundSummary *bool
	columns      []table.Column
	cells        *cell.Reader
	check        func(*line.Job) line.Faults
	note         func(format string, args ...any)

	attributes attributeSets
	spellings  *models.SpellCheck
	rules      *models.RuleCheck

	current        timeaxis.Draft
	quantity, made int
	count          int
	// ownTimes counts the times that rows have taken memory for.
	ownTimes int
	faults   *input.Error
	// lengths holds the units of the headers that have been seen, by column.
	lengths map[int]time.Duration
}

// openRows reads a header. With rereadable, the name is that of a file which can be read a second time.
func (t Reader) openRows(name string, r io.Reader, rereadable bool, tell func(string)) (*rows, error) {
	// A note may apply to every row, and is then given once.
	const mostNotes = 30
	told := map[string]bool{}
	note := func(format string, args ...any) {
		if len(told) == mostNotes || len(args) == 0 && told[format] {
			return
		}
		if text := fmt.Sprintf(format, args...); !told[text] {
			told[text] = true
			tell(name + ": " + text)
		}
	}
	request := t.request(name, rereadable, note)
	request.FoundSummary = new(bool)
	reader, err := table.Open(r, request)
	if err != nil {
		if reader != nil {
			_ = reader.Close()
		}
		return nil, err
	}
	made := &rows{Reader: t, name: name, table: reader, foundSummary: request.FoundSummary, columns: t.Format.columns, cells: t.Format.CellReader(t.Unit, t.Timing, note), check: t.Line.JobCheck(), note: note}
	made.spellings, made.rules = t.Catalog.NewSpellCheck(note), t.Catalog.NewRuleCheck()
	if rereadable {
		made.cells.Prescan = made.prescan
	}
	return made, nil
}

// prescan shows every number and time of the file. What is wrong with it is left for the real reading.
func (r *rows) prescan(learn func(string)) {
	f, err := os.Open(r.name)
	if err != nil {
		return
	}
	defer func() { _ = f.Close() }()
	reader, err := table.Open(f, r.request(r.name, true, func(string, ...any) {}))
	if err != nil {
		return
	}
	defer func() { _ = reader.Close() }()
	numbers, _ := reader.(table.Typed)
	for {
		cells, row, _ := reader.Next()
		if row == 0 {
			return
		}
		for k := arrivalColumn; cells != nil && k < firstStationColumn+len(r.Line.Stations); k++ {
			if numbers == nil || !numbers.IsNumber(k) {
				learn(cells[k])
			}
		}
	}
}

// next returns the next draft. After an error for which more is set, further rows can still be read.
func (r *rows) next() (d timeaxis.Draft, more bool, err error) {
	for r.made == r.quantity {
		cells, row, err := r.table.Next()
		if err != nil {
			if errors.Is(err, io.EOF) {
				r.rules.Report(r.note)
			}
			return d, row > 0, err
		}
		r.count++
		r.made, r.faults = 0, nil
		if r.read(cells, row); r.faults != nil {
			r.quantity = 0
			return d, true, r.faults
		}
	}
	r.made++
	return unitOf(r.current, r.made, r.quantity), true, nil
}

// unitOf returns one of the jobs that a row stands for.
func unitOf(d timeaxis.Draft, number, quantity int) timeaxis.Draft {
	if quantity > 1 {
		d.ID += "-" + strconv.Itoa(number)
	}
	return d
}

func (r *rows) fail(format string, args ...any) { r.failAt(idColumn, format, args...) }

func (r *rows) failAt(column int, format string, args ...any) {
	row := r.current.Row
	if s, is := r.table.(steps); is {
		row = cmp.Or(s.RowOf(column), row)
	}
	if r.faults == nil {
		r.faults = &input.Error{}
	}
	r.faults.Add("%s:%d: %s", r.name, row, fmt.Sprintf(format, args...))
}

func (r *rows) read(cells []string, row int) {
	r.current, r.quantity = timeaxis.Draft{Job: r.Catalog.Job(r.model(cells[modelColumn])), Row: row}, 1
	d, attributes, ownTimes := &r.current, firstStationColumn+len(r.current.Times), false
	d.Attributes = r.attributes.of(r.Catalog, &d.Job, r.columns[attributes:], cells[attributes:len(cells)-stepColumns])
	numbers, _ := r.table.(table.Typed)
	if d.ID = cells[idColumn]; d.ID == "" {
		d.ID = strconv.Itoa(r.count)
	}
	r.checkLabels(cells)
	units := r.table.Units()
	for k := arrivalColumn; k < attributes; k++ {
		if cells[k] == "" {
			continue
		}
		if r.cells.Decimal = r.Format.Cells.Decimal; numbers != nil && numbers.IsNumber(k) {
			r.cells.Decimal = "point"
		}
		if r.cells.Column = (cell.Unit{}); units != nil {
			r.useUnit(k, units[k])
		}
		var err error
		switch text, i := cells[k], k-firstStationColumn; k {
		case arrivalColumn:
			d.WrittenArrival, err = r.cells.Moment(text, true)
		case dueColumn:
			d.HasDue = true
			d.WrittenDue, err = r.cells.Moment(text, false)
		case sizeColumn:
			d.Size, err = r.cells.Amount(text)
		case quantityColumn:
			r.quantity, err = r.readQuantity(text)
		default:
			if !ownTimes {
				d.Times, ownTimes = slices.Clone(d.Times), true
				r.ownTimes += len(d.Times)
			}
			if d.Times[i], err = r.cells.Duration(text); r.cells.LooksLikeDate(text) {
				r.note("some numbers under %q look like dates, but are read as processing times; if they are times, set demand.dates to numbers", r.columns[k].Header)
			}
		}
		if err != nil {
			r.failAt(k, "column %q: %q %v", r.columns[k].Header, cells[k], err)
		}
	}
	if i := slices.Index(d.Times, models.NoTime); i >= 0 {
		r.fail("job %q has no time in a column %q; %s", d.ID, r.columns[firstStationColumn+i].Header, r.Catalog.MissingTimeHint(d.Model))
	}
	if r.faults == nil {
		r.spellings.Check(&d.Job)
		r.rules.Check(&d.Job)
		for _, fault := range r.check(&d.Job) {
			r.fail("%s", fault.Message)
		}
	}
}

func (r *rows) readQuantity(text string) (int, error) {
	const most = 1_000_000
	x, err := r.cells.Count(text)
	switch {
	case err != nil:
		return 0, err
	case x != math.Trunc(x) || x > most:
		return 0, errors.New("is no quantity; write a whole number up to 1000000")
	case x == 0:
		r.note("rows with a quantity of 0 give no job")
	}
	return int(x), nil
}

func (r *rows) duplicateID(d *timeaxis.Draft) error {
	if _, is := r.table.(steps); is {
		return input.Errorf("%s:%d: job %q has had its rows further up; give it one row for each station, and in a pipe keep them together", r.name, d.Row, d.ID)
	}
	return input.Errorf("%s:%d: an earlier job already has the id %q; make the ids unique, or map another column to id under demand.columns (or station and time, if a job has a row for each station)", r.name, d.Row, d.ID)
}

func (r *rows) noJobs() error {
	return input.Errorf("%s: the table has a header but no jobs; add a row per job", r.name)
}

func (r *rows) allBuilt(jobs int) error {
	return input.Errorf("%s: demand.already_built is %d, which leaves none of the table's %d jobs to run; lower it, or add rows", r.name, r.Built, jobs)
}
