package policy_test

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/sim"
)

func quick(effort int64) policy.Settings {
	return policy.Settings{Search: optimizer.Options{Effort: effort, Workers: 1}}
}

func prepare(t *testing.T, name string, p *line.Problem, s policy.Settings) *policy.Prepared {
	t.Helper()
	prepared, err := policy.Prepare(t.Context(), name, p, s)
	if err != nil {
		t.Fatalf("%s: %v", name, err)
	}
	return prepared
}

func run(t *testing.T, name string, p *line.Problem, s policy.Settings) (sim.Result, line.Plan) {
	t.Helper()
	result, plan, err := linetest.Audited(p, prepare(t, name, p, s).New(t.Context()), s.Search.Seed)
	if err != nil {
		t.Fatalf("%s, seed %d: %v", name, s.Search.Seed, err)
	}
	return result, plan
}

// runTwice audits a run, and holds it against its repetition.
func runTwice(t *testing.T, name string, p *line.Problem, s policy.Settings) {
	t.Helper()
	first, _ := run(t, name, p, s)
	if again, _ := run(t, name, p, s); !reflect.DeepEqual(first, again) {
		t.Fatalf("seed %d does not repeat", s.Search.Seed)
	}
}

// The soak: shared sized places, tight conveyors, failures, every mode and every policy.
func TestNoPolicyDeadlocksOrLosesAJob(t *testing.T) {
	for k, name := range policy.Names() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			lines := uint64(2000)
			if policy.Optimizes(name) {
				// ga and exact share their way of following a running line with the others, and take far longer.
				lines = cmp.Or(map[string]uint64{"ga": 100, "exact": 150}[name], 300)
			}
			if testing.Short() {
				lines /= 10
			}
			for seed := range lines {
				s := quick(60)
				s.Search.Seed, s.Horizon = seed+uint64(k)<<16, int(seed%3)*4
				p := linetest.Random(s.Search.Seed, 14, linetest.Modes[seed%4])
				if seed%5 < 3 {
					linetest.Shake(p, seed)
				}
				runTwice(t, name, p, s)
			}
		})
	}
}

func TestAutoIsNoWorseThanAnyRuleAndSavedPlansRerun(t *testing.T) {
	t.Parallel()
	unsaved := 0
	for seed := range uint64(300) {
		p := linetest.Random(seed, 15, linetest.Modes[seed%2])
		auto, _ := run(t, "auto", p, quick(20))
		for _, name := range append(rules(), "auto") {
			result, plan := run(t, name, p, quick(20))
			if result.Objective < auto.Objective {
				t.Errorf("seed %d: %s gives %v, auto %v", seed, name, result.Objective, auto.Objective)
			}
			prepared := prepare(t, name, p, quick(20))
			if prepared.Plan == nil && name != "fifo" && name != "overflow" {
				unsaved++
				continue
			}
			saved := policy.Follow(plan, prepared.Overflow)
			if rerun, _, err := linetest.Audited(p, saved.New(t.Context()), 0); err != nil || !reflect.DeepEqual(rerun, result) {
				t.Errorf("seed %d: the plan of %s reruns to %v, not %v (%v)", seed, name, rerun.Objective, result.Objective, err)
			}
		}
	}
	if unsaved > 30 {
		t.Errorf("%d of 2,400 runs follow no plan", unsaved)
	}
}

// spy notes each decision that was made while at most `limit` jobs were in view.
type spy struct {
	sim.Policy
	limit     int
	decisions [][4]int64
}

func (s *spy) note(v *sim.View, kind, job int) {
	if v.Known() <= s.limit {
		s.decisions = append(s.decisions, [4]int64{int64(v.Now()), int64(v.Segment()), int64(kind), int64(job)})
	}
}

func (s *spy) Next(v *sim.View) (int, bool) {
	job, ok := s.Policy.Next(v)
	if ok {
		s.note(v, 0, job)
	}
	return job, ok
}

func (s *spy) Park(v *sim.View, job int) bool {
	parker, ok := s.Policy.(sim.Parker)
	if ok = ok && parker.Park(v, job); ok {
		s.note(v, 1, job)
	}
	return ok
}

func TestStreamsWithACommonBeginningGetTheSameDecisions(t *testing.T) {
	t.Parallel()
	const common = 15
	compared := 0
	for seed := range uint64(30) {
		for _, name := range policy.Names() {
			var spies [2]*spy
			for k := range spies {
				p := linetest.Random(seed, 25, linetest.Modes[2+seed%2])
				for j := common; j < 25 && k == 1; j++ {
					p.Demand.Jobs[j].Model, p.Demand.Jobs[j].Size = "a", 1
					slices.Reverse(p.Demand.Jobs[j].Times)
				}
				spies[k] = &spy{Policy: prepare(t, name, p, quick(60)).New(t.Context()), limit: common}
				if _, _, err := linetest.Audited(p, spies[k], 0); err != nil {
					t.Fatal(err)
				}
			}
			if compared += len(spies[0].decisions); !slices.Equal(spies[0].decisions, spies[1].decisions) {
				t.Errorf("seed %d: %s decided by jobs that it could not know", seed, name)
			}
		}
	}
	if compared < 3000 {
		t.Errorf("only %d decisions were compared", compared)
	}
}

func TestRulesChooseAsTheirNamesSay(t *testing.T) {
	p := linetest.Shop([]float64{5, 5}, []float64{1, 1}, []float64{3, 3})
	p.Line.Stations[1].Setup.Cost = 1
	for j, due := range linetest.Units(20, 30, 10) {
		p.Demand.Jobs[j].Due, p.Demand.Jobs[j].HasDue = due, true
	}
	p.Demand.Jobs[2].Model = "M1"
	for name, want := range map[string][]int{"fifo": {0, 1, 2}, "spt": {1, 2, 0}, "edd": {2, 0, 1}, "least-setup": {0, 2, 1}} {
		if _, plan := run(t, name, p, policy.Settings{}); !slices.Equal(plan[0], want) {
			t.Errorf("%s gives %v, want %v", name, plan[0], want)
		}
	}
}

func TestOverflowParksOnlyToUnblock(t *testing.T) {
	p := linetest.Shop([]float64{1, 10}, []float64{1, 1}, []float64{10, 1})
	p.Line.Stations[0].Conveyor.Limited = true
	p.Line.Buffers = []line.Buffer{linetest.Buffer("B", 1, "S1")}
	fifo, _ := run(t, "fifo", p, policy.Settings{})
	overflow, plan := run(t, "overflow", p, policy.Settings{})
	if fifo.Makespan != 22 || overflow.Makespan != 13 || overflow.JobChanges != 1 || !slices.IsSorted(plan[1]) {
		t.Errorf("fifo %v, overflow %v with %d parkings and order %v; want 22, 13, 1 and the listed order", fifo.Makespan, overflow.Makespan, overflow.JobChanges, plan[1])
	}
}

func TestHoldLimitsEndAWait(t *testing.T) {
	for hold, want := range map[policy.Hold]int{{}: 51, {Positions: 3}: 4, {Duration: 6 * line.Unit}: 7} {
		p := linetest.Paint("ab"+strings.Repeat("a", 80), 1, line.Dynamic)
		if _, plan := run(t, "least-setup", p, policy.Settings{Hold: hold}); slices.Index(plan[1], 1) != want {
			t.Errorf("%+v: the odd job went at position %d, want %d", hold, slices.Index(plan[1], 1), want)
		}
	}
}

func TestRollingOptimizersReachTheOptimumWhenTheySeeEverything(t *testing.T) {
	colours := "abcabbacbacabca"
	want, _ := run(t, "exact", linetest.Paint(colours, 2, line.SemiDynamic), policy.Settings{})
	for _, name := range []string{"auto", "exact"} {
		p := linetest.Paint(colours, 2, line.Dynamic)
		p.Demand.Lookahead = 20
		if got, _ := run(t, name, p, policy.Settings{}); got.Objective != want.Objective {
			t.Errorf("%s makes %v changes, hindsight %v", name, got.Objective, want.Objective)
		}
	}
}

func TestSetNamesWhatIsWrong(t *testing.T) {
	var s policy.Settings
	if err := s.Set("ga.free.population", "40"); err != nil || s.GA.Free.Population != 40 || s.GA.Free.TwoPoint != 0.6 {
		t.Errorf("got %+v, %v", s.GA.Free, err)
	}
	for pair, want := range map[[2]string]string{{"ga.free.populaton", "1"}: `"ga.free.population"`, {"horizon", "-1"}: "whole number", {"cascade.share", "NaN"}: "a number"} {
		if err := s.Set(pair[0], pair[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want a mention of %s", pair, err, want)
		}
	}
}
