package cli

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

const checkSeed = 1

func (a *app) checkCommand() *cobra.Command {
	var layout layoutFlags
	var shown display
	command := &cobra.Command{
		Use: "check SCENARIO [STREAM]", Short: "Validate a scenario and describe its line", Args: arguments,
		Long:    "Report every fault of a scenario, or else draw its line and name the part that limits it. STREAM is a job table, read as replay would read it.",
		Example: "  linesim check example:central-store\n  linesim check line.yaml orders.csv",
		RunE: func(_ *cobra.Command, args []string) error {
			if err := checkFormat(shown.format); err != nil {
				return err
			}
			s, err := a.load(args[0], &layout, len(args) > 1)
			if err != nil {
				return err
			}
			if len(args) > 1 {
				return a.checkStream(s, args[1], shown)
			}
			p, source, err := s.Draw(checkSeed)
			if err != nil {
				return err
			}
			// These give the means to within a fraction of a percent.
			const openEndedSample = 100_000
			most := math.MaxInt
			if s.OpenEnded() {
				most = openEndedSample
			}
			drawn := *s
			drawn.Problem = *p
			return showCheck(&drawn, source, most, shown)
		},
	}
	shown.register(command, "the work of each station, every part, and the class in the research literature")
	layout.register(command.Flags())
	return command
}

func (a *app) checkStream(s *scenarios.Scenario, name string, shown display) error {
	stream, err := a.openStream(s, name)
	if err != nil {
		return err
	}
	defer func() { _ = stream.Close() }()
	return showCheck(stream.scenario, stream, math.MaxInt, shown)
}

func showCheck(s *scenarios.Scenario, source sim.Source, most int, shown display) error {
	summary, err := report.SummarizeDemand(&s.Problem, source, most)
	if err != nil {
		return err
	}
	return shown.show(report.Check(report.NewAbout(version(), s, checkSeed, false), s, summary))
}
