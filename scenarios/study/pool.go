package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/journal"
)

const (
	defaultReplications = 30
	maxReplications     = 100_000
)

// task is one run.
type task struct {
	key string
	// unit decides the shard. Runs that every shard needs have everyShard.
	unit int
	// cost is a guess, in seconds of one core.
	cost float64
	run  func(ctx context.Context, workers int) (*measure, error)
}

const everyShard = -1

// pool does the runs of a study on all cores, and keeps them in the journal.
type pool struct {
	Options
	journal *journal.Journal

	mutex           sync.Mutex
	expected, spent float64
}

func newPool(opts Options) (*pool, error) {
	switch {
	case opts.Replications < 0 || opts.Replications > maxReplications:
		return nil, input.Errorf("%d replications are out of range; use 1 to %d", opts.Replications, maxReplications)
	case opts.Workers < 0:
		return nil, input.Errorf("%d workers are impossible; use 0 for all cores", opts.Workers)
	case (opts.Shard != 0 || opts.Shards != 0) && (opts.Shard < 1 || opts.Shard > opts.Shards):
		return nil, input.Errorf("there is no shard %d of %d; shards count from 1 to their number", opts.Shard, opts.Shards)
	case opts.Shards > 0 && opts.Journal == "":
		return nil, input.Errorf("a shard has nowhere to leave its runs; name a journal")
	}
	opts.Replications, opts.Workers = cmp.Or(opts.Replications, defaultReplications), cmp.Or(opts.Workers, runtime.GOMAXPROCS(0))
	return &pool{Options: opts}, nil
}

// open ties the pool to its journal, if it has one. Facts are what the study depends on besides scenario and seed.
func (p *pool) open(s *scenarios.Scenario, facts map[string]string) (err error) {
	if p.Journal == "" {
		return nil
	}
	facts["seed"] = fmt.Sprint(p.Seed)
	if err := describe(facts, s); err != nil {
		return err
	}
	p.journal, err = journal.Open(p.Journal, facts)
	return err
}

// close adds to err any failure to finish the journal.
func (p *pool) close(err *error) {
	if p.journal == nil {
		return
	}
	if failure := p.journal.Close(); failure != nil && (*err == nil || errors.Is(*err, ErrShardDone)) {
		*err = failure
	}
}

// seed returns that of a replication. It is short enough for JSON readers that have only floats.
func (p *pool) seed(replication int) uint64 {
	return draw.Key(p.Seed, draw.Replication, replication) >> 16
}

// expect sets the cost that progress is measured against, and warns of a long wait.
func (p *pool) expect(cost float64) {
	const long = 20 * time.Minute
	first := p.expected == 0
	p.expected = cost / float64(max(1, p.Shards))
	wait := time.Duration(min(1e9, p.expected/float64(p.Workers)) * float64(time.Second))
	if !first || wait < long || p.Note == nil {
		return
	}
	amount := fmt.Sprintf("%.0f minutes", wait.Minutes())
	if wait > 90*time.Minute {
		amount = fmt.Sprintf("%.0f hours", wait.Hours())
	}
	p.Note("this study may take about " + amount + "; a lower effort, fewer replications or a rule as policy make it shorter, and a journal lets it be stopped and shared among machines")
}

// do returns the tasks' measures. With an error, those that are not finished are nil.
func (p *pool) do(ctx context.Context, tasks []task) ([]*measure, error) {
	measures := make([]*measure, len(tasks))
	p.recall(tasks, measures)
	var open []int
	for k, t := range tasks {
		switch mine := p.Shards == 0 || t.unit == everyShard || t.unit%p.Shards == p.Shard-1; {
		case mine && measures[k] == nil:
			open = append(open, k)
		case mine:
			// The time left is judged by what this process does.
			p.expected -= t.cost
		}
	}
	group, working := errgroup.WithContext(ctx)
	group.SetLimit(p.Workers)
	for _, k := range open {
		if working.Err() != nil {
			break
		}
		group.Go(func() (err error) {
			measures[k], err = p.doOne(working, tasks[k], max(1, p.Workers/len(open)))
			return err
		})
	}
	err := group.Wait()
	if err != nil || !slices.Contains(measures, nil) {
		return measures, err
	}
	if ctx.Err() != nil {
		return measures, ctx.Err()
	}
	if err := p.journal.Refresh(); err != nil {
		return measures, err
	}
	if p.recall(tasks, measures); slices.Contains(measures, nil) {
		return measures, ErrShardDone
	}
	return measures, nil
}

func (p *pool) recall(tasks []task, measures []*measure) {
	for k := range tasks {
		if m := new(measure); p.journal != nil && measures[k] == nil && p.journal.Get(tasks[k].key, m) {
			measures[k] = m
		}
	}
}

func (p *pool) doOne(ctx context.Context, t task, workers int) (*measure, error) {
	m, err := t.run(ctx, workers)
	// A search that was cut short still returns a plan, but not the one that the study asked for.
	if err = cmp.Or(ctx.Err(), err); err == nil && p.journal != nil {
		err = p.journal.Put(t.key, m)
	}
	if err != nil {
		return nil, err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.spent += t.cost; p.Progress != nil {
		p.Progress(p.spent / max(p.spent, p.expected))
	}
	return m, nil
}
