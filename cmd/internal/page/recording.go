package page

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// Recording is an observer that keeps what a page shows of one run: the moves for as
// long as they fit, and a summary of the whole. Its memory does not grow with the run.
type Recording struct {
	eventLog *eventLog
	tally    *tally
	course   *course
	// sentBack holds the jobs whose next entry is not their first.
	sentBack map[int]bool
}

// NewRecording returns a recording for a run of the scenario. The page will share its room among so many runs.
func NewRecording(s *scenarios.Scenario, runs int) *Recording {
	l := &s.Problem.Line
	return &Recording{
		eventLog: newEventLog(traits(l), logBytes/max(1, runs)), tally: newTally(traits(l)),
		course: newCourse(s, runs), sentBack: map[int]bool{},
	}
}

// Begin takes the problem as it is run, before any event.
func (f *Recording) Begin(p *line.Problem) { f.course.begin(p.Demand.Built) }

// Observe implements [sim.Observer].
func (f *Recording) Observe(e sim.Event) {
	launch := e.Kind == sim.Enter && e.Stop == 0 && !f.sentBack[e.Number]
	if f.eventLog.record(&e, launch); e.Kind == sim.Enter {
		delete(f.sentBack, e.Number)
	}
	switch f.course.observe(&e, launch); {
	case e.Kind == sim.Return:
		f.sentBack[e.Number] = true
	case launch:
		f.tally.add(e.Job)
	}
}
