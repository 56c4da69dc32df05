package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Rearranged returns a copy of the jobs, shuffled over the listed arrival times if asked.
// A load other than 0 multiplies the rate of arrivals.
func Rearranged(listed []line.Job, seed uint64, shuffle bool, load float64) []line.Job {
	jobs := slices.Clone(listed)
	if shuffle {
		rand.New(rand.NewPCG(draw.Key(seed, draw.Shuffle, 0), 0)).Shuffle(len(jobs), func(a, b int) { jobs[a], jobs[b] = jobs[b], jobs[a] })
	}
	for k := range jobs {
		if moveArrival(&jobs[k], listed[k].Arrival); load != 0 {
			scaleArrival(&jobs[k], load)
		}
	}
	return jobs
}

// WithLoad multiplies the rate of a source's arrivals.
func WithLoad(jobs sim.Source, load float64) sim.Source { return scaledSource{jobs, load} }

type scaledSource struct {
	sim.Source
	load float64
}

func (s scaledSource) Next() (*line.Job, error) {
	job, err := s.Source.Next()
	if err == nil {
		scaleArrival(job, s.load)
	}
	return job, err
}

func scaleArrival(job *line.Job, load float64) {
	moveArrival(job, line.TimeOf(job.Arrival.Units()/load))
}

// moveArrival keeps the time that the job is allowed.
func moveArrival(job *line.Job, arrival line.Time) {
	if job.HasDue {
		job.Due += arrival - job.Arrival
	}
	job.Arrival = arrival
}
