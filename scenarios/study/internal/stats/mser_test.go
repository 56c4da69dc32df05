package stats

import (
	"math"
	"math/rand/v2"
	"testing"
)

func trendOf(count int, value func(k int) float64) *Trend {
	trend := NewTrend()
	for k := range count {
		trend.Add(value(k))
	}
	return trend
}

func TestWarmUpEndsWhereTheValuesSettle(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	step := func(at int) func(int) float64 {
		return func(k int) float64 { return 10*float64(min(1, k/at)) + rng.Float64() }
	}
	clean := func(k int) float64 { return float64(min(1, k/400)) }
	for name, c := range map[string]struct {
		trends []*Trend
		want   float64
	}{
		"constant":      {[]*Trend{trendOf(100, func(int) float64 { return 0.1 })}, 0},
		"zero":          {[]*Trend{trendOf(100, func(int) float64 { return 0 })}, 0},
		"a step":        {[]*Trend{trendOf(60, step(20))}, 20},
		"unlike widths": {[]*Trend{trendOf(2500, clean), trendOf(6000, clean)}, 400},
		"a late step":   {[]*Trend{trendOf(100, step(60))}, math.NaN()},
		"growing":       {[]*Trend{trendOf(1000, func(k int) float64 { return float64(k) + rng.Float64() })}, math.NaN()},
		"too short":     {[]*Trend{trendOf(39, step(5))}, math.NaN()},
		"no runs":       {nil, math.NaN()},
	} {
		if got := WarmUp(c.trends); got != c.want && (!math.IsNaN(got) || !math.IsNaN(c.want)) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestPureNoiseSeldomCountsAsUnsettled(t *testing.T) {
	const rows = 1000
	rng, unsettled := rand.New(rand.NewPCG(3, 4)), 0
	for range rows {
		if math.IsNaN(WarmUp([]*Trend{trendOf(100, func(int) float64 { return 10 + rng.NormFloat64() })})) {
			unsettled++
		}
	}
	if unsettled > rows/15 {
		t.Errorf("%d of %d rows get no warm-up", unsettled, rows)
	}
}

func TestATrendStaysSmallAndKeepsItsMeans(t *testing.T) {
	trend := trendOf(1_000_000, func(k int) float64 { return float64(k) })
	if n := len(trend.Means); n > mostBatches || n != 1_000_000/trend.Width {
		t.Fatalf("%d batches of %d", n, trend.Width)
	}
	for k, mean := range trend.Means {
		if want := float64(k*trend.Width) + float64(trend.Width-1)/2; math.Abs(float64(mean)-want) > 0.5 {
			t.Fatalf("batch %d has the mean %v, want %v", k, mean, want)
		}
	}
}
