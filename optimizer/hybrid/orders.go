package hybrid

import (
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/optimizer/internal/model"
)

// orders draws entry orders that keep to the promised turns and the window.
//
// The thesis keeps a table of probabilities that starts uniform, and moves a share of 1/Rounds to each
// round's winner. That is the same as following a random past winner with a chance that grows by
// 1/Rounds a round, which needs no table of jobs × jobs.
type orders struct {
	Multistart
	m   *model.Model
	rng *rand.Rand
	// hints holds for each winner the job at each position, or after each job.
	hints [][]int
}

func newOrders(m *model.Model, ms Multistart, rng *rand.Rand) *orders {
	return &orders{Multistart: ms, m: m, rng: rng}
}

func (o *orders) work() int { return 20 * o.m.N }

func (o *orders) learn(winner []int) {
	switch o.Feedback {
	case Position:
		o.hints = append(o.hints, winner)
	case Successor:
		after := make([]int, o.m.N+1)
		previous := o.m.N
		for _, job := range winner {
			after[previous], previous = job, job
		}
		after[previous] = winner[0]
		o.hints = append(o.hints, after)
	case None, ShiftSwap:
	}
}

// draw returns the k-th order of a round.
func (o *orders) draw(round, k int, best []int) []int {
	// The random orders shrink from all in the first round to one in Orders in the last.
	random := o.Orders - (o.Orders-1)*round/max(1, o.Rounds-1)
	if o.Feedback == ShiftSwap && k%o.Orders >= random {
		if entry := o.neighbour(best); o.m.Admits(o.m.Following(entry)) {
			return entry
		}
	}
	return o.build()
}

func (o *orders) neighbour(best []int) []int {
	entry, fixed := slices.Clone(best), len(o.m.Segments[0].Fixed)
	a, b := fixed+o.rng.IntN(o.m.N-fixed), fixed+o.rng.IntN(o.m.N-fixed)
	if o.rng.IntN(2) == 0 {
		entry[a], entry[b] = entry[b], entry[a]
		return entry
	}
	job := entry[a]
	return slices.Insert(slices.Delete(entry, a, a+1), b, job)
}

// build shuffles the open jobs from the front, each position drawing among those in the window.
func (o *orders) build() []int {
	n, entry := o.m.N, o.m.AsListed()[0]
	at := make([]int, n)
	for k, job := range entry {
		at[job] = k
	}
	end := len(o.m.Segments[0].Fixed)
	for k := end; k < n; k++ {
		for end < n && (end <= k || entry[end] < k+o.m.Window) {
			end++
		}
		pick := k + o.rng.IntN(end-k)
		if hinted := o.hint(entry, k); hinted >= 0 && at[hinted] >= k && at[hinted] < end {
			pick = at[hinted]
		}
		entry[k], entry[pick] = entry[pick], entry[k]
		at[entry[k]], at[entry[pick]] = k, pick
	}
	return entry
}

func (o *orders) hint(entry []int, k int) int {
	round := o.rng.IntN(o.Rounds)
	switch {
	case round >= len(o.hints):
		return -1
	case o.Feedback == Position:
		return o.hints[round][k]
	case k == 0:
		return o.hints[round][o.m.N]
	}
	return o.hints[round][entry[k-1]]
}
