package page

import (
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Recording is an observer that keeps what a page shows of one run: the moves for as
// long as they fit, and a summary of the whole. Its memory does not grow with the run.
type Recording struct {
	route    []line.Stop
	eventLog *eventLog
	tally    *tally
	// levels holds the places in use in each buffer, and last the jobs in the line.
	levels *levels
	parked map[int]bool
	// sentBack holds the jobs whose next entry is not their first.
	sentBack map[int]bool
}

// NewRecording returns a recording for a run on the line. The page will share its room among so many runs.
func NewRecording(l *line.Line, runs int) *Recording {
	return &Recording{
		route: l.Route(), eventLog: newEventLog(traits(l), logBytes/max(1, runs)), tally: newTally(traits(l)),
		levels: newLevels(len(l.Buffers) + 1), parked: map[int]bool{}, sentBack: map[int]bool{},
	}
}

// Observe implements [sim.Observer].
func (f *Recording) Observe(e sim.Event) {
	launch := e.Kind == sim.Enter && e.Stop == 0 && !f.sentBack[e.Number]
	if f.eventLog.record(&e, launch); e.Kind == sim.Enter {
		delete(f.sentBack, e.Number)
	}
	inLine := len(f.levels.held) - 1
	switch {
	case e.Kind == sim.Park:
		f.parked[e.Number] = true
		f.levels.change(e.Time, f.route[e.Stop].Buffer, 1)
	case e.Kind == sim.Return:
		f.sentBack[e.Number] = true
	case launch:
		f.tally.add(e.Job)
		f.levels.change(e.Time, inLine, 1)
	case e.Kind == sim.Enter && f.parked[e.Number]:
		delete(f.parked, e.Number)
		f.levels.change(e.Time, f.route[e.Stop-1].Buffer, -1)
	case e.Kind == sim.Scrap, e.Kind == sim.Leave && e.Stop == len(f.route)-1:
		f.levels.change(e.Time, inLine, -1)
	}
}
