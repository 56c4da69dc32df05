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
	// Fail and Repair enclose a breakdown, which interrupts the processing. A machine
	// that fails by the clock may hold no job: Job is then nil, and Number -1.
	Fail   EventKind = "fail"
	Repair EventKind = "repair"
	// Leave ends a visit: the job goes onto the conveyor, to the next station or out of the line.
	Leave EventKind = "leave"
	// Park ends a visit: the job goes into a place or lane.
	Park EventKind = "park"
	// Rework ends a visit: the job goes into a bay. Finish follows from there, and then Leave, Park or Return.
	Rework EventKind = "rework"
	// Return takes a job from its bay onto the way back. Leave or Park follows at the stop that
	// it joins, or Enter if it goes back to the first stop.
	Return EventKind = "return"
	// Scrap ends a visit: the job is taken out of the line.
	Scrap EventKind = "scrap"
)

// Holder says what holds a job at a stop.
type Holder uint8

// The holders.
const (
	Machine Holder = iota
	Bay
	// WayBack holds the jobs that were sent back, and count as finished at the stop.
	WayBack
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
	// Enter, Start and Finish give the whole visit, or the stay in a bay or on the way back, on the event that ends it.
	Enter, Start, Finish line.Time
	// Place is an index into the places or lanes of the stop's buffer, on Park, and that of the bay on Rework.
	Place int
	// Holder is what holds the job, and Index which machine or bay that is, from 0. Promise has neither.
	Holder Holder
	Index  int
	// Turn is the visit's position in the stop's order of entry, from 0. A bay and the way back keep that of the visit that needed rework.
	Turn int
}

func (e *engine) event(kind EventKind, s *station, number int) Event {
	return Event{Kind: kind, Time: e.now, Job: e.jobs.at(number).Job, Number: number, Stop: s.index}
}

func (e *engine) eventAt(kind EventKind, h *holder) Event {
	event := e.event(kind, h.station, h.job)
	event.Holder, event.Index, event.Turn = h.kind, h.number, h.turn
	return event
}

func (e *engine) notify(kind EventKind, h *holder) {
	event := e.eventAt(kind, h)
	switch kind {
	case Park, Rework:
		event.Place = int(e.jobs.at(h.job).place)
		fallthrough
	case Leave, Return, Scrap:
		event.Enter, event.Start, event.Finish = h.enter, h.start, h.since
	case Fail, Repair:
		if h.phase == empty {
			event.Job, event.Number, event.Turn = nil, -1, 0
		}
	default:
	}
	e.observer.Observe(event)
}

func (e *engine) notifySetup(m *holder, step *setupStep) {
	event := e.eventAt(Setup, m)
	if event.Start, event.Finish = e.now, e.now+step.time; step.early() {
		event.Start, event.Finish = step.begin, step.end()
	}
	e.observer.Observe(event)
}
