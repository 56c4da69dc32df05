package live

import (
	"fmt"
	"io"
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
	stop  func()

	mutex sync.Mutex
	floor *floor
	drawn int // rows
}

// NewView begins to draw.
func NewView(out io.Writer, size func() (columns, rows int), title, unit string, l *line.Line) *View {
	v := &View{out: out, size: size, title: title, unit: unit, floor: newFloor(l)}
	v.stop = every(80*time.Millisecond, v.draw)
	return v
}

// Observe implements sim.Observer.
func (v *View) Observe(e sim.Event) {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	v.floor.follow(&e)
}

// mostShown is more jobs than fit into a row of a terminal.
const mostShown = 30

// picture has the same number of rows throughout a run, so that each frame covers the one before.
func (v *View) picture() []string {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	f := v.floor
	rows := []string{fmt.Sprintf("%s   time %.1f %s   %d jobs done", v.title, f.now.Units(), v.unit, f.left)}
	if f.scrapped > 0 {
		rows[0] += fmt.Sprintf(", %d scrapped", f.scrapped)
	}
	width := 0
	for _, stop := range f.route {
		width = max(width, runewidth.StringWidth(stop.Name))
	}
	for i, stop := range f.route {
		at := &f.stops[i]
		rows = append(rows, "  "+runewidth.FillRight(stop.Name, width)+"  "+machineCells(at.machines)+
			queueCell("rework", at.bays)+queueCell("sent back", at.sentBack)+queueCell("conveyor", at.conveyor))
	}
	for b := range f.places {
		rows = append(rows, bufferRow(&f.line.Buffers[b], f.places[b]))
	}
	return rows
}

func machineCells(machines []machine) string {
	if m := &machines[0]; len(machines) == 1 {
		return fmt.Sprintf("[ %s ] %-7s", runewidth.FillRight(m.job.id, 8), m.state())
	}
	held, counts := 0, map[string]int{}
	for k := range machines {
		if counts[machines[k].state()]++; machines[k].job != (occupant{}) {
			held++
		}
	}
	var states []string
	for _, state := range []string{working, settingUp, blocked, down} {
		if counts[state] > 0 {
			states = append(states, fmt.Sprint(counts[state], " ", state))
		}
	}
	return fmt.Sprintf("[ %-8s ] %-7s", fmt.Sprint(held, " of ", len(machines)), strings.Join(states, ", "))
}

func queueCell(name string, jobs []occupant) string {
	if len(jobs) == 0 {
		return ""
	}
	return fmt.Sprintf("  %s (%d): %s", name, len(jobs), ids(jobs))
}

func ids(jobs []occupant) string {
	names := make([]string, min(len(jobs), mostShown))
	for k := range names {
		names[k] = jobs[k].id
	}
	return strings.Join(names, " ")
}

// bufferRow shows a lane with the job that leaves next on the left.
func bufferRow(b *line.Buffer, places [][]occupant) string {
	row := "  " + b.Name
	if len(b.Lanes) > 0 || len(places) > mostShown {
		held := 0
		for _, jobs := range places {
			held += len(jobs)
		}
		row += fmt.Sprintf(" (%d of %d)", held, b.Capacity())
	}
	row += ":"
	for _, jobs := range places[:min(len(places), mostShown)] {
		row += " (" + runewidth.FillRight(ids(jobs), 4) + ")"
	}
	return row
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
