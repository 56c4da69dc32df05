package study_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

func under(policy string, replications int, seed uint64) study.InvestOptions {
	return study.InvestOptions{Policy: policy, Options: study.Options{Replications: replications, Seed: seed}}
}

func checkOf(r *study.InvestResult, kind string) *study.Check {
	if at := slices.IndexFunc(r.Checks, func(c study.Check) bool { return c.Kind == kind }); at >= 0 {
		return &r.Checks[at]
	}
	return nil
}

// twoColours has three jobs, of which a place saves a change just if the middle one differs from both others: a quarter of the time.
const twoColours = `
stations: [{name: cut, time: 1}, {name: paint, time: 1, setup: {by: colour, cost: 1}}]
objective: {setup_cost: 1}
demand: {mode: dynamic, lookahead: 3, generate: {count: 3, attributes: {colour: {a: 1, b: 1}}}}
invest:
  value: 100
  runs_per_year: 1
  years: 1
  offers:
    - {name: one, price: %v, buffers: [{name: x, after: cut, places: 1}]}
    - {name: two, price: %v, buffers: [{name: x, after: cut, places: 2}]}`

func TestAPurchaseThatJustFailsToPayIsSeldomRecommended(t *testing.T) {
	s, bought, led := parse(t, twoColours, 25.01, 25.02), 0, 0
	for seed := range uint64(100) {
		r := invest(t, s, under("least-setup", 30, seed))
		if r.Subject.NPV > 0 {
			led++
		}
		if r.Recommended != nil {
			bought++
		} else if r.Subject.NPV > 0 && !r.Subject.Tied {
			t.Errorf("seed %d: the leader is neither bought nor tied", seed)
		}
	}
	if bought > 5 || led < 25 {
		t.Errorf("%d of 100 studies buy, and in %d a purchase looks as if it paid", bought, led)
	}
}

func TestTheCheapestOfLayoutsThatCannotBeToldApartIsRecommended(t *testing.T) {
	const text = `
stations: [{name: a, time: 1, variability: {dist: exponential}, conveyor: {capacity: 0}}, {name: b, time: 1, variability: {dist: exponential}, conveyor: {capacity: 0}}, {name: c, time: 1, variability: {dist: exponential}}]
demand: {mode: dynamic, generate: {count: 100}}
invest: {value: 100, runs_per_year: 1, years: 1, offers: [{name: front, price: 100, slots: {a: 2}}, {name: back, price: 101, slots: {b: 2}}]}`
	// The line is its own mirror image, so both offers gain the same.
	dearerLed := 0
	for seed := range uint64(10) {
		r := invest(t, parse(t, text), under("fifo", 20, seed))
		if front, back := r.Options[0], r.Options[1]; back.NPV > front.NPV && back.Tied && r.Recommended == front {
			dearerLed++
		} else if r.Recommended == nil || r.Recommended == back && len(r.Ties) > 0 {
			t.Errorf("seed %d: %+v is recommended, tied with %q", seed, r.Recommended, r.Ties)
		}
	}
	if dearerLed < 2 {
		t.Errorf("the dearer offer led by luck, and was passed over, in %d of 10 studies", dearerLed)
	}
}

func TestWhatFIFOGivesForNothingIsNotBought(t *testing.T) {
	// The listed order needs one change, and spt's needs five.
	s := parse(t, `
stations: [{name: cut}, {name: paint, setup: {by: colour, time: 50}}]
demand:
  jobs: [{colour: a, times: [1, 1]}, {colour: a, times: [9, 9]}, {colour: a, times: [3, 3]}, {colour: b, times: [2, 2]}, {colour: b, times: [4, 4]}, {colour: b, times: [10, 10]}]
invest: {value: 1, runs_per_year: 1, years: 1, offers: [{name: rack, price: 1, buffers: [{name: x, after: cut, places: 1}]}]}`)
	s.Problem.Line.Stations[0].Conveyor.Limited = true
	s.Invest.Offers[0].Buffers, s.Invest.Offers[0].Slots = nil, map[string]int{"cut": 5}
	s.Problem.Objective.Makespan = 1
	r := invest(t, s, under("spt", 0, 1))
	if c := checkOf(r, "policy"); c == nil || r.Recommended != nil || r.FIFO.Objective >= r.Subject.Objective || r.FIFO.Gain.Mean != r.Baseline.Objective-r.FIFO.Objective {
		t.Errorf("got %s", asJSON(t, r))
	}
	if r := invest(t, s, under("fifo", 0, 1)); r.FIFO != nil || checkOf(r, "policy") != nil {
		t.Errorf("under fifo itself: %s", asJSON(t, r))
	}
}

// booth has arrivals and setups. Its load is (4 + 3 × 2/3) ÷ the mean gap, if the order stays.
const booth = `
time_unit: min
stations: [{name: wash, time: 1, conveyor: {capacity: 1}}, {name: booth, time: 4, setup: {by: colour, time: 3}%s}]
objective: {flow_time: 1, job_changes: 2}
demand: {mode: dynamic, lookahead: 3, generate: {count: 300, attributes: {colour: {x: 1, y: 1, z: 1}}, interarrival: {dist: exponential, mean: %v}}}
invest: {gates: [wash], max_places: 1, place_price: 1000, upkeep: 0.1, value: 1, runs_per_year: %v, years: 2}`

func TestTermsAddUpToTheSavingAndSayWhatGetsWorse(t *testing.T) {
	r := invest(t, parse(t, booth, "", 7, 10), under("least-setup", 10, 1))
	sum, worse := -r.Subject.RunningCost, []string{}
	for _, term := range r.Terms {
		if term.Weight > 0 {
			sum += term.YearlySaving
		}
		if term.Worse {
			worse = append(worse, term.Metric)
		}
	}
	if math.Abs(float64(sum-r.Subject.YearlySaving)) > 1e-3 || !slices.Contains(worse, "job_changes") || !slices.Contains(worse, "max_displacement") || slices.Contains(worse, "flow_time") {
		t.Errorf("the terms give %v of %v: %+v", sum, r.Subject.YearlySaving, r.Terms)
	}
}

func TestOtherVolumesAndFailureRatesEqualStudiesOfThem(t *testing.T) {
	failing := func(between float64) string {
		return fmt.Sprintf(", failures: {between: {dist: exponential, mean: %v}, repair: 5}", between)
	}
	opts := under("least-setup", 10, 1)
	r := invest(t, parse(t, booth, failing(100), 7, 10), opts)
	dearer := parse(t, booth, failing(100), 7, 10)
	dearer.Invest.Places[0].Price *= 1.2
	for _, c := range []struct {
		got study.Outlook
		s   *scenarios.Scenario
	}{{r.Sensitivity[1], parse(t, booth, failing(100), 7/0.8, 8)}, {r.PriceAndFailures[1], dearer}, {r.PriceAndFailures[3], parse(t, booth, failing(50), 7, 10)}} {
		if want := float64(invest(t, c.s, opts).Subject.NPV); math.Abs(c.got.NPV-want) > 0.01*math.Abs(want) {
			t.Errorf("want %v in %+v", want, c.got)
		}
	}
	if low, high := r.Sensitivity[1], r.Sensitivity[3]; low.NPV > 0.5*float64(r.Recommended.NPV) || low.Overloaded || !high.Overloaded || low.Replications != 10 {
		t.Errorf("the value is %v, with less volume %+v, and with more %+v", r.Recommended.NPV, low, high)
	}
}

func TestOverloadIsNamedWithSetupsFailuresAndRework(t *testing.T) {
	for _, c := range []struct {
		more string
		gap  float64
		want bool
	}{
		{"", 7, false}, {"", 5, true},
		{", failures: {between: 8, repair: 4}", 7, true}, {", rework: {share: 0.4, time: 1, back_to: booth}", 7, true},
	} {
		check := checkOf(invest(t, parse(t, booth, c.more, c.gap, 10), under("least-setup", 4, 1)), "overload")
		if (check != nil) != c.want || c.want && !check.Blocking {
			t.Errorf("%+v gives %+v", c, check)
		}
	}
}

func TestRunsMustFitIntoAYearAndJobsPerYearDoesNotGrowWithTheRun(t *testing.T) {
	days := func(count int, volume, shifts string) *study.InvestResult {
		return invest(t, parse(t, `
time_unit: min
stations: [{name: cut, time: 1, conveyor: {capacity: 1}}, {name: paint, time: 10, setup: {by: colour, cost: 1}}]
objective: {setup_cost: 1}
demand: {mode: dynamic, lookahead: 3, generate: {count: %d, attributes: {colour: {a: 1, b: 1}}}}
invest: {gates: [cut], max_places: 1, place_price: 1, value: 1, %s, years: 1}
%s`, 48*count, volume, shifts), under("least-setup", 20, 1))
	}
	const weekdays = `shifts: {week: [{days: mon-fri, from: "06:00", to: "14:00"}]}`
	day, byJobs := days(1, "runs_per_year: 250", weekdays), days(10, "jobs_per_year: 12000", weekdays)
	if ratio := byJobs.Recommended.YearlySaving / day.Recommended.YearlySaving; checkOf(day, "year") != nil || checkOf(byJobs, "year") != nil || byJobs.RunsPerYear != 25 || ratio < 0.85 || ratio > 1.15 {
		t.Errorf("ten days save %v times as much a year as one, with the checks %+v and %+v", ratio, day.Checks, byJobs.Checks)
	}
	for key, results := range map[string][]*study.InvestResult{
		"invest.runs_per_year": {days(10, "runs_per_year: 250", ""), days(2, "runs_per_year: 250", weekdays)},
		"invest.jobs_per_year": {days(1, "jobs_per_year: 60000", "")},
	} {
		for _, r := range results {
			if c := checkOf(r, "year"); c == nil || c.Key != key || !c.Blocking || !strings.Contains(c.Cure, "jobs_per_year") {
				t.Errorf("want a check of %s in %+v", key, r.Checks)
			}
		}
	}
}

func TestAGainFromSkippingALongConveyorIsNamed(t *testing.T) {
	const dryer = `
stations: [{name: coat, time: 2, conveyor: {capacity: %d, travel: 40}}, {name: pack, time: 2, setup: {by: colour, cost: 9}}]
objective: %s
demand: {mode: dynamic, lookahead: 3, generate: {count: 100, attributes: {colour: {a: 1, b: 1}}}}
invest: {gates: [coat], max_places: 1, place_price: 1, value: 1, runs_per_year: 1, years: 1}`
	r := invest(t, parse(t, dryer, 10, "{makespan: 1}"), under("overflow", 4, 1))
	if c := checkOf(r, "shortcut"); c == nil || c.Key != "stations[0].conveyor.travel" || !strings.Contains(c.Cure, "machines: 10") || !slices.Contains(r.Warnings, c.Problem+"; "+c.Cure) {
		t.Errorf("got %+v", r.Checks)
	}
	// Here the place saves changes of colour, which it would beside a short conveyor too.
	if r := invest(t, parse(t, dryer, 30, "{setup_cost: 1}"), under("least-setup", 4, 1)); r.Recommended == nil || checkOf(r, "shortcut") != nil {
		t.Errorf("%+v is recommended, with the checks %+v", r.Recommended, r.Checks)
	}
}

func TestLimitsThatBindAndTooFewEventsAreNamed(t *testing.T) {
	const text = `
stations: [{name: cut, time: 1, conveyor: {capacity: 0}}, {name: paint, time: 1, setup: {by: colour, cost: 10}%s}]
objective: {setup_cost: 1}
demand: {mode: semi-dynamic, jobs: [{colour: a}, {colour: b}, {colour: a}, {colour: b}, {colour: a}]}
invest: {gates: [cut], max_places: %d, place_price: 1, value: 1, runs_per_year: 1, years: 1}
%s`
	const seldom = ", failures: {between: {dist: exponential, mean: 1000}, repair: 1}"
	for _, c := range []struct {
		station, policies    string
		places, replications int
		want                 []string
	}{
		{"", "", 3, 4, nil},
		{"", "", 1, 4, []string{"limit"}},
		{"", "policies: {hold: {positions: 1}}", 3, 4, []string{"hold"}},
		{seldom, "", 3, 4, []string{"failures"}},
		{", variability: {dist: exponential}", "", 3, 1, []string{"replications"}},
	} {
		var got []string
		for _, check := range invest(t, parse(t, text, c.station, c.places, c.policies), under("least-setup", c.replications, 1)).Checks {
			if got = append(got, check.Kind); check.Key == "" || check.Cure == "" {
				t.Errorf("%+v lacks its key or its cure", check)
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%+v gives %q", c, got)
		}
	}
}

func TestTheRunsAfterTheSearchAreKeptAndSharedLikeTheOthers(t *testing.T) {
	s, opts := parse(t, booth, ", failures: {between: {dist: exponential, mean: 100}, repair: 5}", 7, 10), under("least-setup", 4, 1)
	want := asJSON(t, invest(t, s, opts))
	opts.Journal, opts.Shards, opts.Workers = t.TempDir(), 2, 3
	for k := 0; ; k++ {
		opts.Shard = 1 + k%2
		if _, err := study.Invest(t.Context(), s, opts); err == nil {
			break
		} else if !errors.Is(err, study.ErrShardDone) || k > 100 {
			t.Fatal(err)
		}
	}
	opts.Shard, opts.Shards, opts.Progress = 0, 0, func(float64) { t.Error("a run is done again") }
	if asJSON(t, invest(t, s, opts)) != want {
		t.Error("the figures differ")
	}
}

func TestAReleasedJournalThatCannotTakeMoreRunsSaysWhatIsLeftOut(t *testing.T) {
	r := invest(t, parse(t, storedInvest), study.InvestOptions{Options: study.Options{Journal: released(t, "invest"), Replications: 2}})
	if r.FIFO != nil || len(r.Sensitivity) != 6 || len(r.Terms) == 0 || !strings.Contains(strings.Join(r.Warnings, "\n"), "lacks the runs for fifo") {
		t.Errorf("got %s", asJSON(t, r))
	}
}
