package sim

import (
	"cmp"
	"slices"

	"github.com/linesim/linesim/line"
)

// buffer tracks the places or lanes of one buffer. Places of one size form a class, and a job belongs
// to the smallest class that fits it, or to an extra last one if none does. Lanes are one class that fits all.
type buffer struct {
	*line.Buffer
	places []place
	sizes  []float64 // of each class, ascending
	free   []int     // room for jobs, by class
	claims []int     // jobs that must be parked and are not yet, by class
	extra  []int     // scratch for what-if questions, by class

	// bySize lists the places by class. starts tells where each class begins in it, and vacant which of its entries are free.
	bySize, starts []int
	vacant         bitset

	capacity, claimed, held, peak int
	visit                         int // counts the walks through the lanes
}

// place is a place or a lane.
type place struct {
	class, rank int   // rank is its index in bySize
	room        int   // for further jobs
	jobs        []int // of a lane, the next to leave first
	visited     int

	changed  line.Time
	time     float64 // for which jobs were in it, summed over them
	parkings int
}

func newBuffer(b *line.Buffer) buffer {
	sizes := []float64{line.AnySize}
	if len(b.Lanes) == 0 {
		sizes = slices.Compact(slices.Sorted(slices.Values(b.Places)))
	}
	n := len(sizes) + 1
	counts := make([]int, 4*n+len(b.Places))
	made := buffer{
		Buffer: b, sizes: sizes, places: make([]place, len(b.Places)+len(b.Lanes)), capacity: b.Capacity(),
		free: counts[:n], claims: counts[n : 2*n], extra: counts[2*n : 3*n], starts: counts[3*n : 4*n], bySize: counts[4*n:],
		vacant: fullBitset(len(b.Places)),
	}
	for k, length := range b.Lanes {
		made.places[k].room = length
		made.free[0] += length
	}
	for p, size := range b.Places {
		made.places[p].class, made.places[p].room, made.bySize[p] = made.class(size), 1, p
		made.free[made.places[p].class]++
	}
	slices.SortStableFunc(made.bySize, func(p, q int) int { return cmp.Compare(b.Places[p], b.Places[q]) })
	for rank, p := range made.bySize {
		made.places[p].rank = rank
	}
	for class := 1; class < n; class++ {
		made.starts[class] = made.starts[class-1] + made.free[class-1]
	}
	return made
}

func (b *buffer) hasLanes() bool { return len(b.Lanes) > 0 }

func (b *buffer) class(size float64) int {
	class := 0
	for class < len(b.sizes) && b.sizes[class] < size {
		class++
	}
	return class
}

func (b *buffer) claim(size float64, jobs int) {
	b.claims[b.class(size)] += jobs
	b.claimed += jobs
}

// covers reports whether the free places suffice for all claims and one more job, or the extra jobs if
// its class is -1. Taking the smallest place that fits never spoils that, in whatever order
// the jobs come, so a policy that keeps it true never makes a job wait for a place.
func (b *buffer) covers(one int) bool {
	spare := 0
	for class := len(b.sizes); class >= 0; class-- {
		spare += b.free[class] - b.claims[class]
		if one < 0 {
			spare -= b.extra[class]
		} else if class == one {
			spare--
		}
		if spare < 0 {
			return false
		}
	}
	return true
}

func (b *buffer) hasRoomFor(size float64) bool { return b.covers(b.class(size)) }

// smallestFree returns the place that a job of this size would take, or -1.
func (b *buffer) smallestFree(size float64) int {
	if rank := b.vacant.from(b.starts[b.class(size)]); rank >= 0 {
		return b.bySize[rank]
	}
	return -1
}

// length returns how many jobs a place or lane takes.
func (b *buffer) length(index int) int {
	if b.hasLanes() {
		return b.Lanes[index]
	}
	return 1
}

// change books the time up to now, and then adds jobs to a place or lane.
func (b *buffer) change(index, jobs int, now line.Time) *place {
	p := &b.places[index]
	p.time += float64(float64(b.length(index)-p.room) * float64(now-p.changed))
	p.changed = now
	p.room -= jobs
	b.free[p.class] -= jobs
	b.held += jobs
	return p
}

func (b *buffer) take(index, number int, now line.Time) {
	p := b.change(index, 1, now)
	p.parkings++
	b.peak = max(b.peak, b.held)
	if b.hasLanes() {
		p.jobs = append(p.jobs, number)
	} else {
		b.vacant.remove(p.rank)
	}
}

func (b *buffer) canRelease(index int32, number int) bool {
	return !b.hasLanes() || b.places[index].jobs[0] == number
}

func (b *buffer) release(index int32, now line.Time) {
	if p := b.change(int(index), -1, now); b.hasLanes() {
		p.jobs = slices.Delete(p.jobs, 0, 1)
	} else {
		b.vacant.add(p.rank)
	}
}
