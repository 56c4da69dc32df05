package sim

import "github.com/linesim/linesim/line"

// State is the line at one moment as far as a policy may know it, for planning from there.
type State struct {
	Now line.Time
	// Jobs lists the known jobs that have not left the line, by ascending number.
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
	// Behind counts the positions that the job has lost while waiting for a turn.
	Behind int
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

// Complete reports whether every job that will ever come is in view.
func (v *View) Complete() bool { return v.e.complete() }

// State describes the whole line, with at most `waiting` of the jobs that have no turn at the entry yet or wait for it.
func (v *View) State(waiting int) *State {
	e := v.e
	st := &State{Now: e.now, NextLaunch: e.intake.nextLaunch, Complete: e.complete()}
	st.Promised = make([][]int, len(e.segments))
	listed := e.jobs.first
	for ; listed < e.intake.known; listed++ {
		j := e.jobs.at(listed)
		if j.where == outside {
			if waiting--; waiting < 0 && listed >= e.lastCommitted() {
				st.Complete = false
				break
			}
		}
		if j.where != gone {
			st.Jobs = append(st.Jobs, e.jobState(listed, j))
		}
	}
	for k := range e.segments {
		order := &e.segments[k].order
		for turn := order.first; turn < order.next && order.at(turn).job < listed; turn++ {
			st.Promised[k] = append(st.Promised[k], order.at(turn).job)
		}
	}
	st.Stops = make([]StopState, len(e.stations))
	for i := range e.stations {
		st.Stops[i] = e.stopState(&e.stations[i])
	}
	return st
}

// lastCommitted returns a number beyond every job that a policy has promised anything.
func (e *engine) lastCommitted() int {
	if !e.intake.fixed {
		return e.segments[0].scan
	}
	if len(e.segments) > 1 {
		return e.segments[1].scan
	}
	return 0
}

func (e *engine) jobState(number int, j *job) JobState {
	js := JobState{Number: number, Job: j.Job, Stop: j.next, Ready: max(e.now, j.ready)}
	if int(j.segments) < len(e.segments) {
		js.Behind = e.segments[j.segments].view.Behind(number)
	}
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
	case working:
		return max(e.now, s.start+nominal)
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
