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
