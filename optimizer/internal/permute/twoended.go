package permute

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
)

// twoEnded is the iterative beam search of Libralesso, Focke, Secardin and Jost for plain
// shops. It fixes jobs at the front or the back, whichever leaves fewer choices under the
// bound. Even variants are guided first by idle time and later by the bound, which suits up to
// about a hundred jobs. Odd ones turn to the bound as it nears the order to beat, which suits more.
type twoEnded struct {
	*Shop
	b       *budget.Budget
	toBeat  int64
	variant int
	layer   []partial
	spare   []partial
	picks   []pick
	sides   [2][]pick
	cutoff  float64
	trimmed bool
}

// partial is an order with its two ends fixed. Side 0 is the front, side 1 the back.
type partial struct {
	jobs  []int32 // the ends in place, and the open jobs between them
	fixed [2]int
	// Per side and stop: how long that end takes, and how much of it is idle. The back counts stops from the last.
	span, idle [2][]int64
	open       [2][]int64 // work of the open jobs
}

type pick struct {
	guide    float64
	bound    int64
	parent   int32
	position int32
	side     uint8
}

// TwoEnded searches with growing width for an order shorter than toBeat, and returns
// it or nil. It reports whether it has shown that there is none shorter still.
func (s *Shop) TwoEnded(toBeat int64, variant int, b *budget.Budget) (best []int, proved bool) {
	const memory = 64 << 20
	widest := max(1, memory/(2*(4*s.n+48*s.m+200)))
	mirrored := slices.Clone(s.times)
	for j := range s.n {
		slices.Reverse(mirrored[j*s.m : (j+1)*s.m])
	}
	t := &twoEnded{Shop: s, b: b, toBeat: toBeat, variant: variant}
	for width := 1; b.Open(); {
		before := b.Used()
		if order := t.pass(width, [2][]int64{s.times, mirrored}); order != nil {
			best = order
		}
		if !t.trimmed {
			return best, true
		}
		// A pass that cannot finish is wasted, so the last one is sized to what is left.
		growth := param.TwoEndedFill * (1 - b.Used()) / max(1e-9, b.Used()-before)
		if growth > param.TwoEndedMostGrowth {
			growth = param.TwoEndedStep
		}
		wider := min(widest, onGrid(float64(width)*growth))
		if wider <= width {
			break
		}
		width = wider
	}
	return best, false
}

// onGrid rounds a width down to 2 or 3 times a power of two. A pass's result jumps with its width,
// so under a time limit two runs would otherwise differ by the noise of the clock.
func onGrid(width float64) int {
	whole := int(width)
	dropped := max(0, bits.Len(uint(whole))-2)
	return whole >> dropped << dropped
}

func (t *twoEnded) blank() partial {
	p := partial{jobs: make([]int32, t.n)}
	words := make([]int64, 6*t.m)
	for side := range 2 {
		own := words[3*side*t.m:]
		p.span[side], p.idle[side], p.open[side] = own[:t.m], own[t.m:2*t.m], own[2*t.m:3*t.m]
	}
	return p
}

func (t *twoEnded) pass(width int, times [2][]int64) []int {
	root := t.blank()
	for j := range t.n {
		root.jobs[j] = int32(j)
		for i := range t.m {
			root.open[0][i] += times[0][j*t.m+i]
			root.open[1][i] += times[1][j*t.m+i]
		}
	}
	t.layer, t.trimmed = append(t.layer[:0], root), false
	for depth := range t.n {
		t.picks, t.cutoff = t.picks[:0], math.Inf(1)
		for k := range t.layer {
			if !t.b.Spend((t.n - depth) * (t.m + 3) * 2) {
				t.trimmed = true
				return nil
			}
			if t.branch(k, depth, times); len(t.picks) >= 2*width+t.n {
				t.trim(width)
			}
		}
		t.trim(width)
		t.descend(times)
	}
	if len(t.layer) == 0 {
		return nil
	}
	best := slices.MinFunc(t.picks, func(a, b pick) int { return cmp.Compare(a.bound, b.bound) })
	t.toBeat = best.bound
	order := make([]int, t.n)
	for k, job := range t.layer[slices.Index(t.picks, best)].jobs {
		order[k] = int(job)
	}
	return order
}

func (t *twoEnded) branch(k, depth int, times [2][]int64) {
	p := &t.layer[k]
	var sums [2]int64
	for side := range 2 {
		picks, span, open, far := t.sides[side][:0], p.span[side], p.open[side][:t.m], p.span[1-side][:t.m]
		for position := p.fixed[0]; position < t.n-p.fixed[1]; position++ {
			own := times[side][int(p.jobs[position])*t.m:][:len(span)]
			var finish, bound int64
			for i, free := range span {
				start := max(finish, free)
				bound = max(bound, start+open[i]+far[len(far)-1-i])
				finish = start + own[i]
			}
			if bound < t.toBeat {
				picks = append(picks, pick{bound: bound, parent: int32(k), position: int32(position), side: uint8(side)})
				sums[side] += bound
			}
		}
		t.sides[side] = picks
	}
	side := 0
	if front, back := len(t.sides[0]), len(t.sides[1]); back < front || back == front && sums[1] > sums[0] {
		side = 1
	}
	if depth < 2 && t.variant%2 == 0 {
		side = depth
	}
	t.rate(p, side, float64(depth+1)/float64(t.n), times[side])
}

func (t *twoEnded) rate(p *partial, side int, progress float64, times []int64) {
	var other float64
	for i, span := range p.span[1-side] {
		other += float64(p.idle[1-side][i]+1) / float64(span+1)
	}
	t.b.Spend(len(t.sides[side]) * t.m)
	for _, c := range t.sides[side] {
		own, idle, share := times[int(p.jobs[c.position])*t.m:][:t.m], p.idle[side][:t.m], other
		var finish int64
		for i, free := range p.span[side][:t.m] {
			start := max(finish, free)
			finish = start + own[i]
			share += float64(idle[i]+start-free+1) / float64(finish+1)
		}
		bound := float64(c.bound)
		if t.variant%2 == 0 {
			c.guide = bound * (progress + (1-progress)*share*param.TwoEndedIdleWeight)
		} else {
			gap := float64(t.toBeat-c.bound) / float64(t.toBeat)
			c.guide = bound * (1/gap + gap*share)
		}
		if c.guide < t.cutoff {
			t.picks = append(t.picks, c)
		} else {
			t.trimmed = true
		}
	}
}

func (t *twoEnded) trim(width int) {
	if len(t.picks) <= width {
		return
	}
	t.b.Spend(30 * len(t.picks))
	slices.SortFunc(t.picks, func(a, b pick) int { return cmp.Compare(a.guide, b.guide) })
	t.picks, t.cutoff, t.trimmed = t.picks[:width], t.picks[width-1].guide, true
}

func (t *twoEnded) descend(times [2][]int64) {
	next := t.spare[:cap(t.spare)]
	for len(next) < len(t.picks) {
		next = append(next, partial{})
	}
	for k, c := range t.picks {
		if next[k].jobs == nil {
			next[k] = t.blank()
		}
		p, from, side := &next[k], &t.layer[c.parent], c.side
		copy(p.jobs, from.jobs)
		copy(p.span[0][:6*t.m], from.span[0][:6*t.m])
		p.fixed = from.fixed
		job, end := p.jobs[c.position], p.fixed[0]
		if side == 1 {
			end = t.n - 1 - p.fixed[1]
		}
		p.jobs[c.position], p.jobs[end] = p.jobs[end], job
		p.fixed[side]++
		var finish int64
		for i, work := range times[side][int(job)*t.m:][:t.m] {
			start := max(finish, p.span[side][i])
			p.idle[side][i] += start - p.span[side][i]
			finish = start + work
			p.span[side][i] = finish
			p.open[side][i] -= work
			p.open[1-side][t.m-1-i] -= work
		}
	}
	t.b.Spend(len(t.picks) * (40 + 3*t.m + t.n/8))
	t.layer, t.spare = next[:len(t.picks)], t.layer
}
