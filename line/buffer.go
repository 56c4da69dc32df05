package line

import "math"

// AnySize is the size of a place that fits every job.
const AnySize = math.MaxFloat64

// Buffer is a set of offline places. Parking a job in one lets others overtake it.
type Buffer struct {
	Name string
	// After names the stations that have a gate to this buffer, or [Entry].
	// One gate makes the buffer intermediate, several make it centralized.
	After []string
	// Places holds the size of each place. A place takes one job of at most that size.
	Places []float64
	// Handling is the time each way between the line and a place.
	Handling Time
}
