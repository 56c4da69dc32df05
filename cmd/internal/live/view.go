package live

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/mattn/go-runewidth"

	"github.com/linesim/linesim/cmd/internal/report"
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

// shortestName is the room that a name keeps on any terminal.
const shortestName = 8

// picture has the same number of rows throughout a run, so that each frame covers the one before.
func (v *View) picture(columns, most int) []string {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	f := v.floor
	progress := fmt.Sprintf("   time %s   %d jobs done", report.Span(f.now.Units(), v.unit), f.left)
	if f.scrapped > 0 {
		progress += fmt.Sprintf(", %d scrapped", f.scrapped)
	}
	// Names give way to what changes.
	short := func(name string, room int) string {
		return runewidth.Truncate(plain.Line(name), max(shortestName, room), "…")
	}
	rows := []string{short(v.title, columns-1-len(progress)) + progress}
	width := 0
	for _, stop := range f.route {
		width = max(width, runewidth.StringWidth(short(stop.Name, columns/4)))
	}
	for i, stop := range f.route {
		at := &f.stops[i]
		rows = append(rows, "  "+runewidth.FillRight(short(stop.Name, columns/4), width)+"  "+machineCells(at.machines)+
			queueCell("rework", at.bays)+queueCell("sent back", at.sentBack)+queueCell("conveyor", at.conveyor))
	}
	// On a long line, stations give way to the buffers, which are what there is to watch.
	if room := max(most/2, most-len(f.places)); len(rows) > room && room > 2 {
		rows = append(rows[:room-1], fmt.Sprintf("  … and %d more stations", len(rows)-room+1))
	}
	for b := range f.places {
		buffer := &f.line.Buffers[b]
		rows = append(rows, "  "+short(buffer.Name, columns/4)+bufferCells(buffer, f.places[b]))
	}
	return rows[:min(len(rows), most)]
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

// bufferCells shows a lane with the job that leaves next on the left.
func bufferCells(b *line.Buffer, places [][]occupant) string {
	row := ""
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
	rows := v.picture(columns, max(1, most-1))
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
