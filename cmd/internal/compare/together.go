package compare

import (
	"context"
	"errors"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
)

// runTogether runs all policies in one pass over the stream.
func (r *Request) runTogether(ctx context.Context, o *Outcome, f *sharedStream) error {
	for range r.Policies {
		f.newReader()
	}
	var kept []line.Job
	var keeping sync.WaitGroup
	var keepErr error
	if r.Record {
		keeper := f.newReader()
		keeping.Go(func() {
			defer keeper.leave()
			if kept, keepErr = scenarios.Collect(keeper); keepErr != nil {
				f.stop()
			}
		})
	}
	go f.distribute()
	// The first job tells whether the stream has clock times.
	var err error
	if f.readers[0].ahead, err = f.readers[0].Next(); err != nil {
		return err
	}
	o.clock, o.Runs = r.Stream.Clock(), make([]*Run, len(r.Policies))
	group, together := errgroup.WithContext(ctx)
	defer context.AfterFunc(together, func() {
		if cause := context.Cause(together); !errors.Is(cause, context.Canceled) {
			f.stop()
		}
	})()
	for k, name := range r.Policies {
		watching := r.observers(together, name, k == len(r.Policies)-1)
		group.Go(func() error {
			defer f.readers[k].leave()
			began := time.Now()
			prepared, err := policy.Prepare(together, name, o.problem, r.Scenario.Settings(r.Seed))
			if err != nil {
				return err
			}
			if o.Runs[k], err = r.simulate(together, o, prepared, f.readers[k], watching); err == nil {
				o.Runs[k].Timing.Seconds = time.Since(began).Seconds()
			}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	keeping.Wait()
	o.problem.Demand.Jobs = kept
	if errors.Is(keepErr, context.Canceled) {
		return nil
	}
	return keepErr
}
