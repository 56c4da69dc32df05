package live

import (
	"bufio"
	"encoding/json"
	"io"
	"sync"
	"time"

	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Events is an observer that writes each event as a line of JSON, which reaches the reader within milliseconds.
type Events struct {
	line  *line.Line
	route []line.Stop
	stop  func()

	mutex sync.Mutex
	out   *bufio.Writer
}

type eventLine struct {
	Time    json.Number   `json:"time"`
	Event   sim.EventKind `json:"event"`
	Job     string        `json:"job"`
	Model   string        `json:"model,omitempty"`
	Station string        `json:"station"`
	From    json.Number   `json:"from,omitempty"`
	To      json.Number   `json:"to,omitempty"`
	Buffer  string        `json:"buffer,omitempty"`
	Place   int           `json:"place,omitempty"`
}

// NewEvents begins to write. Failed is called when the reader has gone or the disk is full.
func NewEvents(w io.Writer, l *line.Line, failed func()) *Events {
	e := &Events{line: l, route: l.Route(), out: bufio.NewWriterSize(w, 1<<16)}
	e.stop = every(5*time.Millisecond, func() {
		e.mutex.Lock()
		defer e.mutex.Unlock()
		if e.out.Flush() != nil {
			failed()
		}
	})
	return e
}

// Observe implements sim.Observer.
func (e *Events) Observe(event sim.Event) {
	stop := &e.route[event.Stop]
	out := eventLine{Time: json.Number(event.Time.String()), Event: event.Kind, Job: event.Job.ID, Model: event.Job.Model, Station: stop.Name}
	switch event.Kind {
	case sim.Setup:
		out.From, out.To = json.Number(event.Start.String()), json.Number(event.Finish.String())
	case sim.Park:
		out.Buffer, out.Place = e.line.Buffers[stop.Buffer].Name, event.Place+1
	}
	text, _ := json.Marshal(out) // Strings and plain decimals always encode.
	e.mutex.Lock()
	defer e.mutex.Unlock()
	_, _ = e.out.Write(append(plain.JSON(text), '\n')) // The writer keeps its error for Flush.
}

// Close writes the rest, and returns the first error since the start.
func (e *Events) Close() error {
	e.stop()
	return e.out.Flush()
}
