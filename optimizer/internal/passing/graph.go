package passing

import (
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// graph is a plan of some of the jobs, with its longest paths.
type graph struct {
	*Shop
	plan line.Plan
	// Row k of heads holds when each stop is through its first k jobs. Row k of tails holds the time from starting the job at position k to the end.
	heads, tails []int64
	position     [][]int
	// direct holds, for each gate and position in front of it, the latest position behind it at which a new job is not overtaken.
	direct [][]int
	clock  []int64 // per job, from one segment to the next
	none   []int64
	stays  []stay
	free   [][]int64
	// perChange is the value of a parking.
	perChange int64
}

type stay struct {
	from, to     int64
	job, segment int
}

func (s *Shop) newGraph(perChange int64) *graph {
	rows := (s.N + 1) * s.M
	g := &graph{Shop: s, heads: make([]int64, rows), tails: make([]int64, rows), clock: make([]int64, s.N), none: make([]int64, s.M), perChange: perChange}
	for range s.Segments {
		g.plan, g.position, g.direct = append(g.plan, nil), append(g.position, make([]int, s.N)), append(g.direct, make([]int, s.N+1))
	}
	for _, b := range s.Buffers {
		g.free = append(g.free, make([]int64, len(b.Sizes)))
	}
	return g
}

// row returns the part of a row that belongs to a segment.
func (g *graph) row(rows []int64, k int, seg *model.Segment) []int64 {
	return rows[k*g.M+seg.First : k*g.M+seg.Last+1]
}

func (g *graph) setupsBetween(a, b int, seg *model.Segment) []int64 {
	if g.setups == nil {
		return g.none
	}
	return g.row(g.setups, g.pair(a, b), seg)
}

// jobAt returns the job at a position, or N beyond either end.
func (g *graph) jobAt(segment, k int) int {
	if order := g.plan[segment]; uint(k) < uint(len(order)) {
		return order[k]
	}
	return g.N
}

func (g *graph) set(plan line.Plan) {
	for s, order := range plan {
		g.plan[s] = append(g.plan[s][:0], order...)
	}
}

// remove takes a job out, and notes where it was.
func (g *graph) remove(job int, was []int) {
	for s, order := range g.plan {
		was[s] = slices.Index(order, job)
		g.plan[s] = append(order[:was[s]], order[was[s]+1:]...)
	}
}

func (g *graph) insert(job int, at []int) {
	for s := range g.plan {
		g.plan[s] = slices.Insert(g.plan[s], at[s], job)
	}
}

// forward computes the heads. It returns the makespan, and the value of the setups and parkings.
func (g *graph) forward() (makespan, price int64) {
	g.stays = g.stays[:0]
	for s, order := range g.plan {
		seg, before, latest := &g.Segments[s], g.N, -1
		for k, job := range order {
			t, parked := g.Jobs[job].Arrival, false
			if g.position[s][job] = k; s > 0 {
				parked, latest = g.position[s-1][job] < latest, max(latest, g.position[s-1][job])
				t = g.clock[job] + g.lag(s, parked)
			}
			finish := g.row(g.heads, k+1, seg)
			free, times, setups := g.row(g.heads, k, seg)[:len(finish)], g.row(g.Time, job, seg)[:len(finish)], g.setupsBetween(before, job, seg)[:len(finish)]
			if parked {
				g.stays = append(g.stays, stay{g.clock[job], max(t, free[0]+setups[0]), job, s})
			}
			for i := range finish {
				t = max(t, free[i]+setups[i]) + times[i]
				finish[i] = t
			}
			g.clock[job], price, before = t, price+g.price(s, before, job), job
		}
	}
	return g.heads[(len(g.plan[0])+1)*g.M-1], price + g.perChange*int64(len(g.stays))
}

// backward computes the tails and the direct positions. It follows forward.
func (g *graph) backward() {
	n := len(g.plan[0])
	clear(g.tails[n*g.M:][:g.M])
	clear(g.clock)
	for s := len(g.plan) - 1; s >= 0; s-- {
		seg, after := &g.Segments[s], g.N
		if s+1 < len(g.plan) {
			g.direct[s+1][n] = n
		}
		for k := n - 1; k >= 0; k-- {
			job, tail := g.plan[s][k], g.row(g.tails, k, seg)
			next, times, setups := g.row(g.tails, k+1, seg)[:len(tail)], g.row(g.Time, job, seg)[:len(tail)], g.setupsBetween(job, after, seg)[:len(tail)]
			t := g.clock[job]
			if s+1 < len(g.plan) {
				own, direct := g.position[s+1][job], g.direct[s+1]
				t, direct[k] = t+g.lag(s+1, direct[k+1] < own), min(direct[k+1], own)
			}
			for i := len(tail) - 1; i >= 0; i-- {
				t = max(t, next[i]+setups[i]) + times[i]
				tail[i] = t
			}
			g.clock[job], after = t, job
		}
	}
}

// value is the objective, raised for each job that finds no free place.
func (g *graph) value() int64 {
	makespan, price := g.forward()
	for k := 1; k < len(g.stays); k++ {
		for at := k; at > 0 && g.stays[at].from < g.stays[at-1].from; at-- {
			g.stays[at], g.stays[at-1] = g.stays[at-1], g.stays[at]
		}
	}
	for _, free := range g.free {
		clear(free)
	}
	for _, x := range g.stays {
		buffer, place := g.Segments[x.segment].Buffer, 0
		free := g.free[buffer.Index]
		for place < len(free) && (free[place] > x.from || buffer.Sizes[place] < g.Jobs[x.job].Size) {
			place++
		}
		if place < len(free) {
			free[place] = x.to
		} else {
			price += int64(g.unit)
		}
	}
	return makespan + price
}
