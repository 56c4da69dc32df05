package invest

import (
	"context"
	"fmt"
	"math"
	"sort"
	"strings"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// demandSample holds what the checks of capacity need to know of the jobs, in the scenario's unit.
type demandSample struct {
	// gap is the mean time between arrivals, or NaN if all jobs come at once.
	gap float64
	// passage is the mean time that a job takes through an empty line. By that much, one run can overlap the next.
	passage float64
}

func (a *adviser) sampleDemand() demandSample {
	// These give the mean gap to about 1%.
	const enoughJobs, mostDraws = 10_000, 200
	var span, work float64
	jobs, timed := 0, 0
	for k := 0; k < mostDraws && jobs < enoughJobs && (k == 0 || a.scenario.RandomDemand()); k++ {
		first, last, arrivingLast := line.Time(math.MaxInt64), line.Time(0), 0
		drawn := a.drawJobs(a.SeedOf(k), enoughJobs)
		for _, job := range drawn {
			if job.Arrival > last {
				last, arrivingLast = job.Arrival, 0
			}
			if first = min(first, job.Arrival); job.Arrival == last {
				arrivingLast++
			}
			for _, t := range job.Times {
				work += t.Units()
			}
		}
		// The jobs that come last have no gap of their own, however many they are.
		if jobs += len(drawn); len(drawn) > arrivingLast {
			span, timed = span+(last-first).Units(), timed+len(drawn)-arrivingLast
		}
	}
	sample := demandSample{gap: span / float64(timed), passage: work / float64(max(1, jobs))}
	for _, s := range a.base.line.Stations {
		sample.passage += s.Conveyor.Travel.Units()
	}
	return sample
}

// drawJobs returns the listed jobs, or up to most generated ones. A fault in them has ended the study's own runs before.
func (a *adviser) drawJobs(seed uint64, most int) (jobs []line.Job) {
	p, source, err := a.scenario.Draw(seed)
	if err != nil {
		return nil
	}
	if source == nil {
		return p.Demand.Jobs
	}
	for len(jobs) < most {
		job, err := source.Next()
		if err != nil {
			break
		}
		jobs = append(jobs, *job)
	}
	return jobs
}

// loads returns the load of the line as it is and of the layouts, in the conditions of a trial, or NaN for each.
// They are run with all jobs waiting, so setups under the policy, blocking, failures and rework all count.
func (a *adviser) loads(ctx context.Context, t trial, layouts ...*candidate) []float64 {
	// A few jobs make no queue worth a warning, and a few runs tell a capacity well enough.
	const fewestJobs, enoughDraws = 30, 5
	loads := make([]float64, 1+len(layouts))
	for k := range loads {
		loads[k] = math.NaN()
	}
	if math.IsNaN(a.demand.gap) || a.scenario.Jobs() < fewestJobs {
		return loads
	}
	w := a.try(ctx, trial{
		name: strings.TrimSpace(t.name + " saturated"), part: "the load", draws: a.subject.draws.first(enoughDraws),
		change: func(s *scenarios.Scenario) (_ *scenarios.Scenario, err error) {
			if t.change != nil {
				if s, err = t.change(s); err != nil {
					return nil, err
				}
			}
			return s.Scaled(scenarios.LoadKnob, math.Inf(1))
		},
	}, layouts...)
	if w == nil {
		return loads
	}
	for k, c := range append([]*candidate{w.base}, w.candidates...) {
		loads[k] = (mean(c.values("makespan", c.draws)) - a.demand.passage) / float64(a.scenario.Jobs()-1) / a.demand.gap
	}
	return loads
}

// overloaded allows for the error of the measured load, since a line that is paced at exactly its capacity builds no queue.
func (a *adviser) overloaded(load float64) bool {
	const full = 1.02
	return load >= full
}

func (a *adviser) checkLoad(loads []float64) []Check {
	if !a.overloaded(loads[0]) && !a.overloaded(loads[1]) {
		return nil
	}
	w := a.scenario.Problem.Objective
	c := Check{
		Kind: "overload", Key: "demand", Blocking: w.FlowTime > 0 || w.Tardiness > 0,
		Problem: fmt.Sprintf("the line is overloaded: with setups, failures and rework, its load is %.0f%% as it is and %.0f%% with %s, so a queue grows as long as a run lasts",
			100*loads[0], 100*loads[1], a.space.Name(a.subject.layout)),
		Cure: "check the arrivals in demand (interarrival, or the jobs' arrival) and the stations' times, or add capacity first",
	}
	if c.Blocking {
		c.Problem += ", and the saving in flow time or tardiness depends on the run's length"
		c.Cure += "; to value throughput, weigh objective.makespan instead"
	}
	return []Check{c}
}

// year is long enough for a leap year.
const year = 366 * 24 * time.Hour

// workingYear returns the time that the line works in a year, in the scenario's unit.
func workingYear(s *scenarios.Scenario) float64 {
	whole := float64(year) / float64(s.TimeUnit)
	if s.Clock == nil {
		return whole
	}
	const steps = 1 << 20
	start, _ := s.Clock.At(0)
	return whole / steps * float64(sort.Search(steps, func(k int) bool {
		at, ok := s.Clock.At(line.TimeOf(whole / steps * float64(k)))
		return !ok || at.Sub(start) > year
	}))
}

func (a *adviser) checkYear() []Check {
	// leeway is for the ends of runs, which overlap by more than one job's passage where queues are long.
	const leeway = 1.05
	s := a.scenario
	if !s.Invest.Priced || s.TimeUnit == 0 {
		return nil
	}
	// A line that reaches the volume only with the purchase does reach it.
	makespan := min(mean(a.base.values("makespan", a.subject.draws)), mean(a.subject.values("makespan", a.subject.draws)))
	length, available := makespan-a.demand.passage, workingYear(s)
	if a.runsPerYear()*length <= leeway*available {
		return nil
	}
	hours, jobs, kind := s.TimeUnit.Hours(), float64(s.Jobs()), "hours"
	if s.Clock != nil {
		kind = "working hours"
	}
	c := Check{
		Kind: "year", Key: "invest.runs_per_year", Blocking: true,
		Problem: fmt.Sprintf("the runs do not fit into a year: %s runs of %s jobs take %s hours each, and a year has %s %s, which hold at most %s runs or %s jobs",
			amount(a.runsPerYear()), amount(jobs), amount(makespan*hours), amount(available*hours), kind, amount(available/length), amount(math.Floor(jobs*available/length))),
		Cure: "replace invest.runs_per_year by invest.jobs_per_year, the number of jobs that the plant really makes",
	}
	if s.Invest.JobsPerYear > 0 {
		c.Key, c.Cure = "invest.jobs_per_year", "lower invest.jobs_per_year, or check time_unit, the shifts and the stations' times"
	}
	return []Check{c}
}
