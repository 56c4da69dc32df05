package model

import (
	"math"
	"slices"
)

// Stays lists when jobs hold the places of shared buffers, in the order of time.
// Within one instant it follows the order of pushing, in which every move comes
// after those it depends on. That errs, rarely, towards seeing a clash.
type Stays struct {
	list  []stay
	count int32
}

type stay struct {
	from, to moment
	job      int32
	segment  int16
	place    int16
}

type moment struct {
	time int64
	rank int32
}

func (a moment) before(b moment) bool { return a.time < b.time || a.time == b.time && a.rank < b.rank }

const stillParked = math.MaxInt32

// Set makes st a copy of other.
func (st *Stays) Set(other *Stays) {
	st.list, st.count = append(st.list[:0], other.list...), other.count
}

// Len returns the number of stays listed.
func (st *Stays) Len() int { return len(st.list) }

func (st *Stays) open(s, job int, t int64) {
	st.count++
	k := len(st.list)
	for k > 0 && st.list[k-1].from.time > t {
		k--
	}
	st.list = slices.Insert(st.list, k, stay{moment{t, st.count}, moment{t, stillParked}, int32(job), int16(s), -1})
}

// close ends a stay. Unless it may hinge on a parking at the same instant, the place is free before any is taken.
func (st *Stays) close(s, job int, t int64, mayHinge bool) {
	st.count++
	for k := len(st.list) - 1; k >= 0; k-- {
		if x := &st.list[k]; int(x.job) == job && int(x.segment) == s {
			x.to = moment{t, st.count}
			if !mayHinge && !st.opensAt(t, s) {
				x.to.rank = 0
			}
			return
		}
	}
}

// opensAt reports a parking at t at this gate or upstream, which jobs without work can link to a retrieval at t.
func (st *Stays) opensAt(t int64, s int) bool {
	for k := len(st.list) - 1; k >= 0 && st.list[k].from.time >= t; k-- {
		if st.list[k].from.time == t && int(st.list[k].segment) <= s {
			return true
		}
	}
	return false
}

// Sweep hands out places as the simulator would.
type Sweep struct {
	m    *Model
	free [][]moment
}

// NewSweep returns a Sweep for one goroutine.
func (m *Model) NewSweep() *Sweep {
	sw := &Sweep{m: m, free: make([][]moment, len(m.Buffers))}
	for b := range sw.free {
		sw.free[b] = make([]moment, len(m.Buffers[b].Sizes))
	}
	return sw
}

// Earliest returns the segment whose gate to a shared buffer is furthest behind in time, and its clock.
func (m *Model) Earliest(n *Node) (segment int, clock int64) {
	clock = math.MaxInt64
	for s := 1; s < len(m.Segments); s++ {
		if seg := &m.Segments[s]; seg.Buffer.Gates > 1 && n.freeAt(seg.First-1) < clock {
			segment, clock = s, n.freeAt(seg.First-1)
		}
	}
	return segment, clock
}

// Clashes counts the stays that find no place. Jobs still parked in n stay at least until
// the stations on both sides are free. It drops the stays that nothing can clash with any more.
func (sw *Sweep) Clashes(st *Stays, n *Node) (clashes int) {
	m := sw.m
	for _, free := range sw.free {
		for p := range free {
			free[p] = moment{time: -1}
		}
	}
	_, past := m.Earliest(n)
	kept := st.list[:0]
	for _, x := range st.list {
		seg := &m.Segments[x.segment]
		if x.to.rank == stillParked {
			x.to.time = max(x.from.time, n.freeAt(seg.First-1), n.freeAt(seg.First))
		}
		free, settled := sw.free[seg.Buffer.Index], x.place
		place := int(settled)
		if settled < 0 {
			for place = 0; place < len(free); place++ {
				if seg.Buffer.Sizes[place] >= m.Jobs[x.job].Size && free[place].before(x.from) {
					break
				}
			}
		}
		if place == len(free) {
			clashes++
			continue
		}
		free[place] = x.to
		if x.from.time < past {
			x.place = int16(place)
		}
		if x.to.time >= past {
			kept = append(kept, x)
		}
	}
	st.list = kept
	return clashes
}
