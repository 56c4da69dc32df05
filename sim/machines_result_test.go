package sim_test

import (
	"slices"
	"testing"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

func TestEachOfSeveralMachinesHasItsOwnShares(t *testing.T) {
	p := &line.Problem{Line: line.Line{Stations: []line.Station{{Name: "coat", Machines: 2}}}, Objective: line.Objective{Makespan: 1}}
	p.Demand.Jobs = []line.Job{{ID: "long", Size: 1, Times: []line.Time{4 * line.Unit}}, {ID: "short", Size: 1, Times: []line.Time{line.Unit}}}
	s, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	r, err := s.Run(t.Context(), sim.Follow(line.Plan{{0, 1}}), sim.Options{})
	want := []sim.MachineResult{{Station: "coat", Machine: 1, Working: 1}, {Station: "coat", Machine: 2, Working: 0.25, Starved: 0.75}}
	if err != nil || !slices.Equal(r.Machines, want) {
		t.Errorf("got %+v, %v", r.Machines, err)
	}
}
