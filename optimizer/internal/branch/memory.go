package branch

import "github.com/linesim/linesim/optimizer/internal/model"

// memory holds nodes below which nothing beats the best plan, to cut those they dominate.
type memory struct {
	m     *model.Model
	nodes map[uint64][]sighting
	words int
}

type sighting struct {
	key     uint64
	cost    float64
	changes int32
	clocks  []int64
}

const (
	mostWords  = 12 << 20
	mostPerKey = 12
)

func newMemory(m *model.Model) *memory { return &memory{m: m, nodes: map[uint64][]sighting{}} }

func (mem *memory) clear() {
	clear(mem.nodes)
	mem.words = 0
}

// useful reports whether enough of the search lies below n to repay a look-up.
func (mem *memory) useful(n *model.Node) bool { return mem.m.N-mem.m.Served(n, 0) >= 2 }

func (mem *memory) add(seen []sighting) {
	for _, s := range seen {
		// Starting afresh keeps what is near the present dive, which is what gets asked for.
		if mem.words += len(s.clocks) + 12; mem.words > mostWords {
			mem.clear()
		}
		list := mem.nodes[s.key]
		if len(list) == mostPerKey {
			mem.words -= len(s.clocks) + 12
			list = append(list[:0], list[1:]...)
		}
		mem.nodes[s.key] = append(list, s)
	}
}

// covers reports whether a known node is as good as n. Being later by some time
// delays no future move by more than that, which a lower cost may outweigh.
func (mem *memory) covers(key uint64, n *model.Node, clocks []int64) bool {
	m := mem.m
	perTick := m.Makespan + (m.Flow+m.Tardiness)*float64(m.N-m.Served(n, len(m.Segments)-1))
	// Flow time is charged on leaving, so which of two like jobs is still to come shows in the cost.
	if m.Flow > 0 && m.Kinds < m.N {
		return false
	}
	for _, s := range mem.nodes[key] {
		if s.cost > n.Cost+model.Tolerance(n.Cost)/64 {
			continue
		}
		var later int64
		for k, clock := range s.clocks {
			later = max(later, clock-clocks[k])
		}
		if margin := n.Cost - s.cost - perTick*float64(later); margin > 1e-9*(1+n.Cost) || margin >= -model.Tolerance(n.Cost)/64 && s.changes <= n.Changes {
			return true
		}
	}
	return false
}
