package layout

import (
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/sim"
)

func run(t *testing.T, p *line.Problem, by sim.Policy) sim.Result {
	t.Helper()
	simulator, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	result, err := simulator.Run(t.Context(), by, sim.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// A layout that contains another must be able to do as well with its plan, or a place could seem to lose money.
func TestACarriedPlanKeepsItsObjective(t *testing.T) {
	carried := 0
	for seed := range uint64(100) {
		from := linetest.Plant(seed, 10, line.SemiDynamic)
		// A gate lets setups behind it start sooner, which would change the times.
		for i := range from.Line.Stations {
			from.Line.Stations[i].Setup.OnArrival = true
		}
		route := from.Line.Route()
		free := slices.IndexFunc(route, func(s line.Stop) bool { return s.Buffer < 0 })
		prepared, err := policy.Prepare(t.Context(), "least-setup", from, policy.Settings{})
		if err != nil {
			t.Fatal(err)
		}
		if free == len(route)-1 || prepared.Plan == nil {
			continue
		}
		to := *from
		to.Line.Buffers = append(slices.Clone(to.Line.Buffers), line.Buffer{Name: "added", After: []string{route[free].Name}, Places: []float64{line.AnySize}})
		if !Contains(&to.Line, &from.Line) || Contains(&from.Line, &to.Line) {
			t.Fatalf("seed %d: only the line with the added place contains the other", seed)
		}
		want := run(t, from, sim.FollowChoices(prepared.Plan, prepared.Choices))
		if got := run(t, &to, sim.FollowChoices(Carry(prepared.Plan, prepared.Choices, &from.Line, &to))); got.Objective != want.Objective {
			t.Errorf("seed %d: the objective is %v, want %v", seed, got.Objective, want.Objective)
		}
		if carried++; carried == 1 {
			to.Line.Buffers[len(to.Line.Buffers)-1].Inline = true
			if Contains(&to.Line, &from.Line) {
				t.Error("an inline buffer takes the conveyor away, and so contains no line that has it")
			}
		}
	}
	if carried < 20 {
		t.Errorf("only %d plans were carried", carried)
	}
}
