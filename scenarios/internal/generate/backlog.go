package generate

import (
	"io"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// First returns the first jobs of a source as one that can count those it has not given.
// If they are all there at time 0, that needs no draws.
func First(jobs sim.Source, count int, allAtOnce bool) sim.Backlog {
	return &backlog{jobs, count, allAtOnce}
}

type backlog struct {
	source    sim.Source
	left      int
	allAtOnce bool
}

func (b *backlog) Next() (*line.Job, error) {
	if b.left == 0 {
		return nil, io.EOF
	}
	b.left--
	return b.source.Next()
}

func (b *backlog) Waiting(by line.Time) int {
	if b.allAtOnce {
		return b.left
	}
	return Arrived(b, by)
}

// Arrived uses up the jobs of a source, in the order of their arrival, to count those that arrive by the time.
func Arrived(jobs sim.Source, by line.Time) (count int) {
	for job, err := jobs.Next(); err == nil && job.Arrival <= by; job, err = jobs.Next() {
		count++
	}
	return count
}
