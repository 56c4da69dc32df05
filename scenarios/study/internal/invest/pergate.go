package invest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
)

// A policy may set a rule for a gate that only some layouts have.

// policyParts splits the policy into its general rule and one setting for each gate. A station's name may hold a plus.
func (v *invest) policyParts() (parts []string) {
	begun := ""
	for k, part := range strings.Split(v.policy, "+") {
		if begun += part; strings.Contains(part, "=") || k == 0 && policy.Check(part, nil) == nil {
			parts, begun = append(parts, begun), ""
		} else {
			begun += "+"
		}
	}
	return parts
}

func (v *invest) perGate() bool { return strings.Contains(v.policy, "=") && v.Custom[v.policy] == nil }

// policyOn returns the policy without the settings for gates that the line lacks.
func (v *invest) policyOn(l *line.Line) string {
	if !v.perGate() {
		return v.policy
	}
	kept := slices.DeleteFunc(v.policyParts(), func(part string) bool { return policy.Check(part, l) != nil })
	return cmp.Or(strings.Join(kept, "+"), "fifo")
}

// checkPolicyName refuses a policy that is unknown, or that names a gate which no layout has.
func (v *invest) checkPolicyName() error {
	base := &v.scenario.Problem.Line
	if !v.perGate() || policy.Check(v.policy, nil) != nil {
		return v.CheckPolicy(v.policy, base)
	}
	lines := []line.Line{*base}
	for _, l := range v.space.Smallest() {
		lines = append(lines, v.space.Line(l))
	}
	for _, part := range v.policyParts() {
		if !slices.ContainsFunc(lines, func(l line.Line) bool { return policy.Check(part, &l) == nil }) {
			return v.CheckPolicy(part, base)
		}
	}
	for _, l := range lines {
		if err := v.CheckPolicy(v.policyOn(&l), &l); err != nil {
			return err
		}
	}
	return nil
}
