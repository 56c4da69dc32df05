package reorder

import (
	"math"

	"github.com/linesim/linesim/internal/sequence"
)

// unset is the value of a machine that has had no job, and of the turn after the last.
const unset = -2

// runs prices runs of like jobs: the setups of one machine at which every job has work, or a
// spacing rule that only limits the length of a run. One of setup and rule is nil.
type runs struct {
	*state
	setup *sequence.Setup
	rule  *sequence.Window
	index int
	// lopsided means that a reflection changes the price of the setups inside it.
	lopsided bool
	// lengths means that the length of a run has a price.
	lengths bool

	values []int32
	// edges marks the turns whose value differs from that of the turn before.
	edges bitrow
	// lead is the run that the past turns end with.
	lead run
}

type run struct {
	value  int32
	length int
}

// ends is a piece's first and last run, which may be the same one.
type ends struct {
	head, tail run
	whole      bool
}

func newSetupRuns(s *state, index int) *runs {
	setup := &s.g.Setups[index]
	r := &runs{state: s, setup: setup, index: index, lengths: setup.Every > 0}
	for from, row := range setup.Matrix {
		for to, price := range row {
			r.lopsided = r.lopsided || price != setup.Matrix[to][from]
		}
	}
	return r
}

func (r *runs) scale() (least, most float64) {
	if r.rule != nil {
		return r.rule.Weight, r.rule.Weight
	}
	return setupScale(r.setup)
}

// setupScale returns the range of the steps in which a station's cost changes.
func setupScale(s *sequence.Setup) (least, most float64) {
	least, most = math.Inf(1), 0
	note := func(price float64) {
		if price > 0 {
			least, most = min(least, price), max(most, price)
		}
	}
	note(s.Change)
	note(s.Purge)
	sum, count := 0.0, 0
	for _, row := range s.Matrix {
		for _, price := range row {
			if price > 0 {
				least, sum, count = min(least, price), sum+price, count+1
			}
		}
	}
	note(sum / float64(max(1, count)))
	return least, most
}

func (r *runs) valueOf(class int32) int32 {
	if r.rule != nil {
		return r.g.Classes[class].Marks[r.index]
	}
	return r.g.Classes[class].Values[r.index]
}

func (r *runs) key(class int32) uint64 {
	if r.rule != nil {
		return 0 // Most changes of value leave a limit alone.
	}
	return uint64(r.valueOf(class))
}

func (r *runs) load() {
	r.values, r.edges, r.lead = sized(r.values, r.n), r.edges.cleared(r.n), run{value: unset}
	for turn, class := range r.class {
		r.values[turn] = r.valueOf(class)
	}
	r.markEdges(0, r.n)
	if r.rule == nil {
		if t := r.g.Tools[r.index][0]; t.Run > 0 {
			r.lead = run{t.Value, min(int(t.Run), max(1, r.setup.Every))}
		}
		return
	}
	for k := len(r.g.Past) - 1; k >= 0 && r.lead.length < r.rule.AtMost; k-- {
		value := r.valueOf(int32(r.g.Past[k]))
		if r.lead.length > 0 && value != r.lead.value {
			break
		}
		r.lead = run{value, r.lead.length + 1}
	}
}

// markEdges renews the edges from one turn to another, both included.
func (r *runs) markEdges(from, to int) {
	from, to = max(1, from), min(to+1, r.n)
	for ; from < to; from += word {
		count, edges := min(word, to-from), uint64(0)
		values := r.values[from-1 : from+count]
		for k := count; k > 0; k-- {
			edges = edges<<1 | uint64(min(1, uint32(values[k]^values[k-1])))
		}
		r.edges.put(from, count, edges)
		r.work += 2 + count/3
	}
}

func (r *runs) between(from, to int32) float64 {
	if r.rule != nil || from == unset || to == unset {
		return 0
	}
	return r.setup.Between(from, to)
}

// long returns what a run costs for its length, beyond the prices between its jobs.
func (r *runs) long(x run) float64 {
	switch {
	case r.rule != nil:
		if x.length > r.rule.AtMost && x.value > 0 {
			return float64(r.rule.Weight * float64(x.length-r.rule.AtMost))
		}
	case r.lengths && x.length > r.setup.Every:
		return float64(float64((x.length-1)/r.setup.Every) * (r.setup.Purge - r.setup.Between(x.value, x.value)))
	}
	return 0
}

func (r *runs) survey() (cost float64) {
	open := r.lead
	for turn := 0; turn < r.n; {
		end, value := r.edges.next(turn+1, r.n), r.values[turn]
		price := r.between(open.value, value)
		if value != open.value {
			open = run{value: value}
		}
		open.length += end - turn
		if long := r.long(open); long > 0 || price > 0 && end-turn <= 2 {
			r.faults = append(r.faults, int32(turn), int32(end-1))
		}
		cost += price + r.long(open) + float64(float64(end-turn-1)*r.between(value, value))
		turn = end
		r.work += 4
	}
	return cost
}

// floor counts a change to each value, or as many as a limit on its runs calls for.
func (r *runs) floor() float64 {
	if r.rule != nil || r.setup.Matrix != nil {
		return 0
	}
	limit, counts, changes := sequence.Never, map[int32]int{}, -1
	if r.index == r.leading {
		limit = r.runLimit()
	}
	for _, value := range r.values {
		if counts[value]%limit == 0 {
			changes++
		}
		counts[value]++
	}
	if r.lead.value != unset && counts[r.lead.value] == 0 {
		changes++
	}
	return float64(r.setup.Change * float64(changes))
}

func (r *runs) delta(m *move, _ float64) float64 {
	if r.work += 2; m.swap && r.values[m.from] == r.values[m.to-1] {
		return 0
	}
	before, after := r.lead, run{value: unset}
	if m.from > 0 {
		before = run{value: r.values[m.from-1]}
	}
	if m.to < r.n {
		after.value = r.values[m.to]
	}
	change := r.cuts(m, before.value, after.value)
	if r.lengths {
		change += r.lengthened(m, before, after)
	}
	return change
}

// cuts returns the change in the prices between jobs.
func (r *runs) cuts(m *move, before, after int32) (change float64) {
	if r.rule != nil {
		return 0
	}
	last := before
	for k := m.count - 1; k >= 0; k-- {
		p := &m.parts[k]
		values := r.values[p.at : p.at+p.length]
		head, tail := values[0], values[p.length-1]
		if k > 0 {
			change -= r.between(r.values[p.at-1], head)
		} else {
			change -= r.between(before, head)
		}
		if p.reversed {
			head, tail = tail, head
			for i := 1; r.lopsided && i < len(values); i++ {
				change += r.setup.Matrix[values[i]][values[i-1]] - r.setup.Matrix[values[i-1]][values[i]]
				r.work++
			}
		}
		change, last = change+r.between(last, head), tail
	}
	r.work += 3 + 3*m.count
	return change + r.between(last, after) - r.between(r.values[m.to-1], after)
}

// lengthened returns the change in what runs cost for their lengths.
func (r *runs) lengthened(m *move, before, after run) float64 {
	if m.from > 0 {
		begin := r.edges.previous(m.from, 0)
		if before.length = m.from - begin; begin == 0 && before.value == r.lead.value {
			before.length += r.lead.length
		}
	}
	after.length = r.edges.next(m.to+1, r.n) - m.to
	var was, will [len(m.parts)]ends
	for k, p := range m.pieces() {
		end := p.at + p.length
		e := ends{head: run{r.values[p.at], r.edges.next(p.at+1, end) - p.at}, tail: run{r.values[end-1], end - r.edges.previous(end, p.at)}}
		e.whole = e.head.length == p.length
		if was[k] = e; p.reversed {
			e.head, e.tail = e.tail, e.head
		}
		will[m.count-1-k] = e
	}
	r.work += 10 + 8*m.count
	return r.joined(before, will[:m.count], after) - r.joined(before, was[:m.count], after)
}

func (r *runs) joined(open run, pieces []ends, after run) (cost float64) {
	for k := range pieces {
		e := &pieces[k]
		if e.head.value == open.value {
			open.length += e.head.length
		} else {
			cost, open = cost+r.long(open), e.head
		}
		if !e.whole {
			cost, open = cost+r.long(open), e.tail
		}
	}
	if after.value == open.value {
		return cost + r.long(run{open.value, open.length + after.length})
	}
	return cost + r.long(open) + r.long(after)
}

func (r *runs) apply(m *move) {
	r.rearrange(m, r.values)
	for _, p := range m.pieces() {
		if !p.stays() {
			r.markEdges(p.to, p.to+p.length)
		}
	}
}
