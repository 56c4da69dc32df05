package model

// Outcome says how a move went.
type Outcome uint8

// The outcomes of a move.
const (
	// Made means that the move is part of a plan that the problem admits.
	Made Outcome = iota
	// Waited means that the move was made, but a job waited for a place although the plan must be strict.
	Waited
	// Refused means that the move cannot be made. The node is then of no further use.
	Refused
)

func (m *Model) feed(n *Node, job int) {
	j := &m.Jobs[job]
	entered := m.traverse(n, 0, job, max(j.ready, m.nextLaunch(n)), false)
	if m.Launch > 0 && j.From == 0 && !j.onStation {
		m.setNextLaunch(n, entered+m.Launch)
	}
}

func (m *Model) inPlace(job, s int) bool {
	j := &m.Jobs[job]
	return j.parked && j.From == m.Segments[s].First
}

// pass sends the job at the gate straight on into segment s.
func (m *Model) pass(n *Node, s, job int, log *Stays) {
	if m.Running != nil && m.inPlace(job, s) {
		if at, outcome := m.park(n, s, job, log); outcome != Refused {
			m.release(n, s, at, log)
			return
		}
	}
	m.traverse(n, s, job, 0, true)
}

// park puts the job at the gate in front of segment s into a place, and returns that place.
func (m *Model) park(n *Node, s, job int, log *Stays) (int, Outcome) {
	seg, places := &m.Segments[s], m.places(n, s)
	gate, size := seg.First-1, m.Jobs[job].Size
	finish, already := n.freeAt(gate), m.Running != nil && m.inPlace(job, s)
	if already {
		finish = m.Running.now
	}
	sizes := seg.Buffer.Sizes
	bySize := !seg.Buffer.Uniform && seg.Buffer.Gates == 1 && !m.loose
	if size > sizes[len(sizes)-1] || !seg.Buffer.Uniform && !bySize && !m.fitsBeside(places, sizes, size) {
		return 0, Refused
	}
	at, when := -1, int64(taken)
	for p := 0; p < places.count() && when > finish; p++ {
		if free := places.freeAt(p); free < when && (!bySize || sizes[p] >= size) {
			at, when = p, free
		}
	}
	if at < 0 {
		return 0, Refused
	}
	outcome := Made
	if already {
		when = finish
	} else {
		if when > finish && m.Strict {
			outcome = Waited
		}
		when = max(when, finish)
		m.leave(n, job, gate, when)
		n.Changes++
		n.Cost += m.Change
	}
	places.occupy(at, job, m.Served(n, s-1)-1, when+2*seg.Buffer.Handling)
	if log != nil && seg.Buffer.Gates > 1 {
		log.open(s, job, when)
	}
	return at, outcome
}

// fitsBeside reports whether some assignment of places holds the parked jobs and one more.
func (m *Model) fitsBeside(places places, sizes []float64, size float64) bool {
	for k, limit := range sizes {
		larger := 0
		if size > limit {
			larger++
		}
		for p := range places.count() {
			if places.occupied(p) && m.Jobs[places.job(p)].Size > limit {
				larger++
			}
		}
		if larger > len(sizes)-k-1 {
			return false
		}
	}
	return true
}

// release sends the job in the given place into segment s.
func (m *Model) release(n *Node, s, at int, log *Stays) {
	seg, places := &m.Segments[s], m.places(n, s)
	job, cost, wasFree := places.job(at), n.Cost, n.freeAt(seg.First)
	allArrived := m.OpenEnd() && m.Served(n, s-1) == m.N
	entered := m.traverse(n, s, job, places.backAt(at), false)
	if allArrived {
		n.Cost -= m.Running.rebate(m, n, s, job, n.Cost-cost)
	}
	places.vacate(at, entered)
	if log != nil && seg.Buffer.Gates > 1 {
		mayHinge := entered == wasFree && (seg.First == seg.Last || m.Stations[seg.First].Capacity >= 0)
		log.close(s, job, entered, mayHinge)
	}
}

// overdue returns the parked job that the limit on losing positions lets nothing overtake any more, or -1.
func (m *Model) overdue(n *Node, s int) int {
	down := m.Problem.Limits.Down
	if down == 0 {
		return -1
	}
	places := m.places(n, s)
	for p := range places.count() {
		if places.occupied(p) && m.Served(n, s)-places.position(p) >= down {
			return places.job(p)
		}
	}
	return -1
}
