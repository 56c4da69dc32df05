package reorder

import (
	"slices"

	"github.com/linesim/linesim/internal/sequence"
)

// window is any spacing rule. It reads the turns within a window of each cut, so the number of marks does not matter.
type window struct {
	*state
	rule  *sequence.Window
	index int
	// marks holds those of the past turns, and then those of the order.
	marks []int32
	past  int

	excerpt, later []int32
	queues         []markQueue
}

// markQueue links the latest jobs of one mark, up to as many as the rule allows.
type markQueue struct{ oldest, newest, count int32 }

func (w *window) scale() (least, most float64) { return w.rule.Weight, w.rule.Weight }

func (w *window) floor() float64 { return 0 }

func (w *window) key(class int32) uint64 { return uint64(w.g.Classes[class].Marks[w.index]) }

func (w *window) load() {
	w.past, w.marks = min(len(w.g.Past), w.rule.In), w.marks[:0]
	for _, class := range w.g.Past[len(w.g.Past)-w.past:] {
		w.marks = append(w.marks, w.g.Classes[class].Marks[w.index])
	}
	for _, class := range w.class {
		w.marks = append(w.marks, w.g.Classes[class].Marks[w.index])
	}
	if missing := int(slices.Max(w.marks)) + 1 - len(w.queues); missing > 0 {
		w.queues = append(w.queues, make([]markQueue, missing)...)
	}
	w.later = sized(w.later, len(w.marks))
	w.work += len(w.marks)
}

func (w *window) survey() float64 {
	return float64(w.rule.Weight * float64(w.violations(w.marks, true)-w.violations(w.marks[:w.past], false)))
}

func (w *window) violations(marks []int32, note bool) (total int) {
	atMost, in := int32(w.rule.AtMost), w.rule.In
	for k, mark := range marks {
		if mark == 0 {
			continue
		}
		q := &w.queues[mark]
		if q.count == 0 {
			q.oldest = int32(k)
		} else {
			w.later[q.newest] = int32(k)
		}
		if q.newest = int32(k); q.count < atMost {
			q.count++
			continue
		}
		excess := max(0, in-k+int(q.oldest))
		if note && excess > 0 && k >= w.past {
			w.faults = append(w.faults, int32(k-w.past), max(0, q.oldest-int32(w.past)))
		}
		total, q.oldest = total+excess, w.later[q.oldest]
	}
	for _, mark := range marks {
		w.queues[mark].count = 0
	}
	w.work += 2 + len(marks)
	return total
}

func (w *window) delta(m *move, _ float64) float64 {
	if w.work += 2; m.swap && w.marks[w.past+m.from] == w.marks[w.past+m.to-1] {
		return 0
	}
	return float64(w.rule.Weight * float64(w.around(m, true)-w.around(m, false)))
}

// around counts the violations near the cuts. It leaves out the middle of a long piece, which miscounts by as much before as after.
func (w *window) around(m *move, after bool) int {
	reach, from, to := w.rule.In-1, w.past+m.from, w.past+m.to
	w.excerpt = append(w.excerpt[:0], w.marks[max(0, from-reach):from]...)
	for k := range m.count {
		p, begin := &m.parts[k], len(w.excerpt)
		if after {
			p = &m.parts[m.count-1-k]
		}
		if own := w.marks[w.past+p.at:][:p.length]; p.length > 2*reach {
			w.excerpt = append(append(w.excerpt, own[:reach]...), own[p.length-reach:]...)
		} else {
			w.excerpt = append(w.excerpt, own...)
		}
		if after && p.reversed {
			slices.Reverse(w.excerpt[begin:])
		}
	}
	w.excerpt = append(w.excerpt, w.marks[to:min(len(w.marks), to+reach)]...)
	w.work += 8
	return w.violations(w.excerpt, false)
}

func (w *window) apply(m *move) { w.rearrange(m, w.marks[w.past:]) }
