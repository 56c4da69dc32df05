package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Rearranged returns a copy of the jobs, shuffled over the listed arrival times if asked. An interarrival
// other than the zero one replaces those times. A load other than 0 multiplies the rate of arrivals.
func Rearranged(listed []line.Job, seed uint64, shuffle bool, interarrival line.Distribution, load float64) []line.Job {
	jobs := slices.Clone(listed)
	if shuffle {
		rand.New(rand.NewPCG(draw.Key(seed, draw.Shuffle, 0), 0)).Shuffle(len(jobs), func(a, b int) { jobs[a], jobs[b] = jobs[b], jobs[a] })
	}
	gaps := draw.New(interarrival, seed, draw.Interarrival, 0)
	var arrival line.Time
	for k := range jobs {
		if gaps == nil {
			arrival = listed[k].Arrival
		} else if k > 0 {
			arrival = min(arrival+line.TimeOf(gaps.At(k-1)), 2*line.MaxTime)
		}
		if moveArrival(&jobs[k], arrival); load != 0 {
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
