// Command benchmark measures linesim's optimizers against published and reference results, and prints Markdown tables.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/linesim/linesim/cmd/internal/report"
)

type table struct {
	name, about string
	measure     func(*bench) []*report.Table
}

func tables() []table {
	return []table{
		{"thesis", "ta001 to ta050 with the thesis's three layouts (13 min)", (*bench).thesisLayouts},
		{"permutation", "ta001 to ta120 without buffers (18 min)", (*bench).permutation},
		{"blocking", "ta001 to ta060 with direct hand-overs (5 min)", (*bench).blocking},
		{"five", "five stations with setups, against plain annealing (40 s)", (*bench).fiveStations},
		{"proofs", "ten stations, proved by exact (10 s)", (*bench).proofs},
		{"long", "1,000 and 10,000 jobs at the default effort (3 min)", (*bench).long},
		{"online", "five stations with a lookahead of 10 (20 s)", (*bench).online},
		{"studies", "the thesis's studies of buffer layouts (3 min)", (*bench).studies},
		{"files", "the benchmark files given with --file (5 s each)", (*bench).files},
		{"paint", "the streams given with --stream, through a paint booth (40 s each)", (*bench).paint},
		{"places", "colour changes behind 10 to 100 places, with --data (1 min)", (*bench).places},
		{"lanes", "colour changes behind banks of lanes, with --data (2 min)", (*bench).lanes},
		{"store", "violations behind a store, with --data (30 s)", (*bench).store},
		{"csplib", "CSPLib's car sequencing, with --data (up to 10 s each)", (*bench).csplib},
		{"roadef", "Renault's days with a free order, with --data (1 min each)", (*bench).roadef},
		{"hybrid", "flow shops with parallel machines, with --data (2 min)", (*bench).hybrid},
		{"buffered", "large shops with four places at every gap, against none (7 min)", (*bench).buffered},
		{"plants", "random plants with 1 to 200 places, against the best rule (5 min)", (*bench).plants},
		{"day", "the scenarios given with --scenario, on ten seeds (90 s for a car plant)", (*bench).day},
		{"stream", "20,000 jobs online through 500 places (2 min)", (*bench).stream},
		{"slots", "invest on up to 20 stations and 500 conveyor slots, against an even spread (2 min)", (*bench).slots},
		{"luck", "100 studies in which nothing is worth buying (30 s)", (*bench).luck},
	}
}

func main() {
	if err := run(context.Background(), os.Args[1:], os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "benchmark:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out, log io.Writer) error {
	b := &bench{ctx: ctx, log: log}
	flags := pflag.NewFlagSet("benchmark", pflag.ContinueOnError)
	flags.IntVar(&b.every, "every", 1, "take only every `N`th case, for a quick look")
	flags.Float64Var(&b.scale, "time-scale", 1, "multiply all time limits by `X`")
	flags.Uint64Var(&b.seed, "seed", 1, "seed of the searches")
	flags.StringArrayVar(&b.given, "file", nil, "a benchmark file with its best known value, as `FILE=VALUE`; repeatable")
	flags.StringArrayVar(&b.streams, "stream", nil, "a `FILE` of cars with the columns Ident and Paint Color; repeatable")
	flags.StringVar(&b.data, "data", "", "a `FOLDER` with plant-scale.csv and the folders renault, roadef, csplib and hybrid")
	flags.StringArrayVar(&b.scenarios, "scenario", nil, "a scenario `FILE` of a plant; repeatable")
	all := tables()
	flags.Usage = func() {
		usage := "Usage: benchmark [flags] all|TABLE...\n\n"
		for _, t := range all {
			usage += fmt.Sprintf("  %-12s %s\n", t.name, t.about)
		}
		_, _ = fmt.Fprint(log, usage, "\n", flags.FlagUsages())
	}
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() == 0 || b.every < 1 || !(b.scale > 0) {
		flags.Usage()
		return fmt.Errorf("name a table, and keep --every and --time-scale above 0")
	}
	var chosen []table
	for _, name := range flags.Args() {
		switch at := slices.IndexFunc(all, func(t table) bool { return t.name == name }); {
		case name == "all":
			chosen = append(chosen, all...)
		case at < 0:
			flags.Usage()
			return fmt.Errorf("%q is no table", name)
		default:
			chosen = append(chosen, all[at])
		}
	}
	for _, t := range chosen {
		result := report.Report{Title: t.name, Tables: t.measure(b)}
		if b.err != nil {
			return b.err
		}
		if b.every != 1 || b.scale != 1 {
			result.Notes = []string{"Not the full benchmark: " + strings.Join(args, " ")}
		}
		if err := result.Write(out, "markdown"); err != nil {
			return err
		}
	}
	return nil
}
