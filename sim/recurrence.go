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
	stages  []stage
	entries batch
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
		r.stages[i].riders.finish()
	}
}

// runBatch returns how many jobs got through.
func (r *recurrence) runBatch(ctx context.Context) (jobs int) {
	first, enters := r.intake.entered, &r.entries
	for i := range r.stages {
		enters = r.stages[i].beginBatch(first, enters)
	}
	for ; jobs < batchSize && r.have(first+jobs) && r.goesOn(ctx, len(r.stages)); jobs++ {
		j := r.jobs.at(first + jobs)
		r.settled = r.settledAt(j)
		exit, ok := r.timeVisits(ctx, j, uint(jobs), r.earliestEntry(j, first+jobs))
		if !ok {
			r.takeBackFailures()
			break
		}
		if len(r.eventful) > 0 {
			r.bookEventful(j, jobs)
		}
		r.launch(j, r.entries[jobs], exit)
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

// timeVisits works out the way of the batch's job k through the line, and reports whether it got to the end.
// It books no time, so that a job that does not get there leaves no trace in the figures.
func (r *recurrence) timeVisits(ctx context.Context, j *job, k uint, ready line.Time) (exit line.Time, ok bool) {
	for i := 0; r.err == nil; i++ {
		var passed int
		passed, ready = passPlain(r.stages[i:], j.Times[i:], k, ready)
		if i += passed; i == len(r.stages) {
			return r.stages[i-1].vacated[k+1], true
		}
		ready = r.passEventful(ctx, &r.stages[i], j, k, ready)
	}
	return 0, false
}

// passEventful times a visit with its setup, and with the failures that fall into its work.
func (r *recurrence) passEventful(ctx context.Context, s *stage, j *job, k uint, ready line.Time) line.Time {
	r.eventful = append(r.eventful, s)
	work, enter := j.Times[s.station.column], max(ready, s.vacated[k])
	busy, start := s.drawn(k, work), enter
	if s.station.setup != nil && work > 0 {
		enter, start = s.timeSetup(j, enter, r.settled)
	}
	left := busy
	for s.failures, s.repairs = 0, 0; left > s.life && s.repairs <= line.MaxTime && r.goesOn(ctx, 1); {
		c := s.machine.chance
		left -= s.life
		s.repairs += line.TimeOf(c.repair.At(c.failures))
		c.failures++
		s.failures++
		s.life = c.nextLife()
	}
	s.life -= left
	finish := start + busy + s.repairs
	if finish > line.MaxTime {
		r.fail(errClockLimit)
	}
	return s.pass(k, enter, busy, finish)
}

// takeBackFailures is for a job that did not get through. Failures are counted at once, since the count numbers their draws.
func (r *recurrence) takeBackFailures() {
	for _, s := range r.eventful {
		if s.failures > 0 {
			s.machine.chance.failures -= s.failures
		}
	}
}

// bookEventful books what the batch does not hold, for its job with the index k.
func (r *recurrence) bookEventful(j *job, k int) {
	for _, s := range r.eventful {
		s.machine.downTime += s.repairs
		switch {
		case s.station.setup == nil:
		case j.Times[s.station.column] > 0:
			s.bookSetup(j, s.vacated[k+1], &r.totals)
		default:
			s.noteSitting(interval{s.finishes[k], s.vacated[k+1]}, r.settled)
		}
		for _, counter := range s.station.spacing {
			counter.Add(j.Job)
		}
	}
	r.eventful = r.eventful[:0]
}

// launch moves the clock to the job's entry. Entries and exits are booked in the order of time, as
// the event loop books them, since the sum behind the WIP would round differently in any other.
func (r *recurrence) launch(j *job, entry, exit line.Time) {
	in := &r.intake
	r.exitUpTo(entry)
	r.now = entry
	r.totals.accrue(in.entered, entry)
	in.entered++
	in.nextLaunch = entry + r.problem.Demand.LaunchInterval
	j.entered, j.ready = entry, exit
	// A job without any work is out before the source, which may be a slow pipe, is asked for the next.
	if exit == entry {
		r.exitUpTo(entry)
	}
}

func (r *recurrence) exitUpTo(at line.Time) {
	e := r.engine
	for ; e.jobs.first < e.intake.entered; e.jobs.first++ {
		j := e.jobs.at(e.jobs.first)
		if j.ready > at {
			return
		}
		e.now = j.ready
		e.totals.accrue(e.intake.entered, e.now)
		e.totals.exit(j, e.jobs.first, e.now)
	}
}
