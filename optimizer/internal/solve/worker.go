package solve

import (
	"math/rand/v2"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

// MostWorkers bounds [Worker.Index].
const MostWorkers = 64

// Worker is one of several searches that run side by side from the same best plan.
type Worker struct {
	Index  int
	Best   model.Best
	Eval   *model.Evaluator
	Rand   *rand.Rand
	Budget *budget.Budget
}

// Offer judges a plan, books that work, and keeps the plan if it is the worker's best.
func (w *Worker) Offer(plan line.Plan) bool {
	kept := w.Best.Offer(w.Eval, plan)
	w.Budget.Spend(w.Eval.Work)
	return kept
}

func workerCount(b *budget.Budget, cores int) int {
	if b.Counted() {
		return int(min(MostWorkers, max(param.FewestWorkers, b.Left()/param.WorkPerWorker/2*2)))
	}
	return min(cores, MostWorkers)
}

// RunWorkers spends b on workers and keeps the best of their plans. Under a counted
// budget their number depends on the work alone, so that cores change no result.
func (s *Search) RunWorkers(b *budget.Budget, f func(*Worker)) {
	count := workerCount(b, s.Cores)
	if s.Model.Running != nil {
		count = 1
	}
	if !b.Open() {
		return
	}
	bests, first := make([]model.Best, count), s.streams
	s.streams += uint64(count)
	b.Each(count, s.Cores, 1/float64(count), func(_, k int, part *budget.Budget) {
		own := random{seed: s.seed, streams: first + uint64(k)}
		worker := Worker{Index: k, Best: s.Best, Eval: s.Model.NewEvaluator(), Rand: own.Rand(), Budget: part}
		f(&worker)
		bests[k] = worker.Best
	})
	for _, best := range bests {
		s.Best.Take(best)
	}
}
