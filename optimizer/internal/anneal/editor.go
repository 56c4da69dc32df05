package anneal

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// editor makes random changes to a plan, and takes them back.
type editor struct {
	m          *model.Model
	rng        *rand.Rand
	plan, kept line.Plan
	position   [][]int
	// Positions from low to high differ from the kept plan, in the segments from first to last.
	low, high, first, last int

	firstFree int // the first segment whose order may change
	gated     bool
	blocks    bool
	block     []int
}

func newEditor(m *model.Model, start line.Plan, rng *rand.Rand) *editor {
	e := &editor{m: m, rng: rng, plan: start.Clone(), kept: start.Clone(), position: start.Clone()}
	for s, order := range start {
		for k, job := range order {
			e.position[s][job] = k
		}
		e.gated = e.gated || m.Segments[s].Holds > 0
	}
	if !m.FreeEntry() {
		e.firstFree = 1
	}
	e.blocks = slices.ContainsFunc(m.Stations, func(s model.Station) bool { return s.Classes > 0 || s.Capacity == 0 })
	e.reset()
	return e
}

func (e *editor) movable() bool {
	open := e.m.N - len(e.m.Segments[len(e.plan)-1].Fixed)
	return open > 1 && (e.firstFree == 0 || e.gated)
}

func (e *editor) reset() { e.low, e.high, e.first, e.last = e.m.N, -1, len(e.plan), -1 }

// randomMove changes the plan, and returns the first position changed. It reports false if the move is void or not allowed.
func (e *editor) randomMove() (from int, ok bool) {
	last := len(e.plan) - 1
	if e.firstFree == 0 && (!e.gated || e.rng.IntN(2) == 0) {
		job := e.move(0, last, e.rng.IntN(2) == 0 && e.m.Window == e.m.N)
		// A job's best new position may be one that it reaches only by passing.
		if e.gated && e.rng.IntN(param.SecondShiftOneIn) == 0 {
			first, last := e.someSegments()
			e.shift(job, e.near(first, e.position[first][job]), first, last)
		}
	} else {
		first, last := e.someSegments()
		e.move(first, last, false)
		if e.rng.IntN(param.SecondShiftOneIn) == 0 && e.high >= 0 {
			first, last = e.someSegments()
			at := e.low + e.rng.IntN(e.high-e.low+1)
			e.shift(e.plan[first][at], e.near(first, at), first, last)
		}
	}
	return e.low, e.high >= 0 && e.allowed()
}

// someSegments picks the segments after a gate, up to a gate, or between two.
func (e *editor) someSegments() (first, last int) {
	gates := len(e.plan) - 1
	gate := 1 + e.rng.IntN(gates)
	switch e.rng.IntN(5) {
	case 0:
		return gate, gate + e.rng.IntN(gates-gate+1)
	case 1, 2:
		if e.firstFree == 0 {
			return 0, gate - 1
		}
	}
	return gate, gates
}

func (e *editor) move(first, last int, far bool) (job int) {
	fixed := min(len(e.m.Segments[first].Fixed), e.m.N-1)
	at := fixed + e.rng.IntN(e.m.N-fixed)
	job = e.plan[first][at]
	target := e.near(first, at)
	if far {
		target = e.plan[first][e.rng.IntN(e.m.N)]
	}
	switch kind := e.rng.IntN(10); {
	case kind < param.SwapTenths:
		e.swap(job, target, first, last)
	case kind < param.SwapTenths+param.BlockTenths && e.blocks:
		e.shiftBlock(at, 2+e.rng.IntN(1+e.rng.IntN(param.BlockLengths)), target, first, last)
	default:
		e.shift(job, target, first, last)
	}
	return job
}

// near returns a job a few positions from at, most often the next one.
func (e *editor) near(s, at int) int {
	distance := 1
	for distance < e.m.N && e.rng.IntN(5) < param.FurtherFifths {
		distance++
	}
	if e.rng.IntN(2) == 0 {
		distance = -distance
	}
	return e.plan[s][max(0, min(e.m.N-1, at+distance))]
}

// shift moves a job to the far side of the target, the same side in all the given segments.
func (e *editor) shift(job, target, first, last int) {
	if job != target {
		e.put(job, target, e.position[first][job] < e.position[first][target], first, last)
	}
}

func (e *editor) shiftBlock(at, length, target, first, last int) {
	e.block = append(e.block[:0], e.plan[first][at:min(e.m.N, at+length)]...)
	if slices.Contains(e.block, target) {
		return
	}
	behind := at < e.position[first][target]
	for _, job := range e.block {
		e.put(job, target, behind, first, last)
		target, behind = job, true
	}
}

func (e *editor) put(job, target int, behind bool, first, last int) {
	for s := first; s <= last; s++ {
		order, position := e.plan[s], e.position[s]
		from, to := position[job], position[target]
		if behind && from > to {
			to++
		} else if !behind && from < to {
			to--
		}
		if from == to {
			continue
		}
		step := 1
		if to < from {
			step = -1
		}
		for k := from; k != to; k += step {
			order[k] = order[k+step]
			position[order[k]] = k
		}
		order[to], position[job] = job, to
		e.touch(s, from, to)
	}
}

func (e *editor) swap(a, b, first, last int) {
	for s := first; s <= last && a != b; s++ {
		order, position := e.plan[s], e.position[s]
		position[a], position[b] = position[b], position[a]
		order[position[a]], order[position[b]] = a, b
		e.touch(s, position[a], position[b])
	}
}

func (e *editor) touch(s, a, b int) {
	e.low, e.high = min(e.low, a, b), max(e.high, a, b)
	e.first, e.last = min(e.first, s), max(e.last, s)
}

func (e *editor) allowed() bool {
	for s := e.first; s <= e.last; s++ {
		fixed := e.m.Segments[s].Fixed
		if end := min(len(fixed), e.high+1); e.low < end && !slices.Equal(e.plan[s][e.low:end], fixed[e.low:end]) {
			return false
		}
	}
	if e.first == 0 && e.m.Window < e.m.N {
		for k := max(e.low, len(e.m.Segments[0].Fixed)); k <= e.high; k++ {
			if e.plan[0][k] >= k+e.m.Window {
				return false
			}
		}
	}
	return true
}

// commit keeps the changes, and returns the first position changed.
func (e *editor) commit() int {
	low := e.low
	for s := e.first; s <= e.last; s++ {
		copy(e.kept[s][e.low:e.high+1], e.plan[s][e.low:])
	}
	e.reset()
	return low
}

func (e *editor) undo() {
	for s := e.first; s <= e.last; s++ {
		for k := e.low; k <= e.high; k++ {
			job := e.kept[s][k]
			e.plan[s][k], e.position[s][job] = job, k
		}
	}
	e.reset()
}
