package scenarios

import (
	"errors"
	"io"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios/internal/generate"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/sim"
)

// RandomDemand reports whether the jobs depend on the seed.
func (s *Scenario) RandomDemand() bool {
	if g := s.asRead.Generator; g != nil {
		return g.Random()
	}
	return s.asRead.Shuffle
}

// Jobs returns how many jobs a run has.
func (s *Scenario) Jobs() int {
	if g := s.asRead.Generator; g != nil {
		return g.Count
	}
	return len(s.Problem.Demand.Jobs)
}

// Draw returns the problem of the run with this seed. Generated jobs in an online mode are not
// listed there but come from the source, which serves one run. Otherwise the source is nil.
func (s *Scenario) Draw(seed uint64) (*line.Problem, sim.Source, error) {
	p := s.Problem
	d, g := &p.Demand, s.asRead.Generator
	if g == nil {
		if s.asRead.Shuffle || s.load != 0 {
			d.Jobs = generate.Rearranged(d.Jobs, seed, s.asRead.Shuffle, s.load)
		}
		return &p, nil, nil
	}
	source := g.Source(seed, d.Jobs)
	if s.load != 0 {
		source = generate.WithLoad(source, s.load)
	}
	if d.Jobs = nil; d.Mode.Online() {
		return &p, source, nil
	}
	if g.Count > models.MaxJobs {
		return nil, nil, input.Errorf("%s: more than the limit of %d jobs that are all known in advance; use a dynamic mode, or fewer jobs", s.Where("demand.generate.count"), models.MaxJobs)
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
		case len(jobs) == models.MaxJobs:
			return jobs, input.Errorf("more than the limit of %d jobs that are all known in advance; use a dynamic mode without hindsight, or fewer jobs", models.MaxJobs)
		}
		jobs = append(jobs, *job)
	}
}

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
