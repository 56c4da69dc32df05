package study_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

const storedInvest = `
stations:
  - {name: cut, time: 1, conveyor: {capacity: 0}}
  - {name: paint, time: 1, setup: {by: colour, cost: 10}, variability: {dist: gamma, cv: 0.2}}
objective: {makespan: 1, setup_cost: 1}
demand:
  mode: semi-dynamic
  jobs: [{colour: a}, {colour: b}, {colour: c}, {colour: a}, {colour: b}, {colour: c}, {colour: a}]
invest: {gates: [cut], max_places: 2, place_price: [{size: 1, price: 10}], gate_price: 5, value: 1, runs_per_year: 1, years: 2}
`

type studyTest func(t *testing.T, name string, run func(context.Context, study.Options) (any, error))

// eachStudy runs a test for both studies, since they share the code for workers, journals and shards.
// They have the default effort, as the stored journals do.
func eachStudy(t *testing.T, test studyTest) {
	t.Helper()
	eachStudyAt(t, 0, test)
}

// eachQuickStudy is for tests that do whole studies again and again, and need no good plans.
func eachQuickStudy(t *testing.T, test studyTest) {
	t.Helper()
	eachStudyAt(t, 20, test)
}

func eachStudyAt(t *testing.T, stressEffort int64, test studyTest) {
	t.Helper()
	for name, run := range map[string]func(context.Context, study.Options) (any, error){
		"stress": func(ctx context.Context, o study.Options) (any, error) {
			s := parse(t, coating)
			o.Replications, s.Policies.Search.Effort = 3, stressEffort
			return study.Stress(ctx, s, study.StressOptions{Options: o, Policies: []string{"fifo", "auto"}, Sweep: []study.Variant{{Knob: scenarios.FailuresKnob, Factor: 2}}})
		},
		"invest": func(ctx context.Context, o study.Options) (any, error) {
			o.Replications = 2
			return study.Invest(ctx, parse(t, storedInvest), study.InvestOptions{Options: o})
		},
	} {
		t.Run(name, func(t *testing.T) { test(t, name, run) })
	}
}

// finish returns a study's result, and the number of runs that it had to do.
func finish(t *testing.T, run func(context.Context, study.Options) (any, error), o study.Options) (result string, runs int) {
	t.Helper()
	o.Progress = func(float64) { runs++ }
	r, err := run(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return asJSON(t, r), runs
}

func TestWorkersAndShardsChangeNoFigure(t *testing.T) {
	eachQuickStudy(t, func(t *testing.T, _ string, run func(context.Context, study.Options) (any, error)) {
		want, all := finish(t, run, study.Options{Workers: 1})
		if got, _ := finish(t, run, study.Options{Workers: 5}); got != want {
			t.Error("five workers give other figures than one")
		}
		journal, first := t.TempDir(), 0
		_, err := run(t.Context(), study.Options{Journal: journal, Shard: 1, Shards: 3, Progress: func(float64) { first++ }})
		if !errors.Is(err, study.ErrShardDone) || first == 0 || first >= all {
			t.Errorf("a shard on its own does %d of %d runs, and gives %v", first, all, err)
		}
		var shards sync.WaitGroup
		for shard := 2; shard <= 3; shard++ {
			shards.Go(func() {
				// The last to end may find nothing missing, and then has a result.
				if _, err := run(t.Context(), study.Options{Journal: journal, Shard: shard, Shards: 3}); err != nil && !errors.Is(err, study.ErrShardDone) {
					t.Errorf("shard %d: %v", shard, err)
				}
			})
		}
		shards.Wait()
		if got, left := finish(t, run, study.Options{Journal: journal}); got != want || left >= all-first {
			t.Errorf("after three shards, %d of %d runs are left; same figures: %v", left, all, got == want)
		}
	})
}

func TestAStudyGoesOnAfterAnInterruptionAndAHalfRecord(t *testing.T) {
	eachQuickStudy(t, func(t *testing.T, _ string, run func(context.Context, study.Options) (any, error)) {
		want, all := finish(t, run, study.Options{})
		const before = 5
		journal, done := t.TempDir(), 0
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		_, err := run(ctx, study.Options{Journal: journal, Workers: 1, Progress: func(float64) {
			if done++; done == before {
				cancel()
			}
		}})
		files, _ := filepath.Glob(filepath.Join(journal, "records-*"))
		if !errors.Is(err, context.Canceled) || len(files) != 1 {
			t.Fatalf("the interruption gives %v and the files %q", err, files)
		}
		records, err := os.ReadFile(files[0])
		if err := errors.Join(err, os.WriteFile(files[0], records[:len(records)-20], 0o600)); err != nil {
			t.Fatal(err)
		}
		if got, left := finish(t, run, study.Options{Journal: journal}); got != want || left != all-before+1 {
			t.Errorf("%d of %d runs are left; same figures: %v", left, all, got == want)
		}
	})
}

func TestJournalsOfVersion1OpenWhole(t *testing.T) {
	eachStudy(t, func(t *testing.T, name string, run func(context.Context, study.Options) (any, error)) {
		if _, left := finish(t, run, study.Options{Journal: released(t, name)}); left != 0 {
			t.Errorf("%d runs were done again", left)
		}
	})
}

func TestAJournalOfAnotherStudyIsRefusedWithTheDifference(t *testing.T) {
	opts := study.StressOptions{Options: study.Options{Journal: t.TempDir(), Replications: 2, Seed: 1}, Policies: []string{"fifo"}}
	stress(t, parse(t, coating), opts)
	reseeded := opts
	reseeded.Seed = 2
	for want, c := range map[string]struct {
		scenario string
		opts     study.StressOptions
	}{
		"seed was 1 and is now 2":                    {coating, reseeded},
		"stations[1].setup.cost was 25 and is now 9": {strings.Replace(coating, "cost: 25", "cost: 9", 1), opts},
		"policies.horizon was not set and is now 9":  {coating + "policies: {horizon: 9}", opts},
	} {
		if _, err := study.Stress(t.Context(), parse(t, "%s", c.scenario), c.opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAJournalNoticesChangesMadeInCode(t *testing.T) {
	opts := study.InvestOptions{Options: study.Options{Journal: t.TempDir(), Replications: 2}, Policy: "least-setup"}
	invest(t, parse(t, storedInvest), opts)
	for want, change := range map[string]func(*scenarios.Scenario){
		"stations[1].setup.cost was 10 and is now 300": func(s *scenarios.Scenario) { s.Problem.Line.Stations[1].Setup.Cost = 300 },
		"objective.makespan was 1 and is now 20":       func(s *scenarios.Scenario) { s.Problem.Objective.Makespan = 20 },
		"invest.handling":                              func(s *scenarios.Scenario) { s.Invest.Handling = 1 },
		"jobs":                                         func(s *scenarios.Scenario) { s.Problem.Demand.Jobs[3].Size = 2 },
	} {
		s := parse(t, storedInvest)
		change(s)
		if _, err := study.Invest(t.Context(), s, opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestAScenarioBuiltInCodeIsStudiedLikeOneFromAFile(t *testing.T) {
	read, opts := parse(t, storedInvest), study.InvestOptions{Options: study.Options{Replications: 2}, Policy: "least-setup"}
	want := asJSON(t, invest(t, read, opts))
	built := &scenarios.Scenario{Problem: read.Problem, Invest: scenarios.InvestTerms{
		Gates: []string{"cut"}, MaxPlaces: 2, Places: []scenarios.PlacePrice{{Size: 1, Price: 10}}, GatePrice: 5, Priced: true, Value: 1, RunsPerYear: 1, Years: 2,
	}}
	if opts.Journal = t.TempDir(); asJSON(t, invest(t, built, opts)) != want {
		t.Error("the figures differ")
	}
	built.Invest.Gates = []string{"cutt"}
	if _, err := study.Invest(t.Context(), built, opts); err == nil || !strings.Contains(err.Error(), `did you mean "cut"?`) {
		t.Errorf("an unknown gate gives %v", err)
	}
	built.Invest = scenarios.InvestTerms{}
	if _, err := study.Invest(t.Context(), built, opts); err == nil || !strings.Contains(err.Error(), "nothing to buy") {
		t.Errorf("no terms give %v", err)
	}
}
