// Package policy holds the built-in policies: priority rules, and optimizers that
// either plan the whole demand or plan on while the line runs.
package policy

import (
	"context"
	"fmt"

	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/exact"
	"github.com/linesim/linesim/optimizer/search"
	"github.com/linesim/linesim/sim"
)

// Names lists the built-in policies, rules first.
func Names() []string {
	return []string{"fifo", "overflow", "spt", "edd", "least-setup", "restore", "level", "auto", "ga", "exact", "cascade", "multistart"}
}

// Optimizes reports whether the name is that of a built-in optimizer, and not of a rule.
func Optimizes(name string) bool { return methodNamed(name, Settings{}) != nil }

// Prepared is a policy that has done whatever planning comes before a run.
type Prepared struct {
	Name string
	// New returns the policy for one run. It may be called from several goroutines.
	New func(ctx context.Context) sim.Policy
	// Solution is the outcome of a search over the whole demand with nominal times, or nil.
	Solution *optimizer.Solution
	// Plan is what the policy follows, or nil if it decides while the line runs.
	Plan line.Plan
	// Choices names the lanes and machines of Plan.
	Choices line.Choices
	// Overflow reports that the policy also parks jobs only to unblock stations.
	Overflow bool
}

// Follow prepares a plan as a policy. With overflow, a job that cannot move on is parked where a place is to spare.
func Follow(plan line.Plan, overflow bool) *Prepared {
	return FollowChoices(plan, line.Choices{}, overflow)
}

// FollowChoices is [Follow] with named lanes and machines.
func FollowChoices(plan line.Plan, choices line.Choices, overflow bool) *Prepared {
	policy := sim.FollowChoices(plan, choices)
	if overflow {
		policy = overflowing{policy.(controller)}
	}
	return &Prepared{Name: "plan", New: func(context.Context) sim.Policy { return policy }, Plan: plan, Choices: choices, Overflow: overflow}
}

// Prepare readies the named policy for a problem; [Check] tells what names there are. Where all jobs are known, that is when an
// optimizer searches; if ctx ends, it keeps the best plan so far. The online modes need no jobs here.
func Prepare(ctx context.Context, name string, p *line.Problem, s Settings) (*Prepared, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	names, err := bySegment(name, &p.Line)
	if err != nil {
		return nil, err
	}
	method := methodNamed(name, s)
	if method == nil {
		return prepareRules(ctx, name, names, p, s), nil
	}
	if lacks := scope.Lacks(p); lacks != "" && p.Demand.Mode.Online() && (name == "cascade" || name == "multistart") {
		return nil, fmt.Errorf("%s cannot plan a line that has %s; use auto, ga or exact", name, lacks)
	}
	w := workshop{problem: p, settings: s, method: method, effort: s.Search.Effort}
	if p.Demand.Mode.Online() {
		return &Prepared{Name: name, New: func(ctx context.Context) sim.Policy { return newOnline(ctx, w) }}, nil
	}
	if !p.Line.Random() {
		return planAhead(ctx, name, method, p, s)
	}
	return prepareRandom(ctx, name, w)
}

// defaultHorizon is some times the reach of the buffers that a rolling plan can use.
const defaultHorizon = 60

func ruleNamed(name string, p *line.Problem, hold *holdLimit) controller {
	switch name {
	case "overflow":
		return overflowing{fifo{}}
	case "spt":
		return newRule(shortestWork(&p.Line), p, hold)
	case "edd":
		return newRule(priority(earliestDue), p, hold)
	case "least-setup":
		return newRule(newLeastSetup(p), p, hold)
	case "level":
		return newRule(newLevel(p), p, hold)
	case "restore":
		return newRestore(p, hold)
	}
	return fifo{}
}

func methodNamed(name string, s Settings) optimizer.Method {
	return map[string]optimizer.Method{"auto": search.Method{}, "ga": s.GA, "exact": exact.Method{}, "cascade": s.Cascade, "multistart": s.Multistart}[name]
}
