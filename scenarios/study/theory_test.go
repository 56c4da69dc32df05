package study_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/linesim/linesim/scenarios/study"
)

// exponentialLine has stations with exponential times of mean 1.
func exponentialLine(stations int, conveyor string) string {
	text := "stations:\n"
	for i := range stations {
		if i == stations-1 {
			conveyor = ""
		}
		text += fmt.Sprintf("  - {name: S%d, time: 1, variability: {dist: exponential}%s}\n", i+1, conveyor)
	}
	return text
}

func capacity(n int) string { return fmt.Sprintf(", conveyor: {capacity: %d}", n) }

func TestFiguresAgreeWithTheory(t *testing.T) {
	const (
		backlog = "demand: {mode: dynamic, generate: {count: 12000}}"
		poisson = "demand: {mode: dynamic, generate: {count: 12000, interarrival: {dist: exponential, mean: 2}}}"
	)
	oneStation := func(keys string) string { return "stations: [{name: A, time: 1, " + keys + "}]\n" }
	// At load 1/2 and mean time 1, Pollaczek and Khinchine give a mean flow time of 1 + (1 + cv²)/2.
	queue := func(cv float64) float64 { return 1 + (1+cv*cv)/2 }
	for _, c := range []struct {
		name, scenario, metric string
		want                   float64
	}{
		{"two stations, no room", exponentialLine(2, capacity(0)) + backlog, "throughput", 2.0 / 3},
		{"two stations, one slot", exponentialLine(2, capacity(1)) + backlog, "throughput", 3.0 / 4},
		{"two stations, four slots", exponentialLine(2, capacity(4)) + backlog, "throughput", 6.0 / 7},
		{"three stations, no room", exponentialLine(3, capacity(0)) + backlog, "throughput", 0.564103},
		{"five stations, one slot each", exponentialLine(5, capacity(1)) + backlog, "throughput", 0.607583},
		{"M/M/1 tandem", exponentialLine(3, "") + poisson, "mean_flow_time", 6},
		{"M/M/1 median", exponentialLine(1, "") + poisson, "flow_time_p50", 2 * math.Ln2},
		{"M/D/1", "stations: [{name: A, time: 1}]\n" + poisson, "mean_flow_time", queue(0)},
		{"M/G/1 gamma", oneStation("variability: {dist: gamma, cv: 0.5}") + poisson, "mean_flow_time", queue(0.5)},
		{"M/G/1 lognormal", oneStation("variability: {dist: lognormal, cv: 0.8}") + poisson, "mean_flow_time", queue(0.8)},
		{"M/G/1 Weibull", oneStation("variability: {dist: weibull, cv: 1.2}") + poisson, "mean_flow_time", queue(1.2)},
		{"availability", oneStation("failures: {between: {dist: exponential, mean: 20}, repair: {dist: exponential, mean: 5}}") + backlog, "throughput", 0.8},
	} {
		t.Run(strings.ReplaceAll(c.name, "/", ""), func(t *testing.T) {
			r := stress(t, parse(t, "%s", c.scenario), study.StressOptions{Options: study.Options{Replications: 12, Seed: 1}, WarmUp: 500})
			got := r.Policies[0].Metrics[c.metric]
			if float64(got.Low) > c.want || float64(got.High) < c.want || float64(got.High-got.Low) > 0.06*c.want {
				t.Errorf("%s: want a narrow interval around %v, got %+v", c.metric, c.want, got.Interval)
			}
		})
	}
}

func TestIntervalsCoverTheTruthAsOftenAsTheySay(t *testing.T) {
	const studies, jobs = 600, 40
	// The makespan of one station is the sum of its times.
	s := parse(t, "%sdemand: {mode: dynamic, generate: {count: %d}}", exponentialLine(1, ""), jobs)
	covered := 0.0
	for seed := range uint64(studies) {
		got := stress(t, s, study.StressOptions{Options: study.Options{Replications: 5, Seed: seed, Workers: 1}}).Policies[0].Metrics["makespan"]
		if got.Low <= jobs && got.High >= jobs {
			covered += 1.0 / studies
		}
	}
	if covered < 0.925 || covered > 0.975 {
		t.Errorf("the 95%% intervals cover the truth in %.1f%% of the studies", 100*covered)
	}
}
