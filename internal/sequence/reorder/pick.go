package reorder

import "github.com/linesim/linesim/internal/param"

// kind is a way to make a move from two turns.
type kind uint8

const (
	swapJobs kind = iota
	swapAlike
	shiftJob
	reflectJobs
	reflectAlike
	shiftBlock
	swapBlocks
	// The kinds from here on need a setup.
	swapInColour
	joinJob
	joinRun
	joinRunEnd
	shiftRun
	swapRuns
	reflectRuns
	reflectToJoin
	// This kind needs a station of several machines.
	changeMachine
	kinds
)

// propose makes a move of a kind from two different turns, and reports whether there is one.
func (a *annealer) propose(m *move, k kind, i, j int) bool {
	switch k {
	case swapJobs:
		return a.swap(m, i, j)
	case swapAlike:
		j = a.alike(i, j)
		return j >= 0 && a.swap(m, i, j)
	case swapInColour:
		j = a.find(a.colour[i], j)
		return j >= 0 && a.swap(m, i, j)
	case shiftJob:
		return m.shift(i, i+1, j+a.rng.below(2), false)
	case reflectJobs:
		m.reflect(min(i, j), max(i, j)+1)
		return true
	case reflectAlike:
		if j = a.alike(i, j); j < 0 {
			return false
		}
		m.reflect(min(i, j), max(i, j)+1)
		return true
	case shiftBlock:
		from, to := a.block(i)
		return m.shift(from, to, j+a.rng.below(2), a.rng.below(2) == 0)
	case swapBlocks:
		from, to := a.block(i)
		return j+to-from <= a.n && m.trade(from, to, j, j+to-from)
	case joinJob:
		j = a.find(a.colour[i], j)
		return j >= 0 && m.shift(i, i+1, j+a.rng.below(2), false)
	}
	return a.proposeRuns(m, k, i, j)
}

func (a *annealer) proposeRuns(m *move, k kind, i, j int) bool {
	if k == joinRun || k == joinRunEnd || k == reflectToJoin {
		if j = a.find(a.colour[i], j); j < 0 {
			return false
		}
	}
	from, to := a.run(i)
	begin, end := a.run(j)
	side, reversed := a.rng.below(2) == 0, a.rng.below(2) == 0
	switch k {
	case swapRuns:
		return m.trade(from, to, begin, end)
	case reflectRuns:
		m.reflect(min(from, begin), max(to, end))
		return true
	case reflectToJoin:
		if side {
			from, begin = to, end
		}
		m.reflect(min(from, begin), max(from, begin))
		return from != begin
	case joinRunEnd:
		if a.rng.below(2) == 0 {
			from = i
		} else {
			to = i + 1
		}
	}
	if side {
		begin = end
	}
	return m.shift(from, to, begin, reversed)
}

// swap leaves jobs of one class in the order of their coming, which gives both the most room, unless their turns have a price.
func (a *annealer) swap(m *move, i, j int) bool {
	i, j = min(i, j), max(i, j)
	if i == j || a.class[i] == a.class[j] && a.job[i] < a.job[j] && !a.spreads {
		return false
	}
	m.exchange(i, i+1, j, j+1)
	return true
}

// block returns a short stretch that holds a turn.
func (a *annealer) block(turn int) (from, to int) {
	length := 2 + a.rng.below(1+a.rng.below(param.ReorderBlock))
	from = max(0, turn-a.rng.below(length))
	return from, min(a.n, from+length)
}

// run returns the stretch of one colour that holds a turn.
func (a *annealer) run(turn int) (from, to int) {
	colour, first, last := a.colour[turn], max(0, turn-param.ReorderFarthest), min(a.n, turn+param.ReorderFarthest)
	for from = turn; from > first && a.colour[from-1] == colour; {
		from--
	}
	for to = turn + 1; to < last && a.colour[to] == colour; {
		to++
	}
	a.work += 4 + (to-from)/6
	return from, to
}

// find returns a turn near the given one that has a colour, or -1.
func (a *annealer) find(colour int32, turn int) int {
	step := 2*a.rng.below(2) - 1
	for k := 0; k < param.ReorderScan && turn >= 0 && turn < a.n; k, turn = k+1, turn+step {
		if a.colour[turn] == colour {
			a.work += 3 + k/4
			return turn
		}
	}
	a.work += param.ReorderScan / 4
	return -1
}

// alike returns a turn near j whose job differs from that at i, but not in the dearest terms, or -1.
func (a *annealer) alike(i, j int) int {
	step, own := 2*a.rng.below(2)-1, a.class[i]
	key := a.keys[own]
	for k := 0; k < param.ReorderScan && j >= 0 && j < a.n; k, j = k+1, j+step {
		if class := a.class[j]; a.keys[class] == key && class != own {
			a.work += 3 + k/3
			return j
		}
	}
	a.work += param.ReorderScan / 3
	return -1
}
