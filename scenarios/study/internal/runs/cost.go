package runs

import (
	"cmp"

	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
)

// Costs are guesses in seconds of one core. They come from sizes and never from a clock,
// because they decide how many layouts a study tries, and that must repeat. A stored journal of
// invest is reported by making those decisions again, so other guesses would leave it incomplete.
const (
	visitCost    = 1e-7
	decisionCost = 6e-4
)

// Visits is the number of times that a job meets a station in one run.
func Visits(s *scenarios.Scenario) float64 {
	return float64(s.Jobs()) * float64(len(s.Problem.Line.Stations))
}

// PlanCost is that of one unit of effort.
func PlanCost(s *scenarios.Scenario) float64 { return 4e-9 * (Visits(s) + 20*float64(s.Jobs())) }

// PlansAhead reports whether a run begins with a search over the whole demand.
func PlansAhead(s *scenarios.Scenario, name string) bool {
	return policy.Optimizes(name) && !s.Problem.Demand.Mode.Online()
}

// Cost is that of one of so many replications.
func Cost(s *scenarios.Scenario, name string, replications int) float64 {
	cost, jobs, search := visitCost*Visits(s), float64(s.Jobs()), s.Policies.Search
	budget := func(perEffort, otherwise float64) float64 {
		return cmp.Or(search.TimeLimit.Seconds(), float64(search.Effort)*perEffort, otherwise)
	}
	decision := decisionCost
	if name != "auto" {
		decision *= 8
	}
	switch {
	case !policy.Optimizes(name):
		return cost
	case !PlansAhead(s, name):
		const inView = 15
		return cost + jobs*budget(PlanCost(s)*inView/jobs, decision)
	case s.Problem.Line.Random():
		cost += jobs * decision / 2
	}
	const provedAtOnce = 10
	ahead := max(min(4, jobs/12), min(60, jobs/250))
	if name == "exact" && jobs > 1.5*provedAtOnce {
		ahead = 90
	} else if jobs <= provedAtOnce {
		ahead = jobs * jobs / 1e4
	}
	if ahead = budget(PlanCost(s), ahead); SharesPlan(s) {
		ahead /= float64(replications)
	}
	return cost + ahead
}
