package draw_test

import (
	"math"
	"testing"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
)

func TestFailuresComeAtTheirLongRunRateFromTheStart(t *testing.T) {
	const machines, mean = 6000, 3
	for _, d := range []line.Distribution{
		{Shape: line.Uniform, Min: 1, Max: 5},
		{Shape: line.Triangular, Mode: 1, Max: 8},
		{Shape: line.Normal, Mean: mean, CV: 0.2},
		{Shape: line.Normal, Mean: mean, CV: 2},
		{Shape: line.Lognormal, Mean: mean, CV: 0.7},
		{Shape: line.Gamma, Mean: mean, CV: 1.3},
		{Shape: line.Gamma, Mean: mean},
		{Shape: line.Weibull, Mean: mean, CV: 0.5},
		{Shape: line.Empirical, Values: []float64{0, 1, 8}},
	} {
		spans, counts := []float64{mean / 2.0, 2 * mean}, make([]float64, 2)
		for machine := range machines {
			lives := draw.Lives(d, 1, machine)
			for k, at := 1, lives.At(0); at < spans[1]; k, at = k+1, at+lives.At(k) {
				if counts[1]++; at < spans[0] {
					counts[0]++
				}
			}
		}
		for k, span := range spans {
			if rate := counts[k] / machines / span; math.Abs(rate*mean-1) > 0.07 {
				t.Errorf("%+v: up to %v, failures come every %v", d, span, 1/rate)
			}
		}
	}
}

func TestOnlyTheFirstLifeOfAnAgingMachineIsCutShort(t *testing.T) {
	for _, shape := range []line.Shape{line.Fixed, line.Exponential, line.Weibull} {
		d := line.Distribution{Shape: shape, Mean: 3, CV: 0.3}
		lives, whole := draw.Lives(d, 7, 2), draw.New(d, 7, draw.Failure, 2)
		first := lives.At(0)
		for k := range 100 {
			if same := lives.At(k) == whole.At(k); same == (k == 0 && shape == line.Weibull) {
				t.Errorf("%s: life %d is a whole one: %v", shape, k, same)
			}
		}
		if lives.At(0) != first {
			t.Errorf("%s: the first life depends on when it is asked for", shape)
		}
	}
}
