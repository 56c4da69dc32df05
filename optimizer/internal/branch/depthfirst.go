package branch

import (
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// depthFirst searches subtrees depth first, on one goroutine.
type depthFirst struct {
	*bounder
	judge         *model.Evaluator
	shared, local *dominance
	levels        []*level
	moves         []model.Move // from the root of the whole tree
	links         []*path      // the same as paths, as far as any were needed
	b             *budget.Budget
	report
}

type level struct {
	node     *model.Node
	moves    []model.Move
	children []child
	clocks   []int64
}

type child struct {
	move  model.Move
	bound float64
}

func newDepthFirst(exact *model.Model, f *boundData, shared *dominance) *depthFirst {
	return &depthFirst{bounder: f.newBounder(), judge: exact.NewEvaluator(), shared: shared, local: newDominance(f.m)}
}

func (d *depthFirst) explore(t subtree, best model.Best, b *budget.Budget) report {
	d.b, d.report = b, report{best: best}
	if b.Spend(20); d.cannotImprove(t.bound, 0) {
		return d.report
	}
	d.moves, d.links = d.moves[:0], d.links[:0]
	for p := t.path; p != nil; p = p.parent {
		d.moves, d.links = append(d.moves, p.move), append(d.links, p)
	}
	slices.Reverse(d.moves)
	slices.Reverse(d.links)
	d.reset()
	d.local.clear()
	node := d.m.Start()
	for _, move := range d.moves {
		d.m.Apply(node, move, nil)
		d.track(move, 1)
	}
	b.Spend(200 + len(d.moves)*(model.StepWork+d.m.M))
	d.visit(node, t.bound, 0)
	// The search put back the deepest and most promising subtrees first; they should be taken first.
	slices.Reverse(d.open)
	return d.report
}

func (d *depthFirst) cannotImprove(bound float64, changes int32) bool {
	return !model.Score{Value: bound, Changes: int(changes)}.Better(d.best.Score)
}

func (d *depthFirst) level(depth int) *level {
	if depth == len(d.levels) {
		d.levels = append(d.levels, &level{node: d.m.Start()})
	}
	return d.levels[depth]
}

// visit searches below n. It reports whether it has shown that no completion of n beats the
// best plan even in the loose model. Only then can n stand in for a node that is later
// everywhere, because being later can make a plan strict that was not.
func (d *depthFirst) visit(n *model.Node, bound float64, depth int) (refuted bool) {
	m := d.m
	if m.Done(n) {
		return d.leaf(n)
	}
	l := d.level(depth)
	var key uint64
	if remember := n.Pending < 0 && d.shared.useful(n); remember {
		key, l.clocks = m.Key(n)+uint64(n.Depth), m.Clocks(n, l.clocks[:0])
		d.b.Spend(40 + 8*len(l.clocks))
		if d.local.dominates(key, n, l.clocks) || d.shared.dominates(key, n, l.clocks) {
			return true
		}
	}
	refuted, whole := d.expand(n, bound, l)
	if !whole {
		d.open = append(d.open, subtree{d.path(), bound})
		return false
	}
	spent := d.b.Spent()
	for _, c := range l.children {
		changes := n.Changes
		if c.move.Kind == model.Park {
			changes++
		}
		if d.cannotImprove(c.bound, changes) {
			continue
		}
		if d.b.Spent() >= param.WorkPerSubtree || !d.b.Open() {
			d.open, refuted = append(d.open, subtree{&path{d.path(), c.move}, c.bound}), false
			continue
		}
		if len(l.children) > 1 || len(l.moves) > 1 {
			l.node.Set(n)
			m.Apply(l.node, c.move, nil)
		}
		d.moves = append(d.moves, c.move)
		d.track(c.move, 1)
		refuted = d.visit(l.node, c.bound, depth+1) && refuted
		d.track(c.move, -1)
		d.moves = d.moves[:len(d.moves)-1]
		d.links = d.links[:min(len(d.links), len(d.moves))]
	}
	if refuted && key != 0 && d.b.Spent()-spent > param.WorthRemembering {
		d.seen = append(d.seen, refutedNode{key, n.Cost, n.Changes, slices.Clone(l.clocks)})
		d.local.add(d.seen[len(d.seen)-1:])
	}
	return refuted
}

// expand lists the children worth a visit, best bound first. It reports whether the bound
// alone ruled out the others, and whether the budget let it look at all.
func (d *depthFirst) expand(n *model.Node, floor float64, l *level) (refuted, whole bool) {
	m := d.m
	refuted = true
	l.moves, l.children = m.Moves(n, l.moves[:0]), l.children[:0]
	for k, move := range l.moves {
		if !d.b.Spend(d.work+2*model.StepWork+m.NodeWords()/4) && k > 0 {
			return false, false
		}
		l.node.Set(n)
		outcome := m.Apply(l.node, move, nil)
		if outcome == model.Refused {
			continue
		}
		d.track(move, 1)
		bound := max(floor, d.bound(l.node))
		d.track(move, -1)
		switch {
		case d.cannotImprove(bound, l.node.Changes):
		case outcome == model.Waited:
			refuted = false
		default:
			at := len(l.children)
			for at > 0 && l.children[at-1].bound > bound {
				at--
			}
			l.children = slices.Insert(l.children, at, child{move, bound})
		}
	}
	return refuted, true
}

func (d *depthFirst) leaf(n *model.Node) (refuted bool) {
	loose := d.m.Score(n)
	if loose.Better(d.best.Score) {
		d.best.Offer(d.judge, d.m.PlanOf(d.moves))
		d.b.Spend(d.judge.Work + 100)
	}
	return !loose.Better(d.best.Score)
}

func (d *depthFirst) path() *path {
	var last *path
	if len(d.links) > 0 {
		last = d.links[len(d.links)-1]
	}
	for _, move := range d.moves[len(d.links):] {
		last = &path{last, move}
		d.links = append(d.links, last)
	}
	return last
}
