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
	outside where = iota
	onStation
	onConveyor
	inPlace
	gone
)

type job struct {
	*line.Job
	times    []line.Time
	next     int       // the station it is free to enter, or -1
	ready    line.Time // from when; in a place, when it got there
	where    where
	place    int32
	segments int32 // in how many segments its turn is settled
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
			e.jobs.push(job{Job: j, times: j.Times, ready: j.Arrival})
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
	case errors.Is(err, io.EOF):
		in.drained, e.consult = true, true
	case err != nil:
		e.fail(err)
	default:
		faults := in.check(j)
		if faults == nil {
			return j
		}
		e.fail(fmt.Errorf("job %d of the stream: %w", e.jobs.next+1, faults))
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
			e.settle(&e.segments[0], in.known-1)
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

func (e *engine) launched() {
	in := &e.intake
	e.totals.accrue(in.entered, e.now)
	in.entered++
	in.nextLaunch = e.now + e.problem.Demand.LaunchInterval
	if in.online {
		// A job that enters the moment it arrives can do so before the arrival timer fires.
		in.arrived = max(in.arrived, in.entered)
		e.reveal()
	}
}

func (e *engine) exit(j *job) {
	j.where = gone
	e.totals.accrue(e.intake.entered, e.now)
	e.totals.exit(j.Job, e.now)
	for e.jobs.first < e.jobs.next && e.jobs.at(e.jobs.first).where == gone {
		e.jobs.first++
	}
}
