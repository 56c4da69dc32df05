package sim

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// shortConveyor is the capacity up to which a pass over the batch for each place is faster than a merge of loads and unloads.
const shortConveyor = 6

// riders fills a conveyor's sums from the times at which batches of jobs were loaded and unloaded.
type riders struct {
	*conveyor
	// unloads holds when the next station takes each job. The present batch begins at next. The sums still
	// count the jobs from oldest on as riders, and a batch's length of earlier ones is kept before those.
	unloads      []line.Time
	oldest, next int
}

func newRiders(c *conveyor) riders {
	// With this many batches the list is seldom moved.
	const batches = 6
	return riders{conveyor: c, unloads: make([]line.Time, batches*batchSize), oldest: batchSize, next: batchSize}
}

// beginBatch returns where the batch's unloads go, and from when there is room for each of its jobs:
// that is the unload of the job that is as many ahead as the conveyor takes.
func (r *riders) beginBatch() (unloads, room *batch) {
	if r.next+batchSize > len(r.unloads) {
		kept := r.unloads[r.oldest-batchSize : r.next]
		if size := 2 * (len(kept) + batchSize); size > len(r.unloads) {
			r.unloads = make([]line.Time, 2*size)
		}
		r.oldest, r.next = batchSize, copy(r.unloads, kept)
	}
	if room = &atOnce; r.room < r.next-r.oldest+batchSize {
		room = (*batch)(r.unloads[r.next-r.room:])
	}
	return (*batch)(r.unloads[r.next:]), room
}

func (r *riders) bookBatch(loads []line.Time) {
	if r.room <= shortConveyor {
		r.bookByPlace(loads)
	} else {
		r.bookInOrder(loads)
	}
	r.carried += len(loads)
	r.next += len(loads)
}

func (r *riders) allowFor(jobs int) {
	if lacking := jobs + 1 - len(r.timeWith); lacking > 0 {
		r.timeWith = slices.Grow(r.timeWith, lacking)[:jobs+1]
	}
}

// bookByPlace books whole rides at once. At a moment with n riders, n-d of them share the conveyor with the job
// that is d ahead. So the time shared at distance d, less that at d+1, is the time with more than d riders.
// The time without riders is in no figure, and is left out.
func (r *riders) bookByPlace(loads []line.Time) {
	r.allowFor(r.room)
	var sharedFurther, withMore line.Time
	for d := r.room - 1; d >= 0; d-- {
		shared := timeShared(loads, r.unloads[r.next-d:])
		atLeast := shared - sharedFurther
		r.timeWith[d+1] += atLeast - withMore
		sharedFurther, withMore = shared, atLeast
	}
	r.oldest += len(loads)
}

func timeShared(loads, unloads []line.Time) (shared line.Time) {
	for k, unload := range unloads[:len(loads)] {
		shared += max(0, unload-loads[k])
	}
	return shared
}

// bookInOrder does what [conveyor.load] and [conveyor.unload] do, in the order of time, up to the batch's last load.
func (r *riders) bookInOrder(loads []line.Time) {
	if len(loads) == 0 {
		return
	}
	r.allowFor(r.riders + len(loads))
	unloaded := merge(loads, r.unloads[r.oldest:], r.timeWith, r.riders, r.changed)
	r.oldest += unloaded
	r.riders += len(loads) - unloaded
	r.changed = loads[len(loads)-1]
}

// merge has no branch on whether a load or an unload comes next, which is a matter of chance.
// A load wins a tie, which keeps a job from being unloaded first. A count above the capacity then lasts no time.
func merge(loads, unloads, timeWith []line.Time, before int, changed line.Time) (unloaded int) {
	for loaded := 0; uint(loaded) < uint(len(loads)); {
		load := loads[loaded]
		lead := unloads[unloaded] - load
		isUnload := lead >> 63 // all bits set if so
		at := load + lead&isUnload
		timeWith[before+loaded-unloaded] += at - changed
		changed = at
		loaded += 1 + int(isUnload)
		unloaded -= int(isUnload)
	}
	return unloaded
}

// finish books the unloads that come after the last load.
func (r *riders) finish() {
	for _, at := range r.unloads[r.oldest:r.next] {
		r.unload(at)
	}
}
