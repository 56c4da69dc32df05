package draw_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/line"
)

func TestDrawsHaveTheStatedMeanAndSpread(t *testing.T) {
	for _, c := range []struct {
		d  line.Distribution
		cv float64
	}{
		{line.Distribution{Shape: line.Fixed, Mean: 3}, 0},
		{line.Distribution{Shape: line.Exponential, Mean: 3}, 1},
		{line.Distribution{Shape: line.Uniform, Max: 6}, 1 / math.Sqrt(3)},
		{line.Distribution{Shape: line.Triangular, Mode: 3, Max: 6}, 1 / math.Sqrt(6)},
		{line.Distribution{Shape: line.Normal, Mean: 3, CV: 0.2}, 0.2},
		{line.Distribution{Shape: line.Normal, Mean: 3, CV: 1}, 0.6163}, // of the normal cut one deviation below its mean
		{line.Distribution{Shape: line.Lognormal, Mean: 3, CV: 0.5}, 0.5},
		{line.Distribution{Shape: line.Gamma, Mean: 3, CV: 1.5}, 1.5},
		{line.Distribution{Shape: line.Weibull, Mean: 3, CV: 0.4}, 0.4},
		{line.Distribution{Shape: line.Empirical, Values: []float64{2, 4}}, 1.0 / 3},
	} {
		stream, xs := draw.New(c.d, 1, draw.Processing, 0), make([]float64, 200_000)
		for k := range xs {
			xs[k] = stream.At(k)
		}
		// Draws far apart are made one by one.
		filled, single := make([]float64, len(xs)-5), draw.New(c.d, 1, draw.Processing, 0)
		stream.Fill(filled, 5)
		for k := len(xs) - 1; k >= 100; k-- {
			if x := single.At(k); x != xs[k] || x != filled[k-5] {
				t.Fatalf("%+v: draw %d is %v alone, %v in a row and %v by Fill", c.d, k, x, xs[k], filled[k-5])
			}
		}
		mean, sd := stat.MeanStdDev(xs, nil)
		if math.Abs(mean-3) > 0.03 || math.Abs(sd/mean-c.cv) > 0.015 || slices.Min(xs) < 0 || stream.At(17) != xs[17] {
			t.Errorf("%+v: mean %v, cv %v, least %v", c.d, mean, sd/mean, slices.Min(xs))
		}
	}
}
