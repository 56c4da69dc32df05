package model

// shape selects the fastest loop that is right for a segment.
type shape uint8

const (
	general        shape = iota
	open                 // no conveyor fills, and there are no setups
	openWithSetups       // no conveyor fills, and every job has work and an early setup from a table everywhere
)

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

// traverse takes a job through segment s. It comes off the conveyor from the gate
// if rides is set, and is otherwise ready at t. It returns when the job entered
// the segment, and leaves the job finished on the segment's last stop.
func (m *Model) traverse(n *Node, s, job int, t int64, rides bool) (entered int64) {
	seg, j := &m.Segments[s], &m.Jobs[job]
	m.serve(n, s, job)
	first, last := seg.First, seg.Last
	switch {
	case j.From > last:
		return 0
	case j.From >= first && (j.From > 0 || j.onStation):
		entered = m.throughAny(n, job, j.From, last, j.ready, false, j.From > 0 && !j.onStation && !j.parked)
	case seg.shape == general:
		entered = m.throughAny(n, job, first, last, t, rides, rides)
	default:
		if rides {
			t = n.freeAt(first-1) + m.Stations[first-1].Travel
		}
		if seg.shape == open {
			entered = m.throughOpen(n, job, first, last, t)
		} else {
			entered = m.throughSetups(n, job, first, last, t)
		}
	}
	if last == m.M-1 && (m.Flow > 0 || m.Tardiness > 0) {
		exit := n.freeAt(last)
		n.Cost += float64(m.Flow*float64(exit-j.Arrival)) + float64(m.Tardiness*float64(max(exit, j.Due)-j.Due))
	}
	return entered
}

func (m *Model) throughOpen(n *Node, job, first, last int, t int64) int64 {
	free := n.freeAtStops(first, last)
	times, stations := m.Time[job*m.M+first:][:len(free)], m.Stations[first:][:len(free)]
	entered := max(t, free[0])
	for i := range free {
		t = max(t, free[i]) + times[i]
		free[i] = t
		t += stations[i].Travel
	}
	return entered
}

func (m *Model) throughSetups(n *Node, job, first, last int, t int64) (entered int64) {
	free := n.freeAtStops(first, last)
	left, was := m.workLeftFrom(n, first)[:len(free)], m.classesFrom(n, first)[:len(free)]
	times, classes := m.Time[job*m.M+first:][:len(free)], m.Class[job*m.M+first:][:len(free)]
	stations, price := m.Stations[first:][:len(free)], n.Cost
	for i := range free {
		s := &stations[i]
		t = max(t, free[i])
		if from := was[i]; from >= 0 {
			setup := &s.table[int(from)*s.Classes+int(classes[i])]
			t = max(t, left[i]+setup.Time)
			price += setup.Price
		}
		if i == 0 {
			entered = t
		}
		t += times[i]
		free[i], left[i], was[i] = t, t, int64(classes[i])
		t += s.Travel
	}
	n.Cost = price
	return entered
}

// throughAny covers every feature. With leaves, the job is still on the stop before
// first; with rides, it reaches first by conveyor.
func (m *Model) throughAny(n *Node, job, first, last int, t int64, leaves, rides bool) (entered int64) {
	free, left, was := m.Free(n), m.workLeftFrom(n, 0), m.classesFrom(n, 0)
	times, classes := m.Time[job*m.M:][:m.M], m.Class[job*m.M:][:m.M]
	for i := first; i <= last; i++ {
		var up *Station
		if rides {
			up = &m.Stations[i-1]
		}
		if leaves {
			if t = free[i-1]; up.Capacity > 0 {
				t = max(t, n.oldestRider(up))
				m.leave(n, job, i-1, t)
			}
			t += up.Travel
		}
		t = max(t, free[i])
		work := times[i]
		if class := classes[i]; class >= 0 {
			if s := &m.Stations[i]; was[i] >= 0 {
				setup := s.Setup(int(was[i]), int(class))
				n.Cost += setup.Price
				if s.OnArrival {
					work += setup.Time
				} else {
					t = max(t, left[i]+setup.Time)
				}
			}
			was[i] = int64(class)
		}
		if i == first {
			entered = t
		}
		if rides && up.Capacity == 0 {
			m.leave(n, job, i-1, t)
		} else if rides && up.Capacity > 0 {
			// Oldest first, so that equal states look equal.
			ring := n.riders(up)
			for k := 1; k < len(ring); k++ {
				ring[k-1] = ring[k]
			}
			ring[len(ring)-1] = t
		}
		if free[i] = t + work; times[i] > 0 {
			left[i] = t + work
		}
		leaves, rides = true, true
	}
	return entered
}

// leave records that the job held stop i until t.
func (m *Model) leave(n *Node, job, i int, t int64) {
	n.setFreeAt(i, t)
	if m.Time[job*m.M+i] > 0 {
		m.setWorkLeft(n, i, t)
	}
}
