package cli

import (
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/linesim/linesim/cmd/internal/page"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

type stress struct {
	studyFlags
	warmUp, most int
	precision    string
	sweeps       []string
}

func (a *app) stressCommand() *cobra.Command {
	c := &stress{}
	c.app = a
	command := &cobra.Command{
		Use: "stress SCENARIO", Short: "Compare policies over many random runs, with confidence intervals", Args: arguments, RunE: c.run,
		Long: "Compare policies over many random runs, called replications, and give each mean with its 95% interval. " +
			"In each replication, all policies meet the same jobs, times and failures.\n\n" +
			"linesim run --help explains the policies and the demand modes.",
		Example: `  linesim stress example:stress
  linesim stress line.yaml --policy fifo,least-setup --precision 1% --warm-up 50
  linesim stress line.yaml --sweep load=0.8,1.1,1.2 --sweep failures=0,2
  linesim stress line.yaml --sweep rework=0.5,2 --sweep buffer:rack=0,2,4,8
  linesim stress line.yaml --replications 5000 --journal study --shard 3/8`,
	}
	c.register(command, "fifo", "auto")
	warmUpFlag(command, &c.warmUp)
	flags := command.Flags()
	flags.StringVar(&c.precision, "precision", "", "add replications until each objective's interval is within this `SHARE` of its mean, such as 1%")
	flags.IntVar(&c.most, "max-replications", 10_000, "give up on --precision after `N` replications")
	flags.StringArrayVar(&c.sweeps, "sweep", nil, "also study load, variability, failures or rework multiplied, as `KNOB=FACTORS`, or sizes of a buffer, as buffer:NAME=SIZES; repeatable")
	return command
}

func (c *stress) run(command *cobra.Command, args []string) error {
	s, err := c.scenario(args[0], false)
	if err != nil {
		return err
	}
	opts := study.StressOptions{Policies: c.policies, WarmUp: c.warmUp, MaxReplications: c.most}
	if opts.Precision, err = parsePrecision(c.precision); err != nil {
		return err
	}
	if opts.Precision == 0 && command.Flags().Changed("max-replications") {
		return input.Errorf("--max-replications limits only what --precision adds; add --precision, or use --replications")
	}
	if opts.Sweep, err = parseSweeps(c.sweeps); err != nil {
		return err
	}
	files, err := c.openOutputs(map[string]string{"--html": c.html})
	if err != nil {
		return err
	}
	defer files.discard()
	var done func()
	if opts.Options, done, err = c.begin("stress"); err != nil {
		return err
	}
	result, err := study.Stress(command.Context(), s, opts)
	done()
	if err = c.ended(err); err != nil || result == nil {
		return err
	}
	about, flags := c.about(command.Context(), s), command.Flags()
	r := report.Stress(about, s, result, c.warmUp, c.repeat("run", args, flags, "policy", "seed", "replications", "precision", "max-replications", "sweep"))
	summary, err := c.summarize(s)
	if err != nil {
		return err
	}
	c.warn(r, summary.Warnings(s, len(c.policies) > 1), true)
	sheet := page.Page{Report: r, About: about, Scenario: s, Command: c.repeat("stress", args, flags)}
	return errors.Join(c.show(r), files.finish("--html", func(w io.Writer) error { return sheet.WriteStress(w, result) }))
}

func parsePrecision(text string) (float64, error) {
	if text == "" {
		return 0, nil
	}
	var share shareFlag
	if share.Set(text) != nil || !(share > 0 && share < 1) {
		return 0, input.Errorf("--precision: %q is no share of the mean; write one between 0 and 1, such as 0.01 or 1%%", text)
	}
	return float64(share), nil
}

func parseSweeps(specs []string) (sweep []study.Variant, _ error) {
	knobs := []string{string(scenarios.LoadKnob), string(scenarios.VariabilityKnob), string(scenarios.FailuresKnob), string(scenarios.ReworkKnob), string(scenarios.BufferKnob)}
	for _, spec := range specs {
		knob, factors := spec, ""
		// The name of a buffer may hold the sign too.
		if at := strings.LastIndexByte(spec, '='); at >= 0 {
			knob, factors = spec[:at], spec[at+1:]
		}
		if kind, name, named := strings.Cut(knob, ":"); named {
			knob = strings.ToLower(kind) + ":" + name
		} else {
			knob = spell.Keyword(knob, knobs...)
		}
		what, example := "factor", "0.8,1.2"
		if _, sized := scenarios.Knob(knob).Buffer(); sized {
			what, example = "size", "2,4,8"
		} else if !slices.Contains(knobs, knob) {
			return nil, input.Errorf("--sweep: %q cannot be swept; %s", knob, spell.Hint(knob, knobs))
		}
		for word := range strings.SplitSeq(factors, ",") {
			factor, err := strconv.ParseFloat(word, 64)
			if err != nil || !(factor >= 0) || math.IsInf(factor, 0) {
				return nil, input.Errorf("--sweep %s: %q is no %s; write a list such as %s=%s", spec, word, what, knob, example)
			}
			sweep = append(sweep, study.Variant{Knob: scenarios.Knob(knob), Factor: factor})
		}
	}
	return sweep, nil
}
