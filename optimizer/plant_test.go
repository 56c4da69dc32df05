package optimizer_test

import (
	"context"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/sim"
)

var plantMethods = []string{"auto", "ga", "exact"}

type fifo struct{}

func (fifo) Next(v *sim.View) (int, bool) {
	for job := range v.Candidates() {
		return job, true
	}
	return 0, false
}

func TestMethodsBeatFifoOnPlantsAndRepeatOnAnyCores(t *testing.T) {
	for _, name := range plantMethods {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const plants = 48
			improved := 0
			for seed := range uint64(plants) {
				p := linetest.Plant(seed, 1+int(seed%23), linetest.Modes[seed%4])
				opts := optimizer.Options{Effort: 300, Seed: seed, Strict: seed%3 == 0, Workers: 1}
				sol := solved(t, methods[name], p, opts)
				given, _, err := linetest.Audited(p, fifo{}, 0)
				if err != nil || sol.Result.Objective > given.Objective {
					t.Fatalf("seed %d: %v against fifo's %v, error %v", seed, sol.Result.Objective, given.Objective, err)
				} else if sol.Result.Objective < given.Objective {
					improved++
				}
				opts.Workers = 3
				if again := solved(t, methods[name], p, opts); !reflect.DeepEqual(sol, again) {
					t.Fatalf("seed %d: one worker gives %+v, three give %+v", seed, sol, again)
				}
			}
			if improved < plants*2/3 {
				t.Errorf("only %d of %d plants were improved", improved, plants)
			}
		})
	}
}

func TestPlantBoundsAndProofsAgreeWithEnumeration(t *testing.T) {
	t.Parallel()
	// Larger plants are passed over, since their enumeration takes seconds each.
	const plants, mostRuns = 80, 6000
	for seed, tried := uint64(0), 0; tried < plants; seed++ {
		p, strict := linetest.Plant(seed, 3+int(seed/4%2), linetest.Modes[seed%4]), seed%3 == 0
		if scope.Covers(p) || linetest.Runs(p) > mostRuns {
			continue
		}
		tried++
		optimum, err := linetest.Optimum(p, strict)
		if err != nil {
			t.Fatal(err)
		}
		for _, name := range plantMethods {
			for _, effort := range []int64{1, 60, 0} {
				if effort == 0 && name == "ga" {
					continue
				}
				sol := solved(t, methods[name], p, optimizer.Options{Effort: effort, Seed: seed, Strict: strict})
				missed := math.Abs(sol.Result.Objective-optimum) > 1e-9
				if sol.LowerBound > optimum+1e-9 || sol.Optimal && missed || effort == 0 && !sol.Optimal {
					t.Errorf("seed %d, %s: objective %v, bound %v, optimal %v; the optimum is %v", seed, name, sol.Result.Objective, sol.LowerBound, sol.Optimal, optimum)
				}
			}
		}
	}
}

func TestLanesAndMachinesAreNamedWhereThatPays(t *testing.T) {
	// Left to the line, the second job takes the idle booth and overtakes. Waiting for the busy one keeps the order.
	booths := linetest.Shop([]float64{5}, []float64{1})
	booths.Line.Stations[0].Machines, booths.Demand.Mode, booths.Objective = 2, line.SemiDynamic, line.Objective{Displacement: 1}
	// Left to the line, the first job takes the long lane. The next two can only overtake it if it takes the short one.
	bank := linetest.Paint("cbba", 0, line.SemiDynamic)
	bank.Line.Buffers[0].Lanes = []int{2, 1}
	bank.Line.Stations[0].Setup = line.Setup{Values: []string{"a", "b", "c"}, Costs: [][]float64{{0, 0, 9}, {9, 0, 0}, {9, 9, 0}}}
	for _, name := range plantMethods {
		for _, p := range []*line.Problem{booths, bank} {
			sol := solved(t, methods[name], p, optimizer.Options{Effort: 20_000})
			unnamed, _, err := linetest.Audited(p, sim.Follow(sol.Plan), 0)
			if sol.Result.Objective != 0 || err == nil && unnamed.Objective == 0 {
				t.Errorf("%s: %v with %+v, and %v without; want 0 only with them", name, sol.Result.Objective, sol.Choices, unnamed.Objective)
			}
		}
	}
}

func TestBoundCountsMachinesTogether(t *testing.T) {
	var rows [][]float64
	for range 30 {
		rows = append(rows, []float64{1, 12, 2})
	}
	p := linetest.Shop(rows...)
	p.Line.Stations[1].Machines = 3
	if sol := solved(t, methods["auto"], p, optimizer.Options{Effort: 1}); sol.LowerBound != 1+30*12/3+2 {
		t.Errorf("the bound is %v, want 123", sol.LowerBound)
	}
}

func TestStartingPlanOfAPlantIsKept(t *testing.T) {
	for seed := range uint64(8) {
		p := linetest.Plant(seed, 12, offline(seed))
		good := solved(t, methods["auto"], p, optimizer.Options{Effort: 1500})
		for _, name := range plantMethods {
			opts := optimizer.Options{Effort: 1, Starts: []line.Plan{good.Plan}, StartChoices: []line.Choices{good.Choices}}
			if sol := solved(t, methods[name], p, opts); sol.Result.Objective > good.Result.Objective {
				t.Errorf("seed %d: %s lost the starting plan: %v against %v", seed, name, sol.Result.Objective, good.Result.Objective)
			}
		}
	}
}

func withBooths(jobs int) *line.Problem {
	p := linetest.Random(3, jobs, line.Static)
	p.Line.Stations[0].Machines = 2
	return p
}

func TestPlantSearchThatIsCutShortStillHasAPlan(t *testing.T) {
	p := withBooths(3000)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, name := range plantMethods {
		if sol := solved(t, methods[name], p, optimizer.Options{TimeLimit: 20 * time.Millisecond}); sol.Stop != optimizer.TimeUp {
			t.Errorf("%s stopped as %q", name, sol.Stop)
		}
		if sol, err := methods[name].Solve(ended, p, optimizer.Options{}); err != nil || sol.Stop != optimizer.Interrupted || sol.Result.Jobs != 3000 {
			t.Errorf("%s, interrupted: stop %q, error %v", name, sol.Stop, err)
		}
	}
}

func TestWhatAPlantRulesOutIsRefused(t *testing.T) {
	p := withBooths(4)
	noSuchMachine := optimizer.Options{Starts: []line.Plan{listed(p)}, StartChoices: []line.Choices{{Machines: [][]int{{3}}}}}
	for _, c := range []struct {
		method string
		opts   optimizer.Options
		want   string
	}{
		{"cascade", optimizer.Options{}, "several machines, since its resequencing does not model that; use auto"},
		{"multistart", optimizer.Options{}, "several machines, since its resequencing does not model that; use auto"},
		{"auto", optimizer.Options{From: &sim.State{}}, "running line that has a station with several machines"},
		{"ga", noSuchMachine, "starting plan 1: machines.S1.J1: there is no machine 3"},
	} {
		if _, err := methods[c.method].Solve(t.Context(), p, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: error %v, want %q", c.method, err, c.want)
		}
	}
}

func TestWhatTheObjectiveIgnoresChangesNoPlan(t *testing.T) {
	p, opts := linetest.Random(7, 12, line.Static), optimizer.Options{Effort: 500}
	for name, method := range methods {
		ruled := linetest.Random(7, 12, line.Static)
		ruled.Line.Stations[0].Spacing = []line.Spacing{{By: "model", AtMost: 1, In: 6, Weight: 1}}
		if without, with := solved(t, method, p, opts), solved(t, method, ruled, opts); !reflect.DeepEqual(without.Plan, with.Plan) || with.Result.Violations == 0 {
			t.Errorf("%s: %v without the rule, %v with it and %v violations", name, without.Plan, with.Plan, with.Result.Violations)
		}
	}
}
