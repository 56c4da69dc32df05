package runs

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
)

// Search returns a complete order with cheap setups, from ever wider beams over the runs.
func Search(g *sequence.Gate, rng *rand.Rand, b *budget.Budget) sequence.Order {
	k := newKinds(g)
	return k.order(k.search(rng, b))
}

// beam keeps the most promising stores after each number of choices.
type beam struct {
	*kinds
	// rate is the usual cost of a turn, by which stores are compared that have got differently far.
	rate float64
	// crowding is charged for each kind in the buffer, which will need a setup of its own.
	crowding float64

	best     []int32
	bestCost float64

	stores, next []store
	scratch      store
	choices      []choice
	history      [][]choice // the survivors of each step
	met          map[uint64]bool
}

type choice struct {
	parent, kind int32
	score        float64
	hash         uint64
}

// choiceWork is for copying, hashing and sorting a store, beside the work that grows with the kinds.
const choiceWork = 40

func (k *kinds) search(rng *rand.Rand, b *budget.Budget) []int32 {
	m := &beam{kinds: k, met: map[uint64]bool{}, best: []int32{}}
	s := k.start()
	k.run(s, -1, &m.best)
	k.greedy(s, len(k.Jobs), &m.best)
	m.bestCost = s.cost
	for width := 1; b.Spend(k.booked()) && m.bestCost > 0; {
		m.rate = m.bestCost / float64(len(k.Jobs))
		runs := len(slices.Compact(slices.Clone(m.best)))
		m.crowding = m.bestCost / float64(runs) * (param.RunCrowding + float64(param.RunCrowdingSpread*(2*rng.Float64()-1)))
		before := b.Used()
		if !m.pass(width, b) {
			break
		}
		// The last pass takes what is left, and the one before it shows how wide that can be.
		affordable := float64(width) * (1 - b.Used()) / max(b.Used()-before, 1e-9) * param.RunPassShare
		if affordable < float64(width) || width*runs >= param.RunMostStores {
			break
		}
		width = int(min(affordable, float64(param.RunWidthGrowth*width), float64(param.RunMostStores/runs+1)))
	}
	return m.best
}

// pass reports whether it had to leave a store out, so that a wider one could do better.
func (m *beam) pass(width int, b *budget.Budget) (cut bool) {
	first := m.start()
	m.run(first, -1, nil)
	m.stores, m.history = append(m.stores[:0], *first), m.history[:0]
	for len(m.stores) > 0 {
		m.choices = m.choices[:0]
		for parent := range m.stores {
			if m.branch(parent); !b.Spend(m.booked()) {
				return false
			}
		}
		cut = m.choose(width) || cut
	}
	return cut
}

func (m *beam) branch(parent int) {
	from, s := &m.stores[parent], &m.scratch
	for kind, held := range from.held {
		if held == 0 {
			continue
		}
		s.copy(from)
		m.run(s, int32(kind), nil)
		m.work += choiceWork + len(s.held)
		c := choice{parent: int32(parent), kind: int32(kind), score: s.cost - float64(m.rate*float64(s.turn))}
		for other, held := range s.held {
			if c.hash = mix(c.hash, s.taken[other]); held > 0 {
				c.score += m.crowding
			}
		}
		for _, t := range s.tools {
			c.hash = mix(mix(c.hash, t.Value), t.Run)
		}
		switch {
		case s.cost >= m.bestCost:
		case s.turn == len(m.Jobs):
			m.keep(c)
		default:
			// Once the last job is in reach, turns cost nothing, and each kind that is left needs its setup.
			c.score += float64(m.rate * float64(max(0, s.turn-m.Jobs[len(m.Jobs)-1].Earliest)))
			m.choices = append(m.choices, c)
		}
	}
}

func mix(hash uint64, value int32) uint64 {
	hash = (hash + uint64(uint32(value)) + 1) * 0x9e3779b97f4a7c15
	return hash ^ hash>>29
}

func (m *beam) choose(width int) (cut bool) {
	slices.SortFunc(m.choices, func(a, b choice) int {
		if a.score != b.score {
			return cmp.Compare(a.score, b.score)
		}
		return cmp.Or(cmp.Compare(a.hash, b.hash), cmp.Compare(a.parent, b.parent))
	})
	clear(m.met)
	var kept []choice
	for _, c := range m.choices {
		if cut = len(kept) == width; cut {
			break
		}
		if !m.met[c.hash] {
			m.met[c.hash], kept = true, append(kept, c)
		}
	}
	m.next = slices.Grow(m.next[:0], len(kept))[:len(kept)]
	for i, c := range kept {
		m.next[i].copy(&m.stores[c.parent])
		m.run(&m.next[i], c.kind, nil)
	}
	m.stores, m.next, m.history = m.next, m.stores, append(m.history, kept)
	return cut
}

// keep makes the choices that lead to a complete order again, to list its turns.
func (m *beam) keep(c choice) {
	path := []int32{c.kind}
	for _, step := range slices.Backward(m.history) {
		c = step[c.parent]
		path = append(path, c.kind)
	}
	s := m.start()
	m.best = m.best[:0]
	for _, kind := range slices.Backward(append(path, -1)) {
		m.run(s, kind, &m.best)
	}
	m.bestCost = math.Min(m.bestCost, s.cost)
}
