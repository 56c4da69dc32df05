package ga

import (
	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/optimizer/internal/model"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

// judge scores chromosomes, and keeps the best plan.
type judge interface {
	// rate returns a chromosome's score, and the number of penalties that it gets.
	rate(c chromosome, permutation bool, b *budget.Budget) (score model.Score, faults int)
	best() (chromosome, model.Score)
	Unbeatable() bool
}

// byModel judges with the fast model.
type byModel struct{ *solve.Search }

func modelPopulation(s *solve.Search) *population {
	m := s.Model
	listed, _, _ := s.Eval.Faults(m.AsListed())
	g := newGenes(m.N, s.Rand())
	for k, seg := range m.Segments {
		g.fixed, g.holds = append(g.fixed, len(seg.Fixed)), append(g.holds, seg.Holds)
		if len(seg.Fixed) < m.N-1 && (k > 0 || m.FreeEntry()) {
			g.open = append(g.open, k)
		}
	}
	p := &population{judge: byModel{s}, genes: g, anyOrder: m.Running == nil && m.Window == m.N, penaltyUnit: 1}
	if m.Running == nil {
		p.penaltyUnit = penaltyUnit(listed.Value, m.N)
	}
	return p
}

func penaltyUnit(objective float64, jobs int) float64 {
	return max(1, objective/float64(jobs)/param.GAPenaltyObjective)
}

func (j byModel) best() (chromosome, model.Score) { return chromosome{plan: j.Best.Plan}, j.Best.Score }

func (j byModel) rate(c chromosome, _ bool, b *budget.Budget) (model.Score, int) {
	score, faults, clashes := j.Eval.Faults(c.plan)
	b.Spend(2 * j.Eval.Work)
	if !j.Model.Admits(c.plan) {
		faults += j.Model.N
	}
	if faults == 0 && (clashes == 0 || !j.Model.Strict) && score.Better(j.Best.Score) {
		if j.Best.Offer(j.Eval, c.plan) {
			score, clashes = j.Best.Score, 0
		}
		b.Spend(j.Eval.Work)
	}
	return score, faults + clashes
}

// bySimulator judges where the fast model does not cover the problem.
type bySimulator struct{ *solve.Plant }

func plantPopulation(s *solve.Plant) *population {
	g := newGenes(s.N, s.Rand())
	g.open, g.slots, g.fixed = s.Open(), s.Slots, make([]int, len(s.Segments))
	for k, seg := range s.Segments {
		if g.holds = append(g.holds, seg.Reach); k == 0 {
			g.holds[0] = 0
		}
	}
	return &population{judge: bySimulator{s}, genes: g, anyOrder: s.Window == s.N, penaltyUnit: penaltyUnit(s.Best.Result.Objective, s.N)}
}

func (j bySimulator) best() (chromosome, model.Score) {
	return chromosome{j.Best.Plan, j.Best.Choices}, j.Best.Score()
}

// rate gives a plan that does not run the score of its repair, and a penalty, since a deadlock has no score.
func (j bySimulator) rate(c chromosome, permutation bool, b *budget.Budget) (model.Score, int) {
	kept, faults := len(c.plan), 1
	if permutation && j.Segments[kept-1].Mixed {
		// Behind several machines, a plan without overtaking at the gates is one that takes the jobs as they come.
		kept, faults = 1, 0
	} else if trial, ok := j.Evaluate(c.plan, c.choices, b); ok {
		j.Best.Take(trial)
		return trial.Score(), 0
	}
	trial, ok := j.Repair(c.plan, c.choices, kept, b)
	if !ok {
		return j.Best.Score(), j.N
	}
	j.Best.Take(trial)
	return trial.Score(), faults
}
