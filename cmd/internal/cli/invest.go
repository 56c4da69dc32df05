package cli

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/linesim/linesim/cmd/internal/page"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

type invest struct {
	studyFlags
	exhaustive bool
	save       string
}

func (a *app) investCommand() *cobra.Command {
	c := &invest{}
	c.app, c.gatesMayBeNew = a, true
	command := &cobra.Command{
		Use: "invest SCENARIO", Short: "Find which places, lanes, conveyor slots or machines to buy", Args: arguments, RunE: c.run,
		Long: "Find which buffer places, lanes, conveyor slots or machines to buy, and what they return. " +
			"The scenario's invest block says what is for sale, and at what price; linesim init --example invest shows one. " +
			"Without it, the study shows what each further place gains.\n\n" +
			"Name the policy that the plant will really run. linesim run --help explains the policies and the demand modes.",
		Example: `  linesim invest example:invest
  linesim invest line.yaml --html decision.html --save-scenario new-line.yaml
  linesim invest line.yaml --policy least-setup --mode dynamic --lookahead 5`,
	}
	c.register(command, "auto")
	policies := command.Flags().Lookup("policy")
	policies.Usage = strings.Replace(policies.Usage, "`NAMES`", "one `NAME`", 1)
	command.Flags().Lookup("replications").Usage += "; if left out, more where failures are rare and fewer where runs are slow"
	command.Flags().Lookup("until").Usage = "only `none`, which lifts the scenario's end, since layouts are compared on the same jobs"
	command.Flags().BoolVar(&c.exhaustive, "exhaustive", false, "try every candidate, even where a search would be quicker")
	command.Flags().StringVar(&c.save, "save-scenario", "", "write the recommended line to `FILE`, as a scenario")
	return command
}

func (c *invest) run(command *cobra.Command, args []string) error {
	s, err := c.scenario(args[0], false)
	switch {
	case err != nil:
		return err
	case len(c.policies) > 1:
		return input.Errorf("--policy: invest runs all layouts under one policy, so that they compare fairly; name one")
	case s.Problem.Demand.Until > 0 && c.layout.flags.Changed("until"):
		return input.Errorf("--until: invest compares layouts on the same jobs, and each would finish another number of them; " +
			"remove the flag and give the jobs of one run, as a list or by demand.generate.count, or compare layouts with stress --until and --buffer")
	case c.save != "" && !s.Invest.Priced:
		return input.Errorf("--save-scenario: without prices there is no recommendation to save; add an invest block with prices to %s", args[0])
	}
	files, err := c.openOutputs(map[string]string{"--html": c.html, "--save-scenario": c.save})
	if err != nil {
		return err
	}
	defer files.discard()
	opts := study.InvestOptions{Policy: c.policies[0], Exhaustive: c.exhaustive}
	var done func()
	if opts.Options, done, err = c.begin("invest"); err != nil {
		return err
	}
	if !command.Flags().Changed("replications") {
		opts.Replications = 0
	}
	result, err := study.Invest(command.Context(), s, opts)
	done()
	if err = c.ended(err); err != nil || result == nil {
		return err
	}
	about := c.about(command.Context(), s)
	r := report.Invest(about, s, result)
	summary, err := c.summarize(s)
	if err != nil {
		return err
	}
	warnings := summary.Warnings(s, false)
	if result.Policy == "fifo" && s.Invest.MaxPlaces > 0 && !slices.ContainsFunc(s.Problem.Line.Buffers, func(b line.Buffer) bool { return b.Inline }) {
		warnings = append(warnings, "fifo never parks a job, so no place can pay under it; name the policy that would run the buffer, such as least-setup or auto")
	}
	warnings = append(warnings, untriedBuffers(s, result)...)
	if c.format == "csv" {
		// CSV has no room for the study's own warnings either.
		warnings, r.Warnings = slices.Concat(r.Warnings, warnings), nil
	}
	c.warn(r, warnings, true)
	sheet := page.Page{Report: r, About: about, Scenario: s, Command: c.repeat("invest", args, command.Flags())}
	err = errors.Join(c.show(r), files.finish("--html", func(w io.Writer) error { return sheet.WriteInvest(w, result) }))
	if about.Interrupted {
		return err
	}
	return errors.Join(err, files.finish("--save-scenario", func(w io.Writer) error { return c.writeScenario(w, *s, result) }))
}

// untriedBuffers warns of the buffers that the default gates leave as they are, since "buy nothing" would seem to cover them too.
func untriedBuffers(s *scenarios.Scenario, result *study.InvestResult) (warnings []string) {
	if s.Invest.Gates != nil || s.Invest.Offers != nil || s.Invest.MaxPlaces == 0 {
		return nil
	}
	for _, own := range s.Problem.Line.Buffers {
		larger := func(b line.Buffer) bool { return b.Name == own.Name && len(b.Places) > len(own.Places) }
		if len(own.Places) > 0 && !slices.ContainsFunc(result.Options, func(o *study.Layout) bool { return slices.ContainsFunc(o.Line.Buffers, larger) }) {
			warnings = append(warnings, fmt.Sprintf("more places in %q were not tried; to try them, list %q under invest.gates", own.Name, own.After[0]))
		}
	}
	return warnings
}

func (c *invest) writeScenario(w io.Writer, s scenarios.Scenario, result *study.InvestResult) error {
	if result.Recommended == nil {
		c.note("nothing clearly pays, so " + c.save + " holds the line as it is")
	} else {
		// The offers and prices were for the line as it was.
		s.Problem.Line, s.Invest = result.Recommended.Line, scenarios.InvestTerms{}
	}
	text, err := s.Marshal(c.save)
	if err == nil {
		_, err = w.Write(text)
	}
	return err
}
