package generate

import (
	"sort"
	"testing"
)

func TestCountBelowEqualsASearchAtEveryLength(t *testing.T) {
	var ascending []float64
	for k := range 40 {
		ascending = append(ascending, float64(k-k%3)) // A weight of 0 repeats a bound.
		for x := -1.0; x < 41; x += 0.5 {
			if got, want := countBelow(ascending, x), sort.SearchFloat64s(ascending, x); got != want {
				t.Fatalf("%d of %v are below %v, want %d", got, ascending, x, want)
			}
		}
	}
}
