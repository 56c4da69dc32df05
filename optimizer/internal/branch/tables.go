package branch

import (
	"math"
	"math/bits"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// tables hold Held-Karp bounds: for each segment, set of jobs left and job served last, the least
// price of the segment's setups, and for each of its stations the least of that price plus the time
// until the line is empty. That time is the longer of two paths, each with the order that suits it
// best: on through the station's next job, or down the line with the last one.
type tables struct {
	m      *model.Model
	values []table // per segment
}

// table has a row of width values for each set of jobs left and job served last.
type table struct {
	jobs, width int
	values      []float64
}

func (t table) row(left uint32, last int) []float64 {
	return t.values[(int(left)*(t.jobs+1)+last+1)*t.width:][:t.width]
}

// tableWork returns what building the tables costs, or false if they would not fit or not hold.
func tableWork(m *model.Model) (int64, bool) {
	const mostEntries = 20 << 20
	if m.N > 18 || m.Running != nil {
		return 0, false
	}
	entries := int64(m.N+1) << m.N * int64(m.M+len(m.Segments))
	return entries * int64(m.N) / 2, entries <= mostEntries
}

func newTables(f *boundData, cores int, b *budget.Budget) *tables {
	m := f.m
	t := &tables{m: m, values: make([]table, len(m.Segments))}
	var onward table
	for s := len(m.Segments) - 1; s >= 0; s-- {
		// The second table is the segment as the gate in front sees it.
		var built [2]table
		b.Each(1+min(1, s), cores, 1, func(_, k int, part *budget.Budget) { built[k] = t.build(f, s, k == 1, onward, part) })
		if built[0].values == nil || s > 0 && built[1].values == nil {
			return nil
		}
		t.values[s], onward = built[0], built[1]
	}
	return t
}

// steps returns, at ((last+1)*N+next)*width, what serving next after last adds to each value of a row.
// Seen from upstream, prices are not counted, and a job that was parked may come between the two.
func (t *tables) steps(f *boundData, seg *model.Segment, width int, fromUpstream bool) []float64 {
	m := t.m
	steps := make([]float64, (m.N+1)*m.N*width)
	for last := -1; last < m.N; last++ {
		for next := range m.N {
			step := steps[((last+1)*m.N+next)*width:][:width]
			for i := seg.First; i <= seg.Last; i++ {
				var setup model.Setup
				// Behind a job without work the real predecessor is unknown, and the setup may be under way.
				if to := int(m.Class[next*m.M+i]); last >= 0 && m.Class[last*m.M+i] >= 0 && to >= 0 {
					setup = m.Stations[i].Setup(int(m.Class[last*m.M+i]), to)
					for between := 0; fromUpstream && between < m.N; between++ {
						if at := between*m.M + i; m.Class[at] >= 0 {
							setup = model.Setup{Time: min(setup.Time, m.Time[at]+f.anyIn[i][m.Class[at]].Time+f.anyIn[i][to].Time)}
						}
					}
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

// build returns a segment's table, which is empty if the budget runs out. Onward is the next segment's, seen from upstream.
func (t *tables) build(f *boundData, s int, fromUpstream bool, onward table, b *budget.Budget) table {
	m, seg := t.m, &t.m.Segments[s]
	width := seg.Last - seg.First + 2
	steps, own := t.steps(f, seg, width, fromUpstream), table{m.N, width, make([]float64, (m.N+1)<<m.N*width)}
	mayFollow := t.reach(s)
	for left := range uint32(1 << m.N) {
		nexts := mayFollow(left)
		for last := -1; last < m.N; last++ {
			if last < 0 && left != 1<<m.N-1 || last >= 0 && left>>last&1 != 0 {
				continue
			}
			best := own.row(left, last)
			for k := 0; k < width && left != 0; k++ {
				best[k] = math.MaxFloat32
			}
			for rest := nexts; rest != 0; rest &= rest - 1 {
				next := bits.TrailingZeros32(rest)
				step, then := steps[((last+1)*m.N+next)*width:][:width], own.row(left&^(1<<next), next)
				for k := range best {
					if sum := step[k] + then[k]; sum < best[k] {
						best[k] = sum
					}
				}
			}
			if last < 0 {
				continue
			}
			if onward.values != nil {
				best[width-1] = max(best[width-1], best[0]+t.acrossGate(f, s+1, left, nexts, last, onward))
			}
			for k := width - 2; k > 0; k-- {
				best[k] = max(best[k], best[k+1]+f.hop(last, seg.First+k))
			}
		}
		if !b.Spend((2 + bits.OnesCount32(nexts)) * m.N * (width + 1) / 2) {
			return table{}
		}
	}
	return own
}

// acrossGate bounds the time from a job finishing in front of segment s until it and the jobs left are through the line.
// Either it goes on before them, or it is parked and one of them has to finish at the gate first.
func (t *tables) acrossGate(f *boundData, s int, left, nexts uint32, job int, onward table) float64 {
	m, first := t.m, t.m.Segments[s].First
	least := f.hop(job, first) + onward.row(left, job)[1]
	if holds := m.Segments[s].Holds; holds == 0 {
		return least
	} else if holds > 1 {
		nexts = left
	}
	for rest := nexts; rest != 0; rest &= rest - 1 {
		next := bits.TrailingZeros32(rest)
		least = min(least, m.Makespan*float64(m.Time[next*m.M+first-1])+f.hop(next, first)+onward.row(left^(1<<job|1<<next), next)[1])
	}
	return least
}

// hop is the price of the least time from a job finishing at the stop before i to finishing at i.
func (f *boundData) hop(job, i int) float64 {
	return f.m.Makespan * float64(f.tail[job*f.m.M+i-1]-f.tail[job*f.m.M+i])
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
		last := m.LastJob(n, s)
		row := t.values[s].row(left[s], last)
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
