package cli

import (
	"slices"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
)

// census describes the scenario's own jobs. Of those that are generated as the line runs, a sample does.
func (o *options) census(s *scenarios.Scenario) (*report.Census, error) {
	const sample = 2000
	p, source, err := s.Draw(o.search.Seed)
	if err != nil {
		return nil, err
	}
	return report.TakeCensus(p, source, sample)
}

// warn puts doubts beside the figures that they concern, or on standard error where the format has no room for them.
func (o *options) warn(r *report.Report, doubts []string, resultShown bool) {
	r.Warnings = slices.Concat(r.Warnings, doubts)
	if resultShown && (o.format == "table" || o.format == "markdown") {
		return
	}
	for _, text := range doubts {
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
