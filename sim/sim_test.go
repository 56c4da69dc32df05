package sim_test

import (
	"errors"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

type firstCome struct{}

func (firstCome) Next(v *sim.View) (int, bool) {
	for job := range v.Candidates() {
		return job, true
	}
	return 0, false
}

// erratic makes any safe decision at any time.
type erratic struct{ *rand.Rand }

func (e erratic) Next(v *sim.View) (int, bool) {
	jobs := slices.Collect(v.Candidates())
	if len(jobs) == 0 || !v.MustDecide() && e.IntN(2) == 0 {
		return 0, false
	}
	return jobs[e.IntN(len(jobs))], true
}

func (e erratic) Park(*sim.View, int) bool { return e.IntN(3) == 0 }

func TestAnyChoiceAmongCandidatesGivesAPossibleRun(t *testing.T) {
	for seed := range uint64(4000) {
		p := linetest.Random(seed, 12, linetest.Modes[seed%4])
		if seed%3 == 0 {
			linetest.Shake(p, seed)
		}
		first, _, err := linetest.Audited(p, erratic{rand.New(rand.NewPCG(seed, 0))}, seed)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if again, _, _ := linetest.Audited(p, erratic{rand.New(rand.NewPCG(seed, 0))}, seed); !reflect.DeepEqual(first, again) {
			t.Fatalf("seed %d does not repeat", seed)
		}
	}
}

// The expected figures are worked out by hand from the three jobs below.
func TestFeaturesChangeTheFiguresAsWorkedOutByHand(t *testing.T) {
	overtake := line.Plan{{0, 1, 2}, {1, 0, 2}}
	for name, c := range map[string]struct {
		change func(p *line.Problem, first, second *line.Station)
		plan   line.Plan
		want   [4]float64 // makespan, flow time, setup time, place wait
	}{
		"plain":            {func(*line.Problem, *line.Station, *line.Station) {}, nil, [4]float64{9, 22, 0, 0}},
		"direct hand-over": {func(_ *line.Problem, s, _ *line.Station) { s.Conveyor.Limited = true }, nil, [4]float64{10, 23, 0, 0}},
		"travel":           {func(_ *line.Problem, s, _ *line.Station) { s.Conveyor.Travel = line.Unit / 2 }, nil, [4]float64{9.5, 23.5, 0, 0}},
		"launch interval":  {func(p *line.Problem, _, _ *line.Station) { p.Demand.LaunchInterval = 10 * line.Unit }, nil, [4]float64{25, 44, 0, 0}},
		"arrival":          {func(p *line.Problem, _, _ *line.Station) { p.Demand.Jobs[2].Arrival = 20 * line.Unit }, nil, [4]float64{25, 18, 0, 0}},
		"early setup": {func(p *line.Problem, _, s *line.Station) {
			s.Setup.Time, p.Demand.Jobs[2].Arrival = line.Unit, 20*line.Unit
		}, nil, [4]float64{25, 19, 2, 0}},
		"setup on arrival": {func(p *line.Problem, _, s *line.Station) {
			s.Setup, p.Demand.Jobs[2].Arrival = line.Setup{Time: line.Unit, OnArrival: true}, 20*line.Unit
		}, nil, [4]float64{26, 20, 2, 0}},
		"no work, no setup": {func(p *line.Problem, _, s *line.Station) {
			s.Setup.Time, p.Demand.Jobs[1].Times[1], p.Demand.Jobs[2].Model = line.Unit, 0, "M1"
		}, nil, [4]float64{7, 17, 0, 0}},
		"overtaking with handling": {func(p *line.Problem, _, _ *line.Station) {
			p.Line.Buffers = []line.Buffer{linetest.Buffer("B", 1, "S1")}
			p.Line.Buffers[0].Handling = 3 * line.Unit
		}, overtake, [4]float64{12, 28, 0, 0}},
	} {
		p := linetest.Shop([]float64{1, 4}, []float64{1, 3}, []float64{4, 1})
		c.change(p, &p.Line.Stations[0], &p.Line.Stations[1])
		var policy sim.Policy = firstCome{}
		if c.plan != nil {
			policy = sim.Follow(c.plan)
		}
		r, _, err := linetest.Audited(p, policy, 0)
		if got := [4]float64{r.Makespan, r.FlowTime, r.SetupTime, r.PlaceWait}; err != nil || got != c.want {
			t.Errorf("%s: got %v (%v), want %v", name, got, err, c.want)
		}
	}
}

func TestDeadlockNamesWhoWaitsForWhat(t *testing.T) {
	p := linetest.Shop([]float64{1, 1}, []float64{1, 1}, []float64{1, 1})
	p.Line.Buffers = []line.Buffer{linetest.Buffer("B", 1, "S1")}
	_, _, err := linetest.Audited(p, sim.Follow(line.Plan{{0, 1, 2}, {2, 0, 1}}), 0)
	var deadlock *sim.Deadlock
	if !errors.As(err, &deadlock) || !strings.Contains(err.Error(), `job "J2" on "S1" waits for a free place in "B"`) {
		t.Errorf("got %v", err)
	}
}

func TestDrawsDoNotDependOnTheLayoutOrThePolicy(t *testing.T) {
	times := func(p *line.Problem, policy sim.Policy) map[[2]string]line.Time {
		for i := range p.Line.Stations {
			p.Line.Stations[i].Variability = line.Distribution{Shape: line.Exponential, Mean: 1}
		}
		s, err := sim.New(p)
		if err != nil {
			t.Fatal(err)
		}
		drawn, route := map[[2]string]line.Time{}, p.Line.Route()
		if _, err := s.Run(t.Context(), policy, sim.Options{Seed: 7, Observer: linetest.Observer(func(e sim.Event) {
			if (e.Kind == sim.Leave || e.Kind == sim.Park) && route[e.Stop].Column >= 0 {
				drawn[[2]string{e.Job.ID, route[e.Stop].Name}] = e.Finish - e.Start
			}
		})}); err != nil {
			t.Fatal(err)
		}
		return drawn
	}
	for seed := range uint64(20) {
		bare := linetest.Random(seed, 20, line.Static)
		bare.Line.Buffers = nil
		if !reflect.DeepEqual(times(bare, firstCome{}), times(linetest.Random(seed, 20, line.Static), erratic{rand.New(rand.NewPCG(seed, 0))})) {
			t.Errorf("seed %d: a buffer or a policy shifted the draws", seed)
		}
	}
}

type rogue struct{}

func (rogue) Next(v *sim.View) (int, bool) { return v.Known(), true }

func TestAPolicyCannotNameAJobBeyondItsView(t *testing.T) {
	if _, _, err := linetest.Audited(linetest.Paint("abcabc", 1, line.Dynamic), rogue{}, 0); err == nil || !strings.Contains(err.Error(), "unknown") {
		t.Errorf("got %v", err)
	}
}

type usedUp struct{}

func (usedUp) Next() (*line.Job, error) { return nil, io.EOF }

func TestASourceWithoutJobsIsAnError(t *testing.T) {
	s, err := sim.New(linetest.Paint("ab", 1, line.Dynamic))
	if err != nil {
		t.Fatal(err)
	}
	if _, err := s.Run(t.Context(), firstCome{}, sim.Options{Source: usedUp{}}); err == nil || !strings.Contains(err.Error(), "serves one run") {
		t.Errorf("got %v", err)
	}
}
