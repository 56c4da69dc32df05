package sim_test

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// flowLine returns a line that has a recurrence, with all that such a line can have switched on by chance.
func flowLine(seed uint64, jobs int) *line.Problem {
	rng := rand.New(rand.NewPCG(seed, 5))
	oneIn := func(n int) bool { return rng.IntN(n) == 0 }
	p := linetest.Plant(seed, jobs, []line.Mode{line.SemiDynamic, line.Dynamic, line.Dynamic}[rng.IntN(3)])
	p.Line.Buffers = nil
	if oneIn(3) {
		linetest.Shake(p, seed)
	}
	if oneIn(10) {
		p.Line.Stations = p.Line.Stations[:1]
	}
	// Whole numbers make failures fall on the very end of a job, and times and repairs of no length.
	whole := func(values ...float64) line.Distribution {
		return line.Distribution{Shape: line.Empirical, Values: values}
	}
	for i := range p.Line.Stations {
		s := &p.Line.Stations[i]
		s.Machines = rng.IntN(2)
		if oneIn(5) {
			s.Variability = whole(0, 1, 2)
		}
		if oneIn(5) {
			s.Failures = line.Failures{Between: whole(0, 1, 4, 9), Repair: whole(0, 1, 6)}
		}
		if s.Conveyor.Limited && oneIn(4) {
			s.Conveyor.Capacity = 1 + rng.IntN([]int{4, 20, 200}[rng.IntN(3)])
		}
		if s.Setup.Cost > 0 {
			s.Setup.Cost = 100 * rng.Float64()
		}
	}
	idle, disordered := []float64{0, 0.3, 0.9}[rng.IntN(3)], oneIn(5)
	for _, list := range [][]line.Job{p.Demand.Built, p.Demand.Jobs} {
		for k := range list {
			j := &list[k]
			j.Times = j.Times[:len(p.Line.Stations)]
			for i := range j.Times {
				if rng.Float64() < idle {
					j.Times[i] = 0
				}
			}
			if disordered {
				j.Arrival = line.Time(rng.IntN(5*jobs)) * line.Unit
			}
		}
	}
	return p
}

// stream gives jobs one by one, and then its error.
type stream struct {
	jobs []line.Job
	read int
	end  error
}

func (s *stream) Next() (*line.Job, error) {
	if s.read == len(s.jobs) {
		return nil, s.end
	}
	s.read++
	return &s.jobs[s.read-1], nil
}

func (s *stream) Waiting(by line.Time) (jobs int) {
	for _, j := range s.jobs[s.read:] {
		if j.Arrival <= by {
			jobs++
		}
	}
	return jobs
}

// byEvents is an observer that does nothing but bring the event loop in.
var byEvents = linetest.Observer(func(sim.Event) {})

func simulatorOf(t *testing.T, p *line.Problem) *sim.Simulator {
	t.Helper()
	s, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestRecurrenceEqualsTheEventLoop(t *testing.T) {
	type exit struct {
		id   string
		at   line.Time
		read int // how many jobs the source had given
	}
	for seed := range uint64(6000) {
		jobs := 1 + int(seed%37)
		switch {
		case seed%200 == 0:
			jobs = 1000
		case seed%7 == 0: // around the ends of the first batches
			jobs = 64*(1+int(seed%4)) + int(seed%3) - 1
		}
		p := flowLine(seed, jobs)
		if seed%400 == 0 {
			// Sums of ticks beyond 2^53 are rounded, so that the order of adding shows. Such long work would meet millions of failures.
			last := len(p.Line.Stations) - 1
			p.Line.Stations[last].Failures = line.Failures{}
			for k := range p.Demand.Jobs {
				p.Demand.Jobs[k].Times[last] *= 1_000_003
			}
		}
		s := simulatorOf(t, p)
		run := func(observer sim.Observer) (r sim.Result, exits []exit) {
			source := &stream{jobs: p.Demand.Jobs, end: io.EOF}
			opts := sim.Options{Seed: seed, Observer: observer, WarmUp: []int{0, 1, jobs / 2, jobs, jobs + 1}[seed%5]}
			if seed%3 > 0 {
				opts.Source = source
			}
			opts.Exit = func(j *line.Job, at line.Time) {
				// The recurrence has no use for jobs ahead, and reads none.
				if exits = append(exits, exit{id: j.ID, at: at}); p.Demand.Mode.Online() && p.Demand.Lookahead == 0 {
					exits[len(exits)-1].read = source.read
				}
			}
			r, err := s.Run(t.Context(), firstCome{}, opts)
			if err != nil || s.UsesRecurrence(opts) != (observer == nil) {
				t.Fatalf("seed %d: error %v, or the wrong loop", seed, err)
			}
			return r, exits
		}
		got, gotExits := run(nil)
		want, wantExits := run(byEvents)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("seed %d:\n got %+v\nwant %+v", seed, got, want)
		}
		if !slices.Equal(gotExits, wantExits) {
			t.Fatalf("seed %d: exits\n got %v\nwant %v", seed, gotExits, wantExits)
		}
	}
}

func TestOtherLinesKeepTheEventLoop(t *testing.T) {
	for name, change := range map[string]func(p *line.Problem, s *line.Station){
		"a free entry order": func(p *line.Problem, _ *line.Station) { p.Demand.Mode = line.Static },
		"a window":           func(p *line.Problem, _ *line.Station) { p.Demand.Mode, p.Demand.Window = line.NearlyDynamic, 2 },
		"until":              func(p *line.Problem, _ *line.Station) { p.Demand.Until = line.Unit },
		"a gate":             func(p *line.Problem, _ *line.Station) { p.Line.Buffers = []line.Buffer{linetest.Buffer("B", 1, "S1")} },
		"two machines":       func(_ *line.Problem, s *line.Station) { s.Machines = 2 },
		"rework":             func(_ *line.Problem, s *line.Station) { s.Rework.Share = 0.1 },
		"scrap":              func(_ *line.Problem, s *line.Station) { s.Rework.Scrap = 0.1 },
		"failures by the clock": func(_ *line.Problem, s *line.Station) {
			s.Failures = line.Failures{Between: exponential(9), Repair: exponential(1), ByClock: true}
		},
	} {
		p := linetest.Shop([]float64{1, 2})
		p.Demand.Mode = line.Dynamic
		if change(p, &p.Line.Stations[1]); simulatorOf(t, p).UsesRecurrence(sim.Options{}) {
			t.Errorf("%s: the recurrence is used", name)
		}
	}
}

// checkEarlyEnd holds a run that ended early against the event loop's whole run of the jobs that got through.
func checkEarlyEnd(t *testing.T, p *line.Problem, seed uint64, got sim.Result, unfinished int) {
	t.Helper()
	first := &stream{jobs: p.Demand.Jobs[:got.Jobs], end: io.EOF}
	want, err := simulatorOf(t, p).Run(t.Context(), firstCome{}, sim.Options{Seed: seed, Source: first, Observer: byEvents})
	if want.Unfinished = unfinished; err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("seed %d: %v\n got %+v\nwant %+v", seed, err, got, want)
	}
}

func TestRecurrenceFinishesTheJobsBeforeAFaultOfTheSource(t *testing.T) {
	broken := errors.New("broken pipe")
	for seed := range uint64(200) {
		p := flowLine(seed, 20)
		source, cause := &stream{jobs: slices.Clone(p.Demand.Jobs[:13]), end: broken}, broken.Error()
		if seed%2 == 0 {
			source.jobs, cause = append(source.jobs, line.Job{ID: "short"}), "job 14 of the stream"
		}
		r, err := simulatorOf(t, p).Run(t.Context(), firstCome{}, sim.Options{Seed: seed, Source: source})
		if err == nil || !strings.Contains(err.Error(), cause) || r.Jobs != 13 {
			t.Fatalf("seed %d: %d jobs, error %v", seed, r.Jobs, err)
		}
		checkEarlyEnd(t, p, seed, r, 0)
	}
}

func TestRecurrenceStopsWhenCancelled(t *testing.T) {
	for seed := range uint64(20) {
		p := flowLine(seed, 1500)
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		opts := sim.Options{Seed: seed}
		if seed%2 == 0 {
			opts.Source = &stream{jobs: p.Demand.Jobs, end: io.EOF}
		}
		r, err := simulatorOf(t, p).Run(ctx, firstCome{}, opts)
		if !errors.Is(err, context.Canceled) || r.Jobs == 0 || r.Jobs == 1500 {
			t.Fatalf("seed %d: %d jobs, error %v", seed, r.Jobs, err)
		}
		rest := stream{jobs: p.Demand.Jobs, read: r.Jobs}
		checkEarlyEnd(t, p, seed, r, rest.Waiting(line.TimeOf(r.Makespan)))
	}
}

func TestRecurrenceLeavesOutAJobThatCannotFinish(t *testing.T) {
	fixed := func(mean float64) line.Distribution { return line.Distribution{Shape: line.Fixed, Mean: mean} }
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for name, c := range map[string]struct {
		station line.Station
		cause   string
	}{
		"long work":          {line.Station{Variability: fixed(1e9)}, "clock's limit"},
		"long repairs":       {line.Station{Failures: line.Failures{Between: fixed(10), Repair: fixed(9e11)}}, "clock's limit"},
		"countless failures": {line.Station{Failures: line.Failures{Between: fixed(0.01), Repair: fixed(1e-6)}}, "canceled"},
	} {
		p := linetest.Shop([]float64{3, 0}, []float64{3, 0}, []float64{3, 1e11})
		p.Demand.Mode, c.station.Name = line.Dynamic, "S2"
		p.Line.Stations[0].Failures, p.Line.Stations[1] = line.Failures{Between: fixed(2), Repair: fixed(1)}, c.station
		r, err := simulatorOf(t, p).Run(cancelled, firstCome{}, sim.Options{})
		if err == nil || !strings.Contains(err.Error(), c.cause) || r.Jobs != 2 {
			t.Fatalf("%s: %d jobs, error %v", name, r.Jobs, err)
		}
		checkEarlyEnd(t, p, 0, r, 1)
	}
}

// repeated gives one job many times, and notes the size of the heap when half are left and at the end.
type repeated struct {
	job         *line.Job
	given, jobs int
	heap        []int64
}

func (s *repeated) Next() (*line.Job, error) {
	if s.given == s.jobs/2 || s.given == s.jobs {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		s.heap = append(s.heap, int64(stats.HeapAlloc))
	}
	if s.given++; s.given > s.jobs {
		return nil, io.EOF
	}
	return s.job, nil
}

func TestRecurrenceRunsAStreamInConstantMemory(t *testing.T) {
	// Each job blocks the second station, whose setup waits in vain for a job with work there.
	p := linetest.Shop([]float64{1, 0, 2})
	p.Demand.Mode, p.Demand.Lookahead = line.Dynamic, 5
	s := p.Line.Stations
	s[0].Conveyor, s[1].Conveyor, s[1].Setup.Time = line.Conveyor{Limited: true, Capacity: 3}, line.Conveyor{Limited: true}, line.Unit
	source := &repeated{job: &p.Demand.Jobs[0], jobs: 400_000}
	r, err := simulatorOf(t, p).Run(t.Context(), firstCome{}, sim.Options{Source: source})
	if err != nil || r.Jobs != source.jobs {
		t.Fatalf("%d jobs, error %v", r.Jobs, err)
	}
	if grown := source.heap[1] - source.heap[0]; grown > 500_000 {
		t.Errorf("the heap grew by %d bytes in the second half of the run", grown)
	}
}
