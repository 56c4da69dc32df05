package cli

import (
	"math"

	"github.com/spf13/cobra"

	"github.com/linesim/linesim/cmd/internal/report"
)

func (a *app) checkCommand() *cobra.Command {
	var layout layoutFlags
	var format string
	command := &cobra.Command{
		Use: "check SCENARIO [STREAM]", Short: "Validate a scenario and describe its line", Args: arguments,
		Example: "  linesim check example:central-store\n  linesim check line.yaml orders.csv",
		RunE: func(_ *cobra.Command, args []string) error {
			const seed = 1
			if err := checkFormat(format); err != nil {
				return err
			}
			s, err := a.load(args[0], &layout, len(args) > 1)
			if err != nil {
				return err
			}
			p, source, err := s.Draw(seed)
			if err == nil && len(args) > 1 {
				p.Demand.Jobs = nil
				source, err = a.openStream(s, args[1])
			}
			if err != nil {
				return err
			}
			summary, err := report.SummarizeDemand(p, source, math.MaxInt)
			if err != nil {
				return err
			}
			return show(report.Check(report.NewAbout(version(), s, seed, false), s, summary), format)
		},
	}
	formatFlag(command, &format)
	layout.register(command.Flags())
	return command
}
