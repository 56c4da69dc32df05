// Package study answers questions that take many runs: which policy is better under
// randomness ([Stress]), and which buffers to buy ([Invest]).
//
// Figures depend on the scenario, the seed and the effort, and not on workers, shards or interruptions.
package study

import (
	"encoding/json"
	"math"

	"github.com/linesim/linesim/scenarios/study/internal/runs"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
	"github.com/linesim/linesim/sim"
)

// Options are those of both studies. Searches take their budget from the scenario's Policies.
type Options struct {
	// Replications is at most 100,000. If it is 0, Stress takes 30, and Invest takes more where
	// failures are rare and fewer where runs are slow.
	Replications int
	Seed         uint64
	// Workers is the number of cores to use; 0 means all.
	Workers int
	// Journal names a folder that keeps each finished run, so that the study can go on after any interruption.
	Journal string
	// Shard, from 1, and Shards make the study do only a share of its runs. They need a Journal.
	Shard, Shards int
	// Custom adds names that StressOptions.Policies and InvestOptions.Policy can use. Each function returns the policy for one run.
	Custom map[string]func() sim.Policy
	// Progress is told the share of the work that is done, and Note anything else worth
	// knowing before the end. Neither is called from two goroutines at once.
	Progress func(done float64)
	Note     func(text string)
}

// ErrShardDone is returned in place of a result when a shard has done all that it can.
// The same study without a shard finishes what is missing.
var ErrShardDone = runs.ErrShardDone

// ErrOtherRevision is wrapped by the error for an unfinished journal whose runs this release would compute
// differently. Nothing is added to such a journal. What it holds comes as a result beside the error, if that is enough for one.
var ErrOtherRevision = runs.ErrOtherRevision

// Number is a figure that may not exist, such as an interval from one replication or a payback that
// never comes. It is then NaN or infinite, and null in JSON.
type Number float64

// Exists reports whether the figure is finite.
func (n Number) Exists() bool { return !math.IsNaN(float64(n)) && !math.IsInf(float64(n), 0) }

// MarshalJSON implements json.Marshaler.
func (n Number) MarshalJSON() ([]byte, error) {
	if !n.Exists() {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

// Interval is a mean with its 95% confidence interval.
type Interval struct {
	Mean float64 `json:"mean"`
	Low  Number  `json:"low"`
	High Number  `json:"high"`
}

func newInterval(i stats.Interval) Interval { return Interval{i.Mean, Number(i.Low), Number(i.High)} }
