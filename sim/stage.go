package sim

import (
	"math"

	"github.com/linesim/linesim/line"
)

// stage is a station and its conveyor as the recurrence sees them.
type stage struct {
	*station
	machine *holder
	vacated line.Time // when the job before left
	// unloads holds when the next station takes each job that the conveyor still counts as a rider.
	unloads ring[line.Time]
	limit   int // of the riders, where one too many blocks the station
	// sittings holds when jobs without work here blocked the machine, since the last job with work.
	sittings ring[interval]

	// The rest is the visit of the present job.
	enter, finish, leave line.Time
	busy, repairs        line.Time
	settled              line.Time
	change               setupStep
}

type interval struct{ from, to line.Time }

func newStage(s *station) stage {
	made := stage{station: s, machine: &s.machines[0], limit: math.MaxInt}
	if s.hasConveyor() {
		made.limit = s.room
	}
	return made
}

// roomAt returns from when the conveyor has room for another job.
func (s *stage) roomAt() line.Time {
	if s.riders < s.limit {
		return 0
	}
	return *s.unloads.at(s.unloads.first)
}

// carry puts the present job on the conveyor, until the next station takes it.
func (s *stage) carry(until line.Time) {
	s.unloadUpTo(s.leave)
	s.load(s.leave)
	s.unloads.push(until)
}

func (s *stage) unloadUpTo(at line.Time) {
	for s.riders > 0 && *s.unloads.at(s.unloads.first) <= at {
		s.unload(s.unloads.pop())
	}
}

// timeSetup holds the job back for a setup that starts early, and returns when its work starts.
func (s *stage) timeSetup(j *job, settled line.Time) (start line.Time) {
	if s.settled = settled; j.times[s.column] == 0 {
		return s.enter
	}
	if s.change = s.setup.before(&s.machine.tooling, j.Job, settled); !s.change.early() {
		return s.enter + s.change.time
	}
	s.enter = max(s.enter, s.change.end())
	return s.enter
}

func (s *stage) bookSetup(j *job, t *totals) {
	m, step := s.machine, &s.change
	if j.times[s.column] == 0 {
		s.noteSitting()
		return
	}
	// Where a job without work sat on the machine during this setup, the time counts as setup and not twice.
	for s.sittings.first < s.sittings.next {
		if sat := s.sittings.pop(); step.early() {
			m.blocked -= max(0, min(sat.to, step.end())-max(sat.from, step.begin))
		}
	}
	m.tooling.take(j.Job, step)
	m.tooling.left = s.leave
	if step.time != 0 || step.cost != 0 {
		// The event loop adds the costs in another order, which a compensated sum does not show.
		t.setupCost.add(step.cost)
		m.setupTime += step.time
		s.changeovers++
	}
}

// noteSitting also forgets the sittings that no setup can reach back to, since a stream may never bring work for the station.
func (s *stage) noteSitting() {
	for s.sittings.first < s.sittings.next && s.sittings.at(s.sittings.first).to <= s.settled {
		s.sittings.first++
	}
	if s.leave > s.finish {
		s.sittings.push(interval{s.finish, s.leave})
	}
}
