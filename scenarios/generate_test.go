package scenarios

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/line"
)

func drawn(t *testing.T, s *Scenario, seed uint64) []line.Job {
	t.Helper()
	p, source, err := s.Draw(seed)
	if source != nil {
		return must(Collect(source))(t)
	}
	return must(p, err)(t).Demand.Jobs
}

func near(t *testing.T, what string, got, want float64) {
	t.Helper()
	if math.Abs(got-want) > 0.05*want {
		t.Errorf("%s is %v, want about %v", what, got, want)
	}
}

func TestGeneratedShares(t *testing.T) {
	const count = 10000
	const text = `stations: [{name: a, setup: {by: colour, cost: 1}}]
models: [{name: low, times: [1]}, {name: tall, times: [2]}, {name: rare, times: [3]}]
demand: {mode: static, generate: {count: 10000, mix: {low: 3, tall: 1, rare: 0}, sizes: {1: 1, 2: 1},
  attributes: {colour: {red: 4, blue: 1}}, interarrival: {dist: exponential, mean: 7}, due: 30}}`
	s := parsed(t, text)
	jobs := drawn(t, s, 1)
	shares := map[any]float64{}
	for _, j := range jobs {
		for _, feature := range []any{j.Model, j.Size, j.Attributes["colour"], j.Model + j.Attributes["colour"], j.Due - j.Arrival} {
			shares[feature] += 1.0 / count
		}
	}
	for feature, want := range map[any]float64{"low": 0.75, "rare": 0, 2.0: 0.5, "red": 0.8, "lowred": 0.6, 30 * line.Unit: 1} {
		near(t, "a share", shares[feature], want)
	}
	near(t, "the mean gap", jobs[count-1].Arrival.Units()/count, 7)
	same := func(other []line.Job) bool { return each(other[:100], whole) == each(jobs[:100], whole) }
	if !s.RandomDemand() || !same(drawn(t, parsed(t, strings.Replace(text, "static", "dynamic", 1)), 1)) || same(drawn(t, s, 2)) {
		t.Error("the jobs should depend on the seed, and not on the mode")
	}
}

func TestBurstsKeepTheLoad(t *testing.T) {
	s := parsed(t, twoStations+"demand: {generate: {count: 7, interarrival: 2, burst: 3}}")
	equal(t, each(drawn(t, s, 1), arrival), "0 0 0 6 6 6 12")
	equal(t, s.RandomDemand(), false)
}

const recorded = "jobs: [{model: p, due: 5}, {model: q, arrival: 1, due: 7}, {model: r, arrival: 3, due: 10}, {model: s, arrival: 9, due: 17}]"

func TestBlocksKeepOrderAndGaps(t *testing.T) {
	jobs := drawn(t, parsed(t, twoStations+"demand: {generate: {count: 30, block: 3}, "+recorded+"}"), 1)
	equal(t, len(jobs), 30)
	for k := 1; k < len(jobs); k++ {
		j, at := jobs[k], strings.Index("pqrs", jobs[k].Model)
		equal(t, j.Due-j.Arrival, line.Time(5+at)*line.Unit)
		equal(t, j.Arrival-jobs[k-1].Arrival, []line.Time{3, 1, 2, 6}[at]*line.Unit)
		if k%3 > 0 {
			equal(t, jobs[k-1].Model, "spqr"[at:at+1])
		}
	}
}

func TestBlocksOfUnsortedJobsKeepTheLoad(t *testing.T) {
	s := parsed(t, twoStations+"demand: {generate: {count: 4000, block: 4}, jobs: [{arrival: 30}, {arrival: 0}, {arrival: 20}, {arrival: 10}]}")
	near(t, "the mean gap", drawn(t, s, 1)[3999].Arrival.Units()/4000, 10)
}

func TestShuffleKeepsArrivals(t *testing.T) {
	s, orders := parsed(t, twoStations+"demand: {shuffle: true, "+recorded+"}"), map[string]bool{}
	for seed := range uint64(10) {
		jobs := drawn(t, s, seed)
		orders[each(jobs, id)] = true
		equal(t, each(jobs, arrival), "0 1 3 9")
		slices.SortFunc(jobs, func(a, b line.Job) int { return strings.Compare(a.ID, b.ID) })
		equal(t, each(jobs, func(j line.Job) line.Time { return j.Due - j.Arrival }), "5 6 7 8")
	}
	equal(t, len(orders) > 4, true)
	equal(t, each(s.Problem.Demand.Jobs, id), "1 2 3 4")
}

func TestScaled(t *testing.T) {
	s := parsed(t, `stations:
- {name: a, time: 1, variability: {dist: uniform, min: 0.5, max: 1.5}, failures: {between: {dist: exponential, mean: 100}, repair: 2}}
- {name: b, time: 1, variability: {dist: exponential}}
demand: {`+recorded+"}")
	twice := drawn(t, must(s.Scaled(LoadKnob, 2))(t), 1)
	equal(t, each(twice, arrival)+" "+each(twice, due), "0 0.5 1.5 4.5 5 6.5 8.5 12.5")
	equal(t, each(drawn(t, must(s.Scaled(LoadKnob, math.Inf(1)))(t), 1), arrival), "0 0 0 0")
	steady := parsed(t, twoStations+"demand: {generate: {count: 3, interarrival: 2}}")
	equal(t, each(drawn(t, must(steady.Scaled(LoadKnob, 0.5))(t), 1), arrival), "0 4 8")

	calm := must(s.Scaled(VariabilityKnob, 0.5))(t).Problem.Line.Stations
	equal(t, [...]float64{calm[0].Variability.Min, calm[0].Variability.Max, calm[1].Variability.CV}, [...]float64{0.75, 1.25, 0.5})
	equal(t, must(s.Scaled(FailuresKnob, 4))(t).Problem.Line.Stations[0].Failures.Between.Mean, 25)
	equal(t, s.Problem.Line.Stations[0].Failures.Between.Mean, 100)

	_, err := s.Scaled(VariabilityKnob, 3)
	refused(t, err, "nearer to 1")
	_, err = s.Scaled(LoadKnob, 0)
	refused(t, err, "no factor")
	_, err = steady.Scaled(FailuresKnob, 2)
	refused(t, err, "give a station failures")
}
