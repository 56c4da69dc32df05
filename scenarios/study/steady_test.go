package study_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

func TestLoadIsThatOfTheLongRun(t *testing.T) {
	const (
		one      = "stations: [{name: a, time: 1}]\n"
		three    = "stations: [{name: a, time: 1, conveyor: {travel: 500}}, {name: b, time: 3, machines: 3}, {name: c, time: 1}]\n"
		coloured = "stations: [{name: a, time: 0.1, conveyor: {capacity: 0}}, {name: b, time: 0.5, setup: {by: colour, time: 1}}]\nbuffers: [{name: rack, after: [a], places: 3}]\n"
	)
	for _, c := range []struct {
		scenario, policies string
		within             float64
	}{
		{three + "demand: {mode: dynamic, generate: {count: 20, interarrival: 1.25}}", "fifo auto", 0.002},
		{three + "demand: {mode: static, interarrival: 1.25, jobs: [{quantity: 4}]}", "fifo spt auto", 0.002},
		{one + "demand: {mode: dynamic, generate: {count: 150, interarrival: 1.25, burst: 50}}", "fifo", 0},
		{one + "demand: {mode: dynamic, until: 30, generate: {interarrival: {dist: exponential, mean: 1.25}}}", "fifo", 0},
		{one + "demand: {mode: semi-dynamic, jobs: [{quantity: 8}, {quantity: 8, arrival: 10}]}", "fifo edd", 0},
		{coloured + "demand: {mode: semi-dynamic, interarrival: 1.875, jobs: [{colour: x}, {colour: y}]}", "fifo", 0.002},
		{"stations: [{name: a, time: 1, setup: {by: id, values: [x, y], time: [[0, 1], [1, 0]]}}]\ndemand: {mode: semi-dynamic, interarrival: 2.5, jobs: [{id: x}, {id: y}]}", "fifo edd", 0.002},
		{exponentialLine(10, "") + "demand: {mode: dynamic, generate: {count: 20, interarrival: 1.25}}", "fifo", 0.02},
		{three + "demand: {mode: dynamic, launch_interval: 2, generate: {count: 20, interarrival: 2.5}}", "fifo", 0.002},
		{"stations: [{name: a, time: 1}, {name: b, time: 1}]\ndemand: {mode: dynamic, pallets: 1, generate: {count: 20, interarrival: 2.5}}", "fifo", 0.002},
		{"stations: [{name: a, time: 1}, {name: b, time: 1, conveyor: {capacity: 1, travel: 4}}, {name: c, time: 1}]\ndemand: {mode: dynamic, generate: {count: 20, interarrival: 5}}", "fifo", 0.002},
		{exponentialLine(2, capacity(0)) + "demand: {mode: dynamic, generate: {count: 5, interarrival: 1.875}}", "fifo", 0.02},
		{"stations: [{name: a, time: 1, failures: {between: {dist: exponential, mean: 1000}, repair: 250}}]\ndemand: {mode: dynamic, generate: {count: 10, interarrival: 1.5625}}", "fifo", 0.04},
	} {
		s := parse(t, "%s", c.scenario)
		s.Policies.Search.Effort = 20
		for _, p := range stress(t, s, study.StressOptions{Options: study.Options{Replications: 5}, Policies: strings.Fields(c.policies)}).Policies {
			if !(math.Abs(float64(p.Load)-0.8) <= c.within) || p.Overloaded {
				t.Errorf("%s\nthe load under %s is %v, want 0.8", c.scenario, p.Policy, p.Load)
			}
		}
	}
	s := parse(t, "%sdemand: {mode: semi-dynamic, interarrival: 1.25, jobs: [%s]}", coloured, strings.Repeat("{colour: x}, {colour: y},", 6))
	r := stress(t, s, study.StressOptions{Options: study.Options{Replications: 1}, Policies: []string{"fifo", "least-setup", "auto"}})
	for k, p := range r.Policies {
		if p.Overloaded != (k == 0) || p.Load < 0.4 {
			t.Errorf("only fewer setups make the line keep up, but the load under %s is %v", p.Policy, p.Load)
		}
	}
}

func TestALineThatNeedsNoTimeHasNoLoad(t *testing.T) {
	s := parse(t, "stations: [{name: a, time: 0, conveyor: {travel: 5}}, {name: b, time: 0}]\ndemand: {mode: dynamic, generate: {count: 9, interarrival: {dist: exponential, mean: 1}}}")
	if r := stress(t, s, study.StressOptions{Options: study.Options{Replications: 2}}); r.Policies[0].Load != 0 || r.Warnings != nil {
		t.Errorf("the load is %v, and the warnings are %q", r.Policies[0].Load, r.Warnings)
	}
}

func TestPrecisionWaitsForRareEvents(t *testing.T) {
	const studies, want = 10, 40 + 0.04*48
	for _, rare := range []string{"failures: {between: {dist: exponential, mean: 1000}, repair: 48}", "rework: {share: 0.004, time: 48, bays: 1}"} {
		// The pallet makes the line wait for rework as it does for a repair.
		s := parse(t, "stations: [{name: a, time: 4, variability: {dist: lognormal, cv: 0.03}, %s}]\ndemand: {mode: dynamic, pallets: 1, generate: {count: 10}}", rare)
		covered := 0
		for seed := range uint64(studies) {
			r := stress(t, s, study.StressOptions{Options: study.Options{Seed: seed, Workers: 1}, Precision: 0.03})
			// One run in 25 has the event, so 30 of them take some 750.
			if r.Replications < 300 {
				t.Errorf("%s: seed %d stops after %d replications", rare, seed, r.Replications)
			}
			if got := r.Policies[0].Metrics["objective"]; got.Low <= want && got.High >= want {
				covered++
			}
		}
		if covered < studies-2 {
			t.Errorf("%s: %d of %d intervals cover the truth", rare, covered, studies)
		}
	}
}

func TestRareFailuresGetAWarning(t *testing.T) {
	s := parse(t, "stations: [{name: a, time: 1, failures: {between: {dist: exponential, mean: 10}, repair: 1}}]\ndemand: {mode: dynamic, generate: {count: 20}}")
	r := stress(t, s, study.StressOptions{Precision: 0.5, MaxReplications: 40, Sweep: []study.Variant{{Knob: scenarios.FailuresKnob}, {Knob: scenarios.FailuresKnob, Factor: 1e-6}}})
	if len(r.Warnings) != 2 || !strings.Contains(r.Warnings[0], `failures × 1e-06, the station "a" never failed in 40`) || !strings.Contains(r.Warnings[1], `30 failures at "a" where they had 0`) {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

const aging = "stations: [{name: a, time: 40, failures: {between: {dist: weibull, mean: 2000, cv: 0.3}, repair: 60, by: work}}]\ndemand: {mode: dynamic, generate: {count: 10}}"

func TestMachinesStartAtARandomAge(t *testing.T) {
	for _, by := range []string{"work", "clock"} {
		s := parse(t, "%s", strings.Replace(aging, "work", by, 1))
		// A fifth of the runs meet a failure, where new machines would hardly meet any.
		if got := stress(t, s, study.StressOptions{Options: study.Options{Replications: 2000}}).Policies[0].Metrics["makespan"].Mean; math.Abs(got-412) > 1.5 {
			t.Errorf("by %s: the makespan is %v, want 412", by, got)
		}
	}
}

func TestOnlyJournalsWithAgesOrOrdersHaveANewRevision(t *testing.T) {
	const orders = "stations: [{name: a, time: 1}]\ndemand: {shuffle: true, jobs: [{quantity: 2}, {}]}"
	setRevision(t, firstRevision)
	for scenario, changed := range map[string]bool{aging: true, orders: true, coating: false, strings.Replace(orders, "2", "1", 1): false} {
		opts := study.StressOptions{Options: study.Options{Replications: 1, Journal: t.TempDir()}, Policies: []string{"fifo"}}
		stress(t, parse(t, "%s", scenario), opts)
		editFiles(t, opts.Journal, "study.json", strings.NewReplacer(`"simulation": 2`, `"simulation": 1`).Replace)
		opts.Replications++
		if _, err := study.Stress(t.Context(), parse(t, "%s", scenario), opts); errors.Is(err, study.ErrOtherRevision) != changed || err != nil && !changed {
			t.Errorf("%s\na journal of the first revision gives %v", scenario, err)
		}
	}
}

func TestAJournalKnowsHowJobsAreSplitIntoOrders(t *testing.T) {
	const head = "stations: [{name: a, time: 1}]\ndemand: {shuffle: true, jobs: [{id: A, quantity: 2}, "
	opts := study.StressOptions{Options: study.Options{Replications: 1, Journal: t.TempDir()}, Policies: []string{"fifo"}}
	stress(t, parse(t, head+"{id: B, quantity: 2}]}"), opts)
	if _, err := study.Stress(t.Context(), parse(t, head+"{id: B-1}, {id: B-2}]}"), opts); err == nil || !strings.Contains(err.Error(), "demand.shuffle changed") {
		t.Errorf("the same jobs in other orders give %v", err)
	}
}

func TestAJournalOfTheFirstReleaseSaysWhatItLacks(t *testing.T) {
	setRevision(t, firstRevision)
	r := stress(t, parse(t, coating), study.StressOptions{
		Options: study.Options{Replications: 3, Journal: released(t, "stress")}, Precision: 0.5, MaxReplications: 3,
		Policies: []string{"fifo", "auto"}, Sweep: []study.Variant{{Knob: scenarios.FailuresKnob, Factor: 2}},
	})
	if all := strings.Join(r.Warnings, " "); !strings.Contains(all, "did not count failures") || !strings.Contains(all, "overstated the load") || r.Policies[0].SuggestedWarmUp.Exists() {
		t.Errorf("the warm-up is %v, and the warnings are %q", r.Policies[0].SuggestedWarmUp, r.Warnings)
	}
}

func TestSuggestedWarmUp(t *testing.T) {
	queue := func(count int, gap float64) study.Number {
		s := parse(t, "%sdemand: {mode: dynamic, generate: {count: %d, interarrival: {dist: exponential, mean: %v}}}", exponentialLine(1, ""), count, gap)
		return stress(t, s, study.StressOptions{Options: study.Options{Replications: 50}}).Policies[0].SuggestedWarmUp
	}
	// A queue at a load of 90% takes some hundred jobs to build up, and one at 20% next to none.
	if light, heavy := queue(2000, 5), queue(2000, 1/0.9); !(light <= 50 && heavy >= 50 && heavy <= 1000) {
		t.Errorf("%v jobs at a light load, and %v at a heavy one", light, heavy)
	}
	if overloaded, short := queue(200, 0.5), queue(20, 5); overloaded.Exists() || short.Exists() {
		t.Errorf("%v jobs for an overloaded line, and %v for a short run", overloaded, short)
	}
	filling := parse(t, "stations: [{name: a, time: 1, conveyor: {travel: 30}}, {name: b, time: 1}]\ndemand: {mode: dynamic, generate: {count: 100}}")
	if got := stress(t, filling, study.StressOptions{Options: study.Options{Replications: 1}}).Policies[0].SuggestedWarmUp; got != 5 {
		t.Errorf("%v jobs where only the first is slow to come, want one batch", got)
	}
}

func TestSweepsOfReworkAndBuffersSurviveShards(t *testing.T) {
	s := parse(t, "%s", strings.Replace(coating, "    time: 3\n", "    time: 3\n    rework: {share: 0.1, time: 2}\n", 1))
	opts := study.StressOptions{Options: study.Options{Replications: 4, Workers: 1}, Policies: []string{"fifo", "least-setup"}, Sweep: []study.Variant{
		{Knob: scenarios.BufferKnob}, {Knob: scenarios.BufferKnob, Factor: 1}, {Knob: "buffer:rack", Factor: 2}, {Knob: scenarios.ReworkKnob}, {Knob: scenarios.ReworkKnob, Factor: 3},
	}}
	r := stress(t, s, opts)
	saving := func(c study.Comparison) float64 { return -c.Differences[0].Metrics["setup_cost"].Mean }
	if none, one, two := saving(r.Sweep[0].Comparison), saving(r.Sweep[1].Comparison), saving(r.Sweep[2].Comparison); none != 0 || one <= 0 || two <= one || two != saving(r.Comparison) {
		t.Errorf("0, 1 and 2 places save %v, %v and %v, and the line as it is %v", none, one, two, saving(r.Comparison))
	}
	reworked := func(c study.Comparison) float64 { return c.Policies[0].Metrics["reworked"].Mean }
	if none, thrice := reworked(r.Sweep[3].Comparison), reworked(r.Sweep[4].Comparison); none != 0 || math.Abs(thrice-18) > 5 {
		t.Errorf("%v and %v jobs are reworked, want 0 and about 18", none, thrice)
	}
	opts.Journal, opts.Workers, opts.Shard, opts.Shards = t.TempDir(), 3, 2, 2
	if _, err := study.Stress(t.Context(), s, opts); !errors.Is(err, study.ErrShardDone) {
		t.Fatal(err)
	}
	if opts.Shard, opts.Shards = 0, 0; asJSON(t, stress(t, s, opts)) != asJSON(t, r) {
		t.Error("a shard and a journal change the result")
	}
	opts.Policies = []string{"wash=least-setup"}
	if _, err := study.Stress(t.Context(), s, opts); err == nil || !strings.Contains(err.Error(), "at buffer = 0, ") {
		t.Errorf("a policy for a gate that is gone gives %v", err)
	}
}
