package stages

type machine struct {
	// at is when its job finishes, or when the last one left if it has none.
	at int64
	// workLeft is when the last job with work left.
	workLeft  int64
	job, turn int32
	tooling
}

// progress is what has happened at a stop and at the gate behind it.
type progress struct {
	lastEntry, lastLeave       int64
	entered, left              int
	served, parkings, released int
}

// state is the part of a run that is copied to go back. The logs only grow, so they need no copy.
type state struct {
	machines []machine
	stops    []progress
	parked   [][]parked // by gate, oldest first
	cost     float64    // without the makespan
	changes  int
}

func (s *state) set(from *state) {
	s.machines, s.stops = append(s.machines[:0], from.machines...), append(s.stops[:0], from.stops...)
	if s.parked == nil {
		s.parked = make([][]parked, len(from.parked))
	}
	for g, jobs := range from.parked {
		s.parked[g] = append(s.parked[g][:0], jobs...)
	}
	s.cost, s.changes = from.cost, from.changes
}

// log is what a run has written down at a stop and at the gate behind it.
type log struct {
	// entered and left list jobs, and turn, machine and lane are by job.
	entered, left, turn, machine, lane []int32
	// unloaded holds when each rider got off the conveyor, and vacated when each parked job gave up its place.
	unloaded, vacated []int64
	finished          []int64 // by job
}
