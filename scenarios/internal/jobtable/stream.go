package jobtable

import (
	"errors"
	"fmt"
	"io"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/timeaxis"
)

// Stream gives the jobs of a table one by one, in memory that does not grow with it. It is a sim.Source.
type Stream struct {
	rows   *rows
	closer io.Closer
	isFile bool // and not a pipe or a device
	axis   *timeaxis.Axis
	sorted []timeaxis.Draft // all of a file that was out of order
	last   timeaxis.Draft
	recent recentIDs
	built  []line.Job
	ahead  *line.Job // read by Begin, and not yet handed on
	faulty bool      // a table whose rows were all bad is not empty
}

// errUnsorted lets the check of a file tell disorder, which sorting puts right, from faults.
var errUnsorted = errors.New("unsorted")

// ReadStream reads jobs as they come, as from a pipe. A bad row, or one out of
// time order, ends the stream with an error.
func (t Reader) ReadStream(name string, r io.Reader, note func(string)) (*Stream, error) {
	rows, err := t.openRows(name, r, false, note)
	if err != nil {
		return nil, err
	}
	return &Stream{rows: rows}, nil
}

// OpenStream is [Reader.ReadStream] for a file. It checks the whole file first, and
// sorts one that is out of time order, which takes memory for all its jobs.
func (t Reader) OpenStream(name string, note func(string)) (*Stream, error) {
	st, regular, err := t.openFile(name, note)
	if err != nil || !regular {
		return st, err
	}
	err = st.check()
	unsorted := errors.Is(err, errUnsorted)
	if _ = st.Close(); err != nil && !unsorted {
		return nil, err
	}
	if !unsorted && !*st.rows.foundSummary {
		// The check has found every row to be a job, so the run need not add them up again.
		format := *t.Format
		format.Totals, t.Format = "keep", &format
	}
	if st, _, err = t.openFile(name, func(string) {}); err != nil || !unsorted {
		return st, err
	}
	note(name + ": rows were out of time order, and are sorted by arrival")
	// The check ended at the first such row, before it could tell which rules count no job.
	rules := st.rows.Catalog.NewRuleCheck()
	if st.sorted, err = st.rows.all(); err != nil {
		_ = st.Close()
		return nil, err
	}
	for k := range st.sorted {
		rules.Check(&st.sorted[k].Job)
	}
	rules.Report(func(format string, args ...any) { note(name + ": " + fmt.Sprintf(format, args...)) })
	return st, nil
}

func (st *Stream) check() error {
	var faults input.Error
	for {
		_, more, err := st.next()
		switch {
		case errors.Is(err, errUnsorted):
			return err
		case err != nil && !errors.Is(err, io.EOF):
			faults.Take(err)
		}
		if !more {
			return faults.OrNil()
		}
	}
}

// Begin reads up to the first job to run, which settles the clock, and returns the jobs that are already built.
func (st *Stream) Begin() (built []line.Job, err error) {
	if st.axis == nil {
		st.ahead, err = st.Next()
	}
	return st.built, err
}

// Next returns the next job to run, or io.EOF after the last.
func (st *Stream) Next() (*line.Job, error) {
	if job := st.ahead; job != nil {
		st.ahead = nil
		return job, nil
	}
	d, _, err := st.next()
	if errors.Is(err, errUnsorted) {
		err = input.Errorf("%s:%d: row %[2]d arrives before row %d, and a pipe cannot be sorted; sort the rows by arrival, or pass them as a file", st.rows.name, d.Row, st.last.Row)
	}
	if err != nil {
		return nil, err
	}
	job := d.Job
	return &job, nil
}

// draft returns the next job as it was written, built or not.
func (st *Stream) draft() (d timeaxis.Draft, more bool, err error) {
	if len(st.sorted) > 0 {
		d, st.sorted = st.sorted[0], st.sorted[1:]
		return d, true, nil
	}
	d, more, err = st.rows.next()
	switch early := errors.Is(err, io.EOF) && st.axis == nil && !st.faulty; {
	case early && st.built == nil:
		return d, false, st.rows.noJobs()
	case early:
		return d, false, st.rows.allBuilt(len(st.built))
	case err != nil:
		st.faulty = true
	}
	return d, more, err
}

func (st *Stream) next() (d timeaxis.Draft, more bool, err error) {
	for d, more, err = st.draft(); err == nil && len(st.built) < st.rows.Built; d, more, err = st.draft() {
		if st.built = append(st.built, d.AsBuilt()); st.recent.add(d.ID) {
			return d, true, st.rows.duplicateID(&d)
		}
	}
	if err != nil {
		return d, more, err
	}
	if st.axis == nil {
		st.axis, st.last = st.rows.Timing.NewAxis(st.rows.Unit, d.WrittenArrival), d
	}
	if _, err := st.axis.Place(&d); err != nil {
		return d, true, input.Errorf("%s:%d: %v", st.rows.name, d.Row, err)
	}
	if timeaxis.ByArrival(d, st.last) < 0 {
		return d, true, errUnsorted
	}
	if st.last = d; st.recent.add(d.ID) {
		return d, true, st.rows.duplicateID(&d)
	}
	return d, true, nil
}

// IsFile reports that reading never has to wait for input.
func (st *Stream) IsFile() bool { return st.isFile }

// Clock is nil without clock times or shifts, and known once the first job has been read.
func (st *Stream) Clock() *timeaxis.Clock {
	if st.axis == nil {
		return nil
	}
	return st.axis.Clock()
}

// Close releases the file that [Reader.OpenStream] opened.
func (st *Stream) Close() error {
	err := st.rows.table.Close()
	if st.closer != nil {
		err = errors.Join(err, st.closer.Close())
	}
	return err
}
