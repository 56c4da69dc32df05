package sim_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// endless gives one job again and again. With a gap, the arrivals are Poisson.
type endless struct {
	job line.Job
	gap func() line.Time
}

func (s *endless) Next() (*line.Job, error) {
	if s.gap == nil {
		return &s.job, nil
	}
	s.job.Arrival += s.gap()
	next := s.job
	return &next, nil
}

func exponential(mean float64) line.Distribution {
	return line.Distribution{Shape: line.Exponential, Mean: mean}
}

// markovLine has exponential times with the given means. A nil list of slots leaves the conveyors unlimited.
func markovLine(means []float64, machines, slots []int) *line.Problem {
	p := linetest.Shop(means)
	p.Demand.Mode = line.Dynamic
	for i := range p.Line.Stations {
		s := &p.Line.Stations[i]
		if s.Variability = exponential(1); machines != nil {
			s.Machines = machines[i]
		}
		if i < len(slots) {
			s.Conveyor = line.Conveyor{Limited: true, Capacity: slots[i]}
		}
	}
	return p
}

func longRun(t *testing.T, p *line.Problem, until float64, gap func() line.Time) sim.Result {
	t.Helper()
	p.Demand.Until = line.TimeOf(until)
	s, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	r, err := s.Run(t.Context(), firstCome{}, sim.Options{Source: &endless{p.Demand.Jobs[0], gap}, Seed: 1, WarmUp: 500})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// The throughputs are exact, from the lines' Markov chains and from Gordon and Newell's formula for closed networks.
func TestThroughputAgreesWithTheory(t *testing.T) {
	ones := func(n int) []float64 { return []float64{1, 1, 1, 1, 1}[:n] }
	unreliable := func(slots ...int) *line.Problem {
		p := markovLine(ones(len(slots)+1), nil, slots)
		for i := range p.Line.Stations {
			p.Line.Stations[i].Failures = line.Failures{Between: exponential(100), Repair: exponential(10)}
		}
		return p
	}
	closed := func(pallets int, means []float64, machines ...int) *line.Problem {
		p := markovLine(means, machines, nil)
		p.Demand.Pallets = pallets
		return p
	}
	looped := func(pallets int) *line.Problem {
		p := closed(pallets, ones(4))
		p.Line.Stations[2].Rework = line.Rework{Share: 0.2, BackTo: "S2"}
		return p
	}
	for k, c := range []struct {
		p    *line.Problem
		want float64
	}{
		{markovLine(ones(3), nil, []int{0, 0}), 0.564103},
		{markovLine(ones(4), nil, []int{0, 0, 0}), 0.514775},
		{markovLine(ones(5), nil, []int{0, 0, 0, 0}), 0.485798},
		{markovLine(ones(4), nil, []int{1, 2, 1}), 0.657175},
		{markovLine(ones(5), nil, []int{1, 1, 2, 1}), 0.627503},
		{markovLine([]float64{1. / 6, 1. / 7, 1. / 7}, nil, []int{11, 7}), 5.776122},
		{markovLine([]float64{1, 2, 1}, []int{1, 2, 1}, []int{0, 0}), 0.615130},
		{markovLine([]float64{1, 2, 1}, []int{1, 2, 1}, []int{2, 2}), 0.755748},
		{markovLine([]float64{2, 2, 2}, []int{2, 2, 2}, []int{0, 0}), 0.665720},
		{markovLine([]float64{3, 2, 3}, []int{3, 2, 3}, []int{1, 1}), 0.751811},
		{unreliable(0), 0.589955},
		{unreliable(5), 0.756197},
		{unreliable(20), 0.834997},
		{unreliable(5, 5), 0.690298},
		{closed(1, ones(5)), 0.2},
		{closed(5, ones(5)), 0.555556},
		{closed(10, ones(5)), 0.714286},
		{closed(20, ones(5)), 0.833333},
		{closed(4, []float64{2, 5, 10, 3}, 1, 2, 6, 2), 0.188183},
		{closed(8, []float64{2, 5, 10, 3}, 1, 2, 6, 2), 0.310219},
		{closed(16, []float64{2, 5, 10, 3}, 1, 2, 6, 2), 0.384640},
		{looped(4), 0.504222},
		{looped(8), 0.635745},
	} {
		if testing.Short() && k%6 > 0 {
			continue
		}
		const jobs = 250_000
		got := longRun(t, c.p, jobs/c.want, nil).Throughput
		t.Logf("case %d: %+.2f%%", k, 100*(got/c.want-1))
		if math.Abs(got/c.want-1) > 0.01 {
			t.Errorf("case %d: a throughput of %v, want %v", k, got, c.want)
		}
	}
}

// In Jackson's network each station is an M/M/1 queue, and bays without a limit only add their time.
func TestReworkLoopsHaveJacksonsFlowTime(t *testing.T) {
	const rate, share, repair = 0.4, 0.2, 3.0
	for _, from := range []int{0, 1, 2} {
		p := markovLine([]float64{1, 1, 1}, nil, nil)
		p.Line.Stations[2].Rework = line.Rework{Share: share, Time: exponential(repair), BackTo: fmt.Sprint("S", from+1)}
		want := repair * share / (1 - share)
		for i := range p.Line.Stations {
			visits := 1.0
			if i >= from {
				visits /= 1 - share
			}
			want += visits / (1 - rate*visits)
		}
		rng := newAnySafe(p, 1)
		r := longRun(t, p, 1e6, func() line.Time { return line.TimeOf(rng.ExpFloat64() / rate) })
		t.Logf("back to station %d: %+.2f%%", from+1, 100*(r.MeanFlowTime/want-1))
		if math.Abs(r.MeanFlowTime/want-1) > 0.01 || math.Abs(r.WIP/r.Throughput/r.MeanTimeInLine-1) > 0.001 {
			t.Errorf("back to station %d: a mean flow time of %v, want %v; in the line %v, by Little's law %v", from+1, r.MeanFlowTime, want, r.MeanTimeInLine, r.WIP/r.Throughput)
		}
	}
}

func TestMachinesAgeByTheClockWhileIdle(t *testing.T) {
	for _, machines := range []int{1, 3} {
		for byClock, want := range map[bool]float64{true: 0.2, false: 0.025 / float64(machines)} {
			p := linetest.Shop([]float64{1})
			p.Demand.Mode, p.Demand.LaunchInterval = line.Dynamic, 10*line.Unit
			p.Line.Stations[0].Machines = machines
			p.Line.Stations[0].Failures = line.Failures{Between: exponential(0.4), Repair: exponential(0.1), ByClock: byClock}
			if s := longRun(t, p, 50_000, nil).Stations[0]; math.Abs(s.Down/want-1) > 0.04 || math.Abs(s.Working*float64(machines)-0.1) > 0.001 {
				t.Errorf("%d machines, by the clock %v: %+v, want %v down", machines, byClock, s, want)
			}
		}
	}
}
