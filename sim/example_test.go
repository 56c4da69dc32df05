package sim_test

import (
	"context"
	"fmt"
	"log"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// sameColour keeps a colour going for as long as a job within reach has it.
type sameColour struct{}

func (sameColour) Next(v *sim.View) (job int, ok bool) {
	if !v.MustDecide() {
		return 0, false // Deciding later brings more jobs within reach.
	}
	for candidate := range v.Candidates() {
		if _, cost := v.Setup(candidate); cost == 0 {
			return candidate, true
		}
		if !ok {
			job, ok = candidate, true
		}
	}
	return job, ok
}

// A policy of your own is one method.
func ExamplePolicy() {
	p := &line.Problem{
		Line: line.Line{
			Stations: []line.Station{{Name: "paint", Setup: line.Setup{Cost: 40}}},
			Buffers:  []line.Buffer{{Name: "table", After: []string{line.Entry}, Places: []float64{line.AnySize}}},
		},
		Demand:    line.Demand{Mode: line.Dynamic, Lookahead: 2},
		Objective: line.Objective{SetupCost: 1},
	}
	for k, colour := range []string{"red", "blue", "red", "blue"} {
		p.Demand.Jobs = append(p.Demand.Jobs, line.Job{ID: fmt.Sprint(k + 1), Model: colour, Times: []line.Time{line.Unit}})
	}
	s, err := sim.New(p)
	if err != nil {
		log.Fatal(err)
	}
	result, err := s.Run(context.Background(), sameColour{}, sim.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("setup cost", result.SetupCost, "parkings", result.JobChanges)
	// Output: setup cost 40 parkings 1
}
