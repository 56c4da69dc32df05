package scenarios_test

import (
	"context"
	"fmt"
	"log"

	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

func Example() {
	const seed = 1
	ctx := context.Background()
	s, err := scenarios.Load("example:two-jobs")
	if err != nil {
		log.Fatal(err)
	}
	problem, source, err := s.Draw(seed)
	if err != nil {
		log.Fatal(err)
	}
	prepared, err := policy.Prepare(ctx, "auto", problem, s.Settings(seed))
	if err != nil {
		log.Fatal(err)
	}
	simulator, err := sim.New(problem)
	if err != nil {
		log.Fatal(err)
	}
	result, err := simulator.Run(ctx, prepared.New(ctx), sim.Options{Source: source, Seed: seed})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("makespan", result.Makespan, "proved", prepared.Solution.Optimal)
	// Output: makespan 18 proved true
}
