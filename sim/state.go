package sim

import (
	"iter"
	"slices"

	"github.com/linesim/linesim/line"
)

// State is the line at one moment as far as a policy may know it, for planning from there.
type State struct {
	Now line.Time
	// Jobs lists jobs that have not left the line, by ascending number.
	Jobs []JobState
	// Promised holds for each segment the turns, by job number, of the jobs that are not yet through it.
	Promised [][]int
	// Stops follows [line.Line.Route].
	Stops []StopState
	// NextLaunch is the earliest moment at which another job may enter the line.
	NextLaunch line.Time
	// Complete reports that no job will come beyond those listed.
	Complete bool
}

// JobState says where a job is.
type JobState struct {
	Number int
	Job    *line.Job
	// Stop is the stop that the job is on, or else the one it visits next.
	Stop int
	// Segment is the segment of Stop.
	Segment int
	// Ready is when a job on a station should finish, or when another could enter Stop.
	Ready line.Time
	// OnStation and Parked are both false for a job on a conveyor or in front of the line.
	// A job in a bay is on its station, and one on the way back is on the station that it joins.
	OnStation, Parked bool
}

// StopState says what a station is set up for. Of several machines it shows the first; see [View.Machine].
type StopState struct {
	// Last is the latest job that had work here and needs setups, or nil.
	Last *line.Job
	// SetupFrom is when the next setup began or, at the earliest, can begin.
	SetupFrom line.Time
}

// Known returns how many jobs have come into view so far.
func (v *View) Known() int { return v.e.intake.known }

// Entered returns how many jobs have entered the line so far.
func (v *View) Entered() int { return v.e.intake.entered }

// Complete reports whether every job that will ever come is in view.
func (v *View) Complete() bool { return v.e.complete() }

// State describes the line. Of the jobs in front of it, it lists those that the policy
// has promised something, and the upcoming ones. Where the entry order is fixed, it adds
// those that enter before them.
func (v *View) State(upcoming []int) *State {
	e := v.e
	st := &State{Now: e.now, NextLaunch: e.intake.nextLaunch, Promised: make([][]int, len(e.segments))}
	numbers := slices.DeleteFunc(slices.Clone(upcoming), func(number int) bool { return v.Job(number) == nil })
	for k := range e.segments {
		seg := &e.segments[k]
		end := seg.order.next
		if k == 0 && e.intake.fixed {
			end = e.entriesNeeded(numbers)
		}
		st.Promised[k] = e.reordered(seg)
		for turn := seg.order.first; turn < end; turn++ {
			st.Promised[k] = append(st.Promised[k], seg.order.at(turn).job)
		}
		numbers = append(numbers, st.Promised[k]...)
		for h := 0; k > 0 && h < len(seg.held); h++ {
			numbers = append(numbers, seg.held[h].job)
		}
	}
	slices.Sort(numbers)
	for _, number := range slices.Compact(numbers) {
		st.Jobs = append(st.Jobs, e.jobState(number, e.jobs.at(number)))
	}
	for h := range e.holders() {
		if k, found := slices.BinarySearchFunc(st.Jobs, h.job, func(j JobState, n int) int { return j.Number - n }); found {
			j := &st.Jobs[k]
			j.Stop, j.Segment, j.OnStation, j.Ready = h.station.index, h.station.segment.index, true, e.expectedFinish(h)
		}
	}
	st.Complete = e.complete() && len(st.Jobs) == e.jobs.next-e.totals.gone()
	st.Stops = make([]StopState, len(e.stations))
	for i := range e.stations {
		st.Stops[i] = e.stopState(&e.stations[i])
	}
	return st
}

// entriesNeeded returns how far a state must follow a fixed entry order.
func (e *engine) entriesNeeded(upcoming []int) int {
	end := e.intake.entered
	if len(upcoming) > 0 {
		end = max(end, slices.Max(upcoming)+1)
	}
	if len(e.segments) > 1 {
		end = max(end, e.segments[1].scan)
	}
	return end
}

// holders yields all that hold a job.
func (e *engine) holders() iter.Seq[*holder] {
	return func(yield func(*holder) bool) {
		for i := range e.stations {
			for _, h := range e.stations[i].holders() {
				if !yield(h) {
					return
				}
			}
		}
	}
}

// holders lists all that hold a job at the station: the finished ones in their order, and then the others.
func (s *station) holders() (all []*holder) {
	if s.front != nil {
		all = append(all, s.front)
	}
	for k := s.behind.first; k < s.behind.next; k++ {
		all = append(all, *s.behind.at(k))
	}
	finished := len(all)
	for k := range s.machines {
		if m := &s.machines[k]; m.phase != empty && !slices.Contains(all[:finished], m) {
			all = append(all, m)
		}
	}
	if s.rework != nil {
		all = append(all, s.rework.active...)
	}
	slices.SortFunc(all[finished:], func(a, b *holder) int { return a.turn - b.turn })
	return all
}

// reordered lists, furthest downstream first, the jobs in a segment that its own order no longer holds, since they have entered a station that reorders.
func (e *engine) reordered(seg *segment) (numbers []int) {
	for i := seg.tail.index; i >= seg.head.index && e.stations[i].out != &seg.order; i-- {
		s := &e.stations[i]
		for _, h := range s.holders() {
			numbers = append(numbers, h.job)
		}
		if s.in != &seg.order {
			for k := s.turn; k < s.up.left; k++ {
				numbers = append(numbers, s.in.at(k).job)
			}
		}
	}
	for back, k := &e.intake.returns, e.intake.returns.first; seg.index == 0 && k < back.next; k++ {
		numbers = append(numbers, back.at(k).job)
	}
	return numbers
}

// jobState describes a job as if it were on no station.
func (e *engine) jobState(number int, j *job) JobState {
	js := JobState{Number: number, Job: j.Job, Stop: max(0, j.next), Ready: max(e.now, j.ready)}
	s := &e.stations[js.Stop]
	if js.Segment = s.segment.index; j.where == inPlace {
		settled := e.now
		if s.segment.view.HasTurn(number) {
			settled = s.in.at(s.segment.standing.at(number).turn).settled
		}
		js.Parked, js.Ready = true, max(e.now, max(j.ready, settled)+s.up.gate.Handling)
	}
	return js
}

// expectedFinish uses nominal times, since the drawn ones are not known before they have passed.
func (e *engine) expectedFinish(h *holder) line.Time {
	var rest line.Time
	switch h.phase {
	case settingUp:
		rest = h.tooling.length - h.upTime(e.now) + h.work
	case working:
		if rest = h.work - h.upTime(e.now); h.chance != nil {
			rest -= h.chance.done
		}
	case broken:
		rest = h.work - h.chance.done
	case reworking:
		mean := line.TimeOf(h.station.rework.Time.Expected())
		rest = max(mean/2, mean-(e.now-h.since))
	case finished:
		return e.now
	}
	return e.now + max(0, rest) + h.expectedRepair(e.now)
}

func (e *engine) stopState(s *station) StopState {
	st := StopState{SetupFrom: e.now}
	if s.setup == nil {
		return st
	}
	tools := &s.machines[0].tooling
	st.Last = tools.last
	if t := e.nextWithWork(s); t != nil {
		st.SetupFrom = max(tools.left, t.settled) + tools.lost
	}
	return st
}
