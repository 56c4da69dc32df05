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
	// settled is when the present job's turn was, and eventful lists where it met a setup, a spacing rule or a failure.
	settled  line.Time
	eventful []*stage
	// arrivals holds when the latest jobs came to be first in front of the line, as far back as the lookahead.
	arrivals ring[line.Time]
	// unchecked counts the visits and failures since the context was last asked.
	unchecked int
}

// runRecurrence is [engine.run] for a line that has a recurrence. If the run ends early, no further job
// enters, and those in the line finish: their times are booked already.
func (e *engine) runRecurrence(ctx context.Context) {
	r := recurrence{engine: e, stages: make([]stage, len(e.stations)), eventful: make([]*stage, 0, len(e.stations))}
	for i := range r.stages {
		r.stages[i].init(&e.stations[i])
	}
	e.intake.mayBlock = true
	for r.runBatch(ctx) == batchSize {
	}
	r.exitUpTo(never)
	for i := range r.stages {
		r.stages[i].emptyConveyor()
	}
}

// runBatch returns how many jobs got through.
func (r *recurrence) runBatch(ctx context.Context) (jobs int) {
	first := r.intake.entered
	for i := range r.stages {
		r.stages[i].beginBatch(first)
	}
	for ; jobs < batchSize && r.have(first+jobs) && r.goesOn(ctx, len(r.stages)); jobs++ {
		j := r.jobs.at(first + jobs)
		r.settled = r.settledAt(j)
		entry, ok := r.timeVisits(ctx, j, first+jobs)
		if !ok {
			break
		}
		if len(r.eventful) > 0 {
			r.bookEventful(j, jobs)
		}
		r.launch(j, entry)
	}
	for i := range r.stages {
		r.stages[i].bookBatch(jobs)
	}
	return jobs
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
	first := max(j.Arrival, r.now)
	if r.intake.lookahead == 0 {
		return first
	}
	if r.arrivals.push(first); r.arrivals.next <= r.intake.lookahead {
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
func (r *recurrence) timeVisits(ctx context.Context, j *job, number int) (entry line.Time, ok bool) {
	k, ready := uint(number)%batchSize, r.earliestEntry(j, number)
	stages := r.stages
	var up *stage
	for i, busy := range j.times[:len(stages)] {
		s := &stages[i]
		if s.varies {
			busy = scaled(busy, s.factors[k])
		}
		enter := max(ready, s.vacated)
		finish := enter + busy
		if s.plain && busy <= s.life {
			s.life -= busy
		} else if enter, finish = r.timeEventful(ctx, s, j, enter, busy); r.err != nil {
			return 0, false
		}
		if finish > line.MaxTime {
			r.fail(errClockLimit)
			return 0, false
		}
		switch {
		case up == nil:
			entry = enter
		case up.conveys:
			*up.unloads.at(number) = enter
		default:
			up.vacated, up.visits[k].leave = enter, enter
		}
		leave := finish
		if ahead := number - s.limit; ahead >= s.unloads.first {
			leave = max(finish, *s.unloads.at(ahead))
		}
		s.vacated, s.visits[k] = leave, visit{busy, finish, leave}
		ready, up = leave+s.travel, s
	}
	return entry, true
}

// timeEventful times a visit with its setup, and with the failures that fall into its work.
func (r *recurrence) timeEventful(ctx context.Context, s *stage, j *job, ready, busy line.Time) (enter, finish line.Time) {
	r.eventful = append(r.eventful, s)
	enter, start := ready, ready
	if s.station.setup != nil && j.times[s.station.column] > 0 {
		enter, start = s.timeSetup(j, ready, r.settled)
	}
	left := busy
	for s.repairs = 0; left > s.life && s.repairs <= line.MaxTime && r.goesOn(ctx, 1); {
		c := s.machine.chance
		left -= s.life
		s.repairs += line.TimeOf(c.repair.At(c.failures))
		c.failures++
		s.life = c.nextLife()
	}
	s.life -= left
	return enter, start + busy + s.repairs
}

// bookEventful books what the batch does not hold, for its job with the index k.
func (r *recurrence) bookEventful(j *job, k int) {
	for _, s := range r.eventful {
		s.machine.downTime += s.repairs
		switch {
		case s.station.setup == nil:
		case j.times[s.station.column] > 0:
			s.bookSetup(j, &s.visits[k], &r.totals)
		default:
			s.noteSitting(&s.visits[k], r.settled)
		}
		for _, counter := range s.station.spacing {
			counter.Add(j.Job)
		}
	}
	r.eventful = r.eventful[:0]
}

// launch moves the clock to the job's entry. Entries and exits are booked in the order of time, as
// the event loop books them, since the sum behind the WIP would round differently in any other.
func (r *recurrence) launch(j *job, entry line.Time) {
	in := &r.intake
	r.exitUpTo(entry)
	r.now = entry
	r.totals.accrue(in.entered, entry)
	in.entered++
	in.nextLaunch = entry + r.problem.Demand.LaunchInterval
	j.entered, j.ready = entry, r.stages[len(r.stages)-1].vacated
	// A job without any work is out before the source, which may be a slow pipe, is asked for the next.
	r.exitUpTo(entry)
}

func (r *recurrence) exitUpTo(at line.Time) {
	for jobs := &r.jobs; jobs.first < r.intake.entered && jobs.at(jobs.first).ready <= at; {
		r.now = jobs.at(jobs.first).ready
		r.exit(jobs.first)
	}
}
