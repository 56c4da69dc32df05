package model

import "math"

// Node is the line after some jobs have been pushed through some segments.
// Everything lies in one slice, because searches copy nodes more than they do anything else.
//
//	per stop      when it is free; when its last job with work left; that job's class
//	per segment   how many jobs it has served; the last of them
//	per conveyor  when its last riders got off, if it can fill
//	per place     when it is free; its job; that job's position upstream; when the job can be back
//	then          the earliest next launch, and a bit per job that has entered
type Node struct {
	w []int64
	// Cost is the objective so far, without the makespan.
	Cost    float64
	Changes int32
	// Pending is the job that stands finished at the gate behind segment Depth, or -1.
	Pending int32
	// Depth is the segment that the latest job went through last.
	Depth int32
}

const (
	placeWords = 4
	taken      = math.MaxInt64
)

type shape uint8

const (
	general        shape = iota
	open                 // no conveyor fills, and there are no setups
	openWithSetups       // no conveyor fills, and every job has work and an early setup from a table everywhere
)

func (m *Model) layOut(last []int32) {
	at := 3*m.M + 2*len(m.Segments)
	for i := range m.Stations {
		if s := &m.Stations[i]; s.Capacity > 0 {
			s.ringAt = at
			at += s.Capacity
		}
	}
	for s := range m.Segments {
		seg := &m.Segments[s]
		seg.shape, seg.placeAt = m.shapeOf(seg), at
		if seg.Buffer != nil {
			at += placeWords * len(seg.Buffer.Sizes)
		}
	}
	m.launchAt, m.words = at, at+1
	m.start = &Node{w: make([]int64, m.words), Pending: -1}
	for i, class := range last {
		m.start.w[2*m.M+i] = int64(class)
	}
	for s := range m.Segments {
		m.start.w[3*m.M+2*s+1] = -1
	}
}

func (m *Model) shapeOf(seg *Segment) shape {
	none, all := true, true
	for i := max(0, seg.First-1); i <= seg.Last; i++ {
		s := &m.Stations[i]
		if s.Capacity >= 0 {
			return general
		}
		if i < seg.First {
			continue
		}
		none = none && s.Classes == 0
		all = all && s.table != nil && !s.OnArrival
		for j := 0; all && j < m.N; j++ {
			all = m.Class[j*m.M+i] >= 0
		}
	}
	switch {
	case none:
		return open
	case all:
		return openWithSetups
	}
	return general
}

// Start returns a new node in which no job has moved.
func (m *Model) Start() *Node { return &m.Nodes(1)[0] }

// Nodes returns that many start nodes that lie together in memory.
func (m *Model) Nodes(count int) []Node {
	size := m.NodeWords()
	// The margins keep nodes of different goroutines off one cache line.
	const margin = 16
	nodes, words := make([]Node, count, count+3), make([]int64, count*size+2*margin)[margin:]
	for k := range nodes {
		nodes[k].w = words[k*size : (k+1)*size : (k+1)*size]
		nodes[k].Set(m.start)
	}
	return nodes
}

// NodeWords returns the size of a node in words of eight bytes.
func (m *Model) NodeWords() int {
	if m.FreeEntry() {
		return m.words + (m.N+63)/64
	}
	return m.words
}

// Set makes n a copy of other.
func (n *Node) Set(other *Node) {
	copy(n.w, other.w)
	n.Cost, n.Changes, n.Pending, n.Depth = other.Cost, other.Changes, other.Pending, other.Depth
}

// Free returns when each stop is free for its next job.
func (m *Model) Free(n *Node) []int64 { return n.w[:m.M] }

// WorkLeft returns when the last job with work left stop i, which must have setups.
func (m *Model) WorkLeft(n *Node, i int) int64 { return n.w[m.M+i] }

// LastClass returns the class that stop i is set up for, or -1.
func (m *Model) LastClass(n *Node, i int) int { return int(n.w[2*m.M+i]) }

// Served returns how many jobs have gone through segment s.
func (m *Model) Served(n *Node, s int) int { return int(n.w[3*m.M+2*s]) }

// LastJob returns the job that went through segment s last, or -1.
func (m *Model) LastJob(n *Node, s int) int { return int(n.w[3*m.M+2*s+1]) }

// Done reports whether every job has left the line.
func (m *Model) Done(n *Node) bool { return m.Served(n, len(m.Segments)-1) == m.N }

func (m *Model) places(n *Node, s int) []int64 {
	seg := &m.Segments[s]
	return n.w[seg.placeAt : seg.placeAt+placeWords*len(seg.Buffer.Sizes)]
}

// Held appends the jobs that are parked in front of segment s.
func (m *Model) Held(n *Node, s int, jobs []int) []int {
	places := m.places(n, s)
	for p := 0; p < len(places); p += placeWords {
		if places[p] == taken {
			jobs = append(jobs, int(places[p+1]))
		}
	}
	return jobs
}

// HeldCount returns how many jobs are parked in front of segment s.
func (m *Model) HeldCount(n *Node, s int) int {
	count := m.Served(n, s-1) - m.Served(n, s)
	if n.Pending >= 0 && int(n.Depth) == s-1 {
		count--
	}
	return count
}

// Score is what plans are compared by.
type Score struct {
	Value   float64
	Changes int
}

// Tolerance is the difference below which two objectives near value are the same.
func Tolerance(value float64) float64 { return 1e-11 * math.Abs(value) }

// Better reports whether s beats other, by the objective and then by job changes.
func (s Score) Better(other Score) bool {
	tolerance := Tolerance(s.Value)
	return s.Value < other.Value-tolerance || s.Value <= other.Value+tolerance && s.Changes < other.Changes
}

// Score returns the score of a node that is done.
func (m *Model) Score(n *Node) Score {
	end := float64(n.w[m.M-1])
	if m.OpenEnd() {
		end = m.Running.pace(m.Free(n))
	}
	return Score{n.Cost + float64(m.Makespan*end), int(n.Changes)}
}
