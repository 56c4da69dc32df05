// Package jobtable turns the rows of a job table into jobs, all at once or as a stream.
// Package table finds the rows in a file, and package cell reads their numbers and times.
package jobtable

import (
	"os"
	"time"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// Reader reads job tables for one line. Its methods tell note how ambiguous input is read.
type Reader struct {
	Format  *Format
	Line    *line.Line
	Catalog *models.Catalog
	Timing  *timeaxis.Timing
	// Unit is 0 if the scenario names none.
	Unit time.Duration
	// Built is how many of the first jobs are already built. Their arrivals are not looked at.
	Built int
}

// ReadFile returns all jobs of a file: those already built, and then the others in the order of their arrival.
func (t Reader) ReadFile(name string, note func(string)) ([]timeaxis.Draft, error) {
	st, _, err := t.openFile(name, note)
	if err != nil {
		return nil, err
	}
	defer func() { _ = st.Close() }()
	return st.rows.all()
}

func (t Reader) openFile(name string, note func(string)) (*Stream, bool, error) {
	f, regular, err := openTable(name)
	if err != nil {
		return nil, false, err
	}
	rows, err := t.openRows(name, f, regular, note)
	if err != nil {
		_ = f.Close()
		return nil, false, err
	}
	return &Stream{rows: rows, closer: f, isFile: regular}, regular, nil
}

func openTable(name string) (f *os.File, regular bool, err error) {
	if f, err = os.Open(name); err != nil {
		return nil, false, input.Unreadable(name, err)
	}
	info, err := f.Stat()
	return f, err == nil && info.Mode().IsRegular(), nil
}
