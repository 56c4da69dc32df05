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

// sharedStream hands one stream to several runs. It reads on a goroutine of its own, so that a silent pipe cannot hold up an interruption.
type sharedStream struct {
	stream  *scenarios.Stream
	read    func(*line.Job)
	done    <-chan struct{}
	stop    func()
	readers []*reader
	// err ended the stream. It may be read once a reader's channel is closed.
	err error
}

type reader struct {
	*sharedStream
	jobs chan *line.Job
	// ahead is a job that was taken early.
	ahead *line.Job
}

func newSharedStream(ctx context.Context, stream *scenarios.Stream, read func(*line.Job)) *sharedStream {
	ctx, stop := context.WithCancel(ctx)
	return &sharedStream{stream: stream, read: read, done: ctx.Done(), stop: stop}
}

func (f *sharedStream) newReader() *reader {
	// The bound keeps a fast policy from piling up jobs for a slow one.
	const lead = 2048
	t := &reader{sharedStream: f, jobs: make(chan *line.Job, lead)}
	f.readers = append(f.readers, t)
	return t
}

func (f *sharedStream) distribute() {
	for {
		job, err := f.stream.Next()
		if err != nil {
			f.err = err
			for _, t := range f.readers {
				close(t.jobs)
			}
			return
		}
		if f.read != nil {
			f.read(job)
		}
		for _, t := range f.readers {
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

func (t *reader) Next() (job *line.Job, _ error) {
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
