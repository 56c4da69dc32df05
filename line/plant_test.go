package line_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
)

func plant() *line.Problem {
	p := linetest.Shop([]float64{1, 1, 1}, []float64{1, 1, 1})
	p.Line.Stations[1].Machines = 2
	p.Line.Buffers = []line.Buffer{{Name: "bank", After: []string{"S1"}, Lanes: []int{2, 3}}}
	return p
}

func TestPlantFaultsHaveTheirPaths(t *testing.T) {
	type problem = *line.Problem
	rework := func(r line.Rework) func(problem) { return func(p problem) { p.Line.Stations[1].Rework = r } }
	rule := func(r line.Spacing) func(problem) {
		return func(p problem) { p.Line.Stations[1].Spacing = []line.Spacing{r} }
	}
	for k, c := range []struct {
		change func(problem)
		want   string
	}{
		{rework(line.Rework{Share: 0.7, Scrap: 0.3, BackTo: "S2"}), ""},
		{rework(line.Rework{Share: 1}), ""},
		{rework(line.Rework{Share: math.NaN()}), "stations[1].rework.share"},
		{rework(line.Rework{Share: 0.7, Scrap: 0.4}), "stations[1].rework"},
		{rework(line.Rework{Share: 1, BackTo: "S1"}), "stations[1].rework.share"},
		{rework(line.Rework{Share: 0.1, BackTo: "S3"}), "stations[1].rework.back_to"},
		{rework(line.Rework{Share: 0.1, BackTo: line.Entry}), "stations[1].rework.back_to"},
		{rework(line.Rework{Share: 0.1, Bays: 5001}), "stations[1].rework.bays"},
		{func(p problem) {
			for i := range p.Line.Stations {
				p.Line.Stations[i].Rework = line.Rework{Share: 0.99, BackTo: "S1"}
			}
		}, "stations[2].rework.share"},
		{rule(line.Spacing{By: "model", In: 1}), ""},
		{rule(line.Spacing{By: "model", AtMost: 2, In: 2}), "stations[1].spacing[0].at_most"},
		{rule(line.Spacing{By: "model", In: 10_001}), "stations[1].spacing[0].in"},
		{rule(line.Spacing{By: "roof", AtMost: 1, In: 2}), "stations[1].spacing[0].by"},
		{func(p problem) { p.Line.Stations[0].Machines = 1001 }, "stations[0].machines"},
		{func(p problem) { p.Line.Stations[0].Setup.Purge.Cost = 1 }, "stations[0].setup.purge.every"},
		{func(p problem) { p.Line.Stations[0].Failures.ByClock = true }, "stations[0].failures"},
		{func(p problem) { p.Line.Buffers[0].Lanes[1] = 0 }, "buffers[0].lanes[1]"},
		{func(p problem) { p.Line.Buffers[0].Lanes = make([]int, 501) }, "buffers[0].lanes"},
		{func(p problem) { p.Line.Buffers[0].After = []string{"S1", "S2"} }, "buffers[0].after"},
		{func(p problem) {
			p.Line.Buffers[0] = line.Buffer{Name: "store", After: []string{"S1"}, Places: []float64{1}, Inline: true}
			p.Demand.Jobs[1].Size = 2
		}, "demand.jobs[1].size"},
		{func(p problem) { p.Demand.Built = p.Demand.Jobs[1:] }, "demand.jobs[2].id"},
		{func(p problem) { p.Demand.Pallets, p.Demand.Until = -1, -1 }, "demand.until demand.pallets"},
	} {
		p := plant()
		c.change(p)
		if got := strings.Join(paths(p.Validate()), " "); got != c.want {
			t.Errorf("case %d: got %q, want %q", k, got, c.want)
		}
	}
}

func TestValidateChoices(t *testing.T) {
	for want, c := range map[string]line.Choices{
		"":                   {Lanes: [][]int{nil, {2}}, Machines: [][]int{{1, 0}, {0, 2}}},
		"orders":             {Lanes: make([][]int, 3)},
		"orders[0].lanes":    {Lanes: [][]int{{1}}},
		"orders[1].lanes.J2": {Lanes: [][]int{nil, {1, 3}}},
		"machines.S1.J1":     {Machines: [][]int{{2}}},
		"machines.S2":        {Machines: [][]int{nil, {1, 1, 1}}},
	} {
		if got := strings.Join(paths(plant().ValidateChoices(c)), " "); got != want {
			t.Errorf("%v: got %q, want %q", c, got, want)
		}
	}
}

func TestRouteMarksWhereTheOrderCanChange(t *testing.T) {
	p := linetest.Shop([]float64{1, 1, 1, 1, 1})
	p.Line.Stations[3].Rework, p.Line.Stations[4].Machines = line.Rework{Share: 0.1, BackTo: "S3"}, 2
	reorders := func(l line.Line) (marks []bool) {
		for _, stop := range l.Route() {
			marks = append(marks, stop.Reorders)
		}
		return marks
	}
	if got := reorders(p.Line); !slices.Equal(got, []bool{false, true, false, true, true}) {
		t.Errorf("got %v", got)
	}
	if got := reorders(p.Line.Nominal()); !slices.Equal(got, []bool{false, false, false, false, true}) {
		t.Errorf("without rework, got %v", got)
	}
}
