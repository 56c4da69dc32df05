package page

import (
	"fmt"
	"slices"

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
	Last, Longer   bool
}

type drawnBuffer struct {
	X, Y, Width int
	Name        string
	Gates       []int
	Places      []drawnPlace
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
		s := drawnStation{X: 1 + k*stationPitch, Name: clip(stop.Name, 15), Conveyor: capacity(stop.Conveyor), Last: k == len(route)-1}
		if stop.Column >= 0 {
			if added := stop.Conveyor.Capacity - before.Stations[stop.Column].Conveyor.Capacity; added > 0 {
				s.Conveyor, s.Longer, d.Additions = fmt.Sprintf("%s (+%d)", s.Conveyor, added), true, true
			}
		}
		if d.Stations = append(d.Stations, s); stop.Buffer >= 0 {
			gates[stop.Buffer] = append(gates[stop.Buffer], s.X+(stationWidth+stationPitch)/2)
		}
	}
	for b, buffer := range l.Buffers {
		var old []float64
		if at := slices.IndexFunc(before.Buffers, func(other line.Buffer) bool { return other.Name == buffer.Name }); at >= 0 {
			old = slices.Clone(before.Buffers[at].Places)
		}
		d.addBuffer(buffer, old, gates[b])
	}
	return d
}

func (d *drawing) addBuffer(buffer line.Buffer, old []float64, gates []int) {
	shown, left, right := min(mostPlaces, len(buffer.Places)), gates[0], gates[len(gates)-1]
	b := drawnBuffer{Y: firstTier, Width: max(shown*placePitch+16, right-left+60, 170), Name: clip(buffer.Name, 22), Gates: gates}
	if shown < len(buffer.Places) {
		b.Name += fmt.Sprintf(" (the last %d of %d places)", shown, len(buffer.Places))
	}
	b.X = max(1, (left+right-b.Width)/2)
	for slices.ContainsFunc(d.Buffers, func(o drawnBuffer) bool { return o.Y == b.Y && o.X < b.X+b.Width+8 && b.X < o.X+o.Width+8 }) {
		b.Y += tierPitch
	}
	for k, size := range placeSizes(buffer) {
		at := slices.Index(old, buffer.Places[k])
		if at >= 0 {
			old = slices.Delete(old, at, at+1)
		}
		if slot := k - (len(buffer.Places) - shown); slot >= 0 {
			b.Places = append(b.Places, drawnPlace{(b.Width-shown*placePitch+6)/2 + slot*placePitch, clip(size, 4), at < 0})
			d.Additions = d.Additions || at < 0
		}
	}
	d.Buffers, d.Width, d.Height = append(d.Buffers, b), max(d.Width, b.X+b.Width+1), max(d.Height, b.Y+70)
}

func capacity(c line.Conveyor) string {
	switch {
	case !c.Limited:
		return "unlimited"
	case c.Capacity == 0:
		return "hand-over"
	}
	return fmt.Sprint("holds ", c.Capacity)
}
