package sim

import (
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
	OnStation, Parked bool
}

// StopState says what a station is set up for.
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
	st.Complete = e.complete() && len(st.Jobs) == e.jobs.next-e.totals.finished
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

func (e *engine) jobState(number int, j *job) JobState {
	js := JobState{Number: number, Job: j.Job, Stop: j.next, Ready: max(e.now, j.ready)}
	switch j.where {
	case onStation:
		for i := range e.stations {
			if s := &e.stations[i]; s.phase != empty && s.job == number {
				js.Stop, js.OnStation, js.Ready = i, true, e.expectedFinish(s)
			}
		}
	case inPlace:
		head, settled := &e.stations[j.next], e.now
		for turn := head.turn; turn < head.segment.order.next; turn++ {
			if t := head.segment.order.at(turn); t.job == number {
				settled = t.settled
			}
		}
		js.Parked, js.Ready = true, max(e.now, max(j.ready, settled)+head.up.gate.Handling)
	}
	js.Segment = e.stations[js.Stop].segment.index
	return js
}

// expectedFinish uses the nominal time, since the drawn one is not known before it has passed.
func (e *engine) expectedFinish(s *station) line.Time {
	nominal := s.stop.Time(e.jobs.at(s.job).Job)
	switch s.phase {
	case settingUp:
		return e.timers.when(s.index) + nominal
	case working, broken:
		if s.chance != nil {
			return e.now + s.chance.expectedRest(s, e.now)
		}
		return s.start + nominal
	}
	return e.now
}

func (e *engine) stopState(s *station) StopState {
	st := StopState{SetupFrom: e.now}
	if s.setup == nil {
		return st
	}
	st.Last = s.setup.last
	if t := e.nextWithWork(s); t != nil {
		st.SetupFrom = max(s.setup.left, t.settled)
	}
	return st
}
