package sim

import (
	"container/heap"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
)

// rework is what a station does with the jobs that come out wrong.
type rework struct {
	*line.Rework
	outcomes, times *draw.Stream
	backTo          *station

	timer   *holder       // for the bay that is done first
	active  bays          // in which work is going on
	waiting ring[*holder] // machines whose job needs a bay
	spare   []*holder     // bays that were in use before
	taken   int           // bays; those of finished jobs too

	reworked, scrapped, peak int
	time                     float64 // worked in the bays
}

// bays is a heap by the end of the work, which a bay keeps in its field upAt.
type bays []*holder

func (b bays) Len() int           { return len(b) }
func (b bays) Less(i, k int) bool { return b[i].upAt < b[k].upAt }
func (b bays) Swap(i, k int)      { b[i], b[k] = b[k], b[i] }
func (b *bays) Push(bay any)      { *b = append(*b, bay.(*holder)) }

func (b *bays) Pop() any {
	last := (*b)[len(*b)-1]
	*b = (*b)[:len(*b)-1]
	return last
}

func newRework(stop *line.Stop, seed uint64) *rework {
	return &rework{
		Rework:   &stop.Rework,
		outcomes: draw.Unit(seed, draw.Outcome, stop.Column),
		times:    draw.New(stop.Rework.Time, seed, draw.ReworkTime, stop.Column),
	}
}

// divert reports whether a job that has just finished goes any other way than on down the line, and sends it there.
func (e *engine) divert(h *holder) bool {
	s, r := h.station, h.station.rework
	if h.kind == Bay {
		if r.backTo != nil {
			e.sendBack(h)
		}
		return r.backTo != nil
	}
	// The two outcomes lie at opposite ends, so that a change in one share leaves the other's jobs as they were.
	switch outcome := r.outcomes.At(e.drawNumber(h.job)); {
	case outcome < r.Share:
		r.reworked++
		r.waiting.push(h)
		e.fillBays(s)
	case outcome >= 1-r.Scrap:
		r.scrapped++
		e.vacate(h, Scrap)
		e.wake(s)
		e.scrap(h.job, s.segment)
	default:
		return false
	}
	return true
}

// fillBays moves jobs from their machines into the bays that are free.
func (e *engine) fillBays(s *station) {
	r := s.rework
	for r.waiting.first < r.waiting.next && (r.Bays == 0 || r.taken < r.Bays) {
		m := r.waiting.pop()
		if len(r.spare) == 0 {
			r.spare = append(r.spare, &holder{kind: Bay, station: s, number: r.taken})
		}
		bay := r.spare[len(r.spare)-1]
		r.spare = r.spare[:len(r.spare)-1]
		r.taken++
		r.peak = max(r.peak, r.taken)
		bay.phase, bay.job, bay.turn = reworking, m.job, m.turn
		bay.enter, bay.start, bay.since, bay.upAt = e.now, e.now, e.now, e.now
		if r.times != nil {
			bay.upAt += line.TimeOf(r.times.At(e.drawNumber(m.job)))
		}
		heap.Push(&r.active, bay)
		e.setTimer(r.timer, r.active[0].upAt)
		e.jobs.at(m.job).place = int32(bay.number)
		e.vacate(m, Rework)
		e.wake(s)
	}
}

func (e *engine) finishRework(s *station) {
	r := s.rework
	for len(r.active) > 0 && r.active[0].upAt == e.now {
		bay := heap.Pop(&r.active).(*holder)
		r.time += float64(e.now - bay.since)
		e.drift += e.now - bay.since
		bay.phase, bay.since = finished, e.now
		e.finishers = append(e.finishers, bay)
		if e.observer != nil {
			e.notify(Finish, bay)
		}
	}
	if len(r.active) > 0 {
		e.setTimer(r.timer, r.active[0].upAt)
	}
}

// sendBack makes a job count as finished at the station before the one that it goes back to.
func (e *engine) sendBack(bay *holder) {
	number, from, to := bay.job, bay.station, bay.station.rework.backTo
	turnThere := bay.turn
	e.release(bay, Return)
	j := e.jobs.at(number)
	j.passes++
	joins := to.up
	if joins == nil {
		joins = to
		j.where, j.next, j.ready = returned, to.index, e.now
		e.intake.returns.push(turn{job: number, settled: e.now})
		e.wake(to)
	}
	j.segments, j.offered = int32(joins.segment.index+1), 0
	for k := joins.segment.index + 1; k <= from.segment.index; k++ {
		e.segments[k].bypassed--
	}
	if joins != to {
		e.lineUp(joins, &holder{kind: WayBack, phase: finished, station: joins, job: number, turn: turnThere, enter: e.now, start: e.now, since: e.now})
	}
}

// release takes a job out of a bay, or off the way back.
func (e *engine) release(h *holder, how EventKind) {
	if e.observer != nil {
		e.notify(how, h)
	}
	if h.kind == Bay {
		r := h.station.rework
		r.taken--
		r.spare = append(r.spare, h)
		e.fillBays(h.station)
	}
}
