package model_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer/internal/model"
)

func jumbled(m *model.Model, rng *rand.Rand) line.Plan {
	plan := m.Permutation(rng.Perm(m.N))
	for s := 1; s < len(plan); s++ {
		copy(plan[s], plan[s-1])
		for range rng.IntN(4) {
			k := rng.IntN(m.N - 1)
			other := min(m.N-1, k+1+rng.IntN(2))
			plan[s][k], plan[s][other] = plan[s][other], plan[s][k]
		}
	}
	return plan
}

func TestEvaluatorEqualsSimulator(t *testing.T) {
	compared := 0
	for seed := range uint64(1500) {
		p, rng := linetest.Random(seed, 8, line.Static), rand.New(rand.NewPCG(seed, 0))
		m, err := model.New(p, seed%2 == 0, nil)
		if err != nil {
			t.Fatal(err)
		}
		eval, loose := m.NewEvaluator(), m.Loose().NewEvaluator()
		for range 8 {
			plan := jumbled(m, rng)
			result, err := m.Simulate(plan)
			runs := err == nil && p.ValidatePlan(plan) == nil && (!m.Strict || result.PlaceWait == 0)
			score, ok := eval.Judge(plan)
			if ok != runs || ok && (math.Abs(score.Value-result.Objective) > 1e-9 || score.Changes != result.JobChanges) {
				t.Fatalf("seed %d, plan %v: evaluator %v %v, simulator %v %v", seed, plan, score, ok, result.Objective, err)
			}
			if !ok {
				continue
			}
			compared++
			if bound, _, _ := loose.Faults(plan); bound.Value > result.Objective+1e-9 {
				t.Fatalf("seed %d, plan %v: the loose model gives %v, above the true %v", seed, plan, bound.Value, result.Objective)
			}
			eval.Changed(0)
			var least model.Score
			var foresee func(*model.Node) bool
			if tails := m.NewTails(); tails != nil {
				tails.Follow(plan)
				foresee = func(n *model.Node) bool {
					least = tails.Least(n)
					return true
				}
			}
			tried, ok := eval.Try(plan, 0, rng.IntN(m.N-1), foresee)
			if m.Exact && (!ok || tried != score) {
				t.Fatalf("seed %d: Try gives %v, Judge %v", seed, tried, score)
			}
			if ok && foresee != nil && (least.Value > tried.Value+1e-9 || least.Changes != tried.Changes) {
				t.Fatalf("seed %d: the tails foresee at least %v, but it comes to %v", seed, least, tried)
			}
		}
	}
	if compared < 3000 {
		t.Errorf("only %d plans ran", compared)
	}
}
