package cli

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// studyFlags are those that stress and invest share.
type studyFlags struct {
	options
	replications   int
	journal, shard string
	// unfinished is the error of a journal that cannot be continued. It waits until what the journal holds is reported.
	unfinished error
}

func (f *studyFlags) register(command *cobra.Command, policies ...string) {
	f.options.register(command, policies...)
	flags := command.Flags()
	flags.IntVar(&f.replications, "replications", 30, "number `N` of random runs behind each figure")
	flags.StringVar(&f.journal, "journal", "", "keep each finished run in `DIR`, so that the same command goes on after an interruption")
	flags.StringVar(&f.shard, "shard", "", "do only share `I/N` of the work, into the journal")
	run := command.RunE
	command.RunE = func(command *cobra.Command, args []string) error {
		err := run(command, args)
		return errors.Join(err, f.unfinished)
	}
}

// about marks the figures of an unfinished journal as those of an interrupted study.
func (f *studyFlags) about(ctx context.Context, s *scenarios.Scenario) report.About {
	about := f.options.about(ctx, s)
	about.Interrupted = about.Interrupted || f.unfinished != nil
	return about
}

// begin returns the study's options, and what takes the progress bar away.
func (f *studyFlags) begin(title string) (opts study.Options, done func(), _ error) {
	opts = study.Options{Replications: f.replications, Seed: f.search.Seed, Workers: f.search.Workers, Journal: f.journal, Note: f.note}
	if f.replications < 1 {
		return opts, nil, input.Errorf("--replications: %d is too few; write 1 or more", f.replications)
	}
	if f.shard != "" {
		index, count, _ := strings.Cut(f.shard, "/")
		opts.Shard, _ = strconv.Atoi(index)
		opts.Shards, _ = strconv.Atoi(count)
		if opts.Shard < 1 || opts.Shard > opts.Shards {
			return opts, nil, input.Errorf("--shard: %q is no share; write I/N with I from 1 to N, such as 2/8", f.shard)
		}
		if f.journal == "" {
			return opts, nil, input.Errorf("--shard has nowhere to leave its work; add --journal DIR")
		}
	}
	// Each collection holds up all workers, so more of them get more room between two. These pages are never touched.
	const perWorker, most = 20 << 20, 40 << 20
	ballast := make([]byte, min(most, perWorker*(cmp.Or(opts.Workers, runtime.GOMAXPROCS(0))-1)))
	var hide func()
	opts.Progress, hide = f.progress(title)
	return opts, func() {
		hide()
		runtime.KeepAlive(ballast)
	}, nil
}

// ended tells the user how a study ended, and returns what is still an error.
func (f *studyFlags) ended(err error) error {
	switch {
	case errors.Is(err, study.ErrShardDone):
		f.note("shard " + f.shard + " is done; the same command without --shard finishes what is missing, reports, and writes any files")
	case errors.Is(err, study.ErrOtherRevision):
		f.unfinished = err
	case errors.Is(err, context.Canceled) && f.journal != "":
		f.note("the finished runs are in " + f.journal + "; the same command goes on from there")
	case errors.Is(err, context.Canceled):
		f.note("with --journal DIR, an interrupted study can go on later")
	default:
		return err
	}
	return nil
}
