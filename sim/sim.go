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
	// values numbers each stop's setup values; nil where the setup lists none.
	values []map[string]int
}

// New validates the problem, which must not change while the Simulator is in use.
func New(p *line.Problem) (*Simulator, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	s := &Simulator{problem: p, route: p.Line.Route()}
	s.values = make([]map[string]int, len(s.route))
	for i := range s.route {
		if values := s.route[i].Setup.Values; len(values) > 0 {
			s.values[i] = make(map[string]int, len(values))
			for k, value := range values {
				s.values[i][value] = k
			}
		}
	}
	return s, nil
}

// Source is a stream of jobs in the order in which they reach the line.
type Source interface {
	// Next returns the next job, which must not change afterwards, or io.EOF after the last.
	Next() (*line.Job, error)
}

// Options are the optional parts of a run.
type Options struct {
	// Source replaces the problem's job list. In the online modes it is read only
	// as far as the run needs, and finished jobs are forgotten.
	Source Source
	// Observer hears of every move and decision.
	Observer Observer
	// Exit is told when a job leaves the line. It costs far less than an Observer.
	Exit func(job *line.Job, at line.Time)
	// Seed selects the random times and failures. A draw depends on the seed, the station,
	// and the number of the job or the failure, so all policies and layouts meet the same ones.
	Seed uint64
	// WarmUp is the number of jobs that leave before throughput, mean flow time and WIP are measured.
	WarmUp int
}

// Run simulates the line until the last job has left. If the run ends sooner, by
// a [Deadlock], a failing Source or ctx, the error comes with the figures so far.
func (s *Simulator) Run(ctx context.Context, policy Policy, opts Options) (Result, error) {
	if opts.Source == nil && len(s.problem.Demand.Jobs) == 0 {
		return Result{}, errors.New("there are no jobs to run; fill Demand.Jobs or set Options.Source")
	}
	e := newEngine(s, policy, opts)
	if e.run(ctx); e.err == nil && e.jobs.next == 0 {
		return Result{}, errors.New("the source gave no job; a Source serves one run, so make a new one for each")
	}
	return e.result(), e.err
}
