package scenarios

import (
	"errors"
	"io"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/sim"
)

// RandomDemand reports whether the jobs depend on the seed.
func (s *Scenario) RandomDemand() bool {
	g := s.generator
	if g == nil {
		return s.shuffle
	}
	varies := func(d line.Distribution) bool { return d.Shape != "" && d.Shape != line.Fixed }
	return g.block > 0 || len(g.mix.values) > 1 || len(g.sizes.values) > 1 || len(g.attributes) > 0 || varies(g.interarrival) || varies(g.burst) || varies(g.due)
}

// Jobs returns how many jobs a run has.
func (s *Scenario) Jobs() int {
	if s.generator != nil {
		return s.generator.count
	}
	return len(s.Problem.Demand.Jobs)
}

// Draw returns the problem of the run with this seed. Generated jobs in an online mode are not
// listed there but come from the source, which serves one run. Otherwise the source is nil.
func (s *Scenario) Draw(seed uint64) (*line.Problem, sim.Source, error) {
	p := s.Problem
	d := &p.Demand
	if s.generator == nil {
		if s.shuffle || s.pace != 0 {
			d.Jobs = s.rearranged(seed)
		}
		return &p, nil, nil
	}
	var source sim.Source = s.generator.draw(seed, d.Jobs)
	if s.pace != 0 {
		source = paced{source, s.pace}
	}
	if d.Jobs = nil; d.Mode.Online() {
		return &p, source, nil
	}
	if s.generator.count > maxJobs {
		return nil, nil, input.Errorf("%s: more than the limit of %d jobs that are all known in advance; use a dynamic mode, or fewer jobs", s.Where("demand.generate.count"), maxJobs)
	}
	var err error
	d.Jobs, err = Collect(source)
	return &p, nil, err
}

// Collect reads a source to its end. With an error, it returns the jobs before it.
func Collect(source sim.Source) (jobs []line.Job, _ error) {
	for {
		job, err := source.Next()
		switch {
		case errors.Is(err, io.EOF):
			return jobs, nil
		case err != nil:
			return jobs, err
		case len(jobs) == maxJobs:
			return jobs, input.Errorf("more than the limit of %d jobs that are all known in advance; use a dynamic mode without hindsight, or fewer jobs", maxJobs)
		}
		jobs = append(jobs, *job)
	}
}

// rearranged shuffles the jobs over the listed arrival times, and paces those.
func (s *Scenario) rearranged(seed uint64) []line.Job {
	listed := s.Problem.Demand.Jobs
	jobs := slices.Clone(listed)
	if s.shuffle {
		rand.New(rand.NewPCG(draw.Key(seed, draw.Shuffle, 0), 0)).Shuffle(len(jobs), func(a, b int) { jobs[a], jobs[b] = jobs[b], jobs[a] })
	}
	for k := range jobs {
		if moveArrival(&jobs[k], listed[k].Arrival); s.pace != 0 {
			hasten(&jobs[k], s.pace)
		}
	}
	return jobs
}

type paced struct {
	sim.Source
	pace float64
}

func (p paced) Next() (*line.Job, error) {
	job, err := p.Source.Next()
	if err == nil {
		hasten(job, p.pace)
	}
	return job, err
}

func hasten(job *line.Job, pace float64) { moveArrival(job, line.TimeOf(job.Arrival.Units()/pace)) }

// Random reports whether the seed changes the jobs, the processing times or the failures.
func (s *Scenario) Random() bool { return s.RandomDemand() || s.Problem.Line.Random() }

// Settings returns the policies' settings for the run with this seed. Where the seed selects a
// random world, searches leave it alone, so that one plan can serve all replications of a
// study and any of them can still be run again by its seed.
func (s *Scenario) Settings(seed uint64) policy.Settings {
	settings := s.Policies
	if !s.Random() {
		settings.Search.Seed = seed
	}
	return settings
}
