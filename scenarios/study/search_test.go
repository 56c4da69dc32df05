package study_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// unevenLine has its slow and unreliable stations at the end.
const unevenLine = `
stations:
  - {name: A, time: 0.6, variability: {dist: exponential}, conveyor: {capacity: 0}}
  - {name: B, time: 0.6, variability: {dist: exponential}, conveyor: {capacity: 0}}
  - {name: C, time: 0.7, variability: {dist: exponential}, conveyor: {capacity: 0}}
  - {name: D, time: 0.7, variability: {dist: exponential}, conveyor: {capacity: 0}}
  - {name: E, time: 1, variability: {dist: exponential}, conveyor: {capacity: 0}, failures: {between: {dist: exponential, mean: 50}, repair: 5}}
  - {name: F, time: 1, variability: {dist: exponential}, failures: {between: {dist: exponential, mean: 50}, repair: 5}}
demand: {mode: dynamic, generate: {count: %d}}
invest: {max_slots: 40, max_places: 0, conveyor_price: 1, value: 100, runs_per_year: 10, years: 1}`

func TestManySlotsGoWhereTheyAreMissed(t *testing.T) {
	s := parse(t, unevenLine, 600)
	r := invest(t, s, study.InvestOptions{Policy: "fifo", Options: study.Options{Replications: 12}})
	makespan := func(slots ...int) float64 {
		fresh := parse(t, unevenLine, 50_000)
		for i, count := range slots {
			fresh.Problem.Line.Stations[i].Conveyor.Capacity = count
		}
		return stress(t, fresh, study.StressOptions{Options: study.Options{Replications: 1, Seed: 99}}).Policies[0].Metrics["makespan"].Mean
	}
	slots := r.Recommended.Slots
	got, even, byHand := makespan(slots["A"], slots["B"], slots["C"], slots["D"], slots["E"]), makespan(8, 8, 8, 8, 8), makespan(2, 3, 4, 7, 24)
	if r.Exhaustive || got > 0.97*even || got > 1.01*byHand {
		t.Errorf("%s gives %v, an even spread %v, and one by hand %v", r.Recommended.Name, got, even, byHand)
	}
	checkCurves(t, r, "slots")
}

func checkCurves(t *testing.T, r *study.InvestResult, kinds ...string) {
	t.Helper()
	var got []string
	for _, c := range r.Curves {
		got = append(got, c.Kind)
		if !slices.ContainsFunc(c.Points, func(p study.Point) bool { return p.Layout == r.Subject }) {
			t.Errorf("the curve of %s misses %s", c.Kind, r.Subject.Name)
		}
		for k, p := range c.Points[1:] {
			if before := c.Points[k]; !p.Layout.Finalist || p.Size <= before.Size || p.Layout.Price <= before.Layout.Price {
				t.Errorf("on the curve of %s, %+v follows %+v", c.Kind, p.Layout, before.Layout)
			}
		}
	}
	if !slices.Equal(got, kinds) {
		t.Errorf("there are curves of %q, want %q", got, kinds)
	}
}

func colours(seed uint64, jobs, kinds int) string {
	rng, list := rand.New(rand.NewPCG(seed, 0)), ""
	for range jobs {
		list += fmt.Sprintf("{colour: c%d}, ", rng.IntN(kinds))
	}
	return "[" + list + "]"
}

// newPlant can have a bank in front of its booth, a store behind it, and further machines.
func newPlant(t *testing.T, more string) *scenarios.Scenario {
	t.Helper()
	return parse(t, `
stations: [{name: wash, time: 1}, {name: coat, time: 3, setup: {by: colour, cost: 10}}, {name: pack, time: 1, spacing: [{by: colour, value: c0, at_most: 1, in: 3, weight: 4}]}]
objective: {makespan: 1, setup_cost: 1, violations: 1}
demand: {mode: semi-dynamic, jobs: %s}
invest: {inline: true, gates: [coat], max_places: 500, place_price: 3, lane_gates: [wash], lane_price: 10, lane_place_price: 3, gate_price: 5,
  machine_price: {coat: 150, pack: 150}, max_machines: 3, value: 1, runs_per_year: 1, years: 1%s}`, colours(1, 150, 5), more)
}

const byGate = "wash=least-setup+coat=level"

func TestLanesAStoreAndAMachineAreSizedTogether(t *testing.T) {
	r := invest(t, newPlant(t, ""), study.InvestOptions{Policy: byGate})
	o := r.Recommended
	if o == nil || len(o.Buffers) != 2 || len(o.Buffers[1].Lanes) < 2 || !o.Buffers[0].Inline || o.Machines["coat"] == 0 || o.Machines["pack"] > 0 {
		t.Fatalf("got %+v", o)
	}
	price := 2*5 + 150*o.Machines["coat"] + 10*len(o.Buffers[1].Lanes) + 3*o.Places
	if float64(o.Price) != float64(price) {
		t.Errorf("%s costs %v, want %d", o.Name, o.Price, price)
	}
	checkCurves(t, r, "places", "lanes", "lane_length", "machines")
	// The same plant on a grid, priced here.
	for _, store := range []int{3, 6, 12, 24} {
		for lanes := 2; lanes <= 6; lanes += 2 {
			for length := 2; length <= 8; length += 2 {
				s := newPlant(t, "")
				s.Problem.Line.Stations[1].Machines = 2
				s.Problem.Line.Buffers = []line.Buffer{
					{Name: "bank", After: []string{"wash"}, Lanes: slices.Repeat([]int{length}, lanes), Inline: true},
					{Name: "store", After: []string{"coat"}, Places: slices.Repeat([]float64{line.AnySize}, store), Inline: true},
				}
				objective := stress(t, s, study.StressOptions{Policies: []string{byGate}, Options: study.Options{Replications: 1}}).Policies[0].Metrics["objective"].Mean
				if npv := r.Baseline.Objective - objective - float64(160+10*lanes+3*(lanes*length+store)); npv > 1.05*float64(o.NPV) {
					t.Errorf("%s is worth %v, but %d lanes of %d with %d places %v", o.Name, o.NPV, lanes, length, store, npv)
				}
			}
		}
	}
}

func TestABudgetBindsEveryLayoutThatIsReported(t *testing.T) {
	r := invest(t, newPlant(t, ", budget: 90"), study.InvestOptions{Policy: byGate})
	if r.Recommended == nil || r.Recommended.Price < 70 || slices.ContainsFunc(r.Options, func(o *study.Layout) bool { return o.Price > 90 }) {
		t.Errorf("got %+v, and the dearest option costs %v", r.Recommended, r.Options[len(r.Options)-1].Price)
	}
}

func TestAPolicyMayNameOnlyGatesThatSomeLayoutHas(t *testing.T) {
	_, err := study.Invest(t.Context(), newPlant(t, ""), study.InvestOptions{Policy: "wash=least-setup+entry=level"})
	if err == nil || !strings.Contains(err.Error(), `"entry" is no gate`) {
		t.Errorf("got %v", err)
	}
}

func TestAnOfferMayHoldLanesAndMachines(t *testing.T) {
	s := parse(t, `
stations: [{name: wash, time: 1}, {name: coat, time: 4, setup: {by: colour, cost: 10}}]
buffers: [{name: bank, after: [wash], lanes: [1], inline: true}]
objective: {makespan: 1, setup_cost: 1}
demand: {mode: semi-dynamic, jobs: [{colour: a}, {colour: b}, {colour: a}, {colour: b}]}
invest:
  value: 1
  runs_per_year: 1
  years: 1
  offers:
    - {name: booth, price: 1, machines: {coat: 1}}
    - {name: lanes, price: 2, buffers: [{name: bank, after: [wash], lanes: [2, 2], inline: true}]}`)
	r := invest(t, s, study.InvestOptions{Policy: "exact"})
	// Today: 17 and three changes. With two booths: 10 and none. With two lanes: 17 and one.
	if booth, lanes := r.Options[0], r.Options[1]; booth.Gain.Mean != 37 || lanes.Gain.Mean != 20 || lanes.Places != 3 || r.Curves != nil {
		t.Errorf("got %+v and %+v", booth, lanes)
	}
}

func TestALargeStoreNeverDoesWorseForMorePlaces(t *testing.T) {
	s := parse(t, `
stations: [{name: paint, time: 1, setup: {by: colour, cost: 1}}]
objective: {setup_cost: 1}
demand: {mode: semi-dynamic, jobs: %s}
invest: {gates: [entry], max_places: 24, place_price: 1, value: 1, runs_per_year: 1, years: 1}`, colours(2, 120, 9))
	s.Policies.Search.Effort = 2000
	r := invest(t, s, study.InvestOptions{})
	for k, o := range r.Steps[1:] {
		if o.Objective > r.Steps[k].Objective {
			t.Errorf("%s gives %v, but %s gives %v", o.Name, o.Objective, r.Steps[k].Name, r.Steps[k].Objective)
		}
	}
	checkCurves(t, r, "places")
}

func TestAPlaceThatNoJobFitsGainsNothingUnderAnOnlineOptimizer(t *testing.T) {
	for seed := range uint64(3) {
		s := smallLine(t, seed, 14, `invest: {value: 100, runs_per_year: 100, years: 5, offers: [
  {name: first, price: 1, buffers: [{name: x, after: [A], places: [0.5]}]}, {name: second, price: 1, buffers: [{name: x, after: [B], places: [0.5]}]}]}`)
		s.Problem.Demand.Mode, s.Problem.Demand.Window, s.Problem.Demand.Lookahead = line.NearlyDynamic, 4, 4
		s.Policies.Search.Effort = 3
		r := invest(t, s, study.InvestOptions{Options: study.Options{Seed: seed}})
		if r.Recommended != nil || r.Replications < 2 || slices.ContainsFunc(r.Options, func(o *study.Layout) bool { return !o.Unused || o.Gain.Mean != 0 }) {
			t.Errorf("seed %d: %s", seed, asJSON(t, r.Options))
		}
	}
}

func TestRareFailuresGetEnoughDrawsToShowTheBestLayout(t *testing.T) {
	const text = `
stations:
  - {name: A, time: 2, conveyor: {capacity: 0}}
  - {name: B, time: 3, conveyor: {capacity: 0}}
  - {name: C, time: 1, conveyor: {capacity: 0}, failures: {between: {dist: exponential, mean: 400}, repair: 20}}
  - {name: D, time: 1}
demand: {mode: dynamic, generate: {count: 40}}
invest: {max_places: 2, sharing: separate, place_price: 10, gate_price: 10, value: 100, runs_per_year: 10, years: 1}`
	for seed := range uint64(3) {
		r := invest(t, parse(t, text), study.InvestOptions{Policy: "overflow", Options: study.Options{Seed: seed}})
		if r.Recommended == nil || r.Recommended.Name != "2 places after B" || r.Replications <= 30 || r.Unsettled > 0 {
			t.Errorf("seed %d: %+v after %d replications, with %d unsettled", seed, r.Recommended, r.Replications, r.Unsettled)
		}
	}
	never := strings.Replace(text, "mean: 400", "mean: 4000000", 1)
	never = strings.Replace(never, "max_places: 2", "gates: [A, B], max_places: 1", 1)
	if r := invest(t, parse(t, "%s", never), study.InvestOptions{Policy: "overflow"}); r.Unsettled == 0 || !strings.Contains(strings.Join(r.Warnings, ""), "never failed") {
		t.Errorf("where nothing ever fails, %d are unsettled, with the warnings %q", r.Unsettled, r.Warnings)
	}
}

func TestASearchOfManySlotsIsTheSameInShards(t *testing.T) {
	s, opts := parse(t, unevenLine, 30), study.InvestOptions{Policy: "fifo", Options: study.Options{Replications: 3, Workers: 1}}
	want := asJSON(t, invest(t, s, opts))
	opts.Journal, opts.Workers, opts.Shards = t.TempDir(), 3, 2
	for k := range 2 {
		opts.Shard = 1 + k%2
		if _, err := study.Invest(t.Context(), s, opts); !errors.Is(err, study.ErrShardDone) {
			t.Fatal(err)
		}
	}
	opts.Shard, opts.Shards = 0, 0
	if got := asJSON(t, invest(t, s, opts)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
