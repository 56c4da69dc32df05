package scenarios

import (
	"encoding/csv"
	"io"
	"strconv"

	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Trace is a sim.Observer that writes each visit as a CSV row when it ends, and likewise each stay in a rework bay or on the way back.
type Trace struct {
	csv     *csv.Writer
	route   []line.Stop
	buffers []line.Buffer
}

// NewTrace writes the header. Errors in writing show at [Trace.Flush].
func NewTrace(w io.Writer, l *line.Line) *Trace {
	t := &Trace{csv.NewWriter(w), l.Route(), l.Buffers}
	_ = t.csv.Write([]string{"job", "station", "enter", "start", "finish", "leave", "buffer", "place", "machine", "turn", "kind", "outcome"})
	return t
}

// Observe implements sim.Observer.
func (t *Trace) Observe(e sim.Event) {
	stop := &t.route[e.Stop]
	var buffer, place, machine, turn, kind, outcome string
	switch e.Kind {
	case sim.Leave:
	case sim.Park:
		buffer, place = nameCell(t.buffers[stop.Buffer].Name), strconv.Itoa(e.Place+1)
	case sim.Rework, sim.Return, sim.Scrap:
		outcome = string(e.Kind)
	default:
		return
	}
	switch e.Holder {
	case sim.Machine:
		kind, machine, turn = "visit", strconv.Itoa(e.Index+1), strconv.Itoa(e.Turn+1)
	case sim.Bay:
		kind, turn = "bay", strconv.Itoa(e.Turn+1)
	case sim.WayBack:
		// Its turn is one at another station than the row's.
		kind = "way-back"
	}
	_ = t.csv.Write([]string{
		nameCell(e.Job.ID), nameCell(stop.Name), e.Enter.String(), e.Start.String(), e.Finish.String(), e.Time.String(),
		buffer, place, machine, turn, kind, outcome,
	})
}

// nameCell keeps a name from acting in a terminal or a spreadsheet.
func nameCell(name string) string { return plain.Cell(plain.Line(name)) }

// Flush writes what is buffered, and returns the first error since the start.
func (t *Trace) Flush() error {
	t.csv.Flush()
	return t.csv.Error()
}
