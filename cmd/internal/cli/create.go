package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/linesim/linesim/cmd/internal/randomline"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/safefile"
	"github.com/linesim/linesim/scenarios"
)

func (a *app) initCommand() *cobra.Command {
	var example string
	command := &cobra.Command{
		Use: "init [FILE]", Short: "Write a commented example scenario to start from", Args: arguments,
		Long:    "Write a commented example scenario to FILE, or to standard output.",
		Example: "  linesim init line.yaml\n  linesim init purchase.yaml --example invest",
		RunE: func(_ *cobra.Command, args []string) error {
			text, err := scenarios.Example(example)
			if err != nil {
				return err
			}
			if len(args) > 0 && strings.EqualFold(filepath.Ext(args[0]), ".json") {
				return input.Errorf("%s: JSON cannot hold the example's comments; use a name that ends in .yaml", args[0])
			}
			return a.create(args, text)
		},
	}
	command.Flags().StringVar(&example, "example", "paint-shop", "`NAME` of the example: "+strings.Join(scenarios.Examples(), ", "))
	return command
}

func (a *app) generateCommand() *cobra.Command {
	r := randomline.Frame(1, 20)
	var layout layoutFlags
	command := &cobra.Command{
		Use: "generate [FILE]", Short: "Write a random line and demand as a scenario", Args: arguments,
		Long: "Write a random line and demand to FILE (YAML or JSON), or to standard output.",
		Example: `  linesim generate line.yaml --jobs 40 --buffer 2,3:4
  linesim generate line.json --jobs 1000 --models 20 --mode semi-dynamic
  linesim generate line.yaml --part-set 3,2,1 --sizes 4,3 --buffer 2:sizes=1,2`,
		RunE: func(_ *cobra.Command, args []string) error {
			s, err := r.Scenario()
			if err != nil {
				return err
			}
			if err := layout.apply(s, ""); err != nil {
				return err
			}
			text, err := s.Marshal(strings.Join(args, ""))
			if err != nil {
				return err
			}
			return a.create(args, text)
		},
	}
	flags := command.Flags()
	flags.Uint64Var(&r.Seed, "seed", r.Seed, "seed `N` of all random draws")
	flags.IntVar(&r.Jobs, "jobs", r.Jobs, "`N` jobs")
	flags.IntVar(&r.Stations, "stations", r.Stations, "`N` stations")
	flags.IntVar(&r.Models, "models", 0, "`N` models for setups to go by (default: each job is its own)")
	flags.IntSliceVar(&r.PartSet, "part-set", nil, "repeat a minimal part set with these `COUNTS` of each model")
	flags.Var((*rangeFlag)(&r.Times), "times", "processing times")
	flags.IntVar(&r.Spread, "spread", 0, "push times towards both ends of their range, `N` times over")
	flags.Var((*shareFlag)(&r.CV), "normal", "make times normal, with a standard deviation of this `SHARE` of the mean")
	flags.Var((*shareFlag)(&r.Zeros), "zeros", "`SHARE` of visits without work")
	flags.Var((*rangeFlag)(&r.SetupTime), "setup-time", "setup times; 0 for none")
	flags.Var((*rangeFlag)(&r.SetupCost), "setup-cost", "setup costs; 0 for none")
	flags.IntSliceVar(&r.Sizes, "sizes", nil, "`WEIGHTS` of the job sizes 1, 2 and so on")
	layout.register(flags)
	return command
}

// create writes a new scenario. It never replaces one, which may hold someone's work.
func (a *app) create(args []string, text []byte) error {
	if len(args) == 0 || args[0] == "-" {
		_, err := os.Stdout.Write(text)
		return stdoutError(err)
	}
	if isTableName(args[0]) {
		return input.Errorf("%s: this command writes a scenario, not a job table; use a name that ends in .yaml", args[0])
	}
	stream := safefile.IsStream(args[0])
	if _, err := os.Stat(args[0]); err == nil && !stream {
		return input.Errorf("%s exists already; choose another name, or remove it first", args[0])
	}
	if err := safefile.WriteBytes(args[0], text); err != nil || stream {
		return err
	}
	a.note("wrote " + args[0] + "; next: linesim run " + args[0])
	return nil
}

func isTableName(name string) bool {
	return slices.Contains([]string{".csv", ".tsv", ".xlsx", ".xls", ".ods", ".gz", ".jsonl"}, strings.ToLower(filepath.Ext(name)))
}
