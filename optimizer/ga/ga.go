// Package ga is the genetic algorithm of Färber's thesis (chapter 6). A chromosome is a
// plan. A first stage evolves permutations, and a second lets the orders part at the gates.
// Where there are lanes or several machines, each job has a gene for each such choice too.
package ga

import (
	"context"
	"errors"
	"fmt"

	"github.com/linesim/linesim/internal/budget"
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/internal/solve"
)

// Method holds the parameters of both stages. A zero Stage stands for that of [Default].
type Method struct {
	// Permutation is skipped where the entry order is not free, Free on a line without gates.
	Permutation, Free Stage
}

// Stage holds the parameters of one stage. Probabilities are from 0 to 1.
type Stage struct {
	// Population is at least 2, and at least twice Elite.
	Population int
	// The stage ends after Generations, or after Idle generations without a better plan.
	Generations, Idle int
	// Elite is how many of the best plans are kept as they are, each unless EliteRemoval strikes.
	Elite        int
	EliteRemoval float64
	// OnePoint and TwoPoint are the probabilities of crossover I and II. They sum to at most 1.
	OnePoint, TwoPoint float64
	// Degression is the generation by which crossover has fallen to a tenth; 0 keeps it constant.
	Degression int
	// Forward, Backward and Swap are the probabilities of the three mutations.
	Forward, Backward, Swap float64
	// Penalty is added to the objective for each job that finds no place or breaks a limit.
	// It is scaled up where the objective is above 50 per job, the range it was chosen for.
	Penalty float64
	// OverwriteRandom lets children replace any plan outside the elite, and not the weakest.
	OverwriteRandom bool
}

// Default returns the parameters of the thesis's table 6.8.
func Default() Method {
	both := Stage{Population: 100, Generations: 1000, Idle: 300, Elite: 5, Penalty: 10}
	m := Method{both, both}
	p, f := &m.Permutation, &m.Free
	p.EliteRemoval, p.OnePoint, p.TwoPoint, p.Forward, p.Backward, p.Swap = 0.4, 0.5, 0.35, 0.1, 0.1, 0.1
	f.EliteRemoval, f.OnePoint, f.TwoPoint, f.Forward, f.Backward, f.Swap = 0.1, 0.3, 0.6, 0.25, 0.25, 0.25
	f.OverwriteRandom = true
	return m
}

func (m Method) filled() Method {
	if m.Permutation == (Stage{}) {
		m.Permutation = Default().Permutation
	}
	if m.Free == (Stage{}) {
		m.Free = Default().Free
	}
	return m
}

// Validate reports parameters that are out of range.
func (m Method) Validate() error {
	m = m.filled()
	return errors.Join(m.Permutation.validate("permutation"), m.Free.validate("free"))
}

func (s Stage) validate(name string) error {
	const largest = 100_000
	for _, p := range []float64{s.EliteRemoval, s.OnePoint, s.TwoPoint, s.Forward, s.Backward, s.Swap} {
		if !(p >= 0 && p <= 1) {
			return fmt.Errorf("ga.%s: %v is no probability; write a number from 0 to 1", name, p)
		}
	}
	switch {
	case s.Elite < 0 || s.Population < max(2, 2*s.Elite) || s.Population > largest:
		return fmt.Errorf("ga.%s: a population of %d with an elite of %d cannot breed; use from 2, and twice the elite, up to %d", name, s.Population, s.Elite, largest)
	case s.OnePoint+s.TwoPoint > 1+1e-9:
		return fmt.Errorf("ga.%s: one_point and two_point sum to more than 1; lower one of them", name)
	case s.Generations < 0 || s.Idle < 1 || s.Degression < 0 || !(s.Penalty >= 0):
		return fmt.Errorf("ga.%s: generations, degression and penalty must be 0 or more, and idle 1 or more; correct them", name)
	}
	return nil
}

// Solve implements [optimizer.Method].
func (m Method) Solve(ctx context.Context, p *line.Problem, opts optimizer.Options) (optimizer.Solution, error) {
	if err := m.Validate(); err != nil {
		return optimizer.Solution{}, err
	}
	m, allowed := m.filled(), solve.Allowance{Work: param.GAWork, Decision: param.GADecisionWork}
	if !scope.Covers(p) {
		return solve.RunPlant(ctx, p, opts, allowed, func(s *solve.Plant, b *budget.Budget) { m.search(plantPopulation(s), b) })
	}
	return solve.Run(ctx, p, opts, allowed, func(s *solve.Search, b *budget.Budget) { m.search(modelPopulation(s), b) })
}

func (m Method) search(pop *population, b *budget.Budget) {
	gated := len(pop.fixed) > 1
	if pop.anyOrder {
		share := 1.0
		if gated {
			share = param.GAPermutationShare
		}
		b.Part(share, func(b *budget.Budget) { pop.evolve(m.Permutation, true, b) })
	}
	if gated || !pop.anyOrder {
		pop.evolve(m.Free, false, b)
	}
}
