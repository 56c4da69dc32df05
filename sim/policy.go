package sim

// Policy decides the order in which each segment takes its jobs in. A value serves one run.
type Policy interface {
	// Next promises the segment's next turn to a job, or returns false to put the
	// decision off. It is asked again after each promise, and whenever something
	// changes at the entry or at a gate. A promise is binding, and the jobs that it
	// passes over are parked. The entry order is not asked for where the demand fixes it.
	// Behind rework, naming a job that is not yet sure to come puts the decision off.
	//
	// A policy that names one of [View.Candidates] whenever [View.MustDecide] never deadlocks.
	// It may also put the decision off while [View.CanWait].
	Next(v *View) (job int, ok bool)
}

// Parker is a Policy that may also park a job that nothing is promised to overtake.
type Parker interface {
	Policy
	// Park is asked when the finished job at the segment's gate cannot move on, or
	// has no turn yet, and a place is to spare for it. It may be asked more than once.
	Park(v *View, job int) bool
}

// LaneChooser is a Policy that may also name the lane in which a job is parked.
type LaneChooser interface {
	Policy
	// Lane is asked while the job is to be parked at the segment's gate and some lane has room. Lanes count from 0,
	// and the job waits for one that is full. Any lane with room is safe for a job that has no turn yet.
	//
	// Without a name, a job that has its turn follows the latest job before it, or else takes the
	// first empty lane. Any other takes the lane that holds the fewest jobs.
	Lane(v *View, job int) (lane int, ok bool)
}

// MachineChooser is a Policy that may also name which of several machines a job takes.
type MachineChooser interface {
	Policy
	// Machine is asked while the job is ready to enter the stop, an index into [line.Line.Route], and some machine
	// there holds no job. Machines count from 0, and the job waits for one that is not free.
	//
	// Without a name, it takes the free machine with the least setup cost, then the least setup time, then the lowest number.
	Machine(v *View, stop, job int) (machine int, ok bool)
}
