package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Shuffle splits a list of jobs into orders, which move as a whole.
type Shuffle struct {
	// Begun is the rest of an order that is partly built. It stays in front.
	Begun int
	// Quantities holds the number of jobs in each of the other orders.
	Quantities []int
}

// deal returns the jobs with their orders in a random sequence. Each order arrives when the one did whose position it takes.
func (s *Shuffle) deal(listed []line.Job, seed uint64) []line.Job {
	starts, sequence := make([]int, len(s.Quantities)), make([]int, len(s.Quantities))
	at := s.Begun
	for k, quantity := range s.Quantities {
		starts[k], sequence[k], at = at, k, at+quantity
	}
	rand.New(rand.NewPCG(draw.Key(seed, draw.Shuffle, 0), 0)).Shuffle(len(sequence), func(a, b int) { sequence[a], sequence[b] = sequence[b], sequence[a] })
	jobs := append(make([]line.Job, 0, len(listed)), listed[:s.Begun]...)
	for position, order := range sequence {
		for _, job := range listed[starts[order]:][:s.Quantities[order]] {
			moveArrival(&job, listed[starts[position]].Arrival)
			jobs = append(jobs, job)
		}
	}
	return jobs
}

// Rearranged returns a copy of the jobs, shuffled over the listed arrival times unless shuffle is nil. An interarrival
// other than the zero one replaces those times. A load other than 0 multiplies the rate of arrivals.
func Rearranged(listed []line.Job, seed uint64, shuffle *Shuffle, interarrival line.Distribution, load float64) (jobs []line.Job) {
	if shuffle != nil {
		jobs = shuffle.deal(listed, seed)
	} else {
		jobs = slices.Clone(listed)
	}
	gaps := draw.New(interarrival, seed, draw.Interarrival, 0)
	var arrival line.Time
	for k := range jobs {
		if gaps == nil {
			arrival = jobs[k].Arrival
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
