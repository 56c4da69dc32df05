package study_test

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/linesim/linesim/scenarios/study"
)

func TestTheBaselineIsReportedOnTheFinalistsDraws(t *testing.T) {
	const text = `
stations: [{name: A, time: 2, variability: {dist: exponential}}, {name: B, time: 2, setup: {by: colour, cost: 6}}]
objective: {makespan: 1, setup_cost: 1}
demand: {mode: semi-dynamic, jobs: %s}
invest: {gates: [A], max_places: 14, place_price: 1, value: 1, runs_per_year: 2, years: 2}`
	s := parse(t, text, colours(3, 12, 3))
	s.Policies.Search.Effort = 30
	checkOptions(t, s, invest(t, s, study.InvestOptions{Options: study.Options{Replications: 3}}))
}

func TestFIFOIsComparedWithTheBaselinesLastPlan(t *testing.T) {
	const text = `
stations: [{name: A, time: 2, setup: {by: colour, cost: 6}}, {name: B, time: 2, spacing: [{by: colour, value: c0, at_most: 1, in: 2, weight: 3}]}]
objective: {makespan: 1, setup_cost: 1, violations: 1}
demand: {mode: static, jobs: %s}
invest: {gates: [A], max_places: 14, place_price: 1, value: 1, runs_per_year: 2, years: 2}`
	for seed := range uint64(3) {
		s := parse(t, text, colours(seed, 40, 5))
		s.Policies.Search.Effort = 30
		checkOptions(t, s, invest(t, s, study.InvestOptions{}))
	}
}

func TestABudgetThatAllowsOnlyLongerLanes(t *testing.T) {
	s := parse(t, `
stations: [{name: A, time: 1}, {name: B, time: 1}, {name: C, time: 1}, {name: D, time: 2, setup: {by: colour, cost: 6}}]
buffers: [{name: x, after: [A], lanes: [1, 1]}, {name: y, after: [B], lanes: [1, 1]}, {name: z, after: [C], lanes: [1, 1]}]
objective: {setup_cost: 1}
demand: {mode: semi-dynamic, jobs: %s}
invest: {lane_price: 1000, lane_place_price: 1, max_lane_length: 20, budget: 200, value: 1, runs_per_year: 2, years: 2}`, colours(1, 30, 3))
	r := invest(t, s, study.InvestOptions{Policy: "least-setup"})
	if checkOptions(t, s, r); r.Exhaustive || r.Recommended == nil {
		t.Errorf("exhaustive %v, recommended %v", r.Exhaustive, r.Recommended)
	}
}

func TestNothingIsRecommendedOnlyForBeingFree(t *testing.T) {
	s := parse(t, `
stations: [{name: A, time: 1}, {name: B, time: 1}, {name: C, time: 2, setup: {by: colour, cost: 6}}]
objective: {setup_cost: 1}
demand: {mode: semi-dynamic, jobs: %s}
invest: {max_places: 200, place_price: 0, machine_price: {A: 0}, value: 1, runs_per_year: 2, years: 2}`, colours(1, 30, 3))
	r := invest(t, s, study.InvestOptions{Policy: "least-setup"})
	for _, o := range r.Options {
		if o.NPV >= r.Recommended.NPV && o.Places+o.Machines["A"] < r.Recommended.Places+r.Recommended.Machines["A"] {
			t.Errorf("%s is recommended, and %s does as well", r.Recommended.Name, o.Name)
		}
	}
}

func TestALongWaitIsAnnouncedOnlyIfRunsAreMissing(t *testing.T) {
	s := parse(t, `
stations: [{name: A, time: 1}, {name: B, time: 2, setup: {by: colour, cost: 6}}]
objective: {setup_cost: 1}
demand: {mode: semi-dynamic, jobs: [{colour: a}, {colour: b}, {colour: a}]}
invest: {max_places: 1}`)
	// The proof ends each search long before its effort is spent.
	s.Policies.Search.Effort = 1e10
	for _, run := range []func(study.Options){
		func(o study.Options) { invest(t, s, study.InvestOptions{Options: o, Policy: "exact"}) },
		func(o study.Options) { stress(t, s, study.StressOptions{Options: o, Policies: []string{"exact"}}) },
	} {
		notes := 0
		opts := study.Options{Journal: t.TempDir(), Replications: 2, Note: func(text string) { notes += strings.Count(text, "may take") }}
		for k := range 2 {
			if run(opts); notes != 1 {
				t.Errorf("%d notes after %d calls, want 1", notes, k+1)
			}
		}
	}
}

func TestAStoreThatPaysOnlyWithASlotIsFound(t *testing.T) {
	s := parse(t, `
stations:
  - {name: A, time: 1, conveyor: {capacity: 0}}
  - {name: B, time: 4, spacing: [{by: colour, value: a, at_most: 1, in: 2, weight: 3}]}
  - {name: C, time: 3, setup: {by: colour, cost: 6, time: 1}, conveyor: {capacity: 0}}
  - {name: D, time: 2, setup: {by: colour, cost: 6, time: 1}}
objective: {makespan: 1, setup_cost: 1, violations: 1}
demand: {mode: nearly-dynamic, window: 2, jobs: %s}
invest: {max_places: 2, sharing: shared, place_price: 1, gate_price: 30, max_slots: 30, conveyor_price: 0.1, value: 4, runs_per_year: 1, years: 1}`, "["+strings.Repeat("{colour: a}, {colour: b}, {colour: c}, {colour: c}, {colour: a}, {colour: a}, ", 4)+"]")
	searched := invest(t, s, study.InvestOptions{Policy: "least-setup"})
	s.Invest.MaxSlots = 2
	all := invest(t, s, study.InvestOptions{Policy: "least-setup"})
	if searched.Exhaustive || !all.Exhaustive || searched.Subject.NPV < all.Subject.NPV {
		t.Errorf("the search gives %s, worth %v, and %s is worth %v", searched.Subject.Name, searched.Subject.NPV, all.Subject.Name, all.Subject.NPV)
	}
}

func TestASearchOverLanesIsAnnouncedAsSlower(t *testing.T) {
	for terms, want := range map[string]bool{"max_places: 3": false, "max_places: 0, max_lanes: 1, max_lane_length: 3": true} {
		s := parse(t, `
stations: [{name: A, time: 1}, {name: B, time: 2, setup: {by: colour, cost: 6}}]
demand: {mode: semi-dynamic, jobs: %s}
invest: {%s}`, colours(1, 100, 4), terms)
		s.Policies.Search.Effort = 600_000
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		announced := false
		_, err := study.Invest(ctx, s, study.InvestOptions{Options: study.Options{Workers: 1, Note: func(string) { announced = true }}})
		if !errors.Is(err, context.Canceled) || announced != want {
			t.Errorf("%s: announced %v, and %v", terms, announced, err)
		}
	}
}

func TestAnInterruptedRaceMayLackOnlyTheBaseline(t *testing.T) {
	s := parse(t, "%s", coating+"invest: {max_places: 2}")
	opts := study.InvestOptions{Policy: "least-setup", Options: study.Options{Replications: 2, Journal: t.TempDir()}}
	invest(t, s, opts)
	files, _ := filepath.Glob(filepath.Join(opts.Journal, "records-*"))
	text, err := os.ReadFile(files[0])
	if err != nil {
		t.Fatal(err)
	}
	baselineInRace := regexp.MustCompile(`.*"race/(\[\] ?)+/.*\n`)
	if err := os.WriteFile(files[0], baselineInRace.ReplaceAll(text, nil), 0o600); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := study.Invest(ctx, s, opts)
	if !errors.Is(err, context.Canceled) || r == nil || r.Subject.Finalist {
		t.Errorf("got %v and %+v, want the screened layouts", err, r)
	}
}
