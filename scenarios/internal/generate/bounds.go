package generate

import (
	"io"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// SplitBuilt takes the first jobs of a source as already built. The others begin at time 0.
func SplitBuilt(jobs sim.Source, count int) (built []line.Job, rest sim.Source, _ error) {
	for range count {
		job, err := jobs.Next()
		if err != nil {
			return nil, nil, err
		}
		job.Arrival, job.Due, job.HasDue = 0, 0, false
		built = append(built, *job)
	}
	return built, &shiftedSource{Source: jobs}, nil
}

type shiftedSource struct {
	sim.Source
	first line.Time
	begun bool
}

func (s *shiftedSource) Next() (*line.Job, error) {
	job, err := s.Source.Next()
	if err != nil {
		return nil, err
	}
	if !s.begun {
		s.first, s.begun = job.Arrival, true
	}
	moveArrival(job, job.Arrival-s.first)
	return job, nil
}

// Until ends a source in front of the first job that arrives after the time.
func Until(jobs sim.Source, end line.Time) sim.Source { return boundedSource{jobs, end} }

type boundedSource struct {
	sim.Source
	end line.Time
}

func (s boundedSource) Next() (*line.Job, error) {
	job, err := s.Source.Next()
	if err == nil && job.Arrival > s.end {
		return nil, io.EOF
	}
	return job, err
}

// Endless marks a source whose jobs never run out, so that nobody tries to list them.
type Endless struct{ sim.Source }
