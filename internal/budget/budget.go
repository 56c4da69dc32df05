// Package budget meters a search. It holds the only clock that searches read.
package budget

import (
	"context"
	"math"
	"sync"
	"sync/atomic"
	"time"
)

// Unlimited is the work of a budget that only time ends.
const Unlimited = math.MaxInt64

// checkEvery is some tens of microseconds of work: rare enough to be free, often enough to stop on time.
const checkEvery = 1 << 15

// Budget is an allowance of work and time for one goroutine. A unit of work is
// about what it takes to compute one job's visit to one station.
type Budget struct {
	ctx             context.Context
	work, spent     int64
	begin, deadline time.Time // no deadline if zero
	timeUsed        float64
	over            bool
	checked         int64         // what was spent at the last check
	all             *atomic.Int64 // spent by all parts, for progress reports only
}

// New returns a budget of work and, if limit is positive, of time.
func New(ctx context.Context, work int64, limit time.Duration) *Budget {
	b := &Budget{ctx: ctx, work: work, all: new(atomic.Int64)}
	if limit > 0 {
		b.begin = time.Now()
		b.deadline = b.begin.Add(limit)
	}
	b.over = ctx.Err() != nil
	return b
}

// Spend books work and reports whether the search may go on.
func (b *Budget) Spend(work int) bool {
	b.spent += int64(work)
	if b.spent-b.checked >= checkEvery {
		b.check()
	}
	return b.Open()
}

// Open reports whether anything is left.
func (b *Budget) Open() bool { return !b.over && b.spent < b.work }

func (b *Budget) check() {
	b.all.Add(b.spent - b.checked)
	b.checked = b.spent
	b.timeUsed = b.timeShare()
	b.over = b.timeUsed >= 1 || b.ctx.Err() != nil
}

func (b *Budget) timeShare() float64 {
	if b.deadline.IsZero() {
		return 0
	}
	return float64(time.Since(b.begin)+1) / float64(max(1, b.deadline.Sub(b.begin)))
}

// Spent returns the work booked so far.
func (b *Budget) Spent() int64 { return b.spent }

// Counted reports whether work limits the budget, so that results must repeat.
func (b *Budget) Counted() bool { return b.work != Unlimited }

// Used returns the share of the budget that is gone.
func (b *Budget) Used() float64 {
	if !b.Counted() {
		return min(1, b.timeUsed)
	}
	return min(1, max(b.timeUsed, float64(b.spent)/float64(max(1, b.work))))
}

// Progress is Used for a whole search, and safe to call from any goroutine.
func (b *Budget) Progress() float64 {
	return min(1, max(b.timeShare(), float64(b.all.Load())/float64(b.work)))
}

// Left returns the work that remains. For a budget of time alone it is an estimate for one core.
func (b *Budget) Left() int64 {
	const nanosPerWork = 3
	if b.Counted() {
		return max(0, b.work-b.spent)
	}
	return int64(float64(max(0, time.Until(b.deadline))) / nanosPerWork)
}

// Part runs f on a share of what is left.
func (b *Budget) Part(share float64, f func(*Budget)) {
	part := b.split(share, share)
	f(part)
	b.absorb(part)
}

// Each runs tasks on several cores, each task with the given share of the remaining work.
// The outcome of a counted budget does not depend on the number of cores.
func (b *Budget) Each(tasks, cores int, share float64, f func(core, task int, b *Budget)) {
	parts := make([]Budget, tasks)
	first := b.split(share, 1)
	var next atomic.Int64
	work := func(core int) {
		for task := int(next.Add(1) - 1); task < tasks; task = int(next.Add(1) - 1) {
			// A copy of its own keeps the cores off each other's cache lines.
			own := &struct {
				Budget
				_ [128]byte
			}{Budget: *first}
			own.check()
			f(core, task, &own.Budget)
			parts[task] = own.Budget
		}
	}
	var group sync.WaitGroup
	for core := 1; core < min(cores, tasks); core++ {
		group.Go(func() { work(core) })
	}
	work(0)
	group.Wait()
	for task := range parts {
		b.take(&parts[task])
	}
	b.check()
}

func (b *Budget) split(workShare, timeShare float64) *Budget {
	part := &Budget{ctx: b.ctx, work: Unlimited, over: b.over, all: b.all}
	if b.Counted() {
		// As a float, the greatest budgets round up to a number that no int64 holds.
		part.work = int64(min(float64(b.Left())*workShare, Unlimited/2))
	}
	if !b.deadline.IsZero() {
		part.begin = time.Now()
		part.deadline = part.begin.Add(time.Duration(float64(b.deadline.Sub(part.begin)) * timeShare))
	}
	return part
}

func (b *Budget) take(part *Budget) {
	b.spent += part.spent
	b.checked += part.checked
}

func (b *Budget) absorb(part *Budget) {
	b.take(part)
	b.check()
}
