package scenarios

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Trace is a sim.Observer that writes each visit as a CSV row when it ends.
type Trace struct {
	csv     *csv.Writer
	route   []line.Stop
	buffers []line.Buffer
}

// NewTrace writes the header. Errors in writing show at [Trace.Flush].
func NewTrace(w io.Writer, l *line.Line) *Trace {
	t := &Trace{csv.NewWriter(w), l.Route(), l.Buffers}
	_ = t.csv.Write([]string{"job", "station", "enter", "start", "finish", "leave", "buffer", "place"})
	return t
}

// Observe implements sim.Observer.
func (t *Trace) Observe(e sim.Event) {
	if e.Kind != sim.Leave && e.Kind != sim.Park {
		return
	}
	stop, buffer, place := &t.route[e.Stop], "", ""
	if e.Kind == sim.Park {
		buffer, place = plain.Cell(t.buffers[stop.Buffer].Name), strconv.Itoa(e.Place+1)
	}
	_ = t.csv.Write([]string{plain.Cell(e.Job.ID), plain.Cell(stop.Name), e.Enter.String(), e.Start.String(), e.Finish.String(), e.Time.String(), buffer, place})
}

// Flush writes what is buffered, and returns the first error since the start.
func (t *Trace) Flush() error {
	t.csv.Flush()
	return t.csv.Error()
}
