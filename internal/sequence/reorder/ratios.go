package reorder

import (
	"math/bits"

	"github.com/linesim/linesim/internal/param"
)

// ratios is up to 64 spacing rules of one weight, each with one mark and a window of at most a word. A cut costs a few
// scans of bits for each job that a rule allows, however long its window is.
type ratios struct {
	*state
	weight float64
	rules  []ratio
	// marks is by class, with a bit for each rule.
	marks []uint64
	spare bitrow
	near  [word + 1]int
}

type ratio struct {
	window, atMost, in int
	row                bitrow
}

func (r *ratios) scale() (least, most float64) { return r.weight, r.weight }

func (r *ratios) floor() float64 { return 0 }

func (r *ratios) key(class int32) uint64 { return r.marks[class] }

func (r *ratios) load() {
	for _, class := range r.g.Classes[len(r.marks):] {
		var marks uint64
		for k := range r.rules {
			marks |= uint64(min(1, class.Marks[r.rules[k].window])) << k
		}
		r.marks = append(r.marks, marks)
	}
	r.spare = r.spare.cleared(r.n)
	for k := range r.rules {
		r.rules[k].row = r.rules[k].row.cleared(r.n)
	}
	past := r.g.Past[max(0, len(r.g.Past)-word):]
	for k, class := range past {
		r.flip(k-len(past), r.marks[class])
	}
	for turn, class := range r.class {
		r.flip(turn, r.marks[class])
	}
	r.work += r.n * (4 + len(r.rules)) / 4
}

func (r *ratios) flip(turn int, marks uint64) {
	for ; marks != 0; marks &= marks - 1 {
		r.rules[bits.TrailingZeros64(marks)].row.flip(turn)
	}
}

func (r *ratios) survey() float64 {
	total := 0
	for k := range r.rules {
		rule := &r.rules[k]
		for first := 0; first < r.n; first += word {
			for marked := rule.row.ahead(first) & lowest(word); marked != 0; marked &= marked - 1 {
				turn := first + bits.TrailingZeros64(marked)
				before := rule.row.behind(turn)
				for range rule.atMost - 1 {
					before &^= 1 << 63 >> bits.LeadingZeros64(before)
				}
				if distance := bits.LeadingZeros64(before) + 1; distance < rule.in {
					total += rule.in - distance
					r.faults = append(r.faults, int32(turn), int32(max(0, turn-distance)))
				}
				r.work++
			}
		}
	}
	return float64(r.weight * float64(total))
}

func (r *ratios) delta(m *move, limit float64) float64 {
	total, hopeless := 0, (limit/r.weight+param.ReorderRuleSlack)*fullShare
	if m.swap {
		first, last := r.marks[r.class[m.from]], r.marks[r.class[m.to-1]]
		for unlike := first ^ last; unlike != 0; unlike &= unlike - 1 {
			k := bits.TrailingZeros64(unlike)
			total += r.swapped(&r.rules[k], m.from, m.to-1, first>>k&1 != 0)
		}
		r.work += 2 + 5*bits.OnesCount64(first^last)
		return float64(r.weight * float64(total) / fullShare)
	}
	for k := range r.rules {
		r.work += 4 + 4*m.count
		if total += r.rearranged(&r.rules[k], m); float64(total) > hopeless {
			return refused
		}
	}
	return float64(r.weight * float64(total) / fullShare)
}

// swapped returns the change in violations if the mark goes from turn a to the later turn b, or back.
func (r *ratios) swapped(rule *ratio, a, b int, forward bool) int {
	// Each turn is priced as if the other had no mark.
	between := uint(b - a - 1)
	change := r.share(b)*r.added(rule, rule.row.behind(b)&^(1<<63>>between), rule.row.ahead(b+1)) -
		r.share(a)*r.added(rule, rule.row.behind(a), rule.row.ahead(a+1)&^(1<<between))
	if forward {
		return change
	}
	return -change
}

// added returns the violations that a mark adds between the turns behind and ahead of it.
func (r *ratios) added(rule *ratio, behind, ahead uint64) int {
	if rule.atMost == 1 {
		left, right := bits.LeadingZeros64(behind)+1, bits.TrailingZeros64(ahead)+1
		return max(0, rule.in-left) + max(0, rule.in-right) - max(0, rule.in-left-right)
	}
	near := r.near[:rule.atMost+1]
	near[0] = 0
	for k := 1; k < len(near); k++ {
		near[k], ahead = bits.TrailingZeros64(ahead)+1, ahead&(ahead-1)
	}
	total := max(0, rule.in-near[rule.atMost])
	for k := rule.atMost; k > 0; k-- {
		zeros := bits.LeadingZeros64(behind)
		behind &^= 1 << 63 >> uint(zeros)
		total += max(0, rule.in-zeros-1-near[k-1]) - max(0, rule.in-zeros-1-near[k])
	}
	return total
}

// across returns the violations among pairs of jobs on both sides of a cut.
func (r *ratios) across(rule *ratio, behind, ahead uint64) (total int) {
	near := r.near[:rule.atMost]
	for k := range near {
		near[k], ahead = bits.TrailingZeros64(ahead)+1, ahead&(ahead-1)
	}
	for k := len(near) - 1; k >= 0; k-- {
		zeros := bits.LeadingZeros64(behind)
		behind &^= 1 << 63 >> uint(zeros)
		total += max(0, rule.in-zeros-near[k])
	}
	return total
}

// rearranged joins the pieces one by one, in the new order and in the old.
func (r *ratios) rearranged(rule *ratio, m *move) (change int) {
	cut := func(behind, ahead uint64) int {
		if rule.atMost == 1 {
			return max(0, rule.in-1-bits.LeadingZeros64(behind)-bits.TrailingZeros64(ahead))
		}
		return r.across(rule, behind, ahead)
	}
	row := rule.row
	joined := row.behind(m.from)
	for k := m.count - 1; k >= 0; k-- {
		p := &m.parts[k]
		length := min(p.length, word)
		head, tail := row.ahead(p.at)&lowest(length), row.behind(p.at+p.length)&^lowest(64-length)
		change -= r.share(p.at) * cut(row.behind(p.at), head)
		if p.reversed {
			head, tail = bits.Reverse64(tail), bits.Reverse64(head)
		}
		change += r.share(p.to) * cut(joined, head)
		joined = joined>>(uint(length)%64) | tail
	}
	rest := row.ahead(m.to)
	return change + r.share(m.to)*(cut(joined, rest)-cut(row.behind(m.to), rest))
}

func (r *ratios) apply(m *move) {
	if m.swap {
		unlike := r.marks[r.class[m.from]] ^ r.marks[r.class[m.to-1]]
		r.flip(m.from, unlike)
		r.flip(m.to-1, unlike)
		r.work += 4
		return
	}
	for k := range r.rules {
		r.rules[k].row.rearrange(m, r.spare)
	}
	r.work += len(r.rules) * (4 + 3*m.count + (m.to-m.from)/32)
}
