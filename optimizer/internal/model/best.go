package model

import (
	"slices"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/line"
)

// Best is the best plan found so far. Its plan is never changed in place, so copies may share it.
type Best struct {
	Plan  line.Plan
	Score Score
}

// Offer judges a plan and keeps a copy if it is better.
func (b *Best) Offer(e *Evaluator, plan line.Plan) bool {
	score, ok := e.Judge(plan)
	if !ok || b.Plan != nil && !score.Better(b.Score) {
		return false
	}
	b.Plan, b.Score = plan.Clone(), score
	return true
}

// Take keeps the other plan if it is better.
func (b *Best) Take(other Best) {
	if other.Plan != nil && (b.Plan == nil || other.Score.Better(b.Score)) {
		*b = other
	}
}

// Splice takes over each stretch of another plan that improves the best one. A stretch holds the same jobs
// in both plans. Two searches of a long demand each do better in some stretches, so this beats them both.
func (b *Best) Splice(e *Evaluator, other line.Plan, work *budget.Budget) {
	if b.Plan == nil || other == nil || e.m.Running != nil {
		return
	}
	plan, changed := b.Plan.Clone(), false
	score, _, _ := e.Faults(plan)
	work.Spend(3 * e.Work)
	fill := func(from line.Plan, stretch [2]int) {
		for s := range plan {
			copy(plan[s][stretch[0]:stretch[1]], from[s][stretch[0]:])
		}
	}
	for _, stretch := range differences(b.Plan, other) {
		if !work.Spend(e.Work) {
			break
		}
		fill(other, stretch)
		if tried, faults, clashes := e.Faults(plan); faults+clashes == 0 && tried.Better(score) {
			score, changed = tried, true
		} else {
			fill(b.Plan, stretch)
		}
	}
	if changed {
		b.Offer(e, plan)
		work.Spend(e.Work)
	}
}

// differences returns the ranges of positions in which two plans differ. Between two ranges they agree on a position.
func differences(a, b line.Plan) (stretches [][2]int) {
	// The prefixes hold the same jobs where the sums of their hashes are equal.
	sums, from := make([]uint64, len(a)), -1
	for k := range a[0] {
		differs := false
		for s := range a {
			sums[s] += mix(uint64(a[s][k])) - mix(uint64(b[s][k]))
			differs = differs || a[s][k] != b[s][k]
		}
		switch {
		case differs && from < 0:
			from = k
		case !differs && from >= 0 && slices.Max(sums) == 0:
			stretches, from = append(stretches, [2]int{from, k}), -1
		}
	}
	if from >= 0 {
		stretches = append(stretches, [2]int{from, len(a[0])})
	}
	return stretches
}

// Merge is Take, followed by splicing in the better stretches of the worse plan.
func (b *Best) Merge(e *Evaluator, other Best, work *budget.Budget) {
	worse := other.Plan
	if own := b.Plan; other.Plan != nil && (own == nil || other.Score.Better(b.Score)) {
		*b, worse = other, own
	}
	b.Splice(e, worse, work)
}
