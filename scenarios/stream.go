package scenarios

import (
	"io"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/generate"
	"github.com/linesim/linesim/scenarios/internal/jobtable"
)

// Stream gives the jobs of a table one by one, in memory that does not grow with it. It is a sim.Backlog.
type Stream struct {
	table    *jobtable.Stream
	scenario *Scenario
}

// ReadStream reads jobs for the scenario's line as they come, as from a pipe. A bad row, or one out of
// time order, ends the stream with an error. Note is told how ambiguous input is read.
func (s *Scenario) ReadStream(name string, r io.Reader, note func(string)) (*Stream, error) {
	return s.newStream(s.tableReader().ReadStream(name, r, note))
}

// OpenStream is [Scenario.ReadStream] for a file. It checks the whole file first, and
// sorts one that is out of time order, which takes memory for all its jobs.
func (s *Scenario) OpenStream(name string, note func(string)) (*Stream, error) {
	return s.newStream(s.tableReader().OpenStream(name, note))
}

func (s *Scenario) tableReader() jobtable.Reader {
	return s.asRead.StreamReader(&s.Problem.Line, s.TimeUnit)
}

func (s *Scenario) newStream(table *jobtable.Stream, err error) (*Stream, error) {
	if err != nil {
		return nil, err
	}
	return &Stream{table, s}, nil
}

// Begin sets what only the stream can tell of a copy of the scenario's demand: Built, which are its first jobs, and
// Until, which may count from its first arrival. If the scenario has either, Begin waits for the first job to run.
func (st *Stream) Begin(d *line.Demand) (err error) {
	asRead := &st.scenario.asRead
	hasEnd := asRead.UntilNeedsStream(st.scenario.Problem.Demand.Until)
	if d.Built = nil; asRead.AlreadyBuilt == 0 && !hasEnd {
		return nil
	}
	if d.Built, err = st.table.Begin(); err == nil && hasEnd {
		d.Until, err = asRead.StreamUntil(st.scenario.TimeUnit, st.table.Clock())
	}
	return err
}

// Next returns the next job that is not already built, or io.EOF after the last.
func (st *Stream) Next() (*line.Job, error) { return st.table.Next() }

// Waiting reads on to count the jobs that arrive by the time. Only a file from [Scenario.OpenStream] is sure
// not to keep it waiting, so for any other stream it gives 0.
func (st *Stream) Waiting(by line.Time) int {
	if !st.table.IsFile() {
		return 0
	}
	return generate.Arrived(st, by)
}

// Clock is like [Scenario.Clock], and known once the first job has been read.
func (st *Stream) Clock() *Clock { return (*Clock)(st.table.Clock()) }

// Close releases the file that [Scenario.OpenStream] opened.
func (st *Stream) Close() error { return st.table.Close() }
