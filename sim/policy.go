package sim

import "github.com/linesim/linesim/line"

// Policy decides the order in which each segment serves its jobs. A value serves one run.
type Policy interface {
	// Next promises the segment's next turn to a job, or returns false to put the
	// decision off. It is asked again after each promise, and whenever something
	// changes at the entry or at a gate. A promise is binding, and the jobs that it
	// passes over are parked. The entry order is not asked for where the demand fixes it.
	//
	// A policy that names one of [View.Candidates] whenever [View.MustDecide] never deadlocks.
	Next(v *View) (job int, ok bool)
}

// Parker is a Policy that may also park a job that nothing is promised to overtake.
type Parker interface {
	Policy
	// Park is asked when the finished job at the segment's gate cannot move on, or
	// has no turn yet, and a place is to spare for it. It may be asked more than once.
	Park(v *View, job int) bool
}

// Follow returns the policy that settles all turns of a plan as early as it can.
// The plan should have passed [line.Problem.ValidatePlan].
func Follow(plan line.Plan) Policy { return follower{plan} }

type follower struct{ plan line.Plan }

func (f follower) Next(v *View) (int, bool) {
	segment, turn := v.Segment(), v.Promised()
	if segment >= len(f.plan) || turn >= len(f.plan[segment]) {
		return 0, false
	}
	number := f.plan[segment][turn]
	// Online, the job may not be known yet, or not yet have its turn upstream.
	if number >= v.e.intake.known || number >= v.e.jobs.first && int(v.e.jobs.at(number).segments) < segment {
		return 0, false
	}
	return number, true
}
