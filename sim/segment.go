package sim

import (
	"fmt"
	"slices"

	"github.com/linesim/linesim/line"
)

// order is a row of turns that one or more stations serve.
type order struct {
	ring[turn]
	last  *station // where the turns end as their jobs leave; nil if they end on entering a station that reorders
	feeds *segment // the segment at whose gate they come in this order, if any
}

// turn is a settled position in an order.
type turn struct {
	job     int
	settled line.Time
	fate    fate // at the gate that the order feeds
	awaited bool // the job was promised this turn, but has not shown up in the order upstream
}

type fate uint8

const (
	undecided fate = iota
	passes
	parks
)

// segment is a run of stations between two gates. A policy sets the order of the first.
type segment struct {
	index      int
	head, tail *station
	order      order
	view       View
	// uncertain means that rework upstream decides which jobs come here, and how often.
	// A turn can then go only to a job that has shown up in the order upstream.
	uncertain bool

	// scan is the first position upstream (in the order in which jobs come to the gate, or in
	// the demand) whose job has neither been promised here nor passed over.
	scan int
	// awaited is the first awaited turn, or the end of the order.
	awaited int
	// held lists the jobs that were passed over or parked and have no turn here yet, oldest first.
	held     []heldJob
	standing ring[standing] // by job number; not kept for the entry

	latest   *line.Job // with a turn here
	furthest int       // the greatest position upstream of a job that has left an inline buffer
	// bypassed counts the jobs that were scrapped upstream, less those that went back over the gate.
	bypassed int
	followed int // how far a follower has got in its plan, if the segment is uncertain
}

type heldJob struct {
	job      int
	position int // upstream
	since    line.Time
}

// standing holds a job's latest positions in the order upstream and in the segment's own.
type standing struct{ position, turn int }

// upstream returns the job at a position of the order that feeds the segment.
func (e *engine) upstream(seg *segment, position int) (number int, ok bool) {
	if seg.index == 0 {
		return position, position < e.intake.known
	}
	order := seg.head.up.out
	if position >= order.next {
		return 0, false
	}
	return order.at(position).job, true
}

func (e *engine) askPolicy() {
	e.consult = false
	for k := range e.segments {
		seg := &e.segments[k]
		if k == 0 && e.intake.fixed {
			continue
		}
		for e.err == nil && e.hasOpenTurns(seg) {
			if number, ok := e.policy.Next(&seg.view); !ok || !e.promise(seg, number) {
				break
			}
		}
	}
}

// hasOpenTurns reports whether there is any job that could be promised a turn.
func (e *engine) hasOpenTurns(seg *segment) bool {
	if _, more := e.upstream(seg, seg.scan); more || len(seg.held) > 0 {
		return true
	}
	return seg.index > 0 && !seg.uncertain && seg.order.next < e.segments[seg.index-1].order.next
}

// promise gives a job the segment's next turn, and reports whether it could. The jobs it overtakes must be parked.
func (e *engine) promise(seg *segment, number int) bool {
	if number < e.jobs.first || number >= e.intake.known || int(e.jobs.at(number).segments) != seg.index {
		e.fail(fmt.Errorf("the policy gave job number %d a turn at %q, but that job is unknown, has a turn there already, or has none upstream", number, seg.head.stop.Name))
		return false
	}
	k := e.heldIndex(seg, number)
	switch {
	case k >= 0:
		seg.held = slices.Delete(seg.held, k, k+1)
	case seg.index == 0:
		for seg.scan < number {
			e.hold(seg, seg.scan)
		}
		if seg.scan++; len(seg.held) >= e.intake.window {
			e.fail(fmt.Errorf("the policy let job %q enter from outside the window of %d", e.jobs.at(number).ID, e.intake.window))
			return false
		}
	case seg.uncertain && int(e.jobs.at(number).offered) != seg.index:
		return false
	}
	e.settle(seg, number, k < 0)
	return true
}

func (e *engine) settle(seg *segment, number int, awaited bool) {
	j := e.jobs.at(number)
	seg.order.push(turn{job: number, settled: e.now, awaited: awaited})
	j.segments++
	if seg.latest = j.Job; seg.order.feeds != nil {
		j.offered = j.segments
	}
	if seg.index > 0 {
		seg.standing.at(number).turn = seg.order.next - 1
		e.scan(seg)
	}
	e.stalled = false
	if seg.head.free > 0 {
		e.wake(seg.head)
	}
	if e.observer != nil {
		e.observer.Observe(e.event(Promise, seg.head, number))
	}
}

// scan settles the fate of the jobs that come to the gate, for as long as a turn awaits its job.
// Only the job of the first such turn passes. Any other has a job before it that is still behind it.
func (e *engine) scan(seg *segment) {
	gate := seg.head.up
	for {
		for seg.awaited < seg.order.next && !seg.order.at(seg.awaited).awaited {
			seg.awaited++
		}
		if seg.awaited == seg.order.next || seg.scan == gate.out.next {
			return
		}
		t := gate.out.at(seg.scan)
		if int(e.jobs.at(t.job).segments) <= seg.index {
			e.hold(seg, t.job)
			continue
		}
		standing := seg.standing.at(t.job)
		seg.order.at(standing.turn).awaited = false
		if standing.position = seg.scan; standing.turn == seg.awaited && !gate.gate.Inline {
			t.fate = passes
			e.wake(gate)
		} else {
			e.mustPark(gate, t)
		}
		seg.scan++
	}
}

func (e *engine) heldIndex(seg *segment, number int) int {
	if len(seg.held) == 0 {
		return -1
	}
	position := number
	if seg.index > 0 {
		position = seg.standing.at(number).position
	}
	if k, found := slices.BinarySearchFunc(seg.held, position, func(h heldJob, p int) int { return h.position - p }); found && seg.held[k].job == number {
		return k
	}
	return -1
}

// hold passes over the job at the scan position.
func (e *engine) hold(seg *segment, number int) {
	if gate := seg.head.up; gate != nil {
		seg.standing.at(number).position = seg.scan
		e.mustPark(gate, gate.out.at(seg.scan))
	}
	seg.held = append(seg.held, heldJob{number, seg.scan, e.now})
	seg.scan++
}

// mustPark gives a job a claim on a place. An inline buffer needs none, since its jobs take their places in turn.
func (e *engine) mustPark(gate *station, t *turn) {
	if t.fate = parks; !gate.gate.Inline {
		gate.gate.claim(e.jobs.at(t.job).Size, 1)
	}
}
