// Package stats holds the intervals and tests that studies draw their conclusions from.
package stats

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// risk is the chance that an interval misses, or that any of a study's verdicts finds a difference where there is none.
const risk = 0.05

// Interval is a mean with its confidence interval. Low and High are NaN for a single value.
type Interval struct{ Mean, Low, High float64 }

// MeanAndSD is exact where all values are the same, so that rounding never passes for spread.
func MeanAndSD(values []float64) (mean, sd float64) {
	if len(values) > 1 && floats.Min(values) == floats.Max(values) {
		return values[0], 0
	}
	return stat.MeanStdDev(values, nil)
}

func student(values []float64) distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: float64(len(values) - 1)}
}

// Confidence returns an interval that holds with 95% for all of so many intervals together (Bonferroni).
func Confidence(values []float64, among int) Interval {
	mean, sd := MeanAndSD(values)
	if len(values) < 2 {
		return Interval{mean, math.NaN(), math.NaN()}
	}
	half := student(values).Quantile(1-risk/2/float64(among)) * sd / math.Sqrt(float64(len(values)))
	return Interval{mean, mean - half, mean + half}
}

// Minus returns the differences of paired values.
func Minus(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

// PValue is that of a two-sided t test for a mean of 0.
func PValue(values []float64) float64 {
	mean, sd := MeanAndSD(values)
	switch {
	case len(values) < 2 || mean == 0:
		return 1
	case sd == 0:
		return 0
	}
	return 2 * student(values).Survival(math.Abs(mean)/sd*math.Sqrt(float64(len(values))))
}

// Significant says which of several tests found something, by Holm's method.
func Significant(pValues []float64) []bool {
	order, found := make([]int, len(pValues)), make([]bool, len(pValues))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(pValues[a], pValues[b]) })
	for rank, k := range order {
		if pValues[k] > risk/float64(len(order)-rank) {
			break
		}
		found[k] = true
	}
	return found
}
