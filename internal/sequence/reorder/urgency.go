package reorder

import (
	"math/bits"

	"github.com/linesim/linesim/internal/param"
)

// urgency is no part of the objective. Where far turns count less than near ones, jobs that are hard to space would be
// put off until they fill the store. So each pays for being put off, by how scarce the room is that it needs.
type urgency struct {
	*state
	// unit is the price of one step of need for one step of a turn's share.
	unit float64
	// need is by turn.
	need []int32
}

// needSteps is the need of a job that one rule of the greatest weight counts, if that rule has no room to spare.
const needSteps = 1 << 12

// load must follow that of the ratios. It returns the most that one rule charges a job, which is 0 if there is no rule.
func (u *urgency) load() (most float64) {
	u.need = sized(u.need, u.n)
	clear(u.need)
	heaviest := 0.0
	for _, t := range u.terms {
		r, ok := t.term.(*ratios)
		if !ok {
			continue
		}
		heaviest = max(heaviest, r.weight)
		var needs [64]int32
		for k, rule := range r.rules {
			marked := 0
			for turn := 0; turn < u.n; turn += word {
				marked += bits.OnesCount64(rule.row.ahead(turn) & lowest(word))
			}
			needs[k] = int32(needSteps * r.weight / heaviest * min(1, float64(marked*rule.in)/float64(u.n*rule.atMost)))
		}
		for turn, class := range u.class {
			for marks := r.marks[class]; marks != 0; marks &= marks - 1 {
				u.need[turn] += needs[bits.TrailingZeros64(marks)]
			}
		}
		u.work += u.n * (2 + len(r.rules)) / 4
	}
	u.unit = param.ReorderUrgency * heaviest / (needSteps * fullShare)
	return param.ReorderUrgency * heaviest
}

func (u *urgency) delta(m *move, _ float64) float64 {
	total := 0
	for _, p := range m.pieces() {
		if p.stays() || min(p.at, p.to) >= len(u.shares) {
			continue
		}
		for k := range p.length {
			turn := p.source(k)
			total += int(u.need[turn]) * (u.share(turn) - u.share(p.to+k))
		}
		u.work += 2 + p.length/2
	}
	return float64(u.unit * float64(total))
}

func (u *urgency) apply(m *move) { u.rearrange(m, u.need) }
