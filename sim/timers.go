package sim

import (
	"math"

	"github.com/linesim/linesim/line"
)

const never = line.Time(math.MaxInt64)

// timers is the event queue. Each machine waits for one moment at a time, so a
// tournament tree over fixed slots does the work of a heap without its unpredictable branches.
type timers struct {
	nodes  []timer
	leaves int
}

type timer struct {
	at   line.Time
	slot int
}

func newTimers(slots int) timers {
	leaves := 2
	for leaves < slots {
		leaves *= 2
	}
	q := timers{nodes: make([]timer, 2*leaves), leaves: leaves}
	for k := range q.nodes {
		q.nodes[k].at = never
	}
	return q
}

func (q *timers) earliest() timer { return q.nodes[1] }

func (q *timers) when(slot int) line.Time { return q.nodes[q.leaves+slot].at }

func (q *timers) set(slot int, at line.Time) {
	nodes := q.nodes
	root := &nodes[1]
	// The mask changes no index, and spares the checks of bounds. The comparison compiles to conditional moves.
	mask := len(nodes) - 1
	for k := q.leaves + slot; k > 1; k >>= 1 {
		nodes[k&mask] = timer{at, slot}
		if other := nodes[(k^1)&mask]; other.at < at {
			at, slot = other.at, other.slot
		}
	}
	*root = timer{at, slot}
}
