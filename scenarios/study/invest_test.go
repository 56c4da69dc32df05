package study_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/exact"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// smallLine has a fixed entry order, and setups at B and C that pull it in different directions.
func smallLine(t *testing.T, seed uint64, jobs int, terms string) *scenarios.Scenario {
	t.Helper()
	rng, list := rand.New(rand.NewPCG(seed, 0)), ""
	for range jobs {
		list += fmt.Sprintf("    - {times: [%d, %d, %d], colour: c%d, tool: t%d}\n", 1+rng.IntN(9), 1+rng.IntN(9), 1+rng.IntN(9), rng.IntN(3), rng.IntN(3))
	}
	s := parse(t, `
stations: [{name: A}, {name: B, setup: {by: colour, time: 2, cost: 9}}, {name: C, setup: {by: tool, time: 1, cost: 12}}]
objective: {makespan: 1, setup_cost: 1}
demand:
  mode: semi-dynamic
  jobs:
%s%s`, list, terms)
	s.Policies.Search.Strict = true
	return s
}

func optimum(t *testing.T, p line.Problem, buffers ...line.Buffer) float64 {
	t.Helper()
	p.Line.Buffers = buffers
	solution, err := exact.Method{}.Solve(t.Context(), &p, optimizer.Options{Strict: true})
	if err != nil || !solution.Optimal {
		t.Fatalf("no proof: %v", err)
	}
	return solution.Result.Objective
}

func rack(places int, after ...string) []line.Buffer {
	if places == 0 {
		return nil
	}
	return []line.Buffer{{Name: strings.Join(after, ""), After: after, Places: slices.Repeat([]float64{1}, places)}}
}

func TestRecommendationEqualsTryingEveryLayout(t *testing.T) {
	const most, placePrice, gatePrice = 3, 400, 300
	// A unit of objective is worth 2 in each of 25 runs, at the end of each of three years, at 10%.
	const worth = 2 * 25 * (1/1.1 + 1/1.21 + 1/1.331)
	choices := map[string]bool{}
	for seed := range uint64(12) {
		s := smallLine(t, seed, 7, fmt.Sprintf("invest: {gates: [A, B], max_places: %d, place_price: [{size: 1, price: %d}], gate_price: %d, value: 2, runs_per_year: 25, years: 3, discount_rate: 0.1}", most, placePrice, gatePrice))
		base, best, tried := optimum(t, s.Problem), 0.0, 0
		try := func(places, gates int, buffers []line.Buffer) {
			tried++
			best = max(best, (base-optimum(t, s.Problem, buffers...))*worth-float64(places*placePrice+gates*gatePrice))
		}
		for places := 1; places <= most; places++ {
			try(places, 2, rack(places, "A", "B"))
			for first := 0; first <= places; first++ {
				buffers := append(rack(first, "A"), rack(places-first, "B")...)
				try(places, len(buffers), buffers)
			}
		}
		r := invest(t, s, study.InvestOptions{Policy: "exact"})
		got, name := 0.0, "nothing"
		if o := r.Recommended; o != nil {
			got, name = float64(o.NPV), o.Name
			if saving := (base - o.Objective) * 50; math.Abs(float64(o.YearlySaving)-saving) > 1e-6 || math.Abs(float64(o.PaybackYears)-float64(o.Price)/saving) > 1e-9 || math.Abs(float64(o.BreakEvenPrice-o.Price-o.NPV)) > 1e-6 {
				t.Errorf("seed %d: the money of %+v does not follow from a saving of %v", seed, o, saving)
			}
		}
		if choices[name] = true; math.Abs(got-best) > 1e-6 || !r.Exhaustive || len(r.Options) != tried || r.Baseline.Objective != base {
			t.Errorf("seed %d: %s is worth %v among %d options; want %v among %d", seed, name, got, len(r.Options), best, tried)
		}
	}
	if len(choices) < 3 {
		t.Errorf("the cases are too alike: %v", choices)
	}
}

func TestSharedPlacesAreNoWorseThanSplitOnesAndMoreNoWorseThanFewer(t *testing.T) {
	for seed := range uint64(4) {
		s := smallLine(t, seed, 24, "invest: {gates: [A, B], max_places: 3}")
		// So little effort leaves search noise, which passing plans on must make up for.
		s.Policies.Search.Effort = 300
		r := invest(t, s, study.InvestOptions{})
		compared := 0
		for _, shared := range r.Options {
			for _, other := range r.Options {
				if len(shared.Buffers[0].After) == 2 && other.Places <= shared.Places {
					if compared++; shared.Objective > other.Objective {
						t.Errorf("seed %d: %s gives %v, but %s gives %v", seed, shared.Name, shared.Objective, other.Name, other.Objective)
					}
				}
			}
		}
		if compared == 0 || r.Recommended != nil || r.Options[0].NPV.Exists() || len(r.Steps) != 3 {
			t.Errorf("seed %d: %d comparisons, %d steps, and without prices %+v", seed, compared, len(r.Steps), r.Recommended)
		}
	}
}

func TestTheSearchComesCloseToTryingEverything(t *testing.T) {
	if testing.Short() {
		t.Skip("it tries thousands of layouts")
	}
	for seed := range uint64(2) {
		rng, text := rand.New(rand.NewPCG(seed, 0)), "stations:\n"
		for i := range 6 {
			text += fmt.Sprintf("  - {name: S%d, time: 1, setup: {by: %s, cost: %d}}\n", i, []string{"colour", "tool"}[rng.IntN(2)], 1+rng.IntN(20))
		}
		text += "objective: {setup_cost: 1}\ndemand:\n  mode: semi-dynamic\n  jobs:\n"
		for range 24 {
			text += fmt.Sprintf("    - {colour: c%d, tool: t%d, size: %d}\n", rng.IntN(4), rng.IntN(3), 1+rng.IntN(3))
		}
		s := parse(t, "%sinvest: {place_price: [{size: 1, price: 20}, {size: 2, price: 30}, {size: 3, price: 45}], gate_price: 30, value: 1, runs_per_year: 1, years: 1}", text)
		found, all := invest(t, s, study.InvestOptions{Policy: "least-setup"}), invest(t, s, study.InvestOptions{Policy: "least-setup", Exhaustive: true})
		if found.Exhaustive || len(found.Options) > len(all.Options)/5 || found.Recommended.NPV < 0.98*all.Recommended.NPV {
			t.Errorf("seed %d: %d layouts give %+v, all %d give %+v", seed, len(found.Options), found.Recommended, len(all.Options), all.Recommended)
		}
	}
}

const cheap = "place_price: [{size: 1, price: 1}], gate_price: 1, value: 100, runs_per_year: 100, years: 5"

func TestIdenticalJobsNeedNothing(t *testing.T) {
	r := invest(t, parse(t, `
stations: [{name: A, time: 2, conveyor: {capacity: 0}}, {name: B, time: 5, conveyor: {capacity: 0}}, {name: C, time: 3}]
demand: {generate: {count: 12}}
invest: {max_places: 2, conveyor_price: 1, %s}`, cheap), study.InvestOptions{})
	if r.Recommended != nil || len(r.Options) == 0 || slices.ContainsFunc(r.Options, func(o *study.Layout) bool { return o.Gain.Mean != 0 }) {
		t.Errorf("among %d options, got %+v", len(r.Options), r.Recommended)
	}
}

func TestOneSlotBelongsInTheMiddleOfABalancedLine(t *testing.T) {
	s := parse(t, `%s
demand: {mode: dynamic, generate: {count: 2000}}
invest: {max_places: 0, conveyor_price: 1000, budget: 1000, value: 1, runs_per_year: 100, years: 1}`, exponentialLine(4, capacity(0)))
	r := invest(t, s, study.InvestOptions{Policy: "fifo"})
	if o := r.Recommended; o == nil || len(r.Options) != 3 || o.Slots["S2"] != 1 || !(0 < o.NPVLow && o.NPVLow < o.NPV && o.NPV < o.NPVHigh) || len(r.Ties) != 0 {
		t.Errorf("among %d options, got %+v, tied with %q", len(r.Options), o, r.Ties)
	}
}

func TestOffersCountRunningCostsAndEqualOnesTie(t *testing.T) {
	r := invest(t, parse(t, `
stations: [{name: paint, time: 1, setup: {by: colour, cost: 1}}]
objective: {setup_cost: 1}
demand: {mode: semi-dynamic, jobs: [{colour: a}, {colour: b}, {colour: a}, {colour: b}]}
invest:
  value: 10
  runs_per_year: 10
  years: 2
  offers:
    - {name: cheap to buy, price: 50, running_cost: 120, buffers: [{name: x, after: [entry], places: 1}]}
    - {name: cheap to run, price: 100, running_cost: 10, buffers: [{name: x, after: [entry], places: 1}]}
    - {name: the same, price: 120, buffers: [{name: x, after: [entry], places: 2}]}`), study.InvestOptions{})
	// Two changes fewer save 200 a year.
	if o := r.Recommended; o == nil || o.Name != "cheap to run" || o.NPV != 280 || r.Options[0].NPV != 110 || !slices.Equal(r.Ties, []string{"the same"}) {
		t.Errorf("got %+v, tied with %q", o, r.Ties)
	}
}

func TestABudgetThatBuysNothingIsRefused(t *testing.T) {
	_, err := study.Invest(t.Context(), smallLine(t, 1, 4, "invest: {budget: 1, "+cheap+"}"), study.InvestOptions{})
	if err == nil || !strings.Contains(err.Error(), "invest.budget") {
		t.Errorf("got %v", err)
	}
}
