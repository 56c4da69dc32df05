package play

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

// feed hands one stream to several runs. It reads on a goroutine of its own, so that a silent pipe cannot hold up an interruption.
type feed struct {
	stream *scenarios.Stream
	read   func(*line.Job)
	done   <-chan struct{}
	stop   func()
	taps   []*tap
	// err ended the stream. It may be read once a tap's channel is closed.
	err error
}

type tap struct {
	*feed
	jobs chan *line.Job
	// ahead is a job that was taken early.
	ahead *line.Job
}

func newFeed(ctx context.Context, stream *scenarios.Stream, read func(*line.Job)) *feed {
	ctx, stop := context.WithCancel(ctx)
	return &feed{stream: stream, read: read, done: ctx.Done(), stop: stop}
}

func (f *feed) tap() *tap {
	// The bound keeps a fast policy from piling up jobs for a slow one.
	const lead = 2048
	t := &tap{feed: f, jobs: make(chan *line.Job, lead)}
	f.taps = append(f.taps, t)
	return t
}

func (f *feed) pump() {
	for {
		job, err := f.stream.Next()
		if err != nil {
			f.err = err
			for _, t := range f.taps {
				close(t.jobs)
			}
			return
		}
		if f.read != nil {
			f.read(job)
		}
		for _, t := range f.taps {
			if len(t.jobs) < cap(t.jobs) {
				t.jobs <- job
				continue
			}
			select {
			case t.jobs <- job:
			case <-f.done:
				return
			}
		}
	}
}

func (t *tap) Next() (job *line.Job, _ error) {
	open := true
	switch {
	case t.ahead != nil:
		job, t.ahead = t.ahead, nil
	case len(t.jobs) > 0:
		job = <-t.jobs
	default:
		select {
		case job, open = <-t.jobs:
		case <-t.done:
			return nil, context.Canceled
		}
	}
	if !open {
		return nil, t.err
	}
	return job, nil
}

// runTogether plays all policies in one pass over the stream.
func (m *Match) runTogether(ctx context.Context, o *Outcome, f *feed) error {
	for range m.Policies {
		f.tap()
	}
	var kept []line.Job
	var keeping sync.WaitGroup
	var keepErr error
	if m.Record {
		keeper := f.tap()
		keeping.Go(func() {
			if kept, keepErr = scenarios.Collect(keeper); keepErr != nil {
				f.stop()
			}
		})
	}
	go f.pump()
	// The first job tells whether the stream has clock times.
	var err error
	if f.taps[0].ahead, err = f.taps[0].Next(); err != nil {
		return err
	}
	o.clock, o.Runs = m.Stream.Clock(), make([]*Run, len(m.Policies))
	group, together := errgroup.WithContext(ctx)
	defer context.AfterFunc(together, func() {
		if cause := context.Cause(together); !errors.Is(cause, context.Canceled) {
			f.stop()
		}
	})()
	for k, name := range m.Policies {
		watching := m.observers(together, name, k == len(m.Policies)-1)
		group.Go(func() error {
			began := time.Now()
			prepared, err := policy.Prepare(together, name, o.problem, m.Scenario.Settings(m.Seed))
			if err != nil {
				return err
			}
			if o.Runs[k], err = m.simulate(together, o, prepared, f.taps[k], watching); err == nil {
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
