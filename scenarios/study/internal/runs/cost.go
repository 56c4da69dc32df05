package runs

import (
	"cmp"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
)

// Costs are guesses in seconds of one core. They come from sizes and never from a clock,
// because they decide how many layouts a study tries, and that must repeat. A stored journal of
// invest is reported by making those decisions again, so other guesses need a new procedure there.
const (
	visitCost    = 1e-7
	decisionCost = 6e-4
	// serialVisitCost holds where the simulator needs no events: under fifo, without gates or parallel machines.
	serialVisitCost = 6e-8
	// startCost is that of setting a run up and keeping its figures.
	startCost = 5e-5
	// lookCost is that of a rule's look at one waiting job, for the setup and for each spacing rule.
	lookCost = 1e-8
	// trialCost is what the online auto adds for each job, and again for each further large buffer, where it must simulate its choices.
	trialCost = 2.5e-3
	// largeBuffer is the size from which the online auto plans a gate by itself.
	largeBuffer = 8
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
	l, jobs := &s.Problem.Line, float64(s.Jobs())
	if name == "fifo" && len(l.Buffers) == 0 && !parallel(l) {
		return startCost + serialVisitCost*Visits(s)
	}
	looks, large := 1, 0
	for i := range l.Stations {
		looks += len(l.Stations[i].Spacing)
	}
	cost := startCost + SmallLineCost(s, name, replications)
	for _, b := range l.Buffers {
		if cost += jobs * lookCost * float64(looks*b.Capacity()); b.Capacity() >= largeBuffer || len(b.Lanes) > 0 {
			large++
		}
	}
	online := policy.Optimizes(name) && (!PlansAhead(s, name) || l.Random())
	if search := s.Policies.Search; online && (looks > 1 || len(l.Stations) > 1) && search.Effort == 0 && search.TimeLimit == 0 {
		cost += jobs * trialCost * float64(max(1, large))
	}
	return cost
}

func parallel(l *line.Line) bool {
	return slices.ContainsFunc(l.Stations, func(s line.Station) bool { return s.Machines > 1 })
}

// Slowness is the factor by which a run takes longer than its Cost. It only corrects the wait that is announced,
// so unlike the costs it may follow the simulator and the searches from release to release.
func Slowness(s *scenarios.Scenario, name string, replications int) float64 {
	const (
		// gateVisitCost is what a visit takes beyond visitCost where a policy is asked at gates.
		gateVisitCost = 7e-7
		// plantSearch holds with lanes, inline buffers or parallel machines, where a search must simulate the plans that it tries.
		plantSearch = 6
	)
	l, cost := &s.Problem.Line, Cost(s, name, replications)
	if len(l.Buffers) == 0 && !parallel(l) {
		return 1
	}
	more := gateVisitCost * Visits(s)
	plant := parallel(l) || slices.ContainsFunc(l.Buffers, func(b line.Buffer) bool { return b.Inline || len(b.Lanes) > 0 })
	if search := s.Policies.Search; plant && PlansAhead(s, name) && search.Effort > 0 && search.TimeLimit == 0 {
		planning := float64(search.Effort) * PlanCost(s)
		if SharesPlan(s) {
			planning /= float64(replications)
		}
		more += (plantSearch - 1) * planning
	}
	return 1 + more/cost
}

// SmallLineCost is Cost for a line with a few places.
func SmallLineCost(s *scenarios.Scenario, name string, replications int) float64 {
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
