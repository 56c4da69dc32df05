package compare

import (
	"context"
	"sync"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// sharedStream hands one stream to several runs. It reads on a goroutine of its own, so that a silent pipe cannot hold up an interruption.
type sharedStream struct {
	stream *scenarios.Stream
	piped  bool
	until  line.Time
	// interrupted ends the runs. Reading goes on until stopped, so that they can count the jobs they have not reached.
	interrupted, stopped <-chan struct{}
	stop                 func()
	readers              []*reader
	// err ended the stream. It may be read once a reader's channel is closed.
	err error

	// mutex keeps read from being called once the runs are over.
	mutex sync.Mutex
	read  func(*line.Job)
}

// reader is the sim.Backlog of one run.
type reader struct {
	*sharedStream
	jobs chan *line.Job
	// ahead is a job that was taken early.
	ahead *line.Job
	// gone is closed when the run takes no more jobs, so that it does not hold up the others.
	gone chan struct{}
}

func (r *Request) newSharedStream(ctx context.Context) *sharedStream {
	stopped := make(chan struct{})
	f := &sharedStream{stream: r.Stream, piped: r.Piped, until: r.Scenario.Problem.Demand.Until, read: r.Read, stopped: stopped}
	ctx, interrupt := context.WithCancel(ctx)
	f.interrupted, f.stop = ctx.Done(), sync.OnceFunc(func() {
		interrupt()
		close(stopped)
		f.mutex.Lock()
		defer f.mutex.Unlock()
		f.read = nil
	})
	return f
}

func (f *sharedStream) newReader() *reader {
	// The bound keeps a fast policy from piling up jobs for a slow one.
	const lead = 2048
	t := &reader{sharedStream: f, jobs: make(chan *line.Job, lead), gone: make(chan struct{})}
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
		if f.show(job); !f.handOut(job) {
			return
		}
	}
}

// show leaves out the jobs after the end of the run, since it is chance how many of those are read.
func (f *sharedStream) show(job *line.Job) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.read != nil && (f.until == 0 || job.Arrival <= f.until) {
		f.read(job)
	}
}

// handOut reports whether any run took the job.
func (f *sharedStream) handOut(job *line.Job) (taken bool) {
	for _, t := range f.readers {
		if len(t.jobs) < cap(t.jobs) {
			t.jobs <- job
			taken = true
			continue
		}
		select {
		case t.jobs <- job:
			taken = true
		case <-t.gone:
		case <-f.stopped:
			return false
		}
	}
	return taken
}

func (t *reader) leave() { close(t.gone) }

func (t *reader) Next() (*line.Job, error) {
	select {
	case <-t.interrupted:
		return nil, context.Canceled
	default:
		return t.take(t.interrupted)
	}
}

// take gives up on a job that has not been read yet once the channel is closed.
func (t *reader) take(giveUp <-chan struct{}) (job *line.Job, _ error) {
	open := true
	switch {
	case t.ahead != nil:
		job, t.ahead = t.ahead, nil
	case len(t.jobs) > 0:
		job = <-t.jobs
	default:
		select {
		case job, open = <-t.jobs:
		case <-giveUp:
			return nil, context.Canceled
		}
	}
	if !open {
		return nil, t.err
	}
	return job, nil
}

// Waiting implements sim.Backlog. At the set end of a run it does wait for a pipe, as the run itself would,
// so that a pipe gives the figures of a file. After an interruption or a fault it takes only what the pipe has delivered.
func (t *reader) Waiting(by line.Time) (jobs int) {
	// A pipe whose rows have no arrivals may never end.
	const mostPiped = 1_000_000
	giveUp := t.stopped
	if t.piped && t.until > 0 && by == t.until {
		giveUp = t.interrupted
	} else if t.piped {
		atOnce := make(chan struct{})
		close(atOnce)
		giveUp = atOnce
	}
	for ; !t.piped || jobs < mostPiped; jobs++ {
		if job, err := t.take(giveUp); err != nil || job.Arrival > by {
			break
		}
	}
	return jobs
}
