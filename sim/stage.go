package sim

import "github.com/linesim/linesim/line"

// batchSize is for how many jobs a stage draws and books in one go. Loops that do one thing each
// are several times as fast as one that does all, and the batches of a long line still fit the cache.
const batchSize = 64

// batch holds a time for each job of a batch.
type batch = [batchSize]line.Time

// atOnce is when there is room behind a station that nothing can block. It is never written.
var atOnce batch

// stage is a station and its conveyor as the recurrence sees them. It repeats the fields that each visit reads.
type stage struct {
	life   line.Time // processing time until the next failure
	travel line.Time
	varies bool
	plain  bool // it has neither setups nor spacing rules
	// enters lies in the stage before: a job's entry here is its unload there, or with a direct hand-over its leaving.
	enters *batch
	room   *batch

	station *station
	machine *holder
	riders  riders // without a conveyor, the zero value
	// sittings holds when jobs without work here blocked the machine, since the last job with work.
	sittings ring[interval]
	// These are of the present job.
	failures int
	repairs  line.Time
	change   setupStep

	factors        [batchSize]float64
	busy, finishes batch
	// vacated holds when the job before each one left, and so at k+1 when job k did.
	vacated [batchSize + 1]line.Time
}

type interval struct{ from, to line.Time }

func (s *stage) init(of *station) {
	s.station, s.machine = of, &of.machines[0]
	s.life, s.travel, s.room = never, of.travel, &atOnce
	s.plain = of.setup == nil && len(of.spacing) == 0
	if c := s.machine.chance; c != nil {
		s.life, s.varies = c.life, c.factor != nil
	}
	if of.hasConveyor() {
		s.riders = newRiders(&of.conveyor)
	}
}

// beginBatch prepares for the jobs from this number on, and returns where their entries at the next stage go.
func (s *stage) beginBatch(first int, enters *batch) (next *batch) {
	if s.varies {
		s.machine.chance.factor.Fill(s.factors[:], first)
	}
	s.enters, s.vacated[0] = enters, s.vacated[batchSize]
	if s.riders.conveyor == nil {
		return (*batch)(s.vacated[1:])
	}
	next, s.room = s.riders.beginBatch()
	return next
}

// drawn returns how long the work of the batch's job k takes.
func (s *stage) drawn(k uint, work line.Time) line.Time {
	if s.varies {
		return scaled(work, s.factors[k])
	}
	return work
}

// pass notes the visit of the batch's job k, and returns when it reaches the next stage.
func (s *stage) pass(k uint, enter, busy, finish line.Time) line.Time {
	leave := max(finish, s.room[k])
	s.enters[k], s.busy[k], s.finishes[k], s.vacated[k+1] = enter, busy, finish, leave
	return leave + s.travel
}

// passPlain takes a job through the stages for as long as it meets nothing but work. It returns
// how many those were, and when it reaches the next. It calls nothing, so that its variables stay in registers.
func passPlain(stages []stage, times []line.Time, k uint, ready line.Time) (int, line.Time) {
	k %= batchSize // spares the checks of bounds
	for i, work := range times[:len(stages)] {
		s := &stages[i]
		enter, busy := max(ready, s.vacated[k]), s.drawn(k, work)
		if !s.plain || busy > s.life || enter+busy > line.MaxTime {
			return i, ready
		}
		s.life -= busy
		ready = s.pass(k, enter, busy, enter+busy)
	}
	return len(stages), ready
}

// bookBatch adds the visits of the batch's first jobs to the station's sums.
func (s *stage) bookBatch(jobs int) {
	leaves := s.vacated[1:][:jobs]
	var busy, blocked line.Time
	for k, leave := range leaves {
		busy += s.busy[k]
		blocked += leave - s.finishes[k]
	}
	s.machine.busy += busy
	s.machine.blocked += blocked
	if s.station.entries += jobs; s.riders.conveyor != nil {
		s.riders.bookBatch(leaves)
	}
}

// timeSetup holds the job back for a setup that starts early, and returns when it enters and when its work starts.
func (s *stage) timeSetup(j *job, ready, settled line.Time) (enter, start line.Time) {
	if s.station.setup.before(&s.change, &s.machine.tooling, j.Job, settled); !s.change.early() {
		return ready, ready + s.change.time
	}
	enter = max(ready, s.change.end())
	return enter, enter
}

func (s *stage) bookSetup(j *job, left line.Time, t *totals) {
	m, step := s.machine, &s.change
	// Where a job without work sat on the machine during this setup, the time counts as setup and not twice.
	for s.sittings.first < s.sittings.next {
		if sat := s.sittings.pop(); step.early() {
			m.blocked -= max(0, min(sat.to, step.end())-max(sat.from, step.begin))
		}
	}
	m.tooling.take(j.Job, step)
	m.tooling.left = left
	if step.time != 0 || step.cost != 0 {
		// The event loop adds the costs in another order, which a compensated sum does not show.
		t.setupCost.add(step.cost)
		m.setupTime += step.time
		s.station.changeovers++
	}
}

// noteSitting also forgets the sittings that no setup can reach back to, since a stream may never bring work for the station.
func (s *stage) noteSitting(blocked interval, settled line.Time) {
	for s.sittings.first < s.sittings.next && s.sittings.at(s.sittings.first).to <= settled {
		s.sittings.first++
	}
	if blocked.to > blocked.from {
		s.sittings.push(blocked)
	}
}
