package sim

import (
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/linesim/linesim/line"
)

type where uint8

const (
	outside   where = iota
	onStation       // or in one of its bays, or on the way back to it
	onConveyor
	inPlace
	returned // in front of the first station again
	gone
)

type job struct {
	*line.Job
	progress
}

// progress holds no pointer, so that it can be reset without the garbage collector taking note.
type progress struct {
	next     int       // the station it is free to enter, or -1
	ready    line.Time // from when; in a place, when it got there
	entered  line.Time // the line
	waited   line.Time // for its place
	where    where
	place    int32 // or lane, or bay
	segments int32 // in how many segments its turn is settled
	offered  int32 // the last segment in whose upstream order it has shown up
	passes   int32 // how often it was sent back
}

// intake brings jobs into the policy's view, no sooner than the demand mode allows.
type intake struct {
	list   []line.Job
	source Source
	check  func(*line.Job) line.Faults

	fixed     bool // jobs enter as listed
	online    bool
	window    int
	lookahead int

	// Of the jobs read, the first `known` are in view and the first `arrived` count as arrived.
	known, arrived, entered int
	nextLaunch              line.Time
	drained                 bool
	returns                 ring[turn] // jobs that were sent back to the first station
	// A source may be a slow pipe. Reading waits until the instant has no moves
	// left, so that observers hear of them first.
	wanting, mayBlock bool
}

func newIntake(p *line.Problem, source Source) intake {
	d := &p.Demand
	in := intake{list: d.Jobs, source: source, fixed: d.Mode.FixedEntry(), online: d.Mode.Online(), window: math.MaxInt}
	if in.online {
		in.window, in.lookahead = 1, min(d.Lookahead, math.MaxInt/2)
	}
	if d.Mode == line.NearlyDynamic {
		in.window = d.Window
	}
	if source != nil {
		in.check = p.Line.JobCheck()
	}
	return in
}

// have reports whether the job with this number exists, reading up to it if need be.
func (e *engine) have(number int) bool {
	in := &e.intake
	for e.jobs.next <= number {
		if in.drained || e.err != nil {
			return false
		}
		if in.online && !in.mayBlock {
			in.wanting = true
			return false
		}
		if j := e.read(); j != nil {
			added := e.jobs.extend()
			added.Job, added.progress = j, progress{}
			added.ready = j.Arrival
			for k := 1; k < len(e.segments); k++ {
				e.segments[k].standing.first = e.jobs.first
				e.segments[k].standing.push(standing{})
			}
		}
	}
	return true
}

func (e *engine) read() *line.Job {
	in := &e.intake
	if in.source == nil {
		if e.jobs.next < len(in.list) {
			return &in.list[e.jobs.next]
		}
		in.drained, e.consult = true, true
		return nil
	}
	j, err := in.source.Next()
	switch {
	case err == nil:
		faults := in.check(j)
		if faults == nil {
			return j
		}
		e.fail(fmt.Errorf("job %d of the stream: %w", e.jobs.next+1, faults))
	case errors.Is(err, io.EOF):
		in.drained, e.consult = true, true
	default:
		e.fail(err)
	}
	return nil
}

// reveal shows the policy every job that it may know by now.
func (e *engine) reveal() {
	in := &e.intake
	in.wanting = false
	inView := math.MaxInt
	if in.online {
		for in.arrived-in.entered < in.window && e.have(in.arrived) {
			if at := e.jobs.at(in.arrived).Arrival; at > e.now {
				e.timers.set(e.arrivalSlot(), at)
				break
			}
			in.arrived++
		}
		inView = in.arrived + in.lookahead
	}
	for in.known < inView && e.have(in.known) {
		in.known++
		if in.fixed {
			e.settle(&e.segments[0], in.known-1, false)
		}
		e.consult = e.consult || !in.fixed || len(e.segments) > 1
	}
	in.mayBlock = false
}

// complete reports whether the policy can tell that no further job will come.
// Learning of the end takes a free spot in its view, as learning of a job does.
func (e *engine) complete() bool {
	in := &e.intake
	return in.drained && in.known == e.jobs.next && (!in.online || in.lookahead > 0)
}

func (e *engine) hasPallet() bool {
	pallets := e.problem.Demand.Pallets
	return pallets == 0 || e.intake.entered-e.totals.gone() < pallets
}

// jobWaitsInFront reports whether a job has arrived that is about to enter the line.
func (e *engine) jobWaitsInFront() bool {
	seg := &e.segments[0]
	number, known := e.upstream(seg, seg.scan)
	switch t := e.nextTurn(seg.head); {
	case t != nil:
		number, known = t.job, true
	case e.intake.fixed:
		return false
	case len(seg.held) > 0:
		number, known = seg.held[0].job, true
	}
	return known && e.jobs.at(number).Arrival <= e.now
}

func (e *engine) launched(j *job) {
	in := &e.intake
	e.totals.accrue(in.entered, e.now)
	in.entered++
	j.entered, in.nextLaunch = e.now, e.now+e.problem.Demand.LaunchInterval
	if in.online {
		// A job that enters the moment it arrives can do so before the arrival timer fires.
		in.arrived = max(in.arrived, in.entered)
		e.reveal()
	}
}

func (e *engine) exit(number int) {
	e.totals.accrue(e.intake.entered, e.now)
	e.totals.exit(e.jobs.at(number), number, e.now)
	e.forget(number)
}

// scrap takes a job out of the line in the given segment. Later ones need wait for it no more.
func (e *engine) scrap(number int, seg *segment) {
	e.totals.accrue(e.intake.entered, e.now)
	e.totals.scrap(number, e.jobs.first)
	e.jobs.at(number).segments = int32(len(e.segments))
	for k := seg.index + 1; k < len(e.segments); k++ {
		e.segments[k].bypassed++
		e.consult = true
	}
	e.forget(number)
}

func (e *engine) forget(number int) {
	e.jobs.at(number).where = gone
	for e.jobs.first < e.jobs.next && e.jobs.at(e.jobs.first).where == gone {
		e.jobs.first++
	}
	if e.problem.Demand.Pallets > 0 {
		e.wake(&e.stations[0])
	}
}

// unfinished counts the jobs that have arrived and not left, those that were never read included.
func (e *engine) unfinished() (jobs int) {
	in := &e.intake
	for number := e.jobs.first; number < e.jobs.next; number++ {
		if j := e.jobs.at(number); j.where != gone && j.Arrival <= e.now {
			jobs++
		}
	}
	if backlog, ok := in.source.(Backlog); ok && !in.drained {
		return jobs + backlog.Waiting(e.now)
	}
	for k := e.jobs.next; in.source == nil && k < len(in.list); k++ {
		if in.list[k].Arrival <= e.now {
			jobs++
		}
	}
	return jobs
}
