package branch

import "github.com/linesim/linesim/optimizer/internal/model"

// dominance holds nodes below which nothing beats the best plan, to cut those they dominate.
type dominance struct {
	m     *model.Model
	nodes map[uint64][]refutedNode
	words int
}

type refutedNode struct {
	key     uint64
	cost    float64
	changes int32
	clocks  []int64
}

const (
	mostWords  = 12 << 20
	mostPerKey = 12
)

func newDominance(m *model.Model) *dominance {
	return &dominance{m: m, nodes: map[uint64][]refutedNode{}}
}

func (dom *dominance) clear() {
	clear(dom.nodes)
	dom.words = 0
}

// useful reports whether enough of the search lies below n to repay a look-up.
func (dom *dominance) useful(n *model.Node) bool { return dom.m.N-dom.m.Served(n, 0) >= 2 }

func (dom *dominance) add(seen []refutedNode) {
	for _, s := range seen {
		// Starting afresh keeps what is near the present subtree, which is what gets asked for.
		if dom.words += len(s.clocks) + 12; dom.words > mostWords {
			dom.clear()
		}
		list := dom.nodes[s.key]
		if len(list) == mostPerKey {
			dom.words -= len(s.clocks) + 12
			list = append(list[:0], list[1:]...)
		}
		dom.nodes[s.key] = append(list, s)
	}
}

// dominates reports whether a known node is as good as n. Being later by some time
// delays no future move by more than that, which a lower cost may outweigh.
func (dom *dominance) dominates(key uint64, n *model.Node, clocks []int64) bool {
	m := dom.m
	perTick := m.Makespan + (m.Flow+m.Tardiness)*float64(m.N-m.Served(n, len(m.Segments)-1))
	// Flow time is charged on leaving, so which of two like jobs is still to come shows in the cost.
	if m.Flow > 0 && m.Kinds < m.N {
		return false
	}
	for _, s := range dom.nodes[key] {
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
