package study_test

import (
	"strings"
	"testing"

	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
	"github.com/linesim/linesim/sim"
)

func TestVerdictsFollowThePairedDifferences(t *testing.T) {
	// Without due dates edd keeps the order, so it must meet the same world as fifo and differ in nothing.
	r := stress(t, parse(t, coating), study.StressOptions{Policies: []string{"fifo", "least-setup", "edd"}})
	if better := r.Differences[0]; better.Verdict != study.Better || better.Metrics["objective"].High >= 0 {
		t.Errorf("least-setup: %+v", better)
	}
	if same := r.Differences[1]; same.Verdict != study.Unclear || same.Metrics["makespan"] != (study.Interval{}) {
		t.Errorf("edd: %+v", same)
	}
	r = stress(t, parse(t, coating), study.StressOptions{Policies: []string{"least-setup", "fifo"}})
	if got := r.Differences[0].Verdict; got != study.Worse {
		t.Errorf("fifo against least-setup is %q", got)
	}
}

func TestTheWorstSeedRepeatsTheWorstRun(t *testing.T) {
	s := parse(t, coating)
	objective := stress(t, s, study.StressOptions{Policies: []string{"least-setup"}}).Policies[0].Metrics["objective"]
	p, source, err := s.Draw(objective.WorstSeed)
	if err != nil {
		t.Fatal(err)
	}
	prepared, err := policy.Prepare(t.Context(), "least-setup", p, s.Settings(objective.WorstSeed))
	if err != nil {
		t.Fatal(err)
	}
	simulator, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	again, err := simulator.Run(t.Context(), prepared.New(t.Context()), sim.Options{Source: source, Seed: objective.WorstSeed})
	if err != nil || again.Objective != objective.Max || objective.Worst != objective.Max {
		t.Errorf("the rerun gives %v (%v), the study %+v", again.Objective, err, objective)
	}
}

func TestPrecisionAddsReplicationsOrWarns(t *testing.T) {
	opts := study.StressOptions{Options: study.Options{Replications: 5}, Precision: 0.02}
	r := stress(t, parse(t, coating), opts)
	if got := r.Policies[0].Metrics["objective"]; r.Replications <= 5 || float64(got.High)-got.Mean > 0.02*got.Mean || r.Warnings != nil {
		t.Errorf("%d replications give %+v, with the warnings %q", r.Replications, got.Interval, r.Warnings)
	}
	opts.Precision, opts.MaxReplications = 0.0001, 12
	if r = stress(t, parse(t, coating), opts); r.Replications != 12 || len(r.Warnings) != 1 {
		t.Errorf("%d replications, with the warnings %q", r.Replications, r.Warnings)
	}
}

func TestSweepWarnsWhereArrivalsOutrunTheLine(t *testing.T) {
	s := parse(t, "%sdemand: {mode: dynamic, generate: {count: 2000, interarrival: {dist: exponential, mean: 2}}}", exponentialLine(1, ""))
	r := stress(t, s, study.StressOptions{Options: study.Options{Replications: 5}, Sweep: []study.Variant{{Knob: scenarios.LoadKnob, Factor: 1.5}, {Knob: scenarios.LoadKnob, Factor: 2.4}}})
	for k, want := range []study.Number{0.75, 1.2} {
		if got := r.Sweep[k].Policies[0]; got.Load < 0.95*want || got.Load > 1.05*want || got.Overloaded != (want > 1) {
			t.Errorf("want a load of %v, got %v (overloaded: %v)", want, got.Load, got.Overloaded)
		}
	}
	if len(r.Warnings) != 1 || !strings.Contains(r.Warnings[0], "load × 2.4, arrivals outrun") {
		t.Errorf("warnings: %q", r.Warnings)
	}
}

func TestOneReplicationHasNoInterval(t *testing.T) {
	r := stress(t, parse(t, coating), study.StressOptions{Options: study.Options{Replications: 1}, Policies: []string{"fifo", "least-setup"}})
	if !strings.Contains(asJSON(t, r), `"low":null`) || r.Differences[0].Verdict != study.Unclear {
		t.Errorf("got %+v", r.Differences[0])
	}
}

func TestImpossibleOptionsAreRefused(t *testing.T) {
	fifo := []string{"fifo"}
	for want, opts := range map[string]study.StressOptions{
		"no policy to study": {},
		`"fifo"`:             {Policies: []string{"fifi"}},
		"warm-up of 60":      {Policies: fifo, WarmUp: 60},
		"precision of 5":     {Policies: fifo, Precision: 5},
		"name a journal":     {Policies: fifo, Options: study.Options{Shard: 1, Shards: 2}},
		"no shard 0 of 2":    {Policies: fifo, Options: study.Options{Shards: 2}},
	} {
		if _, err := study.Stress(t.Context(), parse(t, coating), opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}
