package compare

import (
	"time"

	"github.com/linesim/linesim/internal/quantile"
	"github.com/linesim/linesim/sim"
)

// Timing holds the wall-clock measurements of a run.
type Timing struct {
	Seconds float64 `json:"seconds"`
	// A decision is one promised turn, and takes all the time that the policy has used since the one before.
	Decisions int64   `json:"decisions,omitempty"`
	Median    float64 `json:"decision_median_ms,omitempty"`
	P99       float64 `json:"decision_p99_ms,omitempty"`
}

type stopwatch struct {
	policy   sim.Policy
	lanes    sim.LaneChooser
	machines sim.MachineChooser
	origin   time.Time
	pending  time.Duration
	spans    quantile.Sketch
}

// parkingStopwatch is apart, since the engine treats a policy otherwise once it may park. A lane or machine can just be left unnamed.
type parkingStopwatch struct {
	*stopwatch
	parker sim.Parker
}

func (s *stopwatch) around(p sim.Policy) sim.Policy {
	s.policy, s.origin = p, time.Now()
	s.lanes, _ = p.(sim.LaneChooser)
	s.machines, _ = p.(sim.MachineChooser)
	if parker, ok := p.(sim.Parker); ok {
		return parkingStopwatch{s, parker}
	}
	return s
}

func (s *stopwatch) Lane(v *sim.View, job int) (int, bool) {
	if s.lanes == nil {
		return 0, false
	}
	defer s.book(s.now())
	return s.lanes.Lane(v, job)
}

func (s *stopwatch) Machine(v *sim.View, stop, job int) (int, bool) {
	if s.machines == nil {
		return 0, false
	}
	defer s.book(s.now())
	return s.machines.Machine(v, stop, job)
}

func (s *stopwatch) now() time.Duration { return time.Since(s.origin) }

func (s *stopwatch) book(began time.Duration) { s.pending += s.now() - began }

func (s *stopwatch) Next(v *sim.View) (int, bool) {
	// Since reads one clock where Now reads two.
	began := time.Since(s.origin)
	job, ok := s.policy.Next(v)
	if s.pending += time.Since(s.origin) - began; ok {
		s.spans.Add(int64(s.pending))
		s.pending = 0
	}
	return job, ok
}

func (s parkingStopwatch) Park(v *sim.View, job int) bool {
	defer s.book(s.now())
	return s.parker.Park(v, job)
}

func (s *stopwatch) timing() Timing {
	const milli = float64(time.Millisecond)
	return Timing{Decisions: s.spans.Count(), Median: s.spans.At(0.5) / milli, P99: s.spans.At(0.99) / milli}
}
