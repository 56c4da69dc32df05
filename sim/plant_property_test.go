package sim_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// anySafe makes any choice that the view calls safe.
type anySafe struct {
	*rand.Rand
	line *line.Line
	// seen is told all that the policy can know, whenever it is asked.
	seen func(v *sim.View)
}

func newAnySafe(p *line.Problem, seed uint64) *anySafe {
	return &anySafe{Rand: rand.New(rand.NewPCG(seed, 9)), line: &p.Line}
}

func (a *anySafe) Next(v *sim.View) (int, bool) {
	if a.seen != nil {
		a.seen(v)
	}
	if (!v.MustDecide() || v.CanWait()) && a.IntN(3) > 0 {
		return 0, false
	}
	jobs := slices.Collect(v.Candidates())
	if len(jobs) == 0 {
		return 0, false
	}
	return jobs[a.IntN(len(jobs))], true
}

func (a *anySafe) Park(*sim.View, int) bool { return a.IntN(2) == 0 }

func (a *anySafe) Lane(v *sim.View, job int) (int, bool) {
	lane := a.IntN(v.Lanes())
	_, room := v.Lane(lane)
	return lane, room > 0 && !v.HasTurn(job)
}

func (a *anySafe) Machine(_ *sim.View, stop, _ int) (int, bool) {
	return a.IntN(a.line.Route()[stop].Machines), a.IntN(2) == 0
}

func spoiledPlant(seed uint64, jobs int) *line.Problem {
	p := linetest.Plant(seed, jobs, linetest.Modes[seed%4])
	if seed%3 > 0 {
		linetest.Shake(p, seed)
	}
	if seed%5 > 0 {
		linetest.Spoil(p, seed)
	}
	return p
}

func plantSeeds() uint64 {
	if testing.Short() {
		return 300
	}
	return 3000
}

func TestSafeChoicesNeverBreakAPlant(t *testing.T) {
	for seed := range plantSeeds() {
		p := spoiledPlant(seed, 25)
		policy := newAnySafe(p, seed)
		policy.seen = func(v *sim.View) {
			for job := range v.Candidates() {
				v.Setup(job)
			}
			if seed%8 > 0 {
				return
			}
			state := v.State(nil)
			for _, j := range state.Jobs {
				if v.Job(j.Number) == nil || j.Ready < v.Now() {
					t.Fatalf("seed %d: the state lists %+v at %v", seed, j, v.Now())
				}
			}
		}
		if _, _, err := linetest.Audited(p, policy, seed); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestPolicyForOneMachineRunsOnPlants(t *testing.T) {
	for seed := range plantSeeds() / 3 {
		p := spoiledPlant(seed, 25)
		// The embedding hides all but Next.
		if _, _, err := linetest.Audited(p, struct{ sim.Policy }{newAnySafe(p, seed)}, seed); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func TestPlansRunBehindRework(t *testing.T) {
	for seed := range plantSeeds() / 3 {
		p := linetest.Plant(seed, 25, line.SemiDynamic)
		_, recorded, err := linetest.AuditedRun(p, newAnySafe(p, seed), seed)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if p.Line.Route()[0].Buffer >= 0 && p.Line.Route()[0].Column < 0 {
			continue // The gate at the entry follows the plan strictly, and that may deadlock.
		}
		linetest.Spoil(p, seed)
		p.Line.Stations[0].Rework.Share = 0.2
		if _, _, err := linetest.Audited(p, sim.FollowChoices(recorded.Plan, recorded.Choices), seed); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

// outcomes lists for each job what became of its visits.
func outcomes(t *testing.T, p *line.Problem, policy sim.Policy, seed uint64) map[int][]string {
	t.Helper()
	s, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	route, met := p.Line.Route(), map[int][]string{}
	observer := linetest.Observer(func(e sim.Event) {
		if e.Kind == sim.Rework || e.Kind == sim.Scrap {
			met[e.Number] = append(met[e.Number], fmt.Sprint(e.Kind, " at ", route[e.Stop].Name))
		} else if e.Holder == sim.Bay && e.Kind != sim.Finish {
			met[e.Number] = append(met[e.Number], fmt.Sprint(e.Finish-e.Start, " in a bay"))
		}
	})
	if _, err := s.Run(context.Background(), policy, sim.Options{Seed: seed, Observer: observer}); err != nil {
		t.Fatal(err)
	}
	return met
}

func TestPoliciesAndLayoutsMeetTheSameOutcomes(t *testing.T) {
	reworked := 0
	for seed := range plantSeeds() / 10 {
		p := spoiledPlant(seed, 25)
		one := outcomes(t, p, newAnySafe(p, seed), seed)
		p.Line.Buffers = nil
		p.Line.Stations[0].Machines++
		if other := outcomes(t, p, firstCome{}, seed); !reflect.DeepEqual(one, other) {
			t.Fatalf("seed %d:\n%v\n%v", seed, one, other)
		}
		reworked += len(one)
	}
	if reworked == 0 {
		t.Error("no job needed rework")
	}
}

// Two seeds give other outcomes. Up to the first that comes to light, a policy must see the same in both runs.
func TestNoPolicyLearnsAnOutcomeEarly(t *testing.T) {
	compared := 0
	for seed := range plantSeeds() / 10 {
		p := linetest.Plant(seed, 25, linetest.Modes[seed%4])
		linetest.Spoil(p, seed)
		s, err := sim.New(p)
		if err != nil {
			t.Fatal(err)
		}
		var logs [2][]string
		for run := range logs {
			policy, log := newAnySafe(p, seed), &logs[run]
			policy.seen = func(v *sim.View) {
				*log = append(*log, fmt.Sprint("view ", *v.State(nil), slices.Collect(v.Candidates()), v.CanWait(), v.Drift()))
			}
			// The end of a visit or of a stay in a bay is where chance shows.
			observer := linetest.Observer(func(e sim.Event) { *log = append(*log, fmt.Sprint("event ", e)) })
			if _, err := s.Run(context.Background(), policy, sim.Options{Seed: uint64(run), Observer: observer}); err != nil {
				t.Fatal(err)
			}
		}
		k := 0
		for k < min(len(logs[0]), len(logs[1])) && logs[0][k] == logs[1][k] {
			k++
		}
		compared += k
		if k == min(len(logs[0]), len(logs[1])) || logs[0][k][:4] != "view" || logs[1][k][:4] != "view" {
			continue
		}
		// A job that needs a bay when none is free stays where it is, and so shows its outcome by no event of its own.
		if !slices.ContainsFunc(p.Line.Stations, func(s line.Station) bool { return s.Rework.Bays > 0 }) {
			t.Fatalf("seed %d: the views differ before any event does:\n%s\n%s", seed, logs[0][k], logs[1][k])
		}
	}
	if compared == 0 {
		t.Error("nothing was compared")
	}
}

func TestUntilCutsARunShortAndChangesNothingBefore(t *testing.T) {
	for seed := range plantSeeds() / 10 {
		p := spoiledPlant(seed, 25)
		run := func() (sim.Result, []line.Time) {
			s, err := sim.New(p)
			if err != nil {
				t.Fatal(err)
			}
			var exits []line.Time
			r, err := s.Run(context.Background(), firstCome{}, sim.Options{Seed: seed, Exit: func(_ *line.Job, at line.Time) { exits = append(exits, at) }})
			if err != nil {
				t.Fatal(err)
			}
			return r, exits
		}
		whole, all := run()
		p.Demand.Until = line.TimeOf(whole.Makespan / 2)
		cut, exits := run()
		arrived := 0
		for _, j := range p.Demand.Jobs {
			if j.Arrival <= p.Demand.Until {
				arrived++
			}
		}
		all = slices.DeleteFunc(all, func(at line.Time) bool { return at > p.Demand.Until })
		if !slices.Equal(exits, all) || cut.Makespan != p.Demand.Until.Units() || cut.Jobs+cut.Scrapped+cut.Unfinished != arrived {
			t.Fatalf("seed %d: %d jobs arrived, and exits %v became %v: %+v", seed, arrived, all, exits, cut)
		}
		for _, s := range cut.Stations {
			if sum := s.Working + s.Setup + s.Blocked + s.Starved + s.Down; sum < 1-1e-9 || sum > 1+1e-9 || s.Starved < 0 {
				t.Fatalf("seed %d: %+v", seed, s)
			}
		}
	}
}
