package scenarios

import (
	"path/filepath"
	"reflect"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
)

func roundTrip(t *testing.T, s *Scenario, name string) *Scenario {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	return must(Parse(path, must(s.Marshal(path))(t)))(t)
}

func TestMarshalKeepsChangesMadeInCode(t *testing.T) {
	for name, change := range map[string]func(*Scenario){
		"setup": func(s *Scenario) { s.Problem.Line.Stations[1].Setup.Cost = 300 },
		"failures": func(s *Scenario) {
			f := line.Distribution{Shape: line.Exponential, Mean: 1}
			s.Problem.Line.Stations[0].Failures = line.Failures{Between: f, Repair: f}
		},
		"objective": func(s *Scenario) { s.Problem.Objective.FlowTime = 2 },
		"launch":    func(s *Scenario) { s.Problem.Demand.LaunchInterval = line.Unit },
		"one time":  func(s *Scenario) { s.Problem.Demand.Jobs[2].Times = []line.Time{7, 9} },
		"job order": func(s *Scenario) { j := s.Problem.Demand.Jobs; j[0], j[1] = j[1], j[0] },
		"attribute": func(s *Scenario) { s.Problem.Demand.Jobs[0].Attributes = map[string]string{"tone": "ash"} },
		"policies":  func(s *Scenario) { must(0, s.Policies.Set("hold.duration", "2.5"))(t) },
		"invest": func(s *Scenario) {
			s.Invest.MaxPlaces, s.Invest.Gates, s.Invest.Shared = 2, []string{line.Entry}, false
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := must(Load("testdata/version-1.json"))(t)
			change(s)
			again := roundTrip(t, s, "copy.yaml")
			if !reflect.DeepEqual([]any{s.Problem, s.Invest, s.Policies}, []any{again.Problem, again.Invest, again.Policies}) {
				t.Errorf("got\n%+v\nwant\n%+v", again, s)
			}
		})
	}
}

func TestAScenarioBuiltInCodeIsWritten(t *testing.T) {
	for seed := range uint64(100) {
		s := &Scenario{Problem: *linetest.Random(seed, 6, linetest.Modes[seed%4])}
		linetest.Shake(&s.Problem, seed)
		for i := range s.Problem.Line.Stations {
			if d := &s.Problem.Line.Stations[i].Variability; d.Shape == line.Exponential {
				d.CV = 0 // It is not read, and so not written.
			}
		}
		got := roundTrip(t, s, "copy.json").Problem
		if !reflect.DeepEqual(got.Line, s.Problem.Line) || got.Objective != s.Problem.Objective || got.Limits != s.Problem.Limits {
			t.Fatalf("seed %d: got\n%+v\nwant\n%+v", seed, got, s.Problem)
		}
		equal(t, each(got.Demand.Jobs, whole), each(s.Problem.Demand.Jobs, whole))
	}
}

func TestWhatNoFileCanHoldIsRefused(t *testing.T) {
	s := parsed(t, twoStations+"time_unit: h\ndemand: {jobs: [{arrival: 2026-03-02 07:00}, {arrival: 2026-03-02 09:00}]}")
	_, err := must(s.Scaled(LoadKnob, 2))(t).Marshal("s.yaml")
	refused(t, err, "scaled load")
	s.Problem.Demand.Jobs[1].Arrival++
	_, err = s.Marshal("s.yaml")
	refused(t, err, "clock times")
}
