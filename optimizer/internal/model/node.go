package model

import "math"

// Node is the line after some jobs have been pushed through some segments.
// Everything lies in one slice, because searches copy nodes more than they do anything else.
// Only this file knows where: all others go through its accessors, which must stay small enough to inline.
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
	// taken is when a place is free while a job is in it.
	taken = math.MaxInt64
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
		seg.placeAt = at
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

func (n *Node) freeAt(i int) int64                  { return n.w[i] }
func (n *Node) setFreeAt(i int, t int64)            { n.w[i] = t }
func (n *Node) freeAtStops(first, last int) []int64 { return n.w[first : last+1] }

// WorkLeft returns when the last job with work left stop i, which must have setups.
func (m *Model) WorkLeft(n *Node, i int) int64 { return n.w[m.M+i] }

func (m *Model) setWorkLeft(n *Node, i int, t int64) { n.w[m.M+i] = t }

// workLeftFrom is [Model.WorkLeft] for the stops from first on, to read and write.
func (m *Model) workLeftFrom(n *Node, first int) []int64 { return n.w[m.M+first : 2*m.M] }

// LastClass returns the class that stop i is set up for, or -1.
func (m *Model) LastClass(n *Node, i int) int { return int(n.w[2*m.M+i]) }

// classesFrom is [Model.LastClass] for the stops from first on, to read and write.
func (m *Model) classesFrom(n *Node, first int) []int64 { return n.w[2*m.M+first : 3*m.M] }

// Served returns how many jobs have gone through segment s.
func (m *Model) Served(n *Node, s int) int { return int(n.w[3*m.M+2*s]) }

// servedCounter points at [Model.Served], for a loop that reads it while jobs move.
func (m *Model) servedCounter(n *Node, s int) *int64 { return &n.w[3*m.M+2*s] }

// serve records that a job goes through segment s.
func (m *Model) serve(n *Node, s, job int) {
	served := n.w[3*m.M+2*s:]
	served[0]++
	served[1] = int64(job)
}

// LastJob returns the job that went through segment s last, or -1.
func (m *Model) LastJob(n *Node, s int) int { return int(n.w[3*m.M+2*s+1]) }

// Done reports whether every job has left the line.
func (m *Model) Done(n *Node) bool { return m.Served(n, len(m.Segments)-1) == m.N }

// riders returns when the last jobs got off the conveyor behind s, oldest first. Its capacity must be positive.
func (n *Node) riders(s *Station) []int64 { return n.w[s.ringAt : s.ringAt+s.Capacity] }

// oldestRider is the first of the riders: from then on the conveyor has room.
func (n *Node) oldestRider(s *Station) int64 { return n.w[s.ringAt] }

func (m *Model) nextLaunch(n *Node) int64       { return n.w[m.launchAt] }
func (m *Model) setNextLaunch(n *Node, t int64) { n.w[m.launchAt] = t }

// enteredSet has a bit per job. It is empty unless the entry order is free.
func (m *Model) enteredSet(n *Node) []int64 { return n.w[m.words:] }

func (m *Model) entered(n *Node, job int) bool { return n.w[m.words+job/64]>>(job%64)&1 != 0 }

func (m *Model) markEntered(n *Node, job int) {
	if len(n.w) > m.words {
		n.w[m.words+job/64] |= 1 << (job % 64)
	}
}

// places is the part of a node that holds the places at one gate, numbered as in [Buffer.Sizes].
type places []int64

func (m *Model) places(n *Node, s int) places {
	seg := &m.Segments[s]
	return n.w[seg.placeAt : seg.placeAt+placeWords*len(seg.Buffer.Sizes)]
}

func (ps places) count() int          { return len(ps) / placeWords }
func (ps places) freeAt(p int) int64  { return ps[p*placeWords] }
func (ps places) occupied(p int) bool { return ps[p*placeWords] == taken }
func (ps places) job(p int) int       { return int(ps[p*placeWords+1]) }

// position returns where the job in place p stood in the order upstream.
func (ps places) position(p int) int { return int(ps[p*placeWords+2]) }

// backAt returns when the job in place p can be back on the line.
func (ps places) backAt(p int) int64 { return ps[p*placeWords+3] }

func (ps places) occupy(p, job, position int, backAt int64) {
	*(*[placeWords]int64)(ps[p*placeWords:]) = [...]int64{taken, int64(job), int64(position), backAt}
}

func (ps places) vacate(p int, freeAt int64) {
	*(*[placeWords]int64)(ps[p*placeWords:]) = [placeWords]int64{freeAt}
}

// placeOf returns the place in which the job waits for segment s, or -1.
func (m *Model) placeOf(n *Node, s, job int) int {
	ps := m.places(n, s)
	for at := 0; at < len(ps); at += placeWords {
		if ps[at] == taken && int(ps[at+1]) == job {
			return at / placeWords
		}
	}
	return -1
}

// Held appends the jobs that are parked in front of segment s.
func (m *Model) Held(n *Node, s int, jobs []int) []int {
	ps := m.places(n, s)
	for at := 0; at < len(ps); at += placeWords {
		if ps[at] == taken {
			jobs = append(jobs, int(ps[at+1]))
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
