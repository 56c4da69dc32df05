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
	Job     string        `json:"job,omitempty"`
	Model   string        `json:"model,omitempty"`
	Station string        `json:"station"`
	From    json.Number   `json:"from,omitempty"`
	To      json.Number   `json:"to,omitempty"`
	Buffer  string        `json:"buffer,omitempty"`
	Place   int           `json:"place,omitempty"`
	Lane    int           `json:"lane,omitempty"`
	Machine int           `json:"machine,omitempty"`
	Bay     int           `json:"bay,omitempty"`
	Turn    int           `json:"turn,omitempty"`
	BackTo  string        `json:"back_to,omitempty"`
	WayBack bool          `json:"way_back,omitempty"`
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
	text, _ := json.Marshal(e.describe(&event)) // Strings and plain decimals always encode.
	e.mutex.Lock()
	defer e.mutex.Unlock()
	_, _ = e.out.Write(append(plain.JSON(text), '\n')) // The writer keeps its error for Flush.
}

func (e *Events) describe(event *sim.Event) eventLine {
	stop := &e.route[event.Stop]
	out := eventLine{Time: json.Number(event.Time.String()), Event: event.Kind, Station: stop.Name}
	if event.Job != nil {
		out.Job, out.Model, out.Turn = event.Job.ID, event.Job.Model, event.Turn+1
	}
	switch {
	case event.Kind == sim.Promise:
		out.Turn = 0
	case event.Holder == sim.Machine:
		out.Machine = event.Index + 1
	case event.Holder == sim.Bay:
		out.Bay = event.Index + 1
	default:
		out.Turn, out.WayBack = 0, true
	}
	switch event.Kind {
	case sim.Setup:
		out.From, out.To = json.Number(event.Start.String()), json.Number(event.Finish.String())
	case sim.Park:
		b := &e.line.Buffers[stop.Buffer]
		if out.Buffer, out.Place = b.Name, event.Place+1; len(b.Lanes) > 0 {
			out.Lane = out.Place
		}
	case sim.Rework:
		out.Bay = event.Place + 1
	case sim.Return:
		out.BackTo = stop.Rework.BackTo
	}
	return out
}

// Close writes the rest, and returns the first error since the start.
func (e *Events) Close() error {
	e.stop()
	return e.out.Flush()
}
