package model

// traverse takes a job through segment s. It comes off the conveyor from the gate
// if rides is set, and is otherwise ready at t. It returns when the job entered
// the segment, and leaves the job finished on the segment's last stop.
func (m *Model) traverse(n *Node, s, job int, t int64, rides bool) (entered int64) {
	seg, j := &m.Segments[s], &m.Jobs[job]
	count := n.w[3*m.M+2*s:]
	count[0]++
	count[1] = int64(job)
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
			t = n.w[first-1] + m.Stations[first-1].Travel
		}
		if seg.shape == open {
			entered = m.throughOpen(n, job, first, last, t)
		} else {
			entered = m.throughSetups(n, job, first, last, t)
		}
	}
	if last == m.M-1 && (m.Flow > 0 || m.Tardiness > 0) {
		exit := n.w[last]
		n.Cost += float64(m.Flow*float64(exit-j.Arrival)) + float64(m.Tardiness*float64(max(exit, j.Due)-j.Due))
	}
	return entered
}

func (m *Model) throughOpen(n *Node, job, first, last int, t int64) int64 {
	free := n.w[first : last+1]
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
	free := n.w[first : last+1]
	left, was := n.w[m.M+first:][:len(free)], n.w[2*m.M+first:][:len(free)]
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
	free, left, was := n.w[:m.M], n.w[m.M:2*m.M], n.w[2*m.M:3*m.M]
	times, classes := m.Time[job*m.M:][:m.M], m.Class[job*m.M:][:m.M]
	for i := first; i <= last; i++ {
		var up *Station
		if rides {
			up = &m.Stations[i-1]
		}
		if leaves {
			if t = free[i-1]; up.Capacity > 0 {
				t = max(t, n.w[up.ringAt])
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
			ring := n.w[up.ringAt : up.ringAt+up.Capacity]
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
	n.w[i] = t
	if m.Time[job*m.M+i] > 0 {
		n.w[m.M+i] = t
	}
}
