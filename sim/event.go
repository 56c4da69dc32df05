package sim

import "github.com/linesim/linesim/line"

// Observer hears of events in the order in which they happen.
type Observer interface {
	Observe(Event)
}

// EventKind says what happened.
type EventKind string

// The kinds of event. Later versions may add more.
const (
	// Promise settles a job's turn in the segment that begins at the stop.
	Promise EventKind = "promise"
	// Enter puts a job on a station.
	Enter EventKind = "enter"
	// Setup follows Enter if the job needs one. It runs from Start to Finish, which
	// lie in the past if it started early.
	Setup EventKind = "setup"
	// Start and Finish enclose the processing.
	Start  EventKind = "start"
	Finish EventKind = "finish"
	// Fail and Repair enclose a breakdown, which interrupts the processing.
	Fail   EventKind = "fail"
	Repair EventKind = "repair"
	// Leave ends a visit: the job goes onto the conveyor, to the next station or out of the line.
	Leave EventKind = "leave"
	// Park ends a visit: the job goes into a place.
	Park EventKind = "park"
)

// Event is one move or decision.
type Event struct {
	Kind EventKind
	Time line.Time
	// Job is the job concerned, and Number its index in the demand.
	Job    *line.Job
	Number int
	// Stop is an index into [line.Line.Route].
	Stop int
	// Enter, Start and Finish give the whole visit on Leave and Park.
	Enter, Start, Finish line.Time
	// Place is an index into the places of the stop's buffer, on Park.
	Place int
}

func (e *engine) event(kind EventKind, s *station, number int) Event {
	return Event{Kind: kind, Time: e.now, Job: e.jobs.at(number).Job, Number: number, Stop: s.index}
}

func (e *engine) notify(kind EventKind, s *station) {
	event := e.event(kind, s, s.job)
	if kind == Leave || kind == Park {
		event.Enter, event.Start, event.Finish = s.enter, s.start, s.since
	}
	if kind == Park {
		event.Place = int(e.jobs.at(s.job).place)
	}
	e.observer.Observe(event)
}

func (e *engine) notifySetup(s *station, step *setupStep) {
	event := e.event(Setup, s, s.job)
	if event.Start = e.now; step.early() {
		event.Start = step.begin
	}
	event.Finish = event.Start + step.time
	e.observer.Observe(event)
}

// Recorder is an Observer that keeps the order of each segment.
type Recorder struct {
	segments []int
	// Plan holds the turns promised so far.
	Plan line.Plan
}

// NewRecorder returns a Recorder for one run on the line.
func NewRecorder(l *line.Line) *Recorder {
	r := &Recorder{Plan: make(line.Plan, len(l.Segments()))}
	for _, stop := range l.Route() {
		r.segments = append(r.segments, stop.Segment)
	}
	return r
}

// Observe implements Observer.
func (r *Recorder) Observe(event Event) {
	if event.Kind == Promise {
		s := r.segments[event.Stop]
		r.Plan[s] = append(r.Plan[s], event.Number)
	}
}
