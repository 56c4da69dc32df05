package sim

import (
	"iter"

	"github.com/linesim/linesim/line"
)

// View is what a policy may know when it decides for one segment. It shows nominal
// times only, and no job that the demand mode has not revealed. It is valid during the call.
type View struct {
	e   *engine
	seg *segment
}

// Now returns the simulated time.
func (v *View) Now() line.Time { return v.e.now }

// Segment returns the index of the segment to decide for. Segment 0 is the entry to the line.
func (v *View) Segment() int { return v.seg.index }

// Promised returns how many turns of the segment are settled, past ones included.
func (v *View) Promised() int { return v.seg.order.next }

// Objective returns the weights that the run is judged by.
func (v *View) Objective() line.Objective { return v.e.problem.Objective }

// Job returns the job with this number, or nil if it is not yet known or has left
// the line. Jobs are numbered from 0 in the order of the demand. Do not change it.
func (v *View) Job(number int) *line.Job {
	if number < v.e.jobs.first || number >= v.e.intake.known || v.e.jobs.at(number).where == gone {
		return nil
	}
	return v.e.jobs.at(number).Job
}

// MustDecide reports whether putting the decision off would hold something up: the
// segment's first station has nothing promised, or a job waits at the gate for word.
func (v *View) MustDecide() bool {
	head, gate := v.seg.head, v.seg.head.up
	// A retrieval takes time, and so does not wait for the station to be empty.
	slowBuffer := gate != nil && gate.gate.Handling > 0 && len(v.seg.held) > 0
	if v.e.stalled || head.turn == v.seg.order.next && (head.phase == empty || slowBuffer) {
		return true
	}
	return gate != nil && gate.phase == finished && gate.current().fate == undecided && gate.riders < gate.room
}

// Candidates yields the jobs that can safely take the next turn, in the order in
// which they came or will come. Those that a candidate would pass over are sure
// to find places, and the problem's limits and the entry window hold.
func (v *View) Candidates() iter.Seq[int] {
	return func(yield func(int) bool) { v.candidates(yield) }
}

func (v *View) candidates(yield func(int) bool) {
	e, seg := v.e, v.seg
	reach := e.intake.window
	var places *buffer
	var limits line.Limits
	if gate := seg.head.up; gate != nil {
		places, limits, reach = gate.gate, e.problem.Limits, len(gate.gate.places)+1
		if limits.Up > 0 {
			reach = min(reach, limits.Up+1)
		}
	}
	for k, h := range seg.held {
		if k >= reach || !yield(h.job) || limits.Down > 0 && seg.order.next-h.position >= limits.Down {
			return
		}
	}
	if places != nil {
		clear(places.extra)
	}
	for position := seg.scan; len(seg.held)+position-seg.scan < reach; position++ {
		number, ok := e.upstream(seg, position)
		if !ok || !yield(number) {
			return
		}
		if places != nil {
			places.extra[places.class(e.jobs.at(number).Size)]++
			if !places.covered() {
				return
			}
		}
	}
}

// Setup returns the setup time and cost, summed over the segment's stations, that
// the job would cause if it took the next turn.
func (v *View) Setup(number int) (duration line.Time, cost float64) {
	j := v.Job(number)
	if j == nil {
		return 0, 0
	}
	for i := v.seg.head.index; i <= v.seg.tail.index; i++ {
		if s := &v.e.stations[i]; s.setup != nil && j.Times[s.column] > 0 {
			if from, ok := v.e.lastPromised(s); ok {
				t, c := s.setup.between(from, s.setup.valueOf(j))
				duration, cost = duration+t, cost+c
			}
		}
	}
	return duration, cost
}

// Work returns the job's nominal processing time, summed over the segment's stations.
func (v *View) Work(number int) (work line.Time) {
	if j := v.Job(number); j != nil {
		for i := v.seg.head.index; i <= v.seg.tail.index; i++ {
			work += v.e.stations[i].stop.Time(j)
		}
	}
	return work
}

// Held returns how many positions a job has lost so far by being held back in front
// of this segment, and for how long it has been held.
func (v *View) Held(number int) (positions int, duration line.Time) {
	if k := v.e.heldIndex(v.seg, number); k >= 0 {
		h := v.seg.held[k]
		return max(0, v.seg.order.next-h.position), v.e.now - h.since
	}
	return 0, 0
}

// HasTurn reports whether the job's turn in this segment is settled.
func (v *View) HasTurn(number int) bool {
	return number < v.e.jobs.first || number < v.e.intake.known && int(v.e.jobs.at(number).segments) > v.seg.index
}

// Stalled reports that nothing will ever move again unless the policy acts now.
func (v *View) Stalled() bool { return v.e.stalled }

// Drift returns by how much the finished visits and repairs, taken together, have differed from nominal times.
func (v *View) Drift() line.Time { return v.e.drift }

// lastPromised returns the value that the station will be set up for once it has served all promised turns.
func (e *engine) lastPromised(s *station) (setupValue, bool) {
	order := &s.segment.order
	if e.nextWithWork(s) == nil {
		return s.setup.value, s.setup.last != nil
	}
	for k := order.next - 1; ; k-- {
		if j := e.jobs.at(order.at(k).job); j.times[s.column] > 0 {
			return s.setup.valueOf(j.Job), true
		}
	}
}
