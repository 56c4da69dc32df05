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
		if s := &e.stations[i]; s.phase == finished {
			d.Waits = append(d.Waits, fmt.Sprintf("job %q on %q waits for %s", e.jobs.at(s.job).ID, s.stop.Name, e.obstacle(s)))
		} else if s.head && s.turn < e.jobs.next {
			d.Waits = append(d.Waits, fmt.Sprintf("station %q waits for %s", s.stop.Name, e.awaited(s)))
		}
	}
	for number := e.jobs.first; number < e.jobs.next; number++ {
		if j := e.jobs.at(number); j.where == inPlace {
			s := &e.stations[j.next]
			d.Waits = append(d.Waits, fmt.Sprintf("job %q in place %d of %q waits for its turn at %q", j.ID, j.place+1, s.up.gate.Name, s.stop.Name))
		}
	}
	return d
}

func (e *engine) obstacle(s *station) string {
	size := e.jobs.at(s.job).Size
	switch {
	case s.gate != nil && s.current().fate == undecided:
		return "the policy to promise it a turn"
	case s.gate != nil && s.current().fate == parks && s.gate.class(size) == len(s.gate.sizes):
		return fmt.Sprintf("a place in %q, but none fits its size %v", s.gate.Name, size)
	case s.gate != nil && s.current().fate == parks:
		return fmt.Sprintf("a free place in %q that fits it", s.gate.Name)
	case s.room == 0:
		return fmt.Sprintf("%q to take it over", s.down.stop.Name)
	}
	return fmt.Sprintf("room on the conveyor to %q", s.down.stop.Name)
}

func (e *engine) awaited(s *station) string {
	if s.turn == s.segment.order.next {
		return "the policy to name its next job"
	}
	return fmt.Sprintf("job %q, whose turn it is", e.jobs.at(s.segment.order.at(s.turn).job).ID)
}
