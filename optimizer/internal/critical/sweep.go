package critical

import (
	"math"

	"github.com/linesim/linesim/optimizer/internal/soft"
)

// layer is a stage in the units of the soft maximum. Its slices have an entry for the job that ends a list.
type layer struct {
	rows
	time []int64
	// path holds the soft length through each job's visit: to the end of the schedule before a sweep, and from its start afterwards.
	path []int64
	// lag is the time to the next layer in the direction of the sweep.
	lag int64
	// frozen keeps the rows as they are.
	frozen bool
}

// cut is where a sweep stands on a machine: between the jobs that it has done and those to come.
type cut struct {
	head       int64
	done, next int32
}

// sweeper improves one layer at a time.
type sweeper struct {
	n int32
	*layer
	// ready and rest hold, by job, the soft length before its visit, and that after it less the reference.
	ready, rest []int64
	cuts        []cut
	bath        soft.Bath
}

// mostChoices is how many arrangements two jobs on two machines are given.
const mostChoices = 12

// sweep goes through a layer from its first jobs to its last and rearranges those at the cut. That reverses
// its rows, ready for a sweep of the mirrored shop. It returns the weight of all paths, given tails less the reference.
func (w *sweeper) sweep(tries int) (total int64) {
	w.cuts = w.cuts[:0]
	for _, job := range w.first {
		w.cuts = append(w.cuts, cut{soft.NoPath, w.n, job})
	}
	cuts, path := w.cuts, w.path
	for range w.n {
		a := w.earliest()
		for try := 0; try < tries && !w.frozen; try++ {
			if a.next == w.n {
				a = w.earliest()
			}
			if b := &cuts[w.bath.Below(len(cuts))]; b == a {
				w.exchange(a)
			} else {
				w.rearrange(a, b)
			}
		}
		if a.next == w.n {
			a = w.earliest()
		}
		job := a.next
		a.head = soft.Join(a.head, w.ready[job]) + w.time[job]
		path[job], total = a.head, total+soft.Weight(a.head+w.rest[job])
		a.next, w.next[job], a.done = w.next[job], a.done, job
	}
	for k := range cuts {
		w.first[k] = cuts[k].done
	}
	return total
}

// earliest returns the machine whose next job is first, by the mean of its earliest and latest start.
func (w *sweeper) earliest() *cut {
	best, least := 0, int64(math.MaxInt64/2)
	for k, c := range w.cuts {
		at := max(c.head, w.ready[c.next], 0) - w.path[c.next]
		best += (k - best) & int((at-least)>>63)
		least = min(least, at)
	}
	return &w.cuts[best]
}

// link puts a job in front of another.
func (w *sweeper) link(job, next int32) int32 {
	if job == w.n {
		return next
	}
	w.next[job], w.path[job] = next, soft.Join(w.rest[job], w.path[next])+w.time[job]
	return job
}

// exchange lets the next two jobs of a machine change places.
func (w *sweeper) exchange(a *cut) {
	x := a.next
	y := w.next[x]
	if y == w.n {
		return
	}
	z := w.next[y]
	both := func(x, y int32) int64 {
		first := soft.Join(a.head, w.ready[x]) + w.time[x]
		return soft.Weight(first+w.rest[x]) + soft.Weight(soft.Join(first, w.ready[y])+w.time[y]+soft.Join(w.rest[y], w.path[z]))
	}
	if noise := w.bath.Row(); both(y, x)+noise[1] < both(x, y)+noise[0] {
		a.next = w.link(y, w.link(x, z))
	}
}

// rearrange chooses among all ways to put the next jobs of two machines between their heads and the rests of their rows.
func (w *sweeper) rearrange(a, b *cut) {
	x, y := a.next, b.next
	s, t := w.next[x], w.next[y]
	rx, ry, px, py, qx, qy := w.ready[x], w.ready[y], w.time[x], w.time[y], w.rest[x], w.rest[y]
	ts, tt := w.path[s], w.path[t]
	// The finish of each job behind each head, and what follows it in front of each rest.
	ax, bx, ay, by := soft.Join(a.head, rx)+px, soft.Join(b.head, rx)+px, soft.Join(a.head, ry)+py, soft.Join(b.head, ry)+py
	xs, xt, ys, yt := soft.Join(qx, ts), soft.Join(qx, tt), soft.Join(qy, ts), soft.Join(qy, tt)
	as, at, bs, bt := soft.Weight(a.head+ts), soft.Weight(a.head+tt), soft.Weight(b.head+ts), soft.Weight(b.head+tt)
	axy, bxy, ayx, byx := soft.Join(ax, ry)+py, soft.Join(bx, ry)+py, soft.Join(ay, rx)+px, soft.Join(by, rx)+px
	wax, wbx, way, wby := soft.Weight(ax+qx), soft.Weight(bx+qx), soft.Weight(ay+qy), soft.Weight(by+qy)
	noise := (*[mostChoices]int64)(w.bath.Row())
	// The low bits of each sum name the choice.
	const shift = 4
	choice := min(
		(soft.Weight(ax+xs)+soft.Weight(by+yt)+noise[0])<<shift,
		(soft.Weight(ax+xt)+soft.Weight(by+ys)+noise[1])<<shift|crossed,
		(soft.Weight(ay+yt)+soft.Weight(bx+xs)+noise[2])<<shift|onB,
		(soft.Weight(ay+ys)+soft.Weight(bx+xt)+noise[3])<<shift|onB|crossed,
		(wax+soft.Weight(axy+ys)+bt+noise[4])<<shift|together,
		(wax+soft.Weight(axy+yt)+bs+noise[5])<<shift|together|crossed,
		(wbx+soft.Weight(bxy+ys)+at+noise[6])<<shift|together|onB,
		(wbx+soft.Weight(bxy+yt)+as+noise[7])<<shift|together|onB|crossed,
		(way+soft.Weight(ayx+xs)+bt+noise[8])<<shift|together|reversed,
		(way+soft.Weight(ayx+xt)+bs+noise[9])<<shift|together|reversed|crossed,
		(wby+soft.Weight(byx+xs)+at+noise[10])<<shift|together|reversed|onB,
		(wby+soft.Weight(byx+xt)+as+noise[11])<<shift|together|reversed|onB|crossed,
	) & (1<<shift - 1)
	if choice == 0 {
		return
	}
	if choice&onB != 0 {
		a, b = b, a
	}
	if choice&crossed != 0 {
		s, t = t, s
	}
	if choice&reversed != 0 {
		x, y = y, x
	}
	if choice&together != 0 {
		a.next, b.next = w.link(x, w.link(y, s)), t
	} else {
		a.next, b.next = w.link(x, s), w.link(y, t)
	}
}

// An arrangement says where the first machine's job goes.
const (
	// onB puts it on the second machine, and crossed in front of the second machine's rest.
	onB = 1 << iota
	crossed
	// together puts the other job behind it, or in front of it if reversed.
	together
	reversed
)
