package scenarios

import (
	"io"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/jobtable"
)

// Stream gives the jobs of a table one by one, in memory that does not grow with it. It is a sim.Source.
type Stream struct{ table *jobtable.Stream }

// ReadStream reads jobs for the scenario's line as they come, as from a pipe. A bad row, or one out of
// time order, ends the stream with an error. Note is told how ambiguous input is read.
func (s *Scenario) ReadStream(name string, r io.Reader, note func(string)) (*Stream, error) {
	return newStream(s.tableReader().ReadStream(name, r, note))
}

// OpenStream is [Scenario.ReadStream] for a file. It checks the whole file first, and
// sorts one that is out of time order, which takes memory for all its jobs.
func (s *Scenario) OpenStream(name string, note func(string)) (*Stream, error) {
	return newStream(s.tableReader().OpenStream(name, note))
}

func (s *Scenario) tableReader() jobtable.Reader {
	return s.asRead.TableReader(&s.Problem.Line, s.TimeUnit)
}

func newStream(table *jobtable.Stream, err error) (*Stream, error) {
	if err != nil {
		return nil, err
	}
	return &Stream{table}, nil
}

// Next returns the next job, or io.EOF after the last.
func (st *Stream) Next() (*line.Job, error) { return st.table.Next() }

// Clock is like [Scenario.Clock], and known once the first job has been read.
func (st *Stream) Clock() *Clock { return (*Clock)(st.table.Clock()) }

// Close releases the file that [Scenario.OpenStream] opened.
func (st *Stream) Close() error { return st.table.Close() }
