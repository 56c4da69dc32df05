// Package sim runs a line under a policy. It is the one authority on figures:
// whatever linesim reports, an optimizer's result too, comes from a run here.
package sim

import (
	"context"
	"errors"

	"github.com/linesim/linesim/line"
)

// Simulator runs one problem any number of times, also from several goroutines.
type Simulator struct {
	problem *line.Problem
	route   []line.Stop
	setups  []*setupRule // of each stop
	recurs  bool         // the line has a recurrence
}

// New validates the problem, which must not change while the Simulator is in use.
func New(p *line.Problem) (*Simulator, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	s := &Simulator{problem: p, route: p.Line.Route()}
	s.recurs = hasRecurrence(p, s.route)
	s.setups = make([]*setupRule, len(s.route))
	for i := range s.route {
		s.setups[i] = newSetupRule(&s.route[i])
	}
	return s, nil
}

// Source is a stream of jobs in the order in which they reach the line.
type Source interface {
	// Next returns the next job, which must not change afterwards, or io.EOF after the last.
	Next() (*line.Job, error)
}

// Backlog is a Source that knows its unread jobs, so that a run that is cut short can count them as unfinished.
type Backlog interface {
	Source
	// Waiting returns how many of the jobs that Next has not given arrive by the given time.
	// It is called once, after the run, and must not wait for input.
	Waiting(by line.Time) int
}

// Options are the optional parts of a run.
type Options struct {
	// Source replaces the problem's job list. In the online modes it is read only
	// as far as the run needs, and finished jobs are forgotten.
	Source Source
	// Observer hears of every move and decision.
	Observer Observer
	// Exit is told when a job leaves the last station. It costs far less than an Observer.
	Exit func(job *line.Job, at line.Time)
	// Seed selects the random times, failures and rework. A draw depends on the seed, the station,
	// and the number of the job or the failure, so all policies and layouts meet the same ones.
	Seed uint64
	// WarmUp is the number of jobs that leave before throughput, mean flow time and WIP are measured.
	WarmUp int
}

// Run simulates the line until the last job has left, or until [line.Demand.Until]. If the run
// ends sooner, by a [Deadlock], a failing Source or ctx, the error comes with the figures so far.
//
// A run is several times as fast if it has no Observer and no Until, a fixed entry order, and a line without buffers, several
// machines, rework or failures by the clock. Its figures are the same, except that on an early end the jobs in the line still finish.
func (s *Simulator) Run(ctx context.Context, policy Policy, opts Options) (Result, error) {
	if opts.Source == nil && len(s.problem.Demand.Jobs) == 0 {
		return Result{}, errors.New("there are no jobs to run; fill Demand.Jobs or set Options.Source")
	}
	e := newEngine(s, policy, opts)
	if s.usesRecurrence(opts) {
		e.runRecurrence(ctx)
	} else {
		e.run(ctx)
	}
	if e.err == nil && e.jobs.next == 0 {
		return Result{}, errors.New("the source gave no job; a Source serves one run, so make a new one for each")
	}
	return e.result(), e.err
}

// usesRecurrence leaves a run with an observer to the event loop, which alone has the events in the order of time.
func (s *Simulator) usesRecurrence(opts Options) bool { return s.recurs && opts.Observer == nil }
