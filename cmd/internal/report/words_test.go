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
