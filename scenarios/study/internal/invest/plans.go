package invest

import (
	"cmp"
	"context"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/study/internal/layout"
)

// starts returns a layout's own plan, the baseline's, and those of the best layouts that it contains.
// The baseline gets the orders of the best layouts, so that no buffer is credited with a lucky search.
func (v *invest) starts(c *candidate, ranked []*candidate, p *line.Problem, replication int) (plans []line.Plan, choices []line.Choices) {
	key := v.planKey(replication)
	offer := func(plan line.Plan, named line.Choices) {
		if p.ValidatePlan(plan) == nil {
			plans, choices = append(plans, plan), append(choices, named)
		}
	}
	take := func(from *candidate) {
		if known := from.plans[key]; known != nil {
			offer(layout.Carry(known.Plan, known.Choices, &from.line, p))
		}
	}
	take(c)
	take(v.base)
	const mostContained, mostOthers = 3, 8
	contained := 0
	for k, other := range ranked {
		known := other.plans[key]
		switch {
		case known == nil || other == c:
		case contained < mostContained && layout.Contains(&c.line, &other.line):
			take(other)
			contained++
		case k < mostOthers && c.stage+other.stage > screened:
			take(other)
			for _, order := range known.Plan {
				offer(slices.Repeat(line.Plan{order}, c.gates).Clone(), line.Choices{})
			}
		}
	}
	return plans, choices
}

// reusePlans lets each layout that looks worse than one it contains take over that one's plan.
func (v *invest) reusePlans(ctx context.Context, name string) error {
	if !v.plans || v.scenario.RandomDemand() {
		return nil
	}
	sorted := slices.SortedStableFunc(slices.Values(append([]*candidate{v.base}, v.candidates...)), func(a, b *candidate) int {
		return cmp.Compare(a.plans[0].Objective, b.plans[0].Objective)
	})
	var worse []*candidate
	for k, c := range sorted {
		if c != v.base && slices.ContainsFunc(sorted[:k], func(other *candidate) bool {
			return other.plans[0].Objective < c.plans[0].Objective && other.gates <= c.gates && layout.Contains(&c.line, &other.line)
		}) {
			worse = append(worse, c)
		}
	}
	return v.evaluate(ctx, round{"inherit " + name, 0, v.screening, screened}, worse...)
}
