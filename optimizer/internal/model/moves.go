package model

import "github.com/linesim/linesim/line"

// Move is one step in building a plan. Every plan has exactly one sequence of moves:
// a job at a gate is parked or passes, and after one has passed a gate, parked jobs may follow it.
type Move struct {
	Job     int32
	Segment int16
	Kind    MoveKind
}

// MoveKind says where a move takes its job from and to.
type MoveKind uint8

// The kinds of move. All but Park take the job through the move's segment.
const (
	Feed MoveKind = iota
	Pass
	Release
	Park
)

// Moves appends the moves that can follow n. Of interchangeable jobs, it offers one.
func (m *Model) Moves(n *Node, moves []Move) []Move {
	moves, feeds := m.GateMoves(n, moves)
	if feeds {
		moves = m.Feeds(n, moves)
	}
	return moves
}

// GateMoves appends the moves at gates, and reports whether the next job may enter instead.
func (m *Model) GateMoves(n *Node, moves []Move) (all []Move, feeds bool) {
	if job := int(n.Pending); job >= 0 {
		s := int(n.Depth) + 1
		bound := m.boundTo(n, s)
		if bound < 0 || bound == job {
			moves = append(moves, Move{n.Pending, int16(s), Pass})
		}
		if bound != job && m.Served(n, s-1) < m.N && m.HeldCount(n, s) < m.Segments[s].Holds {
			moves = append(moves, Move{n.Pending, int16(s), Park})
		}
		return moves, false
	}
	for s := int(n.Depth); s > 0; s-- {
		if m.HeldCount(n, s) == 0 {
			continue
		}
		bound := m.boundTo(n, s)
		if bound >= 0 && m.placeOf(n, s, bound) >= 0 {
			return append(moves, Move{int32(bound), int16(s), Release}), false
		}
		if bound < 0 {
			moves = m.releases(n, s, moves)
		}
		if m.Served(n, s-1) == m.N {
			return moves, false
		}
	}
	return moves, m.Served(n, 0) < m.N
}

// boundTo returns the job that must take segment s's next turn, or -1 if there is a choice.
func (m *Model) boundTo(n *Node, s int) int {
	if fixed, turn := m.Segments[s].Fixed, m.Served(n, s); turn < len(fixed) {
		return fixed[turn]
	}
	return m.overdue(n, s)
}

func (m *Model) releases(n *Node, s int, moves []Move) []Move {
	places, buffer := m.places(n, s), m.Segments[s].Buffer
	alike := buffer.Uniform && buffer.Handling == 0 && m.Problem.Limits == line.Limits{}
next:
	for p := range places.count() {
		if !places.occupied(p) {
			continue
		}
		for q := 0; alike && q < places.count(); q++ {
			if places.occupied(q) && places.position(q) < places.position(p) && m.Jobs[places.job(q)].Kind == m.Jobs[places.job(p)].Kind {
				continue next
			}
		}
		moves = append(moves, Move{int32(places.job(p)), int16(s), Release})
	}
	return moves
}

// Feeds appends the jobs that may enter next.
func (m *Model) Feeds(n *Node, moves []Move) []Move {
	turn, fixed := m.Served(n, 0), m.Segments[0].Fixed
	switch {
	case turn < len(fixed):
		return append(moves, Move{Job: int32(fixed[turn])})
	case !m.FreeEntry():
		return append(moves, Move{Job: int32(m.onlyFeed(turn))})
	}
	for j := range min(m.N, turn+m.Window) {
		if twin := int(m.Jobs[j].twin); !m.entered(n, j) && (twin < 0 || m.entered(n, twin)) {
			moves = append(moves, Move{Job: int32(j)})
		}
	}
	return moves
}

// onlyFeed returns the job for a turn beyond the fixed ones where there is no choice.
func (m *Model) onlyFeed(turn int) int {
	if m.Window == 1 {
		return turn
	}
	missing := m.N * (m.N - 1) / 2
	for _, j := range m.Segments[0].Fixed {
		missing -= j
	}
	return missing
}

// Apply makes a move, and notes stays in shared buffers in log unless that is nil.
func (m *Model) Apply(n *Node, move Move, log *Stays) Outcome {
	job, s := int(move.Job), int(move.Segment)
	switch move.Kind {
	case Feed:
		m.feed(n, job)
		m.markEntered(n, job)
	case Pass:
		m.pass(n, s, job, log)
	case Release:
		m.release(n, s, m.placeOf(n, s, job), log)
	case Park:
		n.Pending = -1
		_, outcome := m.park(n, s, job, log)
		return outcome
	}
	n.Depth, n.Pending = int32(s), move.Job
	if s == len(m.Segments)-1 {
		n.Pending = -1
	}
	return Made
}

// PlanOf returns the plan that a whole sequence of moves builds.
func (m *Model) PlanOf(moves []Move) line.Plan {
	plan := make(line.Plan, len(m.Segments))
	for _, move := range moves {
		if move.Kind != Park {
			plan[move.Segment] = append(plan[move.Segment], int(move.Job))
		}
	}
	return plan
}

// Key is equal for nodes that have the same jobs ahead of them in the same places and
// the same setups, so that they differ in clocks and cost alone. Depth is left out.
func (m *Model) Key(n *Node) uint64 {
	key := uint64(m.Served(n, 0))
	if n.Pending >= 0 {
		key += mix(uint64(m.Jobs[n.Pending].Kind)<<16 | uint64(n.Depth) | 1<<62)
	}
	for _, word := range m.enteredSet(n) {
		key = mix(key) + uint64(word)
	}
	key = mix(key)
	for _, class := range m.classesFrom(n, 0) {
		key = (key + uint64(class)) * 0x9e3779b97f4a7c15
		key ^= key >> 29
	}
	for s := 1; s < len(m.Segments); s++ {
		places := m.places(n, s)
		for p := range places.count() {
			if !places.occupied(p) {
				continue
			}
			item := uint64(m.Jobs[places.job(p)].Kind)<<32 | uint64(s)<<16
			if !m.Segments[s].Buffer.Uniform && !m.loose {
				item |= uint64(p)
			}
			if m.Problem.Limits.Down > 0 || m.Running != nil && m.Served(n, s) < len(m.Segments[s].Fixed) {
				item = mix(item) + uint64(places.position(p))
			}
			key += mix(item)
		}
	}
	return key
}

func mix(x uint64) uint64 {
	x = (x ^ x>>32 + 1) * 0xd6e8feb86659fd93
	x = (x ^ x>>32) * 0xd6e8feb86659fd93
	return x ^ x>>32
}
