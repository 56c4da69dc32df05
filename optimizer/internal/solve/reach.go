package solve

import "github.com/linesim/linesim/internal/budget"

// WithReach runs a phase on the line with at most so many places for each gate, and keeps what it finds.
// The phase begins from the best plan if that fits those places, and else from its entry order.
func (s *Search) WithReach(reach int, b *budget.Budget, phase func(*Search, *budget.Budget)) {
	if !b.Open() || s.Unbeatable() || s.Final {
		return
	}
	m := s.Model.WithReach(reach)
	own := s.Fork(m)
	own.Eval = m.NewEvaluator()
	own.Best.Offer(own.Eval, s.Best.Plan)
	own.Best.Offer(own.Eval, m.Following(s.Best.Plan[0]))
	// Measured: building a model costs about as much as this many evaluations.
	const setUpPlans = 20
	if !b.Spend(setUpPlans*m.PlanWork()) || own.Best.Plan == nil {
		return
	}
	if phase(own, b); own.Best.Plan != nil {
		s.Best.Offer(s.Eval, own.Best.Plan)
	}
	if m == s.Model {
		s.Bound, s.Final = own.Bound, own.Final
	}
}
