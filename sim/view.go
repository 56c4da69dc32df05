package sim

import (
	"cmp"
	"slices"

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

// Setup returns the setup time and cost, summed over the segment's stations, that
// the job would cause if it took the next turn. Where the machine or the order is not
// certain, it is the least that is likely.
func (v *View) Setup(number int) (duration line.Time, cost float64) {
	j := v.Job(number)
	if j == nil {
		return 0, 0
	}
	for i := v.seg.head.index; i <= v.seg.tail.index; i++ {
		if s := &v.e.stations[i]; s.setup != nil && j.Times[s.column] > 0 {
			step := v.e.likelySetup(s, j)
			duration, cost = duration+step.time, cost+step.cost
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

// HasTurn reports whether the job's turn in this segment is settled, or it was scrapped and needs none.
// A job that is sent back over the gate needs a new turn.
func (v *View) HasTurn(number int) bool {
	return number < v.e.jobs.first || number < v.e.intake.known && int(v.e.jobs.at(number).segments) > v.seg.index
}

// Stalled reports that nothing will ever move again unless the policy acts now.
func (v *View) Stalled() bool { return v.e.stalled }

// Drift returns by how much the finished visits and repairs, taken together, have differed from nominal times.
func (v *View) Drift() line.Time { return v.e.drift }

// Lanes returns how many lanes the buffer in front of the segment has.
func (v *View) Lanes() int {
	if gate := v.seg.head.up; gate != nil {
		return len(gate.gate.Lanes)
	}
	return 0
}

// Lane returns the jobs in one of the [View.Lanes], the next to leave first, and for how many more it has room. Do not change them.
func (v *View) Lane(lane int) (jobs []int, room int) {
	p := &v.seg.head.up.gate.places[lane]
	return p.jobs, p.room
}

// MachineState says what a machine is set up for, and when it can take a job.
type MachineState struct {
	// Last is the latest job that had work on the machine and needs setups, or nil.
	Last *line.Job
	// Run counts the like jobs in a row that end with Last, since the last purge.
	Run int
	// Free reports that the machine holds no job and is not down.
	Free bool
	// Ready is when it should have finished its job or its repair, by nominal times.
	Ready line.Time
}

// Machine describes a machine, counted from 0, at a stop of [line.Line.Route].
func (v *View) Machine(stop, machine int) MachineState {
	m := &v.e.stations[stop].machines[machine]
	return MachineState{Last: m.tooling.last, Run: m.tooling.run, Free: m.phase == empty && m.upAt <= v.e.now, Ready: v.e.expectedFinish(m)}
}

// likelySetup returns the setup that the job would get at the station if it took the segment's next turn.
func (e *engine) likelySetup(s *station, j *line.Job) setupStep {
	to := s.setup.valueOf(j)
	if !s.parallel && s.in == &s.segment.order {
		tools := e.afterPromised(s)
		return s.setup.step(&tools, to)
	}
	var steps []setupStep
	if latest := s.segment.latest; latest != nil && latest.Times[s.column] > 0 {
		steps = append(steps, s.setup.step(&tooling{last: latest, value: s.setup.valueOf(latest)}, to))
	}
	for k := 0; k < len(s.machines) && (s.parallel || len(steps) == 0); k++ {
		steps = append(steps, s.setup.step(&s.machines[k].tooling, to))
	}
	return slices.MinFunc(steps, func(a, b setupStep) int { return cmp.Or(cmp.Compare(a.cost, b.cost), cmp.Compare(a.time, b.time)) })
}

// afterPromised returns what a station's one machine will be set up for once it has served all promised turns.
func (e *engine) afterPromised(s *station) tooling {
	tools := s.machines[0].tooling
	if e.nextWithWork(s) == nil {
		return tools
	}
	// Only a purge needs more than the last job with work.
	from := s.turn
	if s.setup.Purge.Every == 0 {
		for from = max(s.turn, s.in.next-1); from > s.turn && e.jobs.at(s.in.at(from).job).Times[s.column] == 0; {
			from--
		}
	}
	for k := from; k < s.in.next; k++ {
		if j := e.jobs.at(s.in.at(k).job); j.Times[s.column] > 0 {
			step := s.setup.step(&tools, s.setup.valueOf(j.Job))
			tools.take(j.Job, &step)
		}
	}
	return tools
}
