// Package beam builds plans job by job, keeping the most promising partial ones.
// Its work grows linearly with the jobs. Partial plans that leave the line in the same
// state are merged, so with enough width and no clock in the objective it is exact.
package beam

import (
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// Outcome is what one pass found.
type Outcome struct {
	// Plans are the best at the end, best first. Where the model is not exact they still need judging.
	Plans []line.Plan
	// Exhaustive reports that no plan of the model is better than the first.
	Exhaustive bool
}

type state struct {
	node  *model.Node
	stays model.Stays
	ahead []float64 // per stop, the expected work of the jobs in hand that have yet to visit it
	price float64   // expected price of their setups
	trail *step
	fresh step // the step that led here, until the state has survived a selection
	// expanded means that all moves before the next job enters have been tried.
	expanded, selected bool
	// fallback marks a line of descent that parks nothing, so that the beam cannot die out.
	fallback bool
}

// step is a move, followed by passing each gate up to depth, and parking at the next one.
type step struct {
	parent *step
	move   model.Move
	depth  int32
}

type ranked struct {
	value float64
	key   uint64
	*state
}

type search struct {
	m      *model.Model
	guide  *guide
	b      *budget.Budget
	width  int
	sweep  *model.Sweep
	spare  []*state
	pool   []ranked
	seen   map[uint64]keyGroup
	moves  []model.Move
	work   int
	pruned bool
}

// Search makes one pass at the given width. If the budget runs out, it finishes at width 1.
func Search(m *model.Model, tuning Tuning, width int, b *budget.Budget) Outcome {
	s := newSearch(m, tuning, width, b)
	if !s.run() {
		return Outcome{}
	}
	return s.outcome()
}

func newSearch(m *model.Model, tuning Tuning, width int, b *budget.Budget) *search {
	s := &search{m: m, guide: newGuide(m, tuning), b: b, width: width, sweep: m.NewSweep(), seen: map[uint64]keyGroup{}}
	s.work = 60 + 5*m.M + m.NodeWords()/3
	b.Spend(8 * m.PlanWork())
	root := s.newState()
	s.guide.begin(root)
	root.expanded, root.selected, root.fallback = true, true, m.Shared
	s.pool = []ranked{{state: root}}
	return s
}

// run leaves the finished plans in the pool. It reports false if it gave up for lack of budget.
func (s *search) run() bool {
	for range s.m.N {
		if !s.b.Open() {
			if s.m.FreeEntry() {
				return false
			}
			s.width = 1
		}
		s.feed()
		for s.choose(); s.expand(); {
			s.choose()
		}
	}
	return true
}

// Widest returns the width at which a pass needs correctionFor 100 MB.
func Widest(m *model.Model) int {
	const bytes, perState = 100 << 20, 400
	children := 4 * len(m.Segments)
	if m.FreeEntry() {
		children *= m.Window
	}
	size := perState + 8*(m.NodeWords()+m.M)
	if m.Shared {
		size += 48 * param.BeamMostStays
	}
	return max(1, bytes/size/children)
}

func (s *search) newState() *state {
	if len(s.spare) == 0 {
		const batch = 32
		nodes, states, ahead := s.m.Nodes(batch), make([]state, batch), make([]float64, batch*s.m.M)
		for k := range states {
			states[k].node, states[k].ahead = &nodes[k], ahead[k*s.m.M:(k+1)*s.m.M]
			s.spare = append(s.spare, &states[k])
		}
	}
	st := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	return st
}

func (s *search) drop(st *state) {
	st.trail, st.fresh.parent = nil, nil
	s.spare = append(s.spare, st)
}

func (s *search) clone(from *state) *state {
	st := s.newState()
	st.node.Set(from.node)
	copy(st.ahead, from.ahead)
	if s.m.Shared {
		st.stays.Set(&from.stays)
	}
	st.price, st.fresh, st.fallback, st.expanded, st.selected = from.price, from.fresh, false, false, false
	s.b.Spend(s.work + from.stays.Len())
	return st
}

func (s *search) feed() {
	s.markFallback()
	parents := len(s.pool)
	for k := range parents {
		parent := s.pool[k].state
		s.moves = s.m.Feeds(parent.node, s.moves[:0])
		s.branch(parent, parent.fallback)
		s.drop(parent)
	}
	s.pool = slices.Delete(s.pool, 0, parents)
}

// expand tries the retrievals of every state that is not yet expanded, and reports whether there were any such states.
func (s *search) expand() (found bool) {
	kept, parents := 0, len(s.pool)
	for k := range parents {
		r := s.pool[k]
		if !r.expanded {
			found = true
			var feeds bool
			s.moves, feeds = s.m.GateMoves(r.node, s.moves[:0])
			r.expanded = feeds || s.m.Done(r.node)
			s.branch(r.state, r.fallback && !r.expanded)
			r.key -= uint64(r.node.Depth) + 1
		}
		if r.expanded {
			s.pool[kept] = r
			kept++
		} else {
			s.drop(r.state)
		}
	}
	s.pool = slices.Delete(s.pool, kept, parents)
	return found
}

// branch adds a child for each move in s.moves and each gate at which the job could then be parked.
func (s *search) branch(parent *state, fallback bool) {
	for k, move := range s.moves {
		st := s.clone(parent)
		st.fresh, st.fallback = step{parent: parent.trail, move: move}, fallback && k == 0
		s.apply(st, move)
		var options [2]model.Move
		for st != nil && st.node.Pending >= 0 {
			moves, _ := s.m.GateMoves(st.node, options[:0])
			switch {
			case len(moves) == 2:
				s.park(s.clone(st), moves[1], true)
				s.apply(st, moves[0])
			case len(moves) == 1 && moves[0].Kind == model.Pass:
				s.apply(st, moves[0])
			case len(moves) == 1:
				s.park(st, moves[0], false)
				st = nil
			default:
				s.drop(st)
				st = nil
			}
		}
		if st != nil {
			s.add(st)
		}
	}
}

func (s *search) apply(st *state, move model.Move) {
	s.m.Apply(st.node, move, &st.stays)
	s.guide.advance(st, move)
}

func (s *search) park(st *state, move model.Move, optional bool) {
	gate := int(move.Segment)
	refuse := optional && s.m.HeldCount(st.node, gate) >= s.guide.quota(gate)
	if optional && st.stays.Len() >= param.BeamMostStays {
		behind, _ := s.m.Earliest(st.node)
		refuse = refuse || gate != behind && s.m.Segments[gate].Buffer.Gates > 1
	}
	s.pruned = s.pruned || refuse
	if refuse || s.m.Apply(st.node, move, &st.stays) != model.Made {
		s.drop(st)
		return
	}
	s.add(st)
}

func (s *search) add(st *state) {
	st.fresh.depth = st.node.Depth
	r := ranked{s.guide.value(st), s.m.Key(st.node), st}
	held := 0
	for gate := 1; gate <= int(st.node.Depth); gate++ {
		held += s.m.HeldCount(st.node, gate)
	}
	// With nothing to retrieve and jobs still to come, there is nothing left to try.
	if st.expanded = held == 0 && s.m.Served(st.node, 0) < s.m.N; !st.expanded {
		r.key += uint64(st.node.Depth) + 1
	}
	s.pool = append(s.pool, r)
}

func (s *search) markFallback() {
	if !s.m.Shared {
		return
	}
	last := len(s.m.Segments) - 1
	best := slices.IndexFunc(s.pool, func(r ranked) bool { return s.m.Served(r.node, last) == s.m.Served(r.node, 0) })
	for k := 0; k < len(s.pool) && best >= 0; k++ {
		s.pool[k].fallback = k == best
	}
}

func (s *search) outcome() Outcome {
	m := s.m
	out := Outcome{Exhaustive: !s.pruned && m.Clockless() && !m.Strict && m.Loose().Exact}
	for _, r := range s.pool[:min(param.BeamPlans, len(s.pool))] {
		plan := make(line.Plan, len(m.Segments))
		for st := r.trail; st != nil; st = st.parent {
			for seg := int(st.move.Segment); seg <= int(st.depth); seg++ {
				plan[seg] = append(plan[seg], int(st.move.Job))
			}
		}
		for _, order := range plan {
			slices.Reverse(order)
		}
		if out.Plans = append(out.Plans, plan); m.Exact {
			break
		}
	}
	return out
}
