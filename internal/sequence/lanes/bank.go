package lanes

import (
	"github.com/linesim/linesim/internal/sequence"
)

// bank is the lanes after some turns, without saying in which lane each waiting job stands: a job gets its lane only
// as it leaves. A job's rank is the number of jobs that come before it and have no turn.
type bank struct {
	// waiting holds the jobs that have come, by rank. The first few, fixed of them, stood in lanes from the start.
	waiting     []int32
	fixed, came int32
	// places holds for each place of each lane, from the front, the least rank that can stand there. Such a job came after
	// all that have left the lane, and after the place fell free. The waiting jobs can always be matched to places.
	places []int32
}

// layout holds where each lane begins in [bank.places], and where the last ends. It counts the places as [capacity] does.
type layout []int

func newLayout(g *sequence.Gate) layout {
	starts := make(layout, len(g.Lanes)+1)
	for k, length := range g.Lanes {
		starts[k+1] = starts[k] + min(length, len(g.Jobs)+len(g.Seen))
	}
	return starts
}

func (l layout) of(places []int32, lane int) []int32 { return places[l[lane]:l[lane+1]] }

func (l layout) capacity() int { return l[len(l)-1] }

func newBank(g *sequence.Gate, l layout) bank {
	fixed := int32(standing(g))
	b := bank{fixed: fixed, came: fixed, places: make([]int32, l.capacity()), waiting: make([]int32, fixed)}
	for k := range b.places {
		b.places[k] = fixed
	}
	loads := make([]int, len(g.Lanes))
	for job := range fixed {
		lane := g.Jobs[job].Lane
		b.waiting[job], b.places[l[lane]+loads[lane]] = job, job
		loads[lane]++
	}
	return b
}

// job returns the job of a rank, which need not have come.
func (b *bank) job(rank int32) int32 {
	if int(rank) < len(b.waiting) {
		return b.waiting[rank]
	}
	return b.came + rank - int32(len(b.waiting))
}

// follow makes b the parent after a job has left a lane, or has passed. It reuses b's memory.
func (b *bank) follow(parent *bank, l layout, rank int32, lane int) {
	b.waiting, b.came, b.fixed = append(b.waiting[:0], parent.waiting...), parent.came, parent.fixed
	for ; len(b.waiting) <= int(rank); b.came++ {
		b.waiting = append(b.waiting, b.came)
	}
	if b.waiting = append(b.waiting[:rank], b.waiting[rank+1:]...); rank < b.fixed {
		b.fixed--
	}
	b.places = resized(b.places, len(parent.places))
	for k, least := range parent.places {
		b.places[k] = least + (rank-least)>>31 // Later ranks move up by one.
	}
	if lane != sequence.NoLane {
		places := l.of(b.places, lane)
		for k, least := range places[1:] {
			places[k] = max(least, rank)
		}
		places[len(places)-1] = int32(len(b.waiting))
	}
}

// exit is the ranks that can leave a lane next.
type exit struct{ lane, first, last int32 }

// exits finds the jobs that can take the next turn.
type exits struct {
	// lanes has the latest first rank first: the lane that closes the least to earlier jobs.
	lanes []exit
	// last is the greatest rank that can leave any lane.
	last int32
	// upTo counts by rank the places open to it.
	upTo []int32
}

// find leaves out the ranks beyond most.
func (e *exits) find(b *bank, l layout, most int32) {
	e.upTo = resized(e.upTo, len(b.places)+2)
	clear(e.upTo)
	for _, least := range b.places {
		e.upTo[least]++
	}
	for rank := range e.upTo[1:] {
		e.upTo[rank+1] += e.upTo[rank]
	}
	e.lanes, e.last = e.lanes[:0], 0
	for lane := range len(l) - 1 {
		places := l.of(b.places, lane)
		x := exit{int32(lane), places[0], places[0]}
		if x.first > most {
			continue
		}
		if x.first >= b.fixed {
			x.last = e.reach(places, most)
		}
		at := len(e.lanes)
		for e.lanes = append(e.lanes, x); at > 0 && e.lanes[at-1].first < x.first; at-- {
			e.lanes[at] = e.lanes[at-1]
		}
		e.lanes[at], e.last = x, max(e.last, x.last)
	}
}

// reach returns the first rank at which the other lanes cannot hold all jobs so far. No later job can leave this lane before it.
func (e *exits) reach(places []int32, most int32) int32 {
	own := 0
	for rank := places[0]; rank < most; {
		for own < len(places) && places[own] <= rank {
			own++
		}
		others := e.upTo[rank] - int32(own)
		if others <= rank {
			return rank
		}
		rank = others
	}
	return most
}
