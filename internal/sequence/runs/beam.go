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
	// plain means that it does not matter which kind a machine has once its run is over.
	plain bool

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
	m.plain = len(k.Setups) == 1 && k.machines == 1 && k.Setups[0].Matrix == nil && k.Setups[0].Every == 0
	s := k.start()
	k.run(s, -1, &m.best)
	for s.turn < len(k.Jobs) {
		k.run(s, k.favourite(s), &m.best)
	}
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
	m.next = slices.Grow(m.next[:0], width)[:width]
	for _, c := range m.choices {
		if cut = len(kept) == width; cut {
			break
		}
		if m.met[c.hash] {
			continue
		}
		m.met[c.hash] = true
		s := &m.next[len(kept)]
		s.copy(&m.stores[c.parent])
		if m.run(s, c.kind, nil); !m.outdone(s, m.next[:min(len(kept), param.RunRivals)]) {
			kept = append(kept, c)
		}
	}
	m.stores, m.next, m.history = m.next[:len(kept)], m.stores, append(m.history, kept)
	return cut
}

// outdone reports whether another store has taken at least as many jobs of each kind, at no more cost.
// With one price for all changes, that one is sure to end no worse. With others it is likely to.
func (m *beam) outdone(s *store, others []store) bool {
	m.work += 2 * len(others)
others:
	for i := range others {
		other := &others[i]
		if other.turn < s.turn || other.cost > s.cost || other.turn == s.turn && !m.plain {
			continue
		}
		for kind, taken := range s.taken {
			if other.taken[kind] < taken {
				continue others
			}
		}
		return true
	}
	return false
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
