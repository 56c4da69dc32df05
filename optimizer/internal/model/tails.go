package model

import "github.com/linesim/linesim/line"

// Tails holds what the rest of a plan adds at least, from each position on. With them, most
// changes to a plan can be turned down just behind the last position that they touch.
type Tails struct {
	m *Model
	// Row k holds for each stop the time to the end, from the job at position k entering it and from the job before leaving it.
	entering, leaving []int64
	// Row k holds for each segment the price of the setups from position k on, and the parkings of those jobs behind it.
	prices   []float64
	parkings []int32
	onward   []int64 // per job, the time to the end from the gate
	position []int
}

// NewTails returns empty tails, or nil if the objective has parts that they cannot foresee.
func (m *Model) NewTails() *Tails {
	if m.Running != nil || m.Flow > 0 || m.Tardiness > 0 {
		return nil
	}
	rows := m.N + 1
	return &Tails{
		m: m, entering: make([]int64, rows*m.M), leaving: make([]int64, rows*m.M), prices: make([]float64, rows*len(m.Segments)),
		parkings: make([]int32, rows*len(m.Segments)), onward: make([]int64, m.N), position: make([]int, m.N),
	}
}

// Follow computes the tails of a plan, and returns the work that took.
func (t *Tails) Follow(plan line.Plan) (work int) {
	m, segments := t.m, len(t.m.Segments)
	clear(t.onward)
	for s := segments - 1; s >= 0; s-- {
		t.noteSetups(s, plan[s])
		earliest := m.N
		for k := m.N - 1; k >= 0; k-- {
			job, at := plan[s][k], k*segments+s
			t.prices[at] += t.prices[at+segments]
			if t.parkings[at] = t.parkings[at+segments]; s+1 < segments && t.position[job] > earliest {
				t.parkings[at]++
			}
			earliest, t.position[job] = min(earliest, t.position[job]), k
			t.step(s, k, job)
		}
	}
	return 3 * m.PlanWork()
}

// noteSetups puts each setup's price in prices, and its time in entering or leaving, as it follows or precedes the entry.
func (t *Tails) noteSetups(s int, order []int) {
	m, seg := t.m, &t.m.Segments[s]
	for k := range order {
		t.prices[k*len(m.Segments)+s] = 0
	}
	for i := seg.First; i <= seg.Last; i++ {
		station, was, since := &m.Stations[i], -1, 0
		for k, job := range order {
			at, class := k*m.M+i, int(m.Class[job*m.M+i])
			t.entering[at], t.leaving[at] = 0, 0
			if class < 0 {
				continue
			}
			if was >= 0 {
				setup := station.Setup(was, class)
				if t.prices[k*len(m.Segments)+s] += setup.Price; station.OnArrival {
					t.entering[at] = setup.Time
				} else if since == k-1 {
					// Behind a job without work, the setup may be over already.
					t.leaving[at] = setup.Time
				}
			}
			was, since = class, k
		}
	}
}

func (t *Tails) step(s, k, job int) {
	m, seg := t.m, &t.m.Segments[s]
	rest := t.onward[job]
	for i := seg.Last; i >= seg.First; i-- {
		at := k*m.M + i
		rest = t.entering[at] + m.Time[job*m.M+i] + max(rest, t.leaving[at+m.M])
		// By entering, the job makes room on the conveyor, so that a later one can leave the station before.
		if i > seg.First && m.Stations[i-1].Capacity >= 0 && k+m.Stations[i-1].Capacity < m.N {
			rest = max(rest, t.leaving[at+(m.Stations[i-1].Capacity+1)*m.M-1])
		}
		t.entering[at], t.leaving[at] = rest, t.leaving[at]+rest
		if i > seg.First {
			rest += m.Stations[i-1].Travel
		}
	}
	if s > 0 {
		t.onward[job] = rest + min(m.Stations[seg.First-1].Travel, 2*seg.Buffer.Handling)
	}
}

// Least returns a score that n cannot beat if it goes on as the plan does. Each station must be set up as it was there.
func (t *Tails) Least(n *Node) Score {
	m := t.m
	score, end := Score{n.Cost, int(n.Changes)}, int64(0)
	for s := range m.Segments {
		k, seg := m.Served(n, s), &m.Segments[s]
		parkings := int(t.parkings[k*len(m.Segments)+s])
		score.Value, score.Changes = score.Value+t.prices[k*len(m.Segments)+s]+m.Change*float64(parkings), score.Changes+parkings
		for i := seg.First; i <= seg.Last; i++ {
			end = max(end, n.freeAt(i)+t.leaving[k*m.M+i])
		}
	}
	score.Value += float64(m.Makespan * float64(end))
	return score
}
