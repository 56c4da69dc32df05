package stats

import (
	"math"
	"slices"
)

const (
	// firstWidth is the 5 of MSER-5.
	firstWidth = 5
	// mostBatches bounds the memory of a Trend and the size of its record. It is even.
	mostBatches = 512
	// fewestBatches leaves the second half of a run enough values to have a spread.
	fewestBatches = 8
	// A cut in the second half often wins a little by luck. It shows that the values have not settled only if its
	// score is below this share of the best in the first half. Steady growth gives a half.
	clearlyBetter = 0.6
)

// Trend holds a row of values as the means of batches, in constant memory: when it is full, neighbours merge.
type Trend struct {
	Width int `json:"width"`
	// Means leaves out a last batch that is not full.
	Means []float32 `json:"means"`

	sum   float64
	count int
}

// NewTrend returns an empty one.
func NewTrend() *Trend { return &Trend{Width: firstWidth} }

// Add appends a value.
func (t *Trend) Add(x float64) {
	t.sum += x
	if t.count++; t.count < t.Width {
		return
	}
	if len(t.Means) == mostBatches {
		for k := range mostBatches / 2 {
			t.Means[k] = (t.Means[2*k] + t.Means[2*k+1]) / 2
		}
		t.Means, t.Width = t.Means[:mostBatches/2], 2*t.Width
		return
	}
	t.Means, t.sum, t.count = append(t.Means, float32(t.sum/float64(t.Width))), 0, 0
}

// WarmUp returns how many of the first values to leave out, by White's marginal standard error rule (MSER) on the
// mean of the trends. It is NaN if they are too short, or do not settle within their first half.
func WarmUp(trends []*Trend) float64 {
	if len(trends) == 0 {
		return math.NaN()
	}
	sums, width := sumOf(trends)
	n := len(sums)
	if n < fewestBatches {
		return math.NaN()
	}
	// Batches are float32, so a smaller spread than this is rounding.
	noise := 1e-6 * slices.Max(sums)
	best, least, leastLate := 0, math.Inf(1), math.Inf(1)
	var mean, squares float64
	for first := n - 1; first >= 0; first-- {
		kept, gap := float64(n-first), sums[first]-mean
		mean += gap / kept
		squares += float64(gap * (sums[first] - mean))
		switch score := max(squares/kept, noise*noise) / kept; {
		case 4*first > 3*n:
			// The last few batches can agree by luck, so the last quarter always stays.
		case 2*first > n:
			leastLate = min(leastLate, score)
		case score <= least:
			best, least = first, score
		}
	}
	if best == n/2 && leastLate < least || leastLate < clearlyBetter*least {
		return math.NaN()
	}
	return float64(best * width)
}

// sumOf adds the trends in the batches of the widest, as far as the shortest goes.
func sumOf(trends []*Trend) (sums []float64, width int) {
	values := math.MaxInt
	for _, t := range trends {
		width, values = max(width, t.Width), min(values, t.Width*len(t.Means))
	}
	sums = make([]float64, values/width)
	for _, t := range trends {
		merged := width / t.Width
		for k, mean := range t.Means[:len(sums)*merged] {
			sums[k/merged] += float64(mean) / float64(merged)
		}
	}
	return sums, width
}
