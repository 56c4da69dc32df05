package study_test

import (
	"math"
	"strings"
	"testing"

	"github.com/linesim/linesim/scenarios/study"
)

const plant = `
stations:
  - {name: wash, time: 3, failures: {by: clock, availability: 0.9, repair: 2}}
  - {name: coat, machines: 2, time: 5, setup: {by: colour, cost: 9, purge: {every: 3}}, conveyor: {capacity: 1}}
  - {name: test, time: 1, rework: {share: 0.2, time: 4, bays: 2, back_to: coat, scrap: 0.1}}
  - {name: pack, time: 2, spacing: [{by: colour, value: a, at_most: 1, in: 2, weight: 2}]}
buffers: [{name: bank, after: [wash], lanes: [2, 2], inline: true}]
objective: {setup_cost: 1, violations: 1, displacement: 0.5}
demand:
  mode: semi-dynamic
  already_built: 1
  pallets: 6
  until: 500
  interarrival: {dist: exponential, mean: 8}
  jobs: [{colour: b, id: first}, {colour: a}, {colour: b}, {colour: a}, {colour: a}, {colour: b}, {colour: a}]
`

func TestJournalNoticesEveryPartOfAPlant(t *testing.T) {
	opts := study.StressOptions{Options: study.Options{Replications: 2, Journal: t.TempDir()}, Policies: []string{"wash=least-setup"}}
	want := asJSON(t, stress(t, parse(t, plant), opts))
	if got := asJSON(t, stress(t, parse(t, plant), opts)); got != want {
		t.Errorf("the journal gives %s, want %s", got, want)
	}
	for _, change := range [][2]string{
		{"by: clock", "by: work"}, {"availability: 0.9", "availability: 0.8"}, {"machines: 2", "machines: 3"}, {"every: 3", "every: 2"}, {"every: 3", "every: 3, cost: 1"},
		{"share: 0.2", "share: 0.3"}, {"time: 4", "time: 5"}, {"bays: 2", "bays: 1"}, {"back_to: coat", "back_to: test"}, {"scrap: 0.1", "scrap: 0"},
		{"value: a", "value: b"}, {"in: 2", "in: 3"}, {"weight: 2", "weight: 3"}, {"[2, 2]", "[3, 1]"}, {"inline: true", "inline: false"},
		{"violations: 1", "violations: 2"}, {"displacement: 0.5", "displacement: 1"}, {"already_built: 1", "already_built: 2"}, {"b, id: first", "a, id: first"},
		{"pallets: 6", "pallets: 5"}, {"until: 500", "until: 400"}, {"mean: 8", "mean: 9"},
	} {
		_, err := study.Stress(t.Context(), parse(t, "%s", strings.Replace(plant, change[0], change[1], 1)), opts)
		if err == nil || !strings.Contains(err.Error(), "different study") {
			t.Errorf("with %s for %s: %v", change[1], change[0], err)
		}
	}
}

func TestStressSumsUpTheParts(t *testing.T) {
	p := stress(t, parse(t, plant), study.StressOptions{Options: study.Options{Replications: 10}}).Policies[0]
	if total := p.Metrics["violations"].Mean; len(p.Spacing) != 1 || total == 0 || math.Abs(2*p.Spacing[0].Count.Mean-total) > 1e-9 {
		t.Errorf("the rules %+v do not give the violations, %v", p.Spacing, total)
	}
	if jobs := p.Metrics["jobs"].Mean + p.Metrics["scrapped"].Mean; math.Abs(jobs-6) > 1e-9 {
		t.Errorf("%v jobs were finished or scrapped, want 6", jobs)
	}
	shares := 0.0
	for _, b := range p.Bottlenecks {
		shares += b.Share
	}
	if len(p.Conveyors) != 2 || p.Conveyors[0].After != "coat" || math.Abs(shares-1) > 1e-9 {
		t.Errorf("conveyors %+v, bottlenecks %+v", p.Conveyors, p.Bottlenecks)
	}
}

func TestLoadWithScrapAndASetEnd(t *testing.T) {
	for _, demand := range []string{"dynamic, generate: {count: 2000,", "dynamic, until: 20000, generate: {", "semi-dynamic, until: 20000, generate: {"} {
		s := parse(t, "stations: [{name: a, time: 8, rework: {scrap: 0.5}}]\ndemand: {mode: %s interarrival: 10}}", demand)
		if load := stress(t, s, study.StressOptions{Options: study.Options{Replications: 5}}).Policies[0].Load; math.Abs(float64(load)-0.8) > 0.02 {
			t.Errorf("%s: the load is %v, want 0.8", demand, load)
		}
	}
}

func TestInvestOnAPlant(t *testing.T) {
	if _, err := study.Invest(t.Context(), parse(t, plant), study.InvestOptions{}); err == nil || !strings.Contains(err.Error(), "demand.generate.count") {
		t.Errorf("with until: %v", err)
	}
	s := parse(t, `
stations: [{name: wash, conveyor: {capacity: 1}}, {name: coat, machines: 2, setup: {by: colour, cost: 9}}, {name: dry}, {name: pack, setup: {by: colour, cost: 5}}]
buffers: [{name: bank, after: [wash], lanes: [1, 2], inline: true}]
objective: {makespan: 1, setup_cost: 1}
invest: {max_places: 1}
demand:
  mode: semi-dynamic
  jobs: [{colour: a, times: [1, 9, 1, 1]}, {colour: b, times: [1, 2, 1, 1]}, {colour: c, times: [1, 2, 1, 1]}, {colour: b, times: [1, 7, 1, 1]}, {colour: a, times: [1, 1, 1, 1]}]`)
	r := invest(t, s, study.InvestOptions{Policy: "wash=least-setup"})
	if len(r.Options) != 3 || len(r.Baseline.Utilization[0]) != 2 {
		t.Fatalf("want a place after coat, dry or both, and figures for two lanes: %s", asJSON(t, r))
	}
	for _, o := range r.Options {
		// The new gate gets fifo, and so changes nothing.
		if bank := o.Line.Buffers[0]; o.Gain.Mean != 0 || !bank.Inline || len(bank.Lanes) != 2 || bank.Places != nil {
			t.Errorf("%s gains %v, and has the bank %+v", o.Name, o.Gain.Mean, bank)
		}
	}
}
