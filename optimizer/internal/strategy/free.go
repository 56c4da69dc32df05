package strategy

import (
	"github.com/linesim/linesim/optimizer/internal/beam"
	"github.com/linesim/linesim/optimizer/internal/budget"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/passing"
	"github.com/linesim/linesim/optimizer/internal/permute"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

func freeEntry(s *solve.Search, b *budget.Budget) {
	m := s.Model
	if len(m.Segments) == 1 {
		b.Part(0.995, func(b *budget.Budget) { Permutation(s, b) })
		return
	}
	// Iterated greedy over whole plans improves the entry order too. Annealing does so far more slowly.
	shop, forOrder, forBeams := passing.New(m), 0.4, 0.15
	if shop != nil {
		forOrder, forBeams = min(0.5, float64(m.N)/300), 0.03
	} else if m.N > manyJobs {
		forBeams = 0.8
	}
	var entry []int
	b.Part(forOrder, func(b *budget.Budget) { entry = Permutation(s, b) })
	if s.Unbeatable() {
		return
	}
	b.Part(forBeams, func(b *budget.Budget) { beams(s, m.Behind(entry), b) })
	for _, round := range []struct{ share, temperature float64 }{{0.5, 1.2}, {0.85, 0.8}} {
		if shop != nil && !s.Unbeatable() {
			b.Part(round.share, func(b *budget.Budget) {
				s.RunWorkers(b, func(w *solve.Worker) { shop.Improve(&w.Best, round.temperature*float64(1+w.Index%2), w.Rand, w.Budget) })
			})
		}
	}
	b.Part(0.995, func(b *budget.Budget) { annealInRounds(s, m, []float64{0.03, 0.08}, 300*float64(m.N*m.N), b) })
}

// Permutation returns the best order found that is kept throughout the line, and offers it to the search.
func Permutation(whole *solve.Search, b *budget.Budget) []int {
	m := whole.Model.WithoutGates()
	s := whole.Fork(m)
	defer func() { whole.Best.Take(s.Best) }()
	if s.Best.Offer(s.Eval, m.Following(whole.Best.Plan[0])); s.Best.Plan == nil {
		return whole.Best.Plan[0]
	}
	shop := permute.New(m)
	switch {
	case shop != nil && shop.Faithful:
		if searchShop(s, shop, b) && len(m.Segments) == 1 {
			whole.Bound, whole.Final = s.Best.Score.Value, true
		}
		return s.Best.Plan[0]
	case shop != nil:
		b.Part(0.25, func(b *budget.Budget) { searchShop(s, shop, b) })
	}
	if m.Running == nil {
		for _, order := range dispatchOrders(m) {
			if plan := m.Permutation(order); m.Admits(plan) {
				s.Best.Offer(s.Eval, plan)
				b.Spend(s.Eval.Work)
			}
		}
		b.Part(0.1, func(b *budget.Budget) { construct(s, m, b) })
	}
	annealInRounds(s, m, []float64{0.1, 0.03}, 300*float64(m.N*m.N), b)
	return s.Best.Plan[0]
}

// construct builds entry orders by beam search, if the budget covers a pass.
func construct(s *solve.Search, m *model.Model, b *budget.Budget) {
	if int64(m.N)*int64(m.Window)*int64(100+6*m.M) > b.Left()/4 {
		return
	}
	all := []beam.Tuning{{Setups: 0.5, Softness: 1}, {Setups: 0.2, Softness: 3}}
	s.RunWorkers(b, func(w *solve.Worker) { widen(m, all[w.Index%len(all)], 1, w) })
}

// searchShop searches the simpler line of package permute, and reports that it has proved its order the best there.
func searchShop(s *solve.Search, shop *permute.Shop, b *budget.Budget) (proved bool) {
	m := s.Model
	best := shop.NEH(b)
	least := shop.Value(best, b)
	consider := func(order []int) {
		if order != nil {
			if value := shop.Value(order, b); value < least {
				best, least = order, value
			}
			s.Best.Offer(s.Eval, m.Permutation(order))
		}
	}
	consider(best)
	consider(s.Best.Plan[0])
	phase := func(share float64, f func(w *solve.Worker) ([]int, bool)) {
		if proved || s.Unbeatable() {
			return
		}
		var orders [solve.MostWorkers][]int
		var proofs [solve.MostWorkers]bool
		b.Part(share, func(b *budget.Budget) {
			s.RunWorkers(b, func(w *solve.Worker) { orders[w.Index], proofs[w.Index] = f(w) })
		})
		for k, order := range orders {
			consider(order)
			proved = proved || proofs[k]
		}
	}
	greedy := func(temperature float64) func(w *solve.Worker) ([]int, bool) {
		return func(w *solve.Worker) ([]int, bool) {
			return shop.IteratedGreedy(best, temperature, w.Rand, w.Budget), false
		}
	}
	if shop.Plain() {
		phase(0.03, greedy(1))
		// The more jobs, the further the beam is ahead of iterated greedy.
		phase(min(0.8, float64(m.N)/140), func(w *solve.Worker) ([]int, bool) { return shop.TwoEnded(least, w.Index, w.Budget) })
	} else if m.N >= 40 {
		b.Part(0.1, func(b *budget.Budget) { construct(s, m, b) })
		consider(s.Best.Plan[0])
	}
	phase(0.6, greedy(1))
	phase(1, greedy(0.7))
	return proved
}
