package branch

import (
	"math"
	"math/bits"

	"github.com/linesim/linesim/optimizer/internal/budget"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// tables hold Held-Karp bounds: for each segment, set of jobs left and job served last, the
// least price of the segment's setups, and for each of its stations the least of that price
// plus the time until the line is empty, were that station the only one to hold jobs up.
type tables struct {
	m      *model.Model
	values [][]float64 // per segment, at (left*(N+1) + last+1)*(stations+1)
}

// tableWork returns what building the tables costs, or false if they would not fit or not hold.
func tableWork(m *model.Model) (int64, bool) {
	const mostEntries = 20 << 20
	if m.N > 18 || m.Running != nil {
		return 0, false
	}
	entries := int64(m.N+1) << m.N * int64(m.M+len(m.Segments))
	return entries * int64(m.N) / 4, entries <= mostEntries
}

func newTables(f *facts, workers int, b *budget.Budget) *tables {
	m := f.m
	t := &tables{m: m, values: make([][]float64, len(m.Segments))}
	built := make([]bool, len(m.Segments))
	b.Each(len(m.Segments), workers, 1, func(_, s int, part *budget.Budget) { built[s] = t.build(f, s, part) })
	for _, ok := range built {
		if !ok {
			return nil
		}
	}
	return t
}

// steps returns, at ((last+1)*N+next)*width, what serving next after last adds to each table.
func (t *tables) steps(seg *model.Segment, width int) []float64 {
	m := t.m
	steps := make([]float64, (m.N+1)*m.N*width)
	for last := -1; last < m.N; last++ {
		for next := range m.N {
			step := steps[((last+1)*m.N+next)*width:][:width]
			for i := seg.First; i <= seg.Last; i++ {
				var setup model.Setup
				// Behind a job without work the real predecessor is unknown, and the setup may be under way.
				if last >= 0 && m.Class[last*m.M+i] >= 0 && m.Class[next*m.M+i] >= 0 {
					setup = m.Stations[i].Setup(int(m.Class[last*m.M+i]), int(m.Class[next*m.M+i]))
				}
				step[0] += setup.Price
				step[1+i-seg.First] = m.Makespan * float64(setup.Time+m.Time[next*m.M+i])
			}
			for k := 1; k < width; k++ {
				step[k] += step[0]
			}
		}
	}
	return steps
}

func (t *tables) build(f *facts, s int, b *budget.Budget) bool {
	m, seg := t.m, &t.m.Segments[s]
	width := seg.Last - seg.First + 2
	steps, values := t.steps(seg, width), make([]float64, (m.N+1)<<m.N*width)
	t.values[s] = values
	for last := range m.N {
		for i := seg.First; i <= seg.Last; i++ {
			values[(last+1)*width+1+i-seg.First] = m.Makespan * float64(f.tail[last*m.M+i])
		}
	}
	mayFollow := t.reach(s)
	for left := uint32(1); left < 1<<m.N; left++ {
		nexts := mayFollow(left)
		for last := -1; last < m.N; last++ {
			if last < 0 && left != 1<<m.N-1 || last >= 0 && left>>last&1 != 0 {
				continue
			}
			best := values[(int(left)*(m.N+1)+last+1)*width:][:width]
			for k := range best {
				best[k] = math.MaxFloat32
			}
			for rest := nexts; rest != 0; rest &= rest - 1 {
				next := bits.TrailingZeros32(rest)
				step := steps[((last+1)*m.N+next)*width:][:width]
				then := values[(int(left&^(1<<next))*(m.N+1)+next+1)*width:][:width]
				for k := range best {
					if sum := step[k] + then[k]; sum < best[k] {
						best[k] = sum
					}
				}
			}
		}
		if !b.Spend((1 + bits.OnesCount32(nexts)) * m.N * width / 2) {
			return false
		}
	}
	return true
}

// reach returns which of the jobs left can be next in segment s. Behind a fixed entry
// order, a job can be ahead of no more jobs than the buffers upstream can hold.
func (t *tables) reach(s int) func(left uint32) uint32 {
	if t.m.FreeEntry() {
		return func(left uint32) uint32 { return left }
	}
	entry, holds := t.m.AsListed()[0], 0
	for _, seg := range t.m.Segments[:s+1] {
		holds += seg.Holds
	}
	return func(left uint32) (nexts uint32) {
		for _, job := range entry {
			if nexts |= left & (1 << job); bits.OnesCount32(nexts) > holds {
				break
			}
		}
		return nexts
	}
}

func (t *tables) bound(n *model.Node, left []uint32, firstHead []int64) float64 {
	m, free := t.m, t.m.Free(n)
	var prices, end float64
	for s := range m.Segments {
		seg := &m.Segments[s]
		width, last := seg.Last-seg.First+2, m.LastJob(n, s)
		row := t.values[s][(int(left[s])*(m.N+1)+last+1)*width:][:width]
		prices += row[0]
		for k, rest := range row[1:] {
			clock := free[seg.First+k]
			if last < 0 {
				clock = firstHead[seg.First+k]
			} else if left[s] == 0 {
				// The last job may have been held up on the station, and be further on than its tail suggests.
				rest = 0
			}
			if path := m.Makespan*float64(clock) + rest - row[0]; path > end {
				end = path
			}
		}
	}
	return prices + end
}
