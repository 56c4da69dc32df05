package strategy

import (
	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/beam"
	"github.com/linesim/linesim/optimizer/internal/crossing"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/passing"
	"github.com/linesim/linesim/optimizer/internal/permute"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

func freeEntry(s *solve.Search, b *budget.Budget) {
	m := s.Model
	if len(m.Segments) == 1 {
		b.Part(param.ShareBeforeBound, func(b *budget.Budget) { Permutation(s, b) })
		return
	}
	// Iterated greedy over whole plans improves the entry order too. Annealing does so far more slowly.
	shop, forOrder, forBeams := passing.New(m), param.OrderShare, param.OvertakeBeamShare
	if shop != nil {
		forOrder, forBeams = min(param.PassingOrderShare, float64(m.N)/param.PassingOrderJobs), param.PassingBeamShare
	} else if m.N > param.ManyJobs {
		forBeams = param.OvertakeBeamShareMany
	}
	var entry []int
	if len(m.Segments) > 1 && crossing.Worthwhile(m) {
		// One order is far from its optimum here, so it gets the search of the line without buffers, step by step
		// and draw by draw. Overtaking takes the place of that search's last step, which gains far less.
		b.Part(param.ShareBeforeBound, func(b *budget.Budget) { entry = permutation(s, false, b) })
		cross(s, b)
	} else {
		b.Part(forOrder, func(b *budget.Budget) { entry = Permutation(s, b) })
	}
	if s.Unbeatable() {
		return
	}
	// A beam finishes its pass whatever the budget, which on many gates takes longer than crossing leaves.
	if !crossing.Worthwhile(m) || b.Used() < param.CrossingLateShare {
		b.Part(forBeams, func(b *budget.Budget) { beams(s, m.Behind(entry), b) })
	}
	for _, round := range param.PassingRounds {
		if shop != nil && !s.Unbeatable() {
			b.Part(round.Share, func(b *budget.Budget) {
				s.RunWorkers(b, func(w *solve.Worker) { shop.Improve(&w.Best, round.Temperature*float64(1+w.Index%2), w.Rand, w.Budget) })
			})
		}
	}
	b.Part(param.ShareBeforeBound, func(b *budget.Budget) { annealInRounds(s, m, param.FreeTemperatures, b) })
}

// cross lets neighbours in the best plan overtake each other.
func cross(s *solve.Search, b *budget.Budget) {
	if s.Unbeatable() {
		return
	}
	wanted := param.CrossingPlans * float64(s.Model.PlanWork())
	b.Part(min(param.CrossingShare, wanted/float64(1+b.Left())), func(b *budget.Budget) {
		s.RunWorkers(b, func(w *solve.Worker) { crossing.Improve(s.Model, &w.Best, w.Rand, w.Budget) })
	})
}

// Permutation returns the best order found that is kept throughout the line, and offers it to the search.
func Permutation(s *solve.Search, b *budget.Budget) []int { return permutation(s, true, b) }

// permutation is [Permutation]. Without refine, it leaves the share of the last round of iterated greedy unspent.
func permutation(whole *solve.Search, refine bool, b *budget.Budget) []int {
	m := whole.Model.WithoutGates()
	s := whole.Fork(m)
	defer func() { whole.Best.Take(s.Best) }()
	if s.Best.Offer(s.Eval, m.Following(whole.Best.Plan[0])); s.Best.Plan == nil {
		return whole.Best.Plan[0]
	}
	shop := permute.New(m)
	switch {
	case shop != nil && shop.Faithful:
		if searchShop(s, shop, refine, b) && len(m.Segments) == 1 {
			whole.Bound, whole.Final = s.Best.Score.Value, true
		}
		return s.Best.Plan[0]
	case shop != nil:
		b.Part(param.RoughShopShare, func(b *budget.Budget) { searchShop(s, shop, refine, b) })
	}
	if m.Running == nil {
		for _, order := range dispatchOrders(m) {
			if plan := m.Permutation(order); m.Admits(plan) {
				s.Best.Offer(s.Eval, plan)
				b.Spend(s.Eval.Work)
			}
		}
		b.Part(param.ConstructShare, func(b *budget.Budget) { construct(s, m, b) })
	}
	annealInRounds(s, m, param.OrderTemperatures, b)
	return s.Best.Plan[0]
}

// construct builds entry orders by beam search, if the budget covers a pass.
func construct(s *solve.Search, m *model.Model, b *budget.Budget) {
	if int64(m.N)*int64(m.Window)*int64(100+6*m.M) > b.Left()/param.ConstructPasses {
		return
	}
	all := param.EntryEstimates
	s.RunWorkers(b, func(w *solve.Worker) { widen(m, beam.Tuning{Estimate: all[w.Index%len(all)]}, 1, w) })
}

// searchShop searches the simpler line of package permute, and reports that it has proved its order the best there.
func searchShop(s *solve.Search, shop *permute.Shop, refine bool, b *budget.Budget) (proved bool) {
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
	phase := func(part func(float64, func(*budget.Budget)), share float64, f func(w *solve.Worker) ([]int, bool)) {
		if proved || s.Unbeatable() {
			return
		}
		var orders [solve.MostWorkers][]int
		var proofs [solve.MostWorkers]bool
		part(share, func(b *budget.Budget) {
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
		phase(b.Steady, param.GreedyWarmUpShare, greedy(param.GreedyFirstTemperature))
		share := min(param.TwoEndedShare, float64(m.N)/param.TwoEndedJobs)
		phase(b.Part, share, func(w *solve.Worker) ([]int, bool) { return shop.TwoEnded(least, w.Index, w.Budget) })
	} else if m.N >= param.ConstructLeastJobs {
		b.Part(param.ConstructShare, func(b *budget.Budget) { construct(s, m, b) })
		consider(s.Best.Plan[0])
	}
	phase(b.Part, param.GreedyShare, greedy(param.GreedyFirstTemperature))
	if crossing.Worthwhile(m) {
		// The last round is cut in two, with or without buffers, so that little is left out for overtaking.
		phase(b.Part, param.GreedyShareBeforeCrossing, greedy(param.GreedyLastTemperature))
	}
	if refine {
		phase(b.Part, 1, greedy(param.GreedyLastTemperature))
	}
	return proved
}
