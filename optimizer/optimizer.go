// Package optimizer says what every search method takes and returns. The methods
// themselves are in its sub-packages.
package optimizer

import (
	"context"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Method searches for a good plan, knowing all of the problem's jobs and their nominal times.
type Method interface {
	// Solve returns a plan that does not deadlock and is no worse than the listed
	// order or any usable starting plan. When ctx ends, it returns the best so far.
	Solve(ctx context.Context, p *line.Problem, opts Options) (Solution, error)
}

// Options control one search. The zero value gives the method's default effort on all cores.
type Options struct {
	// Effort limits the work, in evaluations of a whole plan or their equivalent.
	// The result then repeats on any number of workers, and on any machine of the same architecture.
	Effort int64
	// TimeLimit limits the wall-clock time. Results under it do not repeat.
	TimeLimit time.Duration
	Seed      uint64
	// Workers is the number of cores to use; 0 means all.
	Workers int
	// Strict admits only plans in which no job waits for a place.
	Strict bool
	// Starts are plans to improve on. Those that deadlock or break Strict are passed over.
	Starts []line.Plan
	// StartChoices holds the lanes and machines of the starting plan with the same index, where it names any.
	StartChoices []line.Choices
	// From makes the search plan on from a running line. The jobs are then those of the
	// state, and plans list only the turns that are not yet promised. A starting plan
	// may be incomplete or out of date. Solution.Result and the bound stay empty.
	From *sim.State
	// Progress is called a few times a second, from another goroutine, with the share of the budget used.
	Progress func(used float64)
}

// Solution is the outcome of a search.
type Solution struct {
	Plan line.Plan
	// Choices names the plan's lanes and machines, where the line has any to choose.
	Choices line.Choices
	// Result comes from simulating Plan and Choices with nominal times.
	Result sim.Result
	// LowerBound is an objective that no plan can beat.
	LowerBound float64
	// Optimal reports that Plan is proved to reach LowerBound.
	Optimal bool
	// Effort is the work spent, in the unit of Options.Effort.
	Effort int64
	Stop   StopReason
}

// StopReason says why a search ended.
type StopReason string

// The reasons for a search to end.
const (
	// Proved means that no plan is better.
	Proved StopReason = "proved"
	// Converged means that the method came to its own end.
	Converged   StopReason = "converged"
	EffortSpent StopReason = "effort"
	TimeUp      StopReason = "time-limit"
	Interrupted StopReason = "interrupted"
)
