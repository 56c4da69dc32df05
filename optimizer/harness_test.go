package optimizer_test

import (
	"context"
	"math"
	"reflect"
	"testing"
	"time"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/optimizer/exact"
	"github.com/linesim/linesim/optimizer/ga"
	"github.com/linesim/linesim/optimizer/hybrid"
	"github.com/linesim/linesim/optimizer/search"
	"github.com/linesim/linesim/sim"
)

var methods = map[string]optimizer.Method{
	"auto": search.Method{}, "ga": ga.Method{}, "exact": exact.Method{}, "cascade": hybrid.Cascade{},
	"multistart":           hybrid.Multistart{},
	"multistart-none":      hybrid.Multistart{Feedback: hybrid.None, Rounds: 3},
	"multistart-position":  hybrid.Multistart{Feedback: hybrid.Position, Rounds: 3},
	"multistart-successor": hybrid.Multistart{Feedback: hybrid.Successor, Rounds: 3},
}

func offline(seed uint64) line.Mode { return linetest.Modes[seed%2] }

// solved runs a method, and holds its answer to the simulator.
func solved(t *testing.T, method optimizer.Method, p *line.Problem, opts optimizer.Options) optimizer.Solution {
	t.Helper()
	sol, err := method.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatalf("seed %d: %v", opts.Seed, err)
	}
	result, _, err := linetest.Audited(p, sim.FollowChoices(sol.Plan, sol.Choices), 0)
	switch {
	case err != nil:
		t.Fatalf("seed %d: %v", opts.Seed, err)
	case !reflect.DeepEqual(result, sol.Result):
		t.Fatalf("seed %d: reported %+v, the plan gives %+v", opts.Seed, sol.Result, result)
	case opts.Strict && result.PlaceWait > 0:
		t.Fatalf("seed %d: the plan is not strict", opts.Seed)
	case p.ValidatePlan(sol.Plan) != nil || p.ValidateChoices(sol.Choices) != nil || !linetest.KeepsLimits(p, sol.Plan, sol.Choices):
		t.Fatalf("seed %d: the problem does not admit %v with %+v", opts.Seed, sol.Plan, sol.Choices)
	case sol.LowerBound > result.Objective || sol.Optimal && sol.LowerBound != result.Objective:
		t.Fatalf("seed %d: bound %v, optimal %v, objective %v", opts.Seed, sol.LowerBound, sol.Optimal, result.Objective)
	}
	return sol
}

func listed(p *line.Problem) line.Plan {
	plan := make(line.Plan, len(p.Line.Segments()))
	for s := range plan {
		for j := range p.Demand.Jobs {
			plan[s] = append(plan[s], j)
		}
	}
	return plan
}

func TestEveryMethodBeatsTheListedOrderAndRepeatsOnAnyCores(t *testing.T) {
	for name, method := range methods {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			improved, lines := 0, uint64(60)
			if testing.Short() {
				lines = 20
			}
			for seed := range lines {
				p := linetest.Random(seed, 1+int(seed%30), offline(seed/3))
				opts := optimizer.Options{Effort: 4000, Seed: seed, Strict: seed%3 == 0, Workers: 1}
				sol := solved(t, method, p, opts)
				given, _, _ := linetest.Audited(p, sim.Follow(listed(p)), 0)
				if sol.Result.Objective > given.Objective {
					t.Fatalf("seed %d: %v is worse than the listed %v", seed, sol.Result.Objective, given.Objective)
				} else if sol.Result.Objective < given.Objective {
					improved++
				}
				opts.Workers = 3
				if again := solved(t, method, p, opts); !reflect.DeepEqual(sol, again) {
					t.Fatalf("seed %d: one worker gives %+v, three give %+v", seed, sol, again)
				}
			}
			if improved < int(lines*35/60) {
				t.Errorf("only %d of %d lines were improved", improved, lines)
			}
		})
	}
}

func TestBoundsAndProofsAgreeWithEnumeration(t *testing.T) {
	t.Parallel()
	for seed := range uint64(120) {
		p, strict := linetest.Random(seed, 3+int(seed%2), offline(seed/2)), seed%3 == 0
		optimum, err := linetest.Optimum(p, strict)
		if err != nil {
			t.Fatal(err)
		}
		for name, method := range methods {
			opts := optimizer.Options{Effort: 300, Seed: seed, Strict: strict}
			if name == "exact" {
				opts.Effort = 0
			}
			sol := solved(t, method, p, opts)
			missed := math.Abs(sol.Result.Objective-optimum) > 1e-9
			if sol.LowerBound > optimum+1e-9 || sol.Optimal && missed || name == "exact" && !sol.Optimal {
				t.Errorf("seed %d, %s: objective %v, bound %v, optimal %v; the optimum is %v", seed, name, sol.Result.Objective, sol.LowerBound, sol.Optimal, optimum)
			}
		}
	}
}

func TestNoMethodBeatsAProof(t *testing.T) {
	t.Parallel()
	for seed := range uint64(60) {
		p := linetest.Random(1000+seed, 6+3*int(seed%2), offline(seed))
		proof := solved(t, exact.Method{}, p, optimizer.Options{Seed: seed, Strict: seed%3 == 0, Effort: 200_000})
		rival := solved(t, ga.Method{}, p, optimizer.Options{Seed: seed, Strict: seed%3 == 0, Effort: 30_000})
		if rival.Result.Objective < proof.LowerBound-1e-9 {
			t.Errorf("seed %d: ga found %v below the bound %v", seed, rival.Result.Objective, proof.LowerBound)
		}
	}
}

func TestOvertakingIsFoundWhereItPays(t *testing.T) {
	for _, name := range []string{"auto", "ga", "exact"} {
		p := linetest.Shop([]float64{7, 1, 1, 7}, []float64{1, 7, 7, 1})
		without := solved(t, methods[name], p, optimizer.Options{}).Result
		p.Line.Buffers = []line.Buffer{linetest.Buffer("B", 1, "S2")}
		with := solved(t, methods[name], p, optimizer.Options{}).Result
		if without.Makespan != 23 || with.Makespan != 18 || with.JobChanges != 1 {
			t.Errorf("%s: %v without the buffer, %v with it and %d changes; want 23, 18 and 1", name, without.Makespan, with.Makespan, with.JobChanges)
		}
	}
}

func TestStartingPlanIsKept(t *testing.T) {
	p := linetest.Random(5, 25, line.Static)
	good := solved(t, search.Method{}, p, optimizer.Options{Effort: 50_000})
	for name, method := range methods {
		if sol := solved(t, method, p, optimizer.Options{Effort: 1, Starts: []line.Plan{good.Plan}}); sol.Result.Objective > good.Result.Objective {
			t.Errorf("%s lost the starting plan: %v against %v", name, sol.Result.Objective, good.Result.Objective)
		}
	}
}

func TestSearchThatIsCutShortStillHasAPlan(t *testing.T) {
	p := linetest.Random(3, 3000, line.Static)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for name, method := range methods {
		if sol := solved(t, method, p, optimizer.Options{TimeLimit: 20 * time.Millisecond}); sol.Optimal {
			t.Errorf("%s claims a proof for 3,000 jobs", name)
		}
		if sol, err := method.Solve(ended, p, optimizer.Options{}); err != nil || sol.Stop != optimizer.Interrupted || p.ValidatePlan(sol.Plan) != nil {
			t.Errorf("%s, interrupted: stop %q, error %v", name, sol.Stop, err)
		}
	}
}

func TestBadParametersAreRefused(t *testing.T) {
	tooMuch := ga.Default()
	tooMuch.Free.OnePoint = 0.9
	for _, method := range []optimizer.Method{tooMuch, hybrid.Cascade{Share: 1}, hybrid.Multistart{Feedback: "luck"}} {
		if _, err := method.Solve(t.Context(), linetest.Random(1, 3, line.Static), optimizer.Options{}); err == nil {
			t.Errorf("%+v was accepted", method)
		}
	}
}
