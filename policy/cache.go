package policy

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// jobCache keeps what a rule has worked out about recent jobs, which it looks at again for every turn that they wait.
type jobCache[T any] struct {
	// compute may reuse the memory of the old value.
	compute func(j *line.Job, old T) T
	entries []cacheEntry[T]
	misses  int
}

type cacheEntry[T any] struct {
	job   *line.Job
	value T
}

// of returns the value for a job in view. It holds until the next call.
func (c *jobCache[T]) of(v *sim.View, number int) T {
	// The table starts small for short runs, and ends large enough for the largest buffer.
	const fewest, most = 64, 1 << 13
	if c.misses >= 2*len(c.entries) && len(c.entries) < most {
		c.entries, c.misses = make([]cacheEntry[T], max(fewest, 2*len(c.entries))), 0
	}
	e := &c.entries[number&(len(c.entries)-1)]
	if j := v.Job(number); e.job != j {
		e.job, e.value = j, c.compute(j, e.value)
		c.misses++
	}
	return e.value
}
