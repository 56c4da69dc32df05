package page

import (
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

// drawing is the plan of a line, for the template to set as SVG. Stations stand in a row, and buffers below their gates.
type drawing struct {
	Width, Height int
	Stations      []drawnStation
	Buffers       []drawnBuffer
	// Additions reports that something is marked as new.
	Additions bool
}

type drawnStation struct {
	X              int
	Name, Conveyor string
	// Traits names the machines and the rework.
	Traits string
	// Longer and MoreMachines mark what is new.
	Last, Longer, MoreMachines bool
}

type drawnBuffer struct {
	X, Y, Width int
	Name        string
	Gates       []int
	// Block stands in place of Places, for lanes and for a large store.
	Block    string
	NewBlock bool
	Places   []drawnPlace
}

type drawnPlace struct {
	X    int
	Size string
	New  bool
}

// These measures agree with drawing.html.
const (
	stationPitch, stationWidth = 210, 120
	placePitch, mostPlaces     = 38, 16
	firstTier, tierPitch       = 100, 84
)

// drawLine marks what the line has beyond the one before.
func drawLine(l, before *line.Line) *drawing {
	route := l.Route()
	d := &drawing{Width: len(route)*stationPitch - (stationPitch - stationWidth) + 2, Height: 64}
	gates := make([][]int, len(l.Buffers))
	for k, stop := range route {
		s := drawnStation{X: 1 + k*stationPitch, Name: clip(stop.Name, 15), Conveyor: gap(l, &stop), Traits: drawnTraits(&stop.Station), Last: k == len(route)-1}
		if stop.Column >= 0 {
			if added := stop.Conveyor.Capacity - before.Stations[stop.Column].Conveyor.Capacity; added > 0 {
				s.Conveyor, s.Longer, d.Additions = fmt.Sprintf("%s (+%d)", s.Conveyor, added), true, true
			}
			if max(1, stop.Machines) > max(1, before.Stations[stop.Column].Machines) {
				s.MoreMachines, d.Additions = true, true
			}
		}
		if d.Stations = append(d.Stations, s); stop.Buffer >= 0 {
			gates[stop.Buffer] = append(gates[stop.Buffer], s.X+(stationWidth+stationPitch)/2)
		}
	}
	for b, buffer := range l.Buffers {
		var old line.Buffer
		if at := slices.IndexFunc(before.Buffers, func(other line.Buffer) bool { return other.Name == buffer.Name }); at >= 0 {
			old = before.Buffers[at]
		}
		d.addBuffer(buffer, old, gates[b])
	}
	return d
}

func (d *drawing) addBuffer(buffer, before line.Buffer, gates []int) {
	shown, left, right := len(buffer.Places), gates[0], gates[len(gates)-1]
	b := drawnBuffer{Y: firstTier, Name: clip(buffer.Name, 22), Gates: gates}
	if len(buffer.Lanes) > 0 || shown > mostPlaces {
		if shown, b.Block = 0, clip(report.Places(&buffer), 26); buffer.Capacity() > before.Capacity() {
			b.NewBlock, d.Additions = true, true
		}
		if b.NewBlock && before.Capacity() > 0 {
			b.Name = clip(buffer.Name, 14) + fmt.Sprintf(" (+%d)", buffer.Capacity()-before.Capacity())
		}
	}
	b.Width = max(shown*placePitch+16, right-left+60, 170)
	b.X = max(1, (left+right-b.Width)/2)
	for slices.ContainsFunc(d.Buffers, func(o drawnBuffer) bool { return o.Y == b.Y && o.X < b.X+b.Width+8 && b.X < o.X+o.Width+8 }) {
		b.Y += tierPitch
	}
	old := slices.Clone(before.Places)
	for k, size := range placeSizes(buffer)[:shown] {
		at := slices.Index(old, buffer.Places[k])
		if at >= 0 {
			old = slices.Delete(old, at, at+1)
		}
		b.Places = append(b.Places, drawnPlace{(b.Width-shown*placePitch+6)/2 + k*placePitch, clip(size, 4), at < 0})
		d.Additions = d.Additions || at < 0
	}
	d.Buffers, d.Width, d.Height = append(d.Buffers, b), max(d.Width, b.X+b.Width+1), max(d.Height, b.Y+70)
}

func drawnTraits(s *line.Station) string {
	var traits []string
	if s.Machines > 1 {
		traits = append(traits, fmt.Sprint(s.Machines, " machines"))
	}
	if s.Rework.Share > 0 {
		traits = append(traits, "rework")
	}
	return strings.Join(traits, ", ")
}

// gap says what takes jobs from a stop to the next.
func gap(l *line.Line, stop *line.Stop) string {
	switch c := stop.Conveyor; {
	case stop.Buffer >= 0 && l.Buffers[stop.Buffer].Inline:
		return "via buffer"
	case !c.Limited:
		return "unlimited"
	case c.Capacity == 0:
		return "hand-over"
	}
	return fmt.Sprint("holds ", stop.Conveyor.Capacity)
}
