package table

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// stepHeaders are the usual headers, folded, of a table with a row for each job and station.
var stepHeaders = map[Role][]string{
	StepStation: strings.Fields("station workstation workcenter workcentre machine resource operation step stage process arbeitsplatz maschine poste"),
	StepTime:    strings.Fields("processingtime processtime duration cycletime runtime time dauer bearbeitungszeit zeit durée"),
}

// findSteps keeps the columns of the station and its time only if there are both, and none for a single station.
func (l *layout) findSteps() {
	n := len(l.at)
	l.long = n >= 2 && l.Columns[n-1].Role == StepTime && l.at[n-2] >= 0 && l.at[n-1] >= 0
	for k, c := range l.Columns {
		l.long = l.long && (!c.Listed || l.at[k] < 0)
	}
	for k, c := range l.Columns {
		if !l.long && c.Role >= StepStation {
			l.at[k] = -1
		}
	}
}

// needsSteps reports that the table cannot be read in another way.
func (l *layout) needsSteps() bool {
	return slices.ContainsFunc(l.Columns, func(c Column) bool { return c.Required && (c.Listed || c.Role >= StepStation) })
}

func (l *layout) dropSteps() {
	n := len(l.at)
	l.Note("%q is not read as the station of each row, since its first cells name none of the line; if it should be, say so under demand.columns.station", l.header[l.at[n-2]])
	l.long, l.at[n-2], l.at[n-1], l.found = false, -1, -1, l.found-2
}

// stationNamed returns the station's column, or -1.
func (l *layout) stationNamed(name string) int {
	if k := slices.IndexFunc(l.Columns, func(c Column) bool { return c.Listed && (c.Name == name || c.Header == name) }); k >= 0 {
		return k
	}
	name = fold(name)
	return slices.IndexFunc(l.Columns, func(c Column) bool { return c.Listed && (fold(c.Name) == name || fold(c.Header) == name) })
}

// maxWaiting limits the cells of jobs that wait for further rows.
const maxWaiting = 20_000_000

// steps makes one row of the rows that a job has for its stations. It hands a job on as soon as it has all stations.
// Until then a file's jobs wait, so that their rows may stand anywhere, and a pipe's job waits until another begins.
type steps struct {
	Reader
	header       *layout
	id, stations int
	waiting      []*stepJob
	byID         map[string]*stepJob
	last, given  *stepJob
	units        []cell.Unit
	// end is the error that ended the reading.
	end error
}

type stepJob struct {
	cells []string
	// rows tells where each cell stood, and numbers whether it was stored as one.
	rows          []int
	numbers       []bool
	row, stations int
}

func newSteps(r Reader, header *layout) *steps {
	s := &steps{Reader: r, header: header, byID: map[string]*stepJob{}, id: slices.IndexFunc(header.Columns, func(c Column) bool { return c.Role == ID })}
	for _, c := range header.Columns {
		if c.Listed {
			s.stations++
		}
	}
	header.Note("the table is read as having a row for each job and station")
	return s
}

func (s *steps) Units() []cell.Unit { return s.units }

// IsNumber reports whether the cell of the last job was stored as a number.
func (s *steps) IsNumber(column int) bool { return s.given.numbers[column] }

// RowOf returns the row from which the last job has a cell, or 0.
func (s *steps) RowOf(column int) int { return s.given.rows[column] }

func (s *steps) Next() ([]string, int, error) {
	for s.end == nil && (len(s.waiting) == 0 || s.waiting[0].stations < s.stations && (s.header.IsFile || len(s.waiting) == 1)) {
		cells, row, err := s.Reader.Next()
		if err == nil {
			err = s.add(cells, row)
		}
		if row == 0 {
			s.end = err
		} else if err != nil && s.end == nil {
			return nil, row, err
		}
	}
	if s.end != nil && (len(s.waiting) == 0 || !errors.Is(s.end, io.EOF)) {
		return nil, 0, s.end
	}
	s.given, s.waiting[0], s.waiting = s.waiting[0], nil, s.waiting[1:]
	if delete(s.byID, s.given.cells[s.id]); s.given.stations < s.stations {
		s.header.Note("a job without a row for some station gets the time of its model or of the station there; for none, add a row with the time 0")
	}
	return s.given.cells, s.given.row, nil
}

func (s *steps) add(cells []string, row int) error {
	h, n := s.header, len(cells)
	job, err := s.jobOf(cells[s.id], row)
	if err != nil {
		return err
	}
	station := h.stationNamed(cells[n-2])
	if station < 0 {
		var names []string
		for _, c := range h.Columns {
			if c.Listed {
				names = append(names, c.Name)
			}
		}
		return input.Errorf("%s:%d: the line has no station %q (%s); mend or remove the row, or give that name for a station under demand.columns", h.Name, row, cells[n-2], strings.TrimSuffix(spell.Hint(cells[n-2], names), "?"))
	}
	if job.rows[station] != 0 {
		return input.Errorf("%s:%d: job %q already has a time at %q, on line %d; give it one row there, with the sum", h.Name, row, job.cells[s.id], cells[n-2], job.rows[station])
	}
	job.stations++
	s.take(job, station, n-1, cells, row)
	for k, text := range cells[:n-2] {
		if text != "" && job.cells[k] == "" {
			s.take(job, k, k, cells, row)
		} else if text != "" && text != job.cells[k] {
			return input.Errorf("%s:%d: job %q has %q under %q, but %q on line %d; make its rows agree, or fill the cell in one only", h.Name, row, job.cells[s.id], text, h.Columns[k].Header, job.cells[k], job.rows[k])
		}
	}
	return nil
}

func (s *steps) take(job *stepJob, column, from int, cells []string, row int) {
	job.cells[column], job.rows[column] = cells[from], row
	if typed, is := s.Reader.(Typed); is {
		job.numbers[column] = typed.IsNumber(from)
	}
	if units := s.Reader.Units(); units != nil {
		if s.units == nil {
			s.units = make([]cell.Unit, len(units))
		}
		s.units[column] = units[from]
	}
}

// jobOf takes a row without an id for one more of the job above it.
func (s *steps) jobOf(id string, row int) (*stepJob, error) {
	h, n := s.header, len(s.header.Columns)
	switch job := s.byID[id]; {
	case id == "" && s.last == nil:
		s.end = input.Errorf("%s:%d: the table has a row for each job and station, but no id that tells the jobs apart; name its column under demand.columns.id", h.Name, row)
	case id == "":
		h.Note("rows without an id belong to the job above them")
	case job != nil:
		s.last = job
	case len(s.waiting)*n > maxWaiting:
		s.end = input.Errorf("%s:%d: more than the limit of %d jobs wait for rows of further stations; sort the rows by job, and give each job a row for every station", h.Name, row, maxWaiting/n)
	default:
		s.last = &stepJob{cells: make([]string, n), rows: make([]int, n), numbers: make([]bool, n), row: row}
		s.last.cells[s.id], s.last.rows[s.id] = id, row
		s.byID[id], s.waiting = s.last, append(s.waiting, s.last)
	}
	return s.last, s.end
}

// Typed is a table whose format tells numbers from text. Its numbers have a decimal point, whatever the text has.
type Typed interface{ IsNumber(column int) bool }
