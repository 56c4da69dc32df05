package lanes

import "github.com/linesim/linesim/internal/budget"

// A beam's two levels hold no more than mostStates states, and no more than about mostPlaces places of the bank in all of them.
const (
	mostStates = 1 << 15
	mostPlaces = 1 << 20
)

// pacer sizes a beam so that its budget lasts to the last level.
type pacer struct {
	b    *budget.Budget
	most int
	// states and work are sums in which earlier levels fade.
	states, work float64
	// spent is all work so far, and begin the share of the budget that was gone before it.
	spent, begin float64
}

// newPacer starts from a guess of the work for one state.
func newPacer(b *budget.Budget, capacity, stateWork int) pacer {
	return pacer{b: b, most: max(1, min(mostStates, mostPlaces/capacity)), states: 1, work: float64(stateWork), begin: b.Used()}
}

// width returns how many states each of the levels that remain may have.
func (p *pacer) width(levels int) int {
	const measurable = 0.01
	if !p.b.Open() {
		return 1
	}
	left := float64(p.b.Left())
	// Under a time limit, the speed so far tells more than the usual time for a unit of work.
	if used := p.b.Used(); used-p.begin > measurable {
		if atThisSpeed := p.spent * (1 - used) / (used - p.begin); !p.b.Counted() || atThisSpeed < left {
			left = atThisSpeed
		}
	}
	return int(max(1, min(float64(p.most), left/float64(levels)*p.states/p.work)))
}

// spend books a level.
func (p *pacer) spend(states, work int) {
	const keep = 0.95
	p.states, p.work = float64(keep*p.states)+float64(states), float64(keep*p.work)+float64(work)
	p.spent += float64(work)
	p.b.Spend(work)
}
