package study

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/quantile"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// Metrics lists the figures that a study takes from each run.
func Metrics() []string {
	return []string{
		"objective", "makespan", "setup_cost", "setup_time", "job_changes", "place_wait", "flow_time", "tardiness", "throughput",
		"mean_flow_time", "flow_time_p50", "flow_time_p90", "flow_time_p95", "flow_time_p99", "wip", "buffer_utilization",
	}
}

// measure is what a study keeps of one run. It is the value of a journal's record.
type measure struct {
	Figures map[string]float64 `json:"figures"`
	// Places holds the utilization of each place, by buffer.
	Places [][]float64 `json:"places,omitempty"`
	// Arrivals is the time from the first arrival to the last.
	Arrivals float64  `json:"arrivals,omitempty"`
	Planned  *planned `json:"planned,omitempty"`
}

// planned is the outcome of a search with nominal times.
type planned struct {
	Plan      line.Plan `json:"plan"`
	Objective float64   `json:"objective"`
	Optimal   bool      `json:"optimal,omitempty"`
}

// subject is a scenario under a policy, to be run with any seed.
type subject struct {
	scenario *scenarios.Scenario
	policy   string
	custom   func() sim.Policy
	warmUp   int
	// starts, if set, gives the plans to improve on, and has the resulting plan kept.
	starts func(p *line.Problem, replication int) []line.Plan

	// One search serves all seeds that leave the jobs as they are.
	once   sync.Once
	shared *policy.Prepared
	err    error
}

func (p *pool) checkPolicy(name string) error {
	if p.Custom[name] == nil && !slices.Contains(policy.Names(), name) {
		return input.Errorf("%q is no policy; %s", name, spell.Hint(name, policy.Names()))
	}
	return nil
}

func (s *subject) run(ctx context.Context, replication int, seed uint64, workers int) (*measure, error) {
	p, source, err := s.scenario.Draw(seed)
	if err != nil {
		return nil, err
	}
	prepared, err := s.prepare(ctx, p, replication, seed, workers)
	if err != nil {
		return nil, err
	}
	simulator, err := sim.New(p)
	if err != nil {
		return nil, err
	}
	var flow quantile.Sketch
	left, first, last := 0, line.Time(math.MaxInt64), line.Time(0)
	exit := func(job *line.Job, at line.Time) {
		first, last = min(first, job.Arrival), max(last, job.Arrival)
		if left++; left > s.warmUp {
			flow.Add(int64(at - job.Arrival))
		}
	}
	result, err := simulator.Run(ctx, prepared.New(ctx), sim.Options{Source: source, Seed: seed, WarmUp: s.warmUp, Exit: exit})
	if err != nil {
		return nil, fmt.Errorf("%s with seed %d: %w", s.policy, seed, err)
	}
	m := newMeasure(&result, &flow)
	m.Arrivals = (last - first).Units()
	if found := prepared.Solution; found != nil && s.starts != nil {
		m.Planned = &planned{found.Plan, found.Result.Objective, found.Optimal}
	}
	return m, nil
}

func (s *subject) prepare(ctx context.Context, p *line.Problem, replication int, seed uint64, workers int) (*policy.Prepared, error) {
	if s.custom != nil {
		return &policy.Prepared{New: func(context.Context) sim.Policy { return s.custom() }}, nil
	}
	search := func() (*policy.Prepared, error) {
		settings := s.scenario.Settings(seed)
		if settings.Search.Workers = workers; s.starts != nil && !p.Demand.Mode.Online() {
			settings.Search.Starts = s.starts(p, replication)
		}
		return policy.Prepare(ctx, s.policy, p, settings)
	}
	if !sharesPlan(s.scenario) {
		return search()
	}
	s.once.Do(func() { s.shared, s.err = search() })
	return s.shared, s.err
}

func sharesPlan(s *scenarios.Scenario) bool { return s.Random() && !s.RandomDemand() }

func newMeasure(r *sim.Result, flow *quantile.Sketch) *measure {
	m := &measure{}
	held, places := 0.0, 0
	for _, b := range r.Buffers {
		shares := make([]float64, len(b.Places))
		for k, place := range b.Places {
			shares[k] = place.Utilization
			held, places = held+place.Utilization, places+1
		}
		m.Places = append(m.Places, shares)
	}
	percentile := func(share float64) float64 { return flow.At(share) / float64(line.Unit) }
	m.Figures = map[string]float64{
		"objective": r.Objective, "makespan": r.Makespan, "setup_cost": r.SetupCost, "setup_time": r.SetupTime, "job_changes": float64(r.JobChanges),
		"place_wait": r.PlaceWait, "flow_time": r.FlowTime, "tardiness": r.Tardiness, "throughput": r.Throughput, "mean_flow_time": r.MeanFlowTime,
		"flow_time_p50": percentile(0.5), "flow_time_p90": percentile(0.9), "flow_time_p95": percentile(0.95), "flow_time_p99": percentile(0.99),
		"wip": r.WIP, "buffer_utilization": held / float64(max(1, places)),
	}
	return m
}

func column(measures []*measure, metric string) []float64 {
	values := make([]float64, len(measures))
	for k, m := range measures {
		values[k] = m.Figures[metric]
	}
	return values
}
