// Package scope tells which problems the searches' fast model covers, and what they plan for.
package scope

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// Covers reports whether the model knows all that the problem's objective depends on, at nominal times.
func Covers(p *line.Problem) bool { return Lacks(p) == "" }

// Lacks names something in the problem that the model does not know, for a message. It is empty if there is nothing.
func Lacks(p *line.Problem) string {
	weighed := func(rule line.Spacing) bool { return rule.Weight > 0 && p.Objective.Violations > 0 }
	for i := range p.Line.Stations {
		switch s := &p.Line.Stations[i]; {
		case s.Machines > 1:
			return "a station with several machines"
		case s.Setup.Purge.Every > 0 && !s.Setup.IsZero():
			return "purges"
		case len(p.Demand.Built) > 0 && !s.Setup.IsZero():
			return "setups from jobs already built"
		case slices.ContainsFunc(s.Spacing, weighed):
			return "spacing rules in the objective"
		}
	}
	for _, b := range p.Line.Buffers {
		switch {
		case len(b.Lanes) > 0:
			return "lanes"
		case b.Inline:
			return "an inline buffer"
		}
	}
	switch {
	case p.Demand.Pallets > 0:
		return "a limit on pallets"
	case p.Objective.Displacement > 0:
		return "displacement in the objective"
	}
	return ""
}

// Nominal returns the problem that searches plan for: without chance, and run until the last job has left.
func Nominal(p *line.Problem) *line.Problem {
	nominal := *p
	nominal.Line, nominal.Demand.Until = p.Line.Nominal(), 0
	return &nominal
}
