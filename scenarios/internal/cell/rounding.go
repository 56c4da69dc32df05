package cell

import (
	"sync"

	"github.com/linesim/linesim/line"
)

// Rounding records by how much durations were rounded up to whole ticks, as 10min is to 0.166667 h.
// It is safe for several goroutines, since a stream is read while it runs. Nil records nothing.
type Rounding struct {
	mutex sync.Mutex
	// The greatest excess of a duration, in ticks and as a share of it.
	ticks, share float64
}

// add reports whether the duration was rounded up.
func (r *Rounding) add(exactUnits float64, rounded line.Time) bool {
	// Less than this many ticks is an error of float64.
	const least = 1e-3
	excess := float64(rounded) - exactUnits*float64(line.Unit)
	if r == nil || excess < least {
		return false
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.ticks, r.share = max(r.ticks, excess), max(r.share, excess/float64(rounded))
	return true
}

// Clone returns a record that goes on apart from this one.
func (r *Rounding) Clone() *Rounding {
	if r == nil {
		return nil
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return &Rounding{ticks: r.ticks, share: r.share}
}

// Excess returns the most ticks by which a sum of up to that many durations can be too long.
func (r *Rounding) Excess(sum line.Time, durations int) float64 {
	if r == nil {
		return 0
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return min(r.share*float64(sum), r.ticks*float64(durations))
}
