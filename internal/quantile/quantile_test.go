package quantile

import (
	"math"
	"testing"
)

func TestPercentilesAreExactForFewValuesAndCloseForMany(t *testing.T) {
	for count, tolerance := range map[int64]float64{1000: 0, 500_000: 0.001} {
		var s Sketch
		for k := count; k > 0; k-- {
			s.Add(1000 * k)
		}
		for _, share := range []float64{0.01, 0.5, 0.9, 0.99, 1} {
			want := math.Round(1000 * share * float64(count))
			if got := s.At(share); math.Abs(got-want) > tolerance*want {
				t.Errorf("%d values, share %v: got %v, want %v", count, share, got, want)
			}
		}
	}
}

func TestZerosStayZero(t *testing.T) {
	var s Sketch
	for range 2 * exactUpTo {
		s.Add(0)
	}
	if got := s.At(0.99); got != 0 {
		t.Errorf("got %v", got)
	}
}
