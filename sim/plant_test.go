package sim_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

func fixed(time float64) line.Distribution { return line.Distribution{Shape: line.Fixed, Mean: time} }

// story runs a policy, and returns where and when each job entered the last station.
func story(t *testing.T, p *line.Problem, policy sim.Policy) (string, sim.Result, error) {
	t.Helper()
	s, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	var entries []string
	last := len(p.Line.Route()) - 1
	r, err := s.Run(t.Context(), policy, sim.Options{Observer: linetest.Observer(func(e sim.Event) {
		if e.Kind == sim.Enter && e.Stop == last {
			entries = append(entries, fmt.Sprintf("%s@%v%s", e.Job.ID, e.Time, strings.Repeat("'", e.Index)))
		}
	})})
	return strings.Join(entries, " "), r, err
}

// The entries and figures are worked out by hand. An apostrophe marks the second machine.
func TestPlantFeaturesAsWorkedOutByHand(t *testing.T) {
	swap := line.Plan{{0, 1, 2}, {1, 0, 2}}
	bank := func(p *line.Problem, inline bool, lanes ...int) {
		p.Line.Buffers = []line.Buffer{{Name: "B", After: []string{"S1"}, Lanes: lanes, Inline: inline}}
	}
	for name, c := range map[string]struct {
		change  func(p *line.Problem, first, second *line.Station)
		policy  sim.Policy
		entries string
		figures func(r sim.Result) any
		want    string
	}{
		"jobs leave several machines as they finish": {
			func(_ *line.Problem, s, _ *line.Station) { s.Machines = 2 }, firstCome{}, "J2@1 J3@3 J1@5",
			func(r sim.Result) any {
				return []any{r.Displacement, r.MaxDisplacement, r.Stations[0].Working, r.Conveyors[0].Peak}
			}, "[2 2 0.5 1]",
		},
		"a job takes the machine with the least setup": {
			func(p *line.Problem, _, s *line.Station) {
				s.Machines, s.Setup.Cost, p.Demand.Jobs[2].Model = 2, 5, "M2"
			}, firstCome{}, "J1@4 J2@5' J3@7'",
			func(r sim.Result) any { return r.Changeovers }, "0",
		},
		"a job waits for the machine that the plan names": {
			func(_ *line.Problem, _, s *line.Station) { s.Machines = 2 },
			sim.FollowChoices(line.Plan{{0, 1, 2}}, line.Choices{Machines: [][]int{nil, {2, 2}}}), "J1@4' J2@6' J3@7",
			func(r sim.Result) any { return r.Makespan }, "9",
		},
		"built jobs count in a purge and in windows": {
			func(p *line.Problem, _, s *line.Station) {
				s.Setup.Purge = line.Purge{Every: 2, Time: 3 * line.Unit, Cost: 7}
				s.Spacing = []line.Spacing{{By: "model", AtMost: 1, In: 2, Weight: 10}}
				for j := range p.Demand.Jobs {
					p.Demand.Jobs[j].Model = "M"
				}
				p.Demand.Built = []line.Job{{ID: "B", Model: "M", Times: linetest.Units(1, 1)}}
			}, firstCome{}, "J1@4 J2@9 J3@11",
			func(r sim.Result) any { return []any{r.Changeovers, r.SetupCost, r.Violations} }, "[1 7 30]",
		},
		"one pallet": {
			func(p *line.Problem, _, _ *line.Station) { p.Demand.Pallets = 1 }, firstCome{}, "J1@4 J2@7 J3@11",
			func(r sim.Result) any { return []any{r.MeanTimeInLine * 3, r.Bottleneck} }, "[13 pallets]",
		},
		"a short conveyor with a long way": {
			func(_ *line.Problem, s, _ *line.Station) {
				s.Conveyor = line.Conveyor{Limited: true, Capacity: 1, Travel: 8 * line.Unit}
			}, firstCome{}, "J1@12 J2@20 J3@28",
			func(r sim.Result) any { return []any{r.Bottleneck, r.BottleneckKind, r.Conveyors[0].Full} }, "[conveyor after S1 conveyor 0.8]",
		},
		"every job passes through an inline buffer": {
			func(p *line.Problem, _, _ *line.Station) { bank(p, true, 2); p.Line.Buffers[0].Handling = line.Unit }, firstCome{}, "J1@6 J2@8 J3@10",
			func(r sim.Result) any { return []any{r.JobChanges, r.Buffers[0].Parkings, len(r.Conveyors)} }, "[0 3 0]",
		},
		"only the overtaken count there": {
			func(p *line.Problem, _, _ *line.Station) { bank(p, true, 1, 1) }, sim.Follow(swap), "J2@5 J1@7 J3@9",
			func(r sim.Result) any { return r.JobChanges }, "1",
		},
		"a job blocks its machine until it gets a bay": {
			func(_ *line.Problem, s, _ *line.Station) { s.Rework = line.Rework{Share: 1, Time: fixed(5), Bays: 1} }, firstCome{}, "J1@9 J2@14 J3@19",
			func(r sim.Result) any { return []any{r.Reworked, r.Stations[0].Blocked * 21, r.Bottleneck} }, "[3 7 rework bays of S1]",
		},
		"scrap": {
			func(_ *line.Problem, s, _ *line.Station) { s.Rework.Scrap = 1 }, firstCome{}, "",
			func(r sim.Result) any { return []any{r.Jobs, r.Scrapped, r.Unfinished} }, "[0 3 0]",
		},
		"a failure by the clock halts an early setup": {
			func(_ *line.Problem, _, s *line.Station) {
				s.Setup.Time, s.Failures = 2*line.Unit, line.Failures{Between: fixed(7), Repair: fixed(10), ByClock: true}
			}, firstCome{}, "J1@4 J2@18 J3@22",
			func(r sim.Result) any { return []any{r.Makespan, r.SetupTime} }, "[24 4]",
		},
		"until": {
			func(p *line.Problem, _, _ *line.Station) { p.Demand.Until = 6 * line.Unit }, firstCome{}, "J1@4 J2@6",
			func(r sim.Result) any { return []any{r.Jobs, r.Unfinished, r.Makespan} }, "[1 2 6]",
		},
	} {
		p := linetest.Shop([]float64{4, 2}, []float64{1, 2}, []float64{2, 2})
		c.change(p, &p.Line.Stations[0], &p.Line.Stations[1])
		entries, r, err := story(t, p, c.policy)
		if err != nil || entries != c.entries || fmt.Sprint(c.figures(r)) != c.want {
			t.Errorf("%s: %s with %v (%v), want %s with %s", name, entries, c.figures(r), err, c.entries, c.want)
		}
	}
}

func TestLanesThatCannotWorkEndInADeadlock(t *testing.T) {
	p := linetest.Shop([]float64{1, 1}, []float64{1, 1})
	p.Line.Buffers = []line.Buffer{{Name: "B", After: []string{"S1"}, Lanes: []int{2, 2}, Inline: true}}
	p.Demand.Mode = line.SemiDynamic
	_, _, err := story(t, p, sim.FollowChoices(line.Plan{{0, 1}, {1, 0}}, line.Choices{Lanes: [][]int{nil, {2, 2}}}))
	var deadlock *sim.Deadlock
	if want := `job "J2" in lane 2 of "B" waits for job "J1", which is first in that lane`; !errors.As(err, &deadlock) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want a deadlock with %s", err, want)
	} else if strings.Contains(err.Error(), `station "S1"`) {
		t.Errorf("S1 has done all its jobs, and yet: %v", err)
	}
}

func TestAWarmUpThatEndsWithTheRunKeepsTheFlowTime(t *testing.T) {
	s, err := sim.New(linetest.Shop([]float64{5}, []float64{0}))
	if err != nil {
		t.Fatal(err)
	}
	if r, err := s.Run(t.Context(), firstCome{}, sim.Options{WarmUp: 1}); err != nil || r.MeanFlowTime != 5 {
		t.Errorf("a mean flow time of %v (%v), want 5", r.MeanFlowTime, err)
	}
}
