package strategy

import (
	"cmp"
	"math"
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/beam"
	"github.com/linesim/linesim/optimizer/internal/branch"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

func fixedEntry(s *solve.Search, b *budget.Budget) {
	m := s.Model
	share := param.FixedBeamShare
	if m.N > param.ManyJobs {
		share = param.FixedBeamShareMany
	}
	b.Part(share, func(b *budget.Budget) { s.Final = beams(s, m, b) })
	if s.Final {
		s.Bound = s.Best.Score.Value
		return
	}
	annealInRounds(s, m, param.FixedTemperatures, b)
}

// ExactBehind resequences behind an entry order, exactly if the budget allows, and returns the objective reached.
func ExactBehind(s *solve.Search, entry []int, b *budget.Budget) float64 {
	m := s.Model.Behind(entry)
	worker := solve.Worker{Eval: s.Eval, Budget: b}
	if !worker.Offer(m.Following(entry)) {
		return math.Inf(1)
	}
	if len(m.Segments) > 1 && b.Open() {
		b.Part(param.BehindBeamShare, func(part *budget.Budget) {
			worker.Budget = part
			pass(m, tunings(m)[0], 1+min(param.BehindBeamWidth, int(part.Left()/int64(param.BehindPlansPerWidth*m.PlanWork()))), &worker)
		})
		branch.Search(m, &worker.Best, b, s.Cores)
	}
	s.Best.Take(worker.Best)
	return worker.Best.Score.Value
}

// beams races the tunings at a small width and gives the rest of the budget to the
// best of them. It reports that no plan of m is better than the best.
func beams(s *solve.Search, m *model.Model, b *budget.Budget) (exhaustive bool) {
	all, width := tunings(m), 1
	if m.Clockless() && !m.Shared {
		// States merge here, and one pass that is wide enough ends the search.
		worker := solve.Worker{Best: s.Best, Eval: s.Eval}
		b.Part(param.DynamicProgramShare, func(b *budget.Budget) {
			worker.Budget = b
			exhaustive = widen(m, all[0], param.DynamicProgramWidth, &worker)
		})
		if s.Best.Take(worker.Best); exhaustive {
			return true
		}
	}
	// A narrow beam favours the tunings that park little, so the best race again at a greater width.
	b.Part(param.FirstRaceShare, func(b *budget.Budget) { all, width = race(s, m, all, param.RaceProbeWidth, b) })
	if len(all) >= param.RaceFinalists {
		finalists := all[:max(param.RaceFinalists, len(all)/param.RaceCut)]
		b.Part(param.SecondRaceShare, func(b *budget.Budget) { all, width = race(s, m, finalists, width, b) })
	}
	var found [solve.MostWorkers]line.Plan
	b.Part(param.ShareBeforeSplice, func(b *budget.Budget) {
		s.RunWorkers(b, func(w *solve.Worker) {
			if m.N <= param.ManyJobs {
				perturbedPasses(m, all, width, w)
			} else {
				widen(m, all[w.Index%len(all)], width, w)
			}
			found[w.Index] = w.Best.Plan
		})
	})
	for _, plan := range found {
		s.Best.Splice(s.Eval, plan, b)
	}
	return false
}

// race returns the tunings, best first, and the width at which they ran. A pass at the probe's width tells what they can afford.
func race(s *solve.Search, m *model.Model, all []beam.Tuning, probe int, b *budget.Budget) ([]beam.Tuning, int) {
	worker := solve.Worker{Eval: s.Eval, Budget: b}
	pass(m, all[0], probe, &worker)
	affordable := int(min(1e6, int64(probe)*b.Left()/max(1, b.Spent())))
	s.Best.Merge(s.Eval, worker.Best, b)
	all = all[:max(1, min(len(all), affordable/probe))]
	width := max(1, min(param.RaceMostGrowth*probe, beam.Widest(m), affordable*param.RacePlannedQuarters/4/len(all)))
	if len(all) == 1 {
		return all, width
	}
	found := make([]model.Best, len(all))
	b.Each(len(all), s.Cores, param.RaceShare/float64(len(all)), func(_, k int, part *budget.Budget) {
		if worker := (solve.Worker{Eval: m.NewEvaluator(), Budget: part}); part.Open() {
			pass(m, all[k], width, &worker)
			found[k] = worker.Best
		}
	})
	order := make([]int, len(all))
	for k := range order {
		s.Best.Merge(s.Eval, found[k], b)
		if order[k] = k; found[k].Plan == nil {
			found[k].Score.Value = math.Inf(1)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(found[a].Score.Value, found[b].Score.Value) })
	ranked := make([]beam.Tuning, len(all))
	for k, at := range order {
		ranked[k] = all[at]
	}
	return ranked, width
}

// widen repeats a pass at growing width, the last one sized to what is left of the worker's budget.
func widen(m *model.Model, tuning beam.Tuning, width int, w *solve.Worker) (exhaustive bool) {
	for b, widest := w.Budget, beam.Widest(m); b.Open(); {
		before := b.Used()
		if pass(m, tuning, min(width, widest), w) {
			return true
		}
		growth := param.WidenFill * (1 - b.Used()) / max(1e-9, b.Used()-before)
		if growth > param.WidenMostGrowth {
			growth = param.WidenStep
		}
		wider := min(widest, int(float64(width)*growth))
		if wider <= width {
			break
		}
		width = wider
	}
	return false
}

// perturbedPasses spends a worker on several passes near the best tunings. Spliced, they beat one wide pass, whose states outgrow the cache.
func perturbedPasses(m *model.Model, ranked []beam.Tuning, width int, w *solve.Worker) {
	b := w.Budget
	for k := 0; b.Open(); k++ {
		tuning := ranked[(w.Index+k)%min(param.PerturbedLeaders, len(ranked))]
		if k > 0 {
			tuning.Setups += param.PerturbedSetups * (2*w.Rand.Float64() - 1)
			tuning.Softness *= math.Exp(2*w.Rand.Float64() - 1)
		}
		before := b.Used()
		pass(m, tuning, width, w)
		left := 1 - b.Used()
		growth := param.PerturbedFill * left / max(1, math.Round(left*param.PerturbedPasses)) / max(1e-9, b.Used()-before)
		width = min(beam.Widest(m), int(float64(width)*min(growth, param.PerturbedMostGrowth)))
		if growth < param.PerturbedLeastGrowth || width < 1 {
			return
		}
	}
}

func pass(m *model.Model, tuning beam.Tuning, width int, w *solve.Worker) (exhaustive bool) {
	out := beam.Search(m, tuning, width, w.Budget)
	found := solve.Worker{Eval: w.Eval, Budget: w.Budget}
	for _, plan := range out.Plans {
		found.Offer(plan)
	}
	w.Best.Merge(w.Eval, found.Best, w.Budget)
	return out.Exhaustive && len(out.Plans) > 0
}

// tunings lists guesses to try, the usual winner first.
func tunings(m *model.Model) []beam.Tuning {
	all := make([]beam.Tuning, len(param.GateEstimates))
	for k, estimate := range param.GateEstimates {
		all[k].Estimate = estimate
	}
	if !m.Shared || m.Running != nil {
		return all
	}
	// A gate that takes places whenever they help it starves the others, so some passes ration them.
	var mixed []beam.Tuning
	for _, tuning := range all[:param.SharedEstimates] {
		for _, quotas := range quotaChoices(m) {
			tuning.Quotas = quotas
			mixed = append(mixed, tuning)
		}
	}
	return mixed
}

// quotaChoices returns ways to share places: not at all, evenly with one to spare, evenly, and all to the first or last gate.
func quotaChoices(m *model.Model) [][]int {
	ways := make([][]int, 5)
	for k := 1; k < len(ways); k++ {
		ways[k] = make([]int, len(m.Segments))
	}
	seen := make([]int, len(m.Buffers))
	for s := 1; s < len(m.Segments); s++ {
		buffer := m.Segments[s].Buffer
		places, rank := len(buffer.Sizes), seen[buffer.Index]
		seen[buffer.Index]++
		ways[2][s] = (places + buffer.Gates - 1 - rank) / buffer.Gates
		ways[1][s] = ways[2][s] + 1
		if rank == 0 {
			ways[3][s] = places
		}
		if rank == buffer.Gates-1 {
			ways[4][s] = places
		}
	}
	return ways
}
