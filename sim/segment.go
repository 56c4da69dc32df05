package sim

import (
	"fmt"
	"slices"

	"github.com/linesim/linesim/line"
)

// segment is a run of stations that serve jobs in the same order.
type segment struct {
	index      int
	head, tail *station
	order      ring[turn]
	view       View

	// scan is the first position upstream (in the previous segment's order, or in
	// the demand) whose job has neither been promised here nor passed over.
	scan int
	// held lists the jobs that were passed over or parked and have no turn here yet, oldest first.
	held []heldJob
}

type heldJob struct {
	job      int
	position int // upstream
	since    line.Time
}

// turn is a promised position in a segment's order.
type turn struct {
	job     int
	settled line.Time
	fate    fate // at the gate that ends the segment
}

type fate uint8

const (
	undecided fate = iota
	passes
	parks
)

// upstream returns the job at a position of the order that feeds the segment.
func (e *engine) upstream(seg *segment, position int) (number int, ok bool) {
	if seg.index == 0 {
		return position, position < e.intake.known
	}
	order := &e.segments[seg.index-1].order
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
		for e.err == nil {
			if _, more := e.upstream(seg, seg.scan); !more && len(seg.held) == 0 {
				break
			}
			number, ok := e.policy.Next(&seg.view)
			if !ok {
				break
			}
			e.promise(seg, number)
		}
	}
}

// promise gives a job the segment's next turn. The jobs it overtakes must be parked.
func (e *engine) promise(seg *segment, number int) {
	if number < e.jobs.first || number >= e.intake.known || int(e.jobs.at(number).segments) != seg.index {
		e.fail(fmt.Errorf("the policy gave job number %d a turn at %q, but that job is unknown, has a turn there already, or has none upstream", number, seg.head.stop.Name))
		return
	}
	if k := e.heldIndex(seg, number); k >= 0 {
		seg.held = slices.Delete(seg.held, k, k+1)
		e.settle(seg, number)
		return
	}
	for {
		ahead, _ := e.upstream(seg, seg.scan)
		if ahead == number {
			break
		}
		e.hold(seg, ahead)
	}
	if seg.index == 0 && len(seg.held) >= e.intake.window {
		e.fail(fmt.Errorf("the policy let job %q enter from outside the window of %d", e.jobs.at(number).ID, e.intake.window))
		return
	}
	if gate := seg.head.up; gate != nil {
		gate.segment.order.at(seg.scan).fate = passes
		e.wake(gate)
	}
	seg.scan++
	e.settle(seg, number)
}

func (e *engine) heldIndex(seg *segment, number int) int {
	if next, ok := e.upstream(seg, seg.scan); ok && next == number {
		return -1
	}
	if seg.index == 0 {
		if k, found := slices.BinarySearchFunc(seg.held, number, func(h heldJob, n int) int { return h.job - n }); found {
			return k
		}
		return -1
	}
	return slices.IndexFunc(seg.held, func(h heldJob) bool { return h.job == number })
}

// hold passes over the job at the scan position. At a gate, it then has a claim on a place.
func (e *engine) hold(seg *segment, number int) {
	if gate := seg.head.up; gate != nil {
		gate.segment.order.at(seg.scan).fate = parks
		gate.gate.claims[gate.gate.class(e.jobs.at(number).Size)]++
	}
	seg.held = append(seg.held, heldJob{number, seg.scan, e.now})
	seg.scan++
}

func (e *engine) settle(seg *segment, number int) {
	seg.order.push(turn{job: number, settled: e.now})
	e.jobs.at(number).segments++
	e.stalled = false
	if seg.head.phase == empty {
		e.wake(seg.head)
	}
	if e.observer != nil {
		e.observer.Observe(e.event(Promise, seg.head, number))
	}
}
