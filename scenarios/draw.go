package scenarios

import (
	"cmp"
	"errors"
	"io"
	"math"
	"slices"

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
	return s.asRead.Shuffle || generate.Varies(s.asRead.Interarrival)
}

// shuffle is nil if the jobs keep their order.
func (s *Scenario) shuffle() *generate.Shuffle {
	if !s.asRead.Shuffle {
		return nil
	}
	d := &s.Problem.Demand
	quantities, built := s.asRead.Quantities(d), len(d.Built)
	if quantities == nil {
		return &generate.Shuffle{Quantities: slices.Repeat([]int{1}, len(d.Jobs))}
	}
	for built > 0 {
		built, quantities = built-quantities[0], quantities[1:]
	}
	return &generate.Shuffle{Begun: -built, Quantities: quantities}
}

// Jobs returns how many jobs a run has, without those already built. If it is [Scenario.OpenEnded], that is an estimate.
func (s *Scenario) Jobs() int {
	switch g := s.asRead.Generator; {
	case g == nil:
		return len(s.Problem.Demand.Jobs)
	case g.Count > 0:
		return g.Count - s.asRead.AlreadyBuilt
	}
	const most = 1e9
	return 1 + int(min(most, s.Problem.Demand.Until.Units()/max(s.pace(), line.Time(1).Units())))
}

// OpenEnded reports that jobs are generated without a count, until the run ends.
func (s *Scenario) OpenEnded() bool {
	return s.asRead.Generator != nil && s.asRead.Generator.Count == 0
}

// pace estimates the time from one generated job to the next: the longest of the mean times between arrivals, between launches and at a station.
func (s *Scenario) pace() float64 {
	const sample = 1000
	d, stations := &s.Problem.Demand, s.Problem.Line.Stations
	source, work := s.asRead.Generator.Source(0, d.Jobs), make([]float64, len(stations))
	pace := d.LaunchInterval.Units()
	for range sample {
		job, _ := source.Next() // Without a count there is always another.
		pace = max(pace, job.Arrival.Units()/cmp.Or(s.load, 1)/sample)
		for i, t := range job.Times[:min(len(work), len(job.Times))] {
			work[i] += t.Units() / float64(max(1, stations[i].Machines))
			pace = max(pace, work[i]/sample)
		}
	}
	return pace
}

// Draw returns the problem of the run with this seed. Generated jobs in an online mode are not
// listed there but come from the source, which serves one run and, unless it is endless, is a sim.Backlog.
// Otherwise the source is nil.
// Without a count, the source ends with the last arrival by Demand.Until, and never if all jobs are there at time 0.
func (s *Scenario) Draw(seed uint64) (*line.Problem, sim.Source, error) {
	p := s.Problem
	d, g := &p.Demand, s.asRead.Generator
	if g == nil {
		if s.asRead.Shuffle || s.asRead.Interarrival.Shape != "" || s.load != 0 {
			d.Jobs = generate.Rearranged(d.Jobs, seed, s.shuffle(), s.asRead.Interarrival, s.load)
		}
		return &p, nil, nil
	}
	source := g.Source(seed, d.Jobs)
	var err error
	if s.asRead.AlreadyBuilt > 0 {
		if d.Built, source, err = generate.SplitBuilt(source, s.asRead.AlreadyBuilt); err != nil {
			return nil, nil, err
		}
	}
	if s.load != 0 {
		source = generate.WithLoad(source, s.load)
	}
	if s.OpenEnded() {
		if source, err = s.ended(source); err != nil {
			return nil, nil, err
		}
	} else {
		source = generate.First(source, s.Jobs(), !s.HasArrivals() || math.IsInf(s.load, 1))
	}
	if d.Jobs = nil; d.Mode.Online() {
		return &p, source, nil
	}
	if g.Count > models.MaxJobs {
		return nil, nil, input.Errorf("%s: more than the limit of %d jobs that are all known in advance; use a dynamic mode, or fewer jobs", s.Where("demand.generate.count"), models.MaxJobs)
	}
	d.Jobs, err = Collect(source)
	return &p, nil, err
}

// ended fits a source without a count to the end of the run.
func (s *Scenario) ended(source sim.Source) (sim.Source, error) {
	d, where := &s.Problem.Demand, s.Where("demand.generate.count")
	switch {
	case d.Until == 0:
		return nil, input.Errorf("%s: is missing; say how many jobs to generate, or end the run with demand.until or --until", where)
	case s.pace() == 0:
		return nil, input.Errorf("%s: is missing, and jobs that take no time would never reach the end of the run; give a count, or times above 0", where)
	case s.HasArrivals() && !math.IsInf(s.load, 1):
		return generate.First(generate.Until(source, d.Until), math.MaxInt, false), nil
	case s.HasArrivals() && !d.Mode.Online():
		// An infinite load shows what the line can do, and for that it takes as many jobs as could be done by the end.
		return generate.First(source, s.Jobs(), true), nil
	case !d.Mode.Online():
		return nil, input.Errorf("%s: is missing, so jobs without end wait at time 0, and %s demand must know them all; give a count or an interarrival, or use mode dynamic", where, cmp.Or(d.Mode, line.Static))
	}
	return generate.Endless{Source: source}, nil
}

// Collect reads a source to its end. With an error, it returns the jobs before it.
func Collect(source sim.Source) (jobs []line.Job, _ error) {
	if _, endless := source.(generate.Endless); endless {
		return nil, input.Errorf("jobs without end cannot all be known in advance; give demand.generate a count or an interarrival")
	}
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
