package invest

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/linesim/linesim/scenarios/study/internal/layout"
)

// searchByMargins screens about so many layouts where much is for sale. Gains level off with size, so it starts from the best
// of a few sizes. A purchase may pay only with another, as a store does with the slots that let it fill, so while tries
// are left it starts again from mixed layouts.
func (v *invest) searchByMargins(ctx context.Context, tries int) error {
	const mostRestarts = 3
	ladders := v.space.Ladders(tries / 3)
	at, err := v.firstLayout(ctx, ladders)
	if err == nil {
		err = v.improve(ctx, at, tries)
	}
	if err != nil || len(v.known) >= tries {
		return err
	}
	mixed := v.mixes(ladders)
	starts, err := v.screen(ctx, mixed[:min(len(mixed), tries-len(v.known))]...)
	for _, start := range v.byValue(starts)[:min(len(starts), mostRestarts)] {
		// A mix that is neither worth more nor gains more than the best so far shows nothing that the search has missed.
		if best := v.byValue(v.candidates)[0]; err == nil && start != at && (start == best || start.gain > best.gain) {
			err = v.improve(ctx, start, tries)
		}
	}
	return err
}

// mixes returns each purchase in a middle size, with the best purchase of each other kind in its middle size, as far as
// they are allowed together. There are none where only one kind is for sale.
func (v *invest) mixes(ladders [][]layout.Layout) (mixed []layout.Layout) {
	var middles []*candidate
	for _, ladder := range ladders {
		middles = append(middles, v.known[ladder[len(ladder)/2].Key()])
	}
	middles = v.byValue(middles)
	for _, c := range middles {
		l := c.layout
		for _, other := range middles {
			sameKind := slices.ContainsFunc(layout.Kinds(), func(k layout.Kind) bool { return l.Size(k) > 0 && other.layout.Size(k) > 0 })
			if merged, ok := v.space.Merged(l, other.layout); ok && !sameKind {
				l = merged
			}
		}
		if l.Key() != c.layout.Key() && !slices.ContainsFunc(mixed, func(m layout.Layout) bool { return m.Key() == l.Key() }) {
			mixed = append(mixed, l)
		}
	}
	return mixed
}

// improve moves places, slots, lanes and machines from where they are missed least to where they gain most, until
// so many layouts are known. Its steps shrink whenever no move helps.
func (v *invest) improve(ctx context.Context, at *candidate, tries int) error {
	for share := 0.5; len(v.known) < tries; {
		margins, coarse, err := v.margins(ctx, at, share, tries-len(v.known))
		if err != nil {
			return err
		}
		proposals := v.proposals(at.layout, margins)
		// Whole buffers move while steps are large; later their sizes have been fitted to their sites.
		if others := v.space.Relocations(at.layout); share == 0.5 {
			proposals = append(proposals, others[:min(len(others), tries/10)]...)
		}
		tried, err := v.screen(ctx, proposals...)
		if err != nil {
			return err
		}
		for _, m := range margins {
			tried = append(tried, m.to)
		}
		// From the line as it is, no step would cover the price of a gate.
		tried = slices.DeleteFunc(tried, func(c *candidate) bool { return c.probe || c == v.base })
		switch best := v.byValue(append([]*candidate{at}, tried...))[0]; {
		case best != at:
			at = best
		case !coarse:
			return nil
		default:
			share /= 2
		}
	}
	return nil
}

// firstLayout tries each purchase by itself in a few sizes, and then the best sizes together.
func (v *invest) firstLayout(ctx context.Context, ladders [][]layout.Layout) (*candidate, error) {
	tried, err := v.screen(ctx, slices.Concat(ladders...)...)
	if err != nil {
		return nil, err
	}
	var best []*candidate
	for _, ladder := range ladders {
		best, tried = append(best, v.byValue(tried[:len(ladder)])[0]), tried[len(ladder):]
	}
	var together []layout.Layout
	var sum layout.Layout
	for _, c := range v.byValue(best) {
		if merged, ok := v.space.Merged(sum, c.layout); ok && len(together) < leaders {
			sum, together = merged, append(together, merged)
		}
	}
	if _, err := v.screen(ctx, together...); err != nil {
		return nil, err
	}
	return v.byValue(v.candidates)[0], nil
}

// margin is what one move changes, in worth and in outlay.
type margin struct {
	layout.Move
	to            *candidate
	worth, outlay float64
}

// rate is the worth for each unit of outlay that is added or saved.
func (m margin) rate() float64 { return m.worth / max(math.Abs(m.outlay), 1e-9) }

// margins tries a step up and a step down along each axis, at most so many. A step is a share of what the layout has there.
// Coarse reports that a smaller share would give other steps.
func (v *invest) margins(ctx context.Context, at *candidate, share float64, most int) (margins []margin, coarse bool, _ error) {
	var layouts []layout.Layout
	unlimited := v.space.Unlimited()
	for _, axis := range v.space.Axes(at.layout) {
		step := max(1, int(math.Round(share*float64(at.layout.Usual(axis)))))
		coarse = coarse || step > 1
		for _, by := range []int{step, -min(step, at.layout.Along(axis))} {
			// Near a limit that cannot be lifted, a shorter step may fit.
			for ; by != 0 && len(layouts) < most; by /= 2 {
				move := layout.Move{Axis: axis, By: by}
				if l, ok := unlimited.Moved(at.layout, move); ok {
					layouts, margins = append(layouts, l), append(margins, margin{Move: move})
					break
				}
			}
		}
	}
	tried, err := v.screen(ctx, layouts...)
	for k, c := range tried {
		margins[k].to, margins[k].worth, margins[k].outlay = c, v.worth(c)-v.worth(at), v.outlay(c)-v.outlay(at)
	}
	return margins, coarse, err
}

// proposals returns layouts that combine the most promising moves, from one of them to all. Where a limit or the budget
// stops an addition, it is paid for by the removals that lose least.
func (v *invest) proposals(from layout.Layout, margins []margin) (layouts []layout.Layout) {
	slices.SortStableFunc(margins, func(a, b margin) int { return cmp.Compare(b.rate(), a.rate()) })
	var steps []layout.Layout
	at, moved := from, map[layout.Axis]bool{}
	for _, m := range margins {
		if m.worth <= 0 || moved[m.Axis] {
			continue
		}
		if next, paidBy, ok := v.makeRoom(at, m, margins, moved); ok {
			at, steps, moved[m.Axis] = next, append(steps, next), true
			for _, axis := range paidBy {
				moved[axis] = true
			}
		}
	}
	// The moves were measured one at a time, and together they may go too far.
	for count := len(steps); count > 0; count /= 2 {
		layouts = append(layouts, steps[count-1])
	}
	// An exchange can pay where neither half of it does, as with more lanes that are shorter.
	if up := slices.IndexFunc(margins, func(m margin) bool { return m.By > 0 }); up >= 0 {
		down := slices.IndexFunc(margins, func(m margin) bool { return m.By < 0 && m.Axis != margins[up].Axis })
		if down >= 0 {
			if l, ok := v.space.Moved(from, margins[down].Move, margins[up].Move); ok {
				layouts = append(layouts, l)
			}
		}
	}
	return layouts
}

// makeRoom returns the layout after a move and the removals that make it possible, if they lose less than it gains.
func (v *invest) makeRoom(at layout.Layout, m margin, margins []margin, moved map[layout.Axis]bool) (_ layout.Layout, paidBy []layout.Axis, _ bool) {
	if next, ok := v.space.Moved(at, m.Move); ok || m.By < 0 {
		return next, nil, ok
	}
	// Removals of the same kind free both its limit and the budget, and others only the budget.
	for _, anyKind := range []bool{false, true} {
		moves, worth := []layout.Move{m.Move}, m.worth
		paidBy = nil
		for _, other := range margins {
			if other.By > 0 || other.Axis == m.Axis || moved[other.Axis] || !anyKind && other.Kind != m.Kind {
				continue
			}
			if worth += other.worth; worth <= 0 {
				break
			}
			moves, paidBy = append(moves, other.Move), append(paidBy, other.Axis)
			if next, ok := v.space.Moved(at, moves...); ok {
				return next, paidBy, true
			}
		}
	}
	// Part of the addition may still fit.
	for m.By /= 2; m.By > 0; m.By /= 2 {
		if next, ok := v.space.Moved(at, m.Move); ok {
			return next, nil, true
		}
	}
	return at, nil, false
}
