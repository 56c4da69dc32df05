package sim

import (
	"context"
	"slices"

	"github.com/linesim/linesim/line"
)

// hasRecurrence reports whether a job's times follow from those of the jobs before it alone: no job can
// overtake another, the policy has nothing to decide, and nothing happens by the clock.
func hasRecurrence(p *line.Problem, route []line.Stop) bool {
	return p.Demand.Mode.FixedEntry() && p.Demand.Until == 0 && len(p.Line.Buffers) == 0 &&
		!slices.ContainsFunc(route, func(s line.Stop) bool { return s.Reorders || s.Failures.ByClock })
}

// recurrence takes one job after the other through the whole line, without timers. It draws from the
// engine's streams and books into the engine's sums, so a whole run has the event loop's figures to the last bit.
//
// The engine's clock stands at the latest entry. A job that has entered waits among
// the engine's jobs for the clock to reach its exit, which is kept in job.ready.
type recurrence struct {
	*engine
	stages []stage
	// arrivals holds when the latest jobs came to be first in front of the line, as far back as the lookahead.
	arrivals ring[line.Time]
	// unchecked counts the visits and failures since the context was last asked.
	unchecked int
}

// runRecurrence is [engine.run] for a line that has a recurrence. If the run ends early, no further job
// enters, and those in the line finish: their times are booked already.
func (e *engine) runRecurrence(ctx context.Context) {
	r := recurrence{engine: e, stages: make([]stage, len(e.stations))}
	for i := range r.stages {
		r.stages[i] = newStage(&e.stations[i])
	}
	e.intake.mayBlock = true
	for number := 0; e.have(number) && r.goesOn(ctx, len(r.stages)); number++ {
		j := e.jobs.at(number)
		if !r.timeVisits(ctx, j, number) {
			break
		}
		r.bookVisits(j)
		r.launch(j)
	}
	r.exitUpTo(never)
	for i := range r.stages {
		r.stages[i].unloadUpTo(never)
	}
}

// goesOn counts steps of work, and reports whether the context allows more.
func (r *recurrence) goesOn(ctx context.Context, steps int) bool {
	if r.unchecked += steps; r.unchecked >= stepsPerCheck {
		r.unchecked = 0
		r.fail(ctx.Err())
	}
	return r.err == nil
}

// settledAt returns when the next job comes into view, which settles its turn. It is called once for each job.
func (r *recurrence) settledAt(j *job) line.Time {
	if !r.intake.online {
		return 0
	}
	if r.arrivals.push(max(j.Arrival, r.now)); r.arrivals.next <= r.intake.lookahead {
		return 0
	}
	return r.arrivals.pop()
}

// earliestEntry returns when the job could enter if the first station were ready for it.
func (r *recurrence) earliestEntry(j *job, number int) line.Time {
	at := max(j.Arrival, r.intake.nextLaunch)
	if pallets := r.problem.Demand.Pallets; pallets > 0 && number-pallets >= r.jobs.first {
		at = max(at, r.jobs.at(number-pallets).ready)
	}
	return at
}

// timeVisits works out the job's way through the line, and reports whether it got to the end.
// It books nothing, so that a job that does not get there leaves no trace in the figures.
func (r *recurrence) timeVisits(ctx context.Context, j *job, number int) bool {
	ready, settled := r.earliestEntry(j, number), r.settledAt(j)
	for i := range r.stages {
		s, work := &r.stages[i], j.times[i]
		s.enter = max(ready, s.vacated)
		start := s.enter
		if s.setup != nil {
			start = s.timeSetup(j, settled)
		}
		s.busy, s.repairs = work, 0
		if c := s.machine.chance; c != nil && work > 0 {
			if c.factor != nil {
				s.busy = scaled(work, c.factor.At(number))
			}
			if s.busy <= c.life {
				c.life -= s.busy
			} else if !r.timeRepairs(ctx, s) {
				return false
			}
		}
		if s.finish = start + s.busy + s.repairs; s.finish > line.MaxTime {
			r.fail(errClockLimit)
			return false
		}
		s.leave = max(s.finish, s.roomAt())
		ready = s.leave + s.travel
	}
	return true
}

// timeRepairs takes the machine through the failures that fall into its work, and reports whether the run goes on.
func (r *recurrence) timeRepairs(ctx context.Context, s *stage) bool {
	c, left := s.machine.chance, s.busy
	for left > c.life && s.repairs <= line.MaxTime && r.goesOn(ctx, 1) {
		left -= c.life
		s.repairs += line.TimeOf(c.repair.At(c.failures))
		c.failures++
		c.life = c.nextLife()
	}
	c.life -= left
	return r.err == nil
}

func (r *recurrence) bookVisits(j *job) {
	for i := range r.stages {
		s := &r.stages[i]
		switch {
		case s.down == nil:
		case s.room == 0:
			s.leave = r.stages[i+1].enter
		default:
			s.carry(r.stages[i+1].enter)
		}
		m := s.machine
		m.busy += s.busy
		m.downTime += s.repairs
		m.blocked += s.leave - s.finish
		s.vacated = s.leave
		s.entries++
		if s.setup != nil {
			s.bookSetup(j, &r.totals)
		}
		for _, counter := range s.spacing {
			counter.Add(j.Job)
		}
	}
}

// launch moves the clock to the job's entry. Entries and exits are booked in the order of time, as
// the event loop books them, since the sum behind the WIP would round differently in any other.
func (r *recurrence) launch(j *job) {
	in, entry := &r.intake, r.stages[0].enter
	r.exitUpTo(entry)
	r.now = entry
	r.totals.accrue(in.entered, entry)
	in.entered++
	in.nextLaunch = entry + r.problem.Demand.LaunchInterval
	j.entered, j.ready = entry, r.stages[len(r.stages)-1].leave
	// A job without any work is out before the source, which may be a slow pipe, is asked for the next.
	r.exitUpTo(entry)
}

func (r *recurrence) exitUpTo(at line.Time) {
	for jobs := &r.jobs; jobs.first < r.intake.entered && jobs.at(jobs.first).ready <= at; {
		r.now = jobs.at(jobs.first).ready
		r.exit(jobs.first)
	}
}
