package page

import (
	"bytes"
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
	"github.com/linesim/linesim/sim"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(tb testing.TB) T {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
		return value
	}
}

func load(tb testing.TB, nameOrText string) *scenarios.Scenario {
	tb.Helper()
	var s *scenarios.Scenario
	if strings.HasPrefix(nameOrText, "example:") {
		s = must(scenarios.Load(nameOrText))(tb)
	} else {
		s = must(scenarios.Parse("test.yaml", []byte(nameOrText)))(tb)
	}
	s.Policies.Search.Effort = 300
	return s
}

// tenStations has random times, setups and failures everywhere, which is what compresses worst.
func tenStations(jobs int) string {
	text := "version: 1\nname: Long line\ntime_unit: min\nstations:\n"
	for k := range 10 {
		conveyor := ", conveyor: {capacity: 2, travel: 0.3}"
		if k == 9 {
			conveyor = ""
		}
		text += fmt.Sprintf("  - {name: s%d, time: 4, setup: {by: colour, time: 1, cost: 5}, variability: {dist: lognormal, cv: 0.3}, "+
			"failures: {between: {dist: exponential, mean: 200}, repair: {dist: exponential, mean: 8}}%s}\n", k, conveyor)
	}
	return text + fmt.Sprintf(`buffers: [{name: store, after: [s1, s4], places: 4}, {name: rack, after: [s7], places: 2}]
objective: {makespan: 1, setup_cost: 0.1}
models: [{name: a}, {name: b}]
demand: {mode: dynamic, lookahead: 4, generate: {count: %d, attributes: {colour: {red: 1, blue: 1, green: 1, white: 1}}}}
`, jobs)
}

func recordRuns(tb testing.TB, s *scenarios.Scenario, policies ...string) (*compare.Outcome, map[string]*Recording) {
	tb.Helper()
	recordings := map[string]*Recording{}
	match := compare.Request{Scenario: s, Policies: policies, Seed: 1, Watch: func(_ context.Context, policy string, _ bool) []sim.Observer {
		recordings[policy] = NewRecording(s, len(policies))
		return []sim.Observer{recordings[policy]}
	}}
	return must(match.Run(tb.Context()))(tb), recordings
}

func written(tb testing.TB, s *scenarios.Scenario, tell func(report.About) *report.Report, write func(Page, *bytes.Buffer) error) string {
	tb.Helper()
	var out bytes.Buffer
	about := report.NewAbout("v9.9.9", s, 1, false)
	if err := write(Page{Report: tell(about), About: about, Scenario: s, Command: "linesim again"}, &out); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

func runPage(tb testing.TB, s *scenarios.Scenario, policies ...string) string {
	tb.Helper()
	o, recordings := recordRuns(tb, s, policies...)
	return written(tb, s, func(a report.About) *report.Report { return report.Runs(a, s, o) },
		func(p Page, out *bytes.Buffer) error { return p.WriteRuns(out, o, recordings) })
}

func stressPage(tb testing.TB, s *scenarios.Scenario, replications int, sweep []study.Variant, policies ...string) string {
	tb.Helper()
	opts := study.StressOptions{Options: study.Options{Replications: replications, Seed: 1, Workers: 1}, Policies: policies, Sweep: sweep}
	result := must(study.Stress(tb.Context(), s, opts))(tb)
	return written(tb, s, func(a report.About) *report.Report { return report.Stress(a, s, result, 0, "linesim run") },
		func(p Page, out *bytes.Buffer) error { return p.WriteStress(out, result) })
}

func investPage(tb testing.TB, s *scenarios.Scenario) string {
	tb.Helper()
	result := must(study.Invest(tb.Context(), s, study.InvestOptions{Options: study.Options{Replications: 2, Seed: 1, Workers: 1}, Policy: "least-setup"}))(tb)
	return written(tb, s, func(a report.About) *report.Report { return report.Invest(a, s, result) },
		func(p Page, out *bytes.Buffer) error { return p.WriteInvest(out, result) })
}

func wantAll(tb testing.TB, text string, parts ...string) {
	tb.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			tb.Errorf("%q is missing from %s", part, clip(text, 600))
		}
	}
}
