// Package runs does the simulation runs of a study: on all cores, shared among shards, and kept in a journal.
package runs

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
	"github.com/linesim/linesim/sim"
)

const (
	defaultReplications = 30
	// MaxReplications bounds the memory and the time of a study.
	MaxReplications = 100_000
)

// Options are those of study.Options, which explains them.
type Options struct {
	Replications  int
	Seed          uint64
	Workers       int
	Journal       string
	Shard, Shards int
	Custom        map[string]func() sim.Policy
	Progress      func(done float64)
	Note          func(text string)
}

// ErrShardDone reports that the runs which are left belong to other shards.
var ErrShardDone = errors.New("this shard's share is in the journal")

// Task is one run.
type Task struct {
	// Key names the run in the journal, so it must stay the same from release to release.
	Key string
	// Unit decides the shard.
	Unit int
	// Cost is a guess, in seconds of one core.
	Cost float64

	Experiment  *Experiment
	Replication int
	Seed        uint64
}

// EveryShard is the Unit of runs that all shards need.
const EveryShard = -1

// Pool does the runs of a study on all cores, and keeps them in the journal.
type Pool struct {
	Options
	// Procedure is that of journal.Study. Open replaces it by the journal's.
	Procedure int

	journal *journal.Journal
	study   journal.Study
	// otherRevision, unless empty, says how the journal's revision differs. The pool then does no run.
	otherRevision string
	orderChecked  bool
	announced     bool
	slowness      float64

	mutex           sync.Mutex
	expected, spent float64
}

// NewPool checks the options and fills in their defaults.
func NewPool(opts Options) (*Pool, error) {
	switch {
	case opts.Replications < 0 || opts.Replications > MaxReplications:
		return nil, input.Errorf("%d replications are out of range; use 1 to %d", opts.Replications, MaxReplications)
	case opts.Workers < 0:
		return nil, input.Errorf("%d workers are impossible; use 0 for all cores", opts.Workers)
	case (opts.Shard != 0 || opts.Shards != 0) && (opts.Shard < 1 || opts.Shard > opts.Shards):
		return nil, input.Errorf("there is no shard %d of %d; shards count from 1 to their number", opts.Shard, opts.Shards)
	case opts.Shards > 0 && opts.Journal == "":
		return nil, input.Errorf("a shard has nowhere to leave its runs; name a journal")
	}
	opts.Replications, opts.Workers = cmp.Or(opts.Replications, defaultReplications), cmp.Or(opts.Workers, runtime.GOMAXPROCS(0))
	return &Pool{Options: opts}, nil
}

// Open ties the pool to its journal, if it has one. Facts are what the study depends on besides scenario and seed.
func (p *Pool) Open(s *scenarios.Scenario, policies []string, facts map[string]string) (err error) {
	if p.Journal == "" {
		return nil
	}
	facts["seed"] = fmt.Sprint(p.Seed)
	p.study = journal.Study{Facts: facts, Revision: p.revisionFor(s, policies), Procedure: p.Procedure}
	if p.study.Order, err = describe(facts, s); err != nil {
		return err
	}
	if p.journal, err = journal.Open(p.Journal, p.study); err != nil {
		return err
	}
	p.Procedure = p.journal.Procedure()
	p.otherRevision = revisionChange(p.journal.Revision(), p.study.Revision)
	for _, text := range p.Warnings() {
		p.note(text)
	}
	return nil
}

func (p *Pool) note(text string) {
	if p.Note != nil {
		p.Note(text)
	}
}

// Close adds to err any failure to finish the journal.
func (p *Pool) Close(err *error) {
	if p.journal == nil {
		return
	}
	if failure := p.journal.Close(); failure != nil && (*err == nil || errors.Is(*err, ErrShardDone)) {
		*err = failure
	}
}

// SeedOf returns the seed of a replication. It is short enough for JSON readers that have only floats.
func (p *Pool) SeedOf(replication int) uint64 {
	return draw.Key(p.Seed, draw.Replication, replication) >> 16
}

// Spent returns the cost of the runs that this process has done.
func (p *Pool) Spent() float64 { return p.spent }

// Expect sets the cost that progress is measured against, and the [Slowness] of the runs.
func (p *Pool) Expect(cost, slowness float64) {
	p.expected, p.slowness = cost/float64(max(1, p.Shards)), slowness
}

// announce warns of a long wait, once. It is called when a run is first found missing, so that what the journal holds does not count.
func (p *Pool) announce() {
	const long = 90 * time.Second
	wait := time.Duration(min(1e9, p.slowness*(p.expected-p.spent)/float64(p.Workers)) * float64(time.Second))
	if p.announced || wait < long {
		return
	}
	p.announced = true
	amount := fmt.Sprintf("%.0f minutes", wait.Minutes())
	if wait > 90*time.Minute {
		amount = fmt.Sprintf("%.0f hours", wait.Hours())
	}
	p.note("this study may take about " + amount + "; a lower effort, fewer replications or a rule as policy make it shorter, and a journal lets it be stopped and shared among machines")
}

// Do returns the tasks' measures. With an error, those that are not finished are nil.
func (p *Pool) Do(ctx context.Context, tasks []Task) ([]*Measure, error) {
	measures := make([]*Measure, len(tasks))
	if err := p.load(ctx, tasks, measures); err != nil {
		return measures, err
	}
	if p.otherRevision != "" && slices.Contains(measures, nil) {
		return measures, p.refuseToContinue()
	}
	var open []int
	for k, t := range tasks {
		switch mine := p.Shards == 0 || t.Unit == EveryShard || t.Unit%p.Shards == p.Shard-1; {
		case mine && measures[k] == nil:
			open = append(open, k)
		case mine:
			// The time left is judged by what this process does.
			p.expected -= t.Cost
		}
	}
	if len(open) > 0 {
		p.announce()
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
	if err := p.load(ctx, tasks, measures); err != nil {
		return measures, err
	}
	if slices.Contains(measures, nil) {
		return measures, ErrShardDone
	}
	return measures, nil
}

// load fills in the measures that the journal has, or none if they fail the check of their order.
func (p *Pool) load(ctx context.Context, tasks []Task, measures []*Measure) error {
	stored := make([]*Measure, len(tasks))
	for k := range tasks {
		if m := new(Measure); p.journal != nil && measures[k] == nil && p.journal.Get(tasks[k].Key, m) {
			stored[k] = m
		}
	}
	if err := p.checkOrder(ctx, tasks, stored); err != nil {
		return err
	}
	for k, m := range stored {
		measures[k] = cmp.Or(measures[k], m)
	}
	return nil
}

func (p *Pool) doOne(ctx context.Context, t Task, workers int) (*Measure, error) {
	m, err := t.Experiment.run(ctx, t.Replication, t.Seed, workers)
	// A search that was cut short still returns a plan, but not the one that the study asked for.
	if err = cmp.Or(ctx.Err(), err); err == nil && p.journal != nil {
		err = p.journal.Put(t.Key, m)
	}
	if err != nil {
		return nil, err
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.spent += t.Cost; p.Progress != nil {
		p.Progress(p.spent / max(p.spent, p.expected))
	}
	return m, nil
}
