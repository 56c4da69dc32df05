package sim

import (
	"fmt"
	"strings"

	"github.com/linesim/linesim/line"
)

// Deadlock is the error of a run in which nothing can ever move again.
type Deadlock struct {
	Time line.Time
	// Waits says for each stuck job and idle station what it waits for.
	Waits []string
}

func (d *Deadlock) Error() string {
	return fmt.Sprintf("deadlock at time %v, nothing can move:\n  %s", d.Time, strings.Join(d.Waits, "\n  "))
}

func (e *engine) deadlock() *Deadlock {
	d := &Deadlock{Time: e.now}
	for i := range e.stations {
		s := &e.stations[i]
		if s.front != nil {
			d.Waits = append(d.Waits, fmt.Sprintf("job %q on %q waits for %s", e.jobs.at(s.front.job).ID, s.stop.Name, e.obstacle(s)))
		}
		// No policy is asked about a fixed order of entry.
		undecided := s.head && (i > 0 || !e.intake.fixed) && e.hasOpenTurns(s.segment)
		if s.head && s.free > 0 && (s.turn < s.in.next || undecided || s.turn+s.segment.bypassed < e.jobs.next) {
			d.Waits = append(d.Waits, fmt.Sprintf("station %q waits for %s", s.stop.Name, e.awaited(s)))
		}
	}
	for number := e.jobs.first; number < e.jobs.next; number++ {
		if j := e.jobs.at(number); j.where == inPlace {
			d.Waits = append(d.Waits, e.parkedWait(j, number))
		}
	}
	return d
}

func (e *engine) parkedWait(j *job, number int) string {
	s := &e.stations[j.next]
	b, kind := s.up.gate, "place"
	if b.hasLanes() {
		kind = "lane"
	}
	what := fmt.Sprintf("its turn at %q", s.stop.Name)
	if !b.canRelease(j.place, number) {
		what = fmt.Sprintf("job %q, which is first in that lane", e.jobs.at(b.places[j.place].jobs[0]).ID)
	}
	return fmt.Sprintf("job %q in %s %d of %q waits for %s", j.ID, kind, j.place+1, b.Name, what)
}

func (e *engine) obstacle(s *station) string {
	size := e.jobs.at(s.front.job).Size
	switch parked := s.gate != nil && (s.gate.Inline || s.current().fate == parks); {
	case parked && s.gate.hasLanes():
		return fmt.Sprintf("room in a lane of %q that it may take", s.gate.Name)
	case parked && s.gate.class(size) == len(s.gate.sizes):
		return fmt.Sprintf("a place in %q, but none fits its size %v", s.gate.Name, size)
	case parked:
		return fmt.Sprintf("a free place in %q that fits it", s.gate.Name)
	case s.gate != nil && s.current().fate == undecided:
		return "the policy to promise it a turn"
	case s.room == 0:
		return fmt.Sprintf("%q to take it over", s.down.stop.Name)
	}
	return fmt.Sprintf("room on the conveyor to %q", s.down.stop.Name)
}

func (e *engine) awaited(s *station) string {
	t := e.nextTurn(s)
	if t == nil {
		return "the policy to name its next job"
	}
	j := e.jobs.at(t.job)
	if s.up == nil && j.where == outside && !e.hasPallet() {
		return fmt.Sprintf("a pallet for job %q", j.ID)
	}
	return fmt.Sprintf("job %q, whose turn it is", j.ID)
}
