package study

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

// Interval is a mean with its 95% confidence interval.
type Interval struct {
	Mean float64 `json:"mean"`
	Low  Number  `json:"low"`
	High Number  `json:"high"`
}

// Estimate sums up one figure over the replications.
type Estimate struct {
	Interval
	// SD is the standard deviation between replications.
	SD  Number  `json:"sd"`
	Min float64 `json:"min"`
	Max float64 `json:"max"`
	// Worst is Min for throughput and Max otherwise. A run with WorstSeed repeats it.
	Worst     float64 `json:"worst"`
	WorstSeed uint64  `json:"worst_seed"`
	// Values holds the figure of each replication.
	Values []float64 `json:"-"`
}

// meanAndSD is exact where all values are the same, so that rounding never passes for spread.
func meanAndSD(values []float64) (mean, sd float64) {
	if len(values) > 1 && floats.Min(values) == floats.Max(values) {
		return values[0], 0
	}
	return stat.MeanStdDev(values, nil)
}

func student(values []float64) distuv.StudentsT {
	return distuv.StudentsT{Sigma: 1, Nu: float64(len(values) - 1)}
}

// interval holds with 95% for all of so many intervals together (Bonferroni).
func interval(values []float64, among int) Interval {
	mean, sd := meanAndSD(values)
	if len(values) < 2 {
		return Interval{mean, missing(), missing()}
	}
	half := student(values).Quantile(1-risk/2/float64(among)) * sd / math.Sqrt(float64(len(values)))
	return Interval{mean, Number(mean - half), Number(mean + half)}
}

func estimate(values []float64, metric string, seed func(int) uint64) Estimate {
	worst := floats.MaxIdx(values)
	if metric == "throughput" {
		worst = floats.MinIdx(values)
	}
	_, sd := meanAndSD(values)
	return Estimate{interval(values, 1), Number(sd), floats.Min(values), floats.Max(values), values[worst], seed(worst), values}
}

func minus(a, b []float64) []float64 { return floats.SubTo(make([]float64, len(a)), a, b) }

// pValue is that of a two-sided t test for a mean of 0.
func pValue(values []float64) float64 {
	mean, sd := meanAndSD(values)
	switch {
	case len(values) < 2 || mean == 0:
		return 1
	case sd == 0:
		return 0
	}
	return 2 * student(values).Survival(math.Abs(mean)/sd*math.Sqrt(float64(len(values))))
}

// significant says which of several tests found something, by Holm's method.
func significant(pValues []float64) []bool {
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
