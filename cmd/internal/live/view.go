package live

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/mattn/go-runewidth"

	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// View is an observer that keeps a picture of the line on a terminal.
type View struct {
	out   io.Writer
	size  func() (columns, rows int)
	title string
	unit  string
	line  *line.Line
	route []line.Stop
	stop  func()

	mutex     sync.Mutex
	now       line.Time
	left      int
	stations  []occupant
	conveyors [][]occupant
	places    [][]occupant
	drawn     int // rows
}

type occupant struct {
	number    int
	id, doing string
}

// NewView begins to draw.
func NewView(out io.Writer, size func() (columns, rows int), title, unit string, l *line.Line) *View {
	v := &View{out: out, size: size, title: title, unit: unit, line: l, route: l.Route()}
	v.stations, v.conveyors = make([]occupant, len(v.route)), make([][]occupant, len(v.route))
	for _, b := range l.Buffers {
		v.places = append(v.places, make([]occupant, len(b.Places)))
	}
	v.stop = every(80*time.Millisecond, v.draw)
	return v
}

// Observe implements sim.Observer.
func (v *View) Observe(e sim.Event) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.now = e.Time
	job, station := occupant{number: e.Number, id: e.Job.ID}, &v.stations[e.Stop]
	switch e.Kind {
	case sim.Enter:
		*station = job
		v.takeFromUpstream(e.Stop-1, job)
	case sim.Setup:
		station.doing = "setup"
	case sim.Start, sim.Repair:
		station.doing = "working"
	case sim.Fail:
		station.doing = "DOWN"
	case sim.Finish:
		station.doing = "blocked"
	case sim.Park:
		*station, v.places[v.route[e.Stop].Buffer][e.Place] = occupant{}, job
	case sim.Leave:
		if *station = (occupant{}); e.Stop == len(v.route)-1 {
			v.left++
		} else {
			v.conveyors[e.Stop] = append(v.conveyors[e.Stop], job)
		}
	}
}

func (v *View) takeFromUpstream(up int, job occupant) {
	if up < 0 {
		return
	}
	if len(v.conveyors[up]) > 0 && v.conveyors[up][0] == job {
		v.conveyors[up] = v.conveyors[up][1:]
	} else if b := v.route[up].Buffer; b >= 0 {
		if at := slices.Index(v.places[b], job); at >= 0 {
			v.places[b][at] = occupant{}
		}
	}
}

func (v *View) picture() []string {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	rows := []string{fmt.Sprintf("%s   time %.1f %s   %d jobs done", v.title, v.now.Units(), v.unit, v.left)}
	width := 0
	for _, stop := range v.route {
		width = max(width, runewidth.StringWidth(stop.Name))
	}
	const mostShown = 30
	for i, stop := range v.route {
		row := fmt.Sprintf("  %s  [ %s ] %-7s", runewidth.FillRight(stop.Name, width), runewidth.FillRight(v.stations[i].id, 8), v.stations[i].doing)
		if riders := v.conveyors[i]; len(riders) > 0 {
			row += fmt.Sprintf("  conveyor (%d):", len(riders))
			for _, job := range riders[:min(len(riders), mostShown)] {
				row += " " + job.id
			}
		}
		rows = append(rows, row)
	}
	for b, places := range v.places {
		row := "  " + v.line.Buffers[b].Name + ":"
		for _, job := range places[:min(len(places), mostShown)] {
			row += " (" + runewidth.FillRight(job.id, 4) + ")"
		}
		rows = append(rows, row)
	}
	return rows
}

// draw never wraps or scrolls, or it could not find its way back to the top.
func (v *View) draw() {
	columns, most := v.size()
	rows := v.picture()
	rows = rows[:min(len(rows), max(1, most-1))]
	var frame strings.Builder
	if v.drawn > 0 {
		fmt.Fprintf(&frame, "\r\x1b[%dA", v.drawn) // Typed keys, such as ^C, move the cursor to the right.
	}
	for _, row := range rows {
		frame.WriteString(runewidth.Truncate(plain.Line(row), max(2, columns-1), "…") + "\x1b[K\n")
	}
	v.drawn = len(rows)
	_, _ = io.WriteString(v.out, frame.String()) // A terminal that has gone is no reason to end the run.
}

// Close draws the last picture.
func (v *View) Close() {
	v.stop()
	v.draw()
}
