package cli

import (
	"slices"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
)

// demandSample is how many of the jobs that are generated as the line runs are enough to warn about them.
const demandSample = 2000

// summarize describes one draw of the scenario's own jobs.
func (o *options) summarize(s *scenarios.Scenario) (*report.DemandSummary, error) {
	p, source, err := s.Draw(o.search.Seed)
	if err != nil {
		return nil, err
	}
	return report.SummarizeDemand(p, source, demandSample)
}

// warn puts warnings beside the figures that they concern, or on standard error where the format has no room for them.
func (o *options) warn(r *report.Report, warnings []string, resultShown bool) {
	r.Warnings = slices.Concat(r.Warnings, warnings)
	if resultShown && (o.format == "table" || o.format == "markdown") {
		return
	}
	for _, text := range warnings {
		o.log.Warn(text)
	}
}

// forOptimizers notes flags that were given although only rules run.
func (o *options) forOptimizers(flags ...string) {
	if slices.ContainsFunc(o.policies, policy.Optimizes) {
		return
	}
	for _, name := range flags {
		if o.layout.flags.Changed(name) && !slices.Contains(o.presets, name) {
			o.note("--" + name + " has no effect, since none of the policies is an optimizer")
		}
	}
}

func holdWarnings(outcome *compare.Outcome) (warnings []string) {
	for _, run := range outcome.Runs {
		if run.Hold != nil {
			warnings = append(warnings, run.Hold.Warning(run.Policy, ""))
		}
	}
	return warnings
}
