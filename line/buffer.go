package line

import (
	"fmt"
	"math"
	"slices"
)

// AnySize is the size of a place that fits every job.
const AnySize = math.MaxFloat64

// Buffer is a set of places, or of lanes. Parking a job in one lets others overtake it.
type Buffer struct {
	Name string
	// After names the stations that have a gate to this buffer, or [Entry].
	// One gate makes the buffer intermediate, several make it centralized.
	After []string
	// Places holds the size of each place. A place takes one job of at most that size.
	Places []float64
	// Lanes stands in place of Places, and holds how many jobs each lane takes. They may
	// be of any size, and leave in the order in which they came. Lanes have one gate.
	Lanes []int
	// Inline means that there is no conveyor beside the buffer, so every job passes through it. It has one gate.
	Inline bool
	// Handling is the time each way between the line and a place or lane.
	Handling Time
}

// Capacity returns how many jobs the buffer can hold.
func (b *Buffer) Capacity() int {
	jobs := len(b.Places)
	for _, length := range b.Lanes {
		jobs += length
	}
	return jobs
}

func (f *Faults) buffers(l *Line) {
	gates := []string{Entry}
	for _, s := range l.Stations {
		gates = append(gates, s.Name)
	}
	last := len(gates) - 1
	seen, owner := map[string]bool{}, map[string]string{}
	for b, buffer := range l.Buffers {
		path := fmt.Sprintf("buffers[%d]", b)
		f.name(path+".name", "buffer", buffer.Name, seen)
		f.time(path+".handling", buffer.Handling)
		if len(buffer.Lanes) > 0 {
			f.lanes(path, &buffer)
		} else {
			f.places(path+".places", buffer.Places)
		}
		if len(buffer.After) == 0 {
			f.add(path+".after", "the buffer has no gate; under after, list any of %s", quoted(gates[:last]))
		}
		if buffer.Inline && len(buffer.After) > 1 {
			f.add(path+".inline", "an inline buffer lies between two stations, so it has one gate; make a buffer for each gate, or remove inline")
		}
		for g, name := range buffer.After {
			path := fmt.Sprintf("%s.after[%d]", path, g)
			other, taken := owner[name]
			switch at := slices.Index(gates, name); {
			case last == 0: // With no stations, every gate would be a second report of that fault.
			case at < 0:
				f.add(path, "no station is named %q; use one of %s", name, quoted(gates[:last]))
			case at == last:
				f.add(path, "%q is the last station, so nothing follows to resequence for; use one of %s", name, quoted(gates[:last]))
			case taken:
				f.add(path, "the gate after %q already leads to buffer %q; a station has one gate, so merge the buffers or move one", name, other)
			}
			owner[name] = buffer.Name
		}
	}
}

func (f *Faults) places(path string, places []float64) {
	switch {
	case len(places) == 0:
		f.add(path, "the buffer has no places; give a count or a list of sizes, or lanes, or remove the buffer")
	case len(places) > maxPlaces:
		f.add(path, "%d places are more than the limit of %d; use fewer", len(places), maxPlaces)
	}
	for p, size := range places {
		if size != AnySize && (!validAmount(size) || size == 0) {
			f.add(fmt.Sprintf("%s[%d]", path, p), "%v is no size for a place; write a number above 0", size)
		}
	}
}

func (f *Faults) lanes(path string, b *Buffer) {
	if len(b.Places) > 0 {
		f.add(path+".lanes", "the buffer has both places and lanes; keep one of the two")
	}
	if len(b.After) > 1 {
		f.add(path+".after", "a buffer of lanes has one gate, not %d; make a buffer for each gate, or use places", len(b.After))
	}
	if len(b.Lanes) > maxLanes {
		f.add(path+".lanes", "%d lanes are more than the limit of %d; use fewer, or places", len(b.Lanes), maxLanes)
		return
	}
	for k, length := range b.Lanes {
		if length < 1 || length > maxLaneLength {
			f.add(fmt.Sprintf("%s.lanes[%d]", path, k), "%d is no length for a lane; write how many jobs it holds, from 1 to %d, or remove it", length, maxLaneLength)
		}
	}
}
