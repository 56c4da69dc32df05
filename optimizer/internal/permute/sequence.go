package permute

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/budget"
)

// sequence is a partial order with the heads and tails that make insertions cheap.
type sequence struct {
	*Shop
	b    *budget.Budget
	jobs []int
	// Row k of heads holds for the first k jobs, row k of tails for the last k. Both are kept as far as they stay true.
	heads, tails         []int64
	headCount, tailCount int
	price                int64
	scratch              []int64
}

func (s *Shop) newSequence(b *budget.Budget) *sequence {
	rows := (s.n + 1) * s.m
	words := make([]int64, 2*rows+s.m+16)
	return &sequence{Shop: s, b: b, heads: words[:rows], tails: words[rows : 2*rows], scratch: words[2*rows:][:s.m]}
}

func (q *sequence) set(jobs []int) {
	q.jobs, q.headCount, q.tailCount, q.price = append(q.jobs[:0], jobs...), 0, 0, 0
	for k := 1; k < len(jobs); k++ {
		q.price += q.link(jobs[k-1], jobs[k])
	}
}

func (q *sequence) at(k int) int {
	if k < 0 || k >= len(q.jobs) {
		return -1
	}
	return q.jobs[k]
}

func (q *sequence) link(from, to int) int64 {
	if q.prices == nil {
		return 0
	}
	return q.prices[q.pair(from, to)]
}

// detour is the price of putting the block between two jobs.
func (q *sequence) detour(from int, block []int, to int) int64 {
	price := q.link(from, block[0]) + q.link(block[len(block)-1], to) - q.link(from, to)
	for k := 1; k < len(block); k++ {
		price += q.link(block[k-1], block[k])
	}
	return price
}

func (q *sequence) remove(at, length int, into []int) []int {
	into = append(into, q.jobs[at:at+length]...)
	q.price -= q.detour(q.at(at-1), q.jobs[at:at+length], q.at(at+length))
	q.jobs = append(q.jobs[:at], q.jobs[at+length:]...)
	q.headCount, q.tailCount = min(q.headCount, at), min(q.tailCount, len(q.jobs)-at)
	return into
}

func (q *sequence) insert(at int, block []int) {
	q.price += q.detour(q.at(at-1), block, q.at(at))
	q.headCount, q.tailCount = min(q.headCount, at), min(q.tailCount, len(q.jobs)-at)
	q.jobs = slices.Insert(q.jobs, at, block...)
}

func (q *sequence) row(rows []int64, k int) []int64 { return rows[k*q.m : (k+1)*q.m] }

func (q *sequence) refresh() {
	n := len(q.jobs)
	q.b.Spend((2*n - q.headCount - q.tailCount) * (q.m + 2) / 2)
	for k := q.headCount; k < n; k++ {
		q.forward(q.row(q.heads, k+1), q.row(q.heads, k), q.at(k-1), q.jobs[k])
	}
	for k := q.tailCount; k < n; k++ {
		q.backward(q.row(q.tails, k+1), q.row(q.tails, k), q.jobs[n-1-k], q.at(n-k))
	}
	q.headCount, q.tailCount = n, n
}

func (q *sequence) value() int64 {
	q.refresh()
	return q.row(q.heads, len(q.jobs))[q.m-1] + q.price
}

// bestGap returns where the block does least harm, other than at the position to avoid, and the value then.
// Ties go to the position whose other paths are shortest, which leaves the most slack for later moves.
func (q *sequence) bestGap(block []int, avoid int) (best int, value int64) {
	without, n := q.value(), len(q.jobs)
	value, slack := int64(math.MaxInt64), int64(0)
	for at := 0; at <= n; at++ {
		var longest, sum int64
		switch {
		case at == avoid:
			continue
		case q.setups == nil && len(block) == 1:
			longest, sum = q.plainPaths(q.row(q.heads, at), q.row(q.tails, n-at), block[0], value)
		default:
			detour := q.detour(q.at(at-1), block, q.at(at))
			if detour > 0 && without+detour > value {
				continue
			}
			longest, sum = q.paths(at, block)
			longest += q.price + detour
		}
		if longest < value || longest == value && sum < slack {
			best, value, slack = at, longest, sum
		}
	}
	work := (n + 1) * (q.m + 4) * (len(block) + 1) / 3
	if q.setups != nil {
		work *= 2
	}
	q.b.Spend(work)
	return best, value
}

func (q *sequence) plainPaths(head, tail []int64, job int, toBeat int64) (longest, sum int64) {
	times := q.times[job*q.m:][:len(head)]
	tail = tail[:len(head)]
	var t int64
	for i := range head {
		t = max(t, head[i]) + times[i]
		if longest = max(longest, t+tail[i]); longest > toBeat {
			break
		}
		sum += t + tail[i]
	}
	return longest, sum
}

func (q *sequence) paths(at int, block []int) (longest, sum int64) {
	leaves, from := q.row(q.heads, at), q.at(at-1)
	for _, job := range block {
		q.forward(q.scratch, leaves, from, job)
		leaves, from = q.scratch, job
	}
	tail := q.row(q.tails, len(q.jobs)-at)[:len(leaves)]
	if q.setups != nil {
		setups := q.setups[q.pair(from, q.at(at))*q.m:][:len(leaves)]
		for i := range leaves {
			leaves[i] += setups[i]
		}
	}
	for i, t := range leaves {
		longest = max(longest, t+tail[i])
		sum += t + tail[i]
	}
	return longest, sum
}
