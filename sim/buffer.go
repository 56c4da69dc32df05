package sim

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// buffer tracks the places of one buffer. Places of one size form a class, and a
// job belongs to the smallest class that fits it, or to an extra last one if none does.
type buffer struct {
	*line.Buffer
	places []place
	sizes  []float64 // of each class, ascending
	free   []int     // places, by class
	claims []int     // jobs that must be parked and are not yet, by class
	extra  []int     // scratch for what-if questions, by class

	held, peak int
}

type place struct {
	class    int
	taken    bool
	since    line.Time
	time     line.Time
	parkings int
}

func newBuffer(b *line.Buffer) buffer {
	sizes := slices.Compact(slices.Sorted(slices.Values(b.Places)))
	n := len(sizes) + 1
	counts := make([]int, 3*n)
	made := buffer{Buffer: b, sizes: sizes, places: make([]place, len(b.Places)), free: counts[:n], claims: counts[n : 2*n], extra: counts[2*n:]}
	for p, size := range b.Places {
		made.places[p].class = made.class(size)
		made.free[made.places[p].class]++
	}
	return made
}

func (b *buffer) class(size float64) int {
	class := 0
	for class < len(b.sizes) && b.sizes[class] < size {
		class++
	}
	return class
}

// covered reports whether the free places suffice for all claims and the extra
// jobs. Taking the smallest place that fits never spoils that, in whatever order
// the jobs come, so a policy that keeps it true never makes a job wait for a place.
func (b *buffer) covered() bool {
	spare := 0
	for class := len(b.sizes); class >= 0; class-- {
		if spare += b.free[class] - b.claims[class] - b.extra[class]; spare < 0 {
			return false
		}
	}
	return true
}

func (b *buffer) hasRoomFor(size float64) bool {
	clear(b.extra)
	b.extra[b.class(size)]++
	return b.covered()
}

// smallestFree returns the place that a job of this size would take, or -1.
func (b *buffer) smallestFree(size float64) int {
	for class := b.class(size); class < len(b.sizes); class++ {
		if b.free[class] > 0 {
			return slices.IndexFunc(b.places, func(p place) bool { return !p.taken && p.class == class })
		}
	}
	return -1
}

func (b *buffer) take(index int, now line.Time) {
	p := &b.places[index]
	p.taken, p.since = true, now
	p.parkings++
	b.free[p.class]--
	b.held++
	b.peak = max(b.peak, b.held)
}

func (b *buffer) release(index int32, now line.Time) {
	p := &b.places[index]
	p.taken = false
	p.time += now - p.since
	b.free[p.class]++
	b.held--
}
