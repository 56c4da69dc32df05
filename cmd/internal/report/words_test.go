package report

import (
	"math"
	"slices"
	"testing"

	"github.com/linesim/linesim/scenarios/study"
)

func TestAlignedNumbersHaveNoFalseDigits(t *testing.T) {
	got := aligned([]float64{54 / 0.98, 4.0 / 3, 60, math.NaN()})
	if want := []string{"55.102", "1.333", "60.000", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestRoundingNoiseIsNoInterval(t *testing.T) {
	if got := plusMinus(study.Interval{Mean: 0.25, High: 0.25 + 1e-16}); got != "0.25" {
		t.Errorf("got %q", got)
	}
}

func TestSpan(t *testing.T) {
	for _, c := range []struct {
		x          float64
		unit, want string
	}{
		{82500, "s", "22 h 55 min"}, {1375, "min", "22 h 55 min"}, {1.5, "h", "1 h 30 min"}, {7199, "s", "2 h"}, {3599.6, "s", "1 h"},
		{12.5, "min", "12 min 30 s"}, {72.5, "s", "72.5 s"}, {0.25, "min", "15 s"}, {0, "min", "0 min"}, {-90, "min", "-1 h 30 min"},
		{8760.2, "h", "8,760 h"}, {1278, "", "1278"},
	} {
		if got := Span(c.x, c.unit); got != c.want {
			t.Errorf("%v %s reads %q, want %q", c.x, c.unit, got, c.want)
		}
	}
}

func TestPayback(t *testing.T) {
	for years, want := range map[float64]string{0.001: "less than a month", 0.09: "1 month", 0.5: "6 months", 0.97: "1.0 years", 2.24: "2.2 years", math.Inf(1): "never"} {
		if got := Payback(study.Number(years)); got != want {
			t.Errorf("%v years read %q, want %q", years, got, want)
		}
	}
}

func TestMeansAreInAPlantsUnits(t *testing.T) {
	for _, c := range []struct {
		metric, unit string
		mean, high   float64
		want         string
	}{
		{"throughput", "s", 0.015, 0.0155, "54.0 ± 1.8"}, {"makespan", "min", 1375, 1380.5, "22 h 55 min ± 6 min"},
		{"mean_flow_time", "s", 600, 690, "10.0 ± 1.5 min"}, {"makespan", "", 1375, 1390, "1375 ± 15"}, {"makespan", "h", 2, math.NaN(), "2 h"},
	} {
		if got := meanFigure(c.metric, c.unit, study.Interval{Mean: c.mean, High: study.Number(c.high)}); got != c.want {
			t.Errorf("%s in %q reads %q, want %q", c.metric, c.unit, got, c.want)
		}
	}
}
