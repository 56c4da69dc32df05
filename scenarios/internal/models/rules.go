package models

import (
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
)

// rule is what a spacing rule looks for. An empty value stands for any.
type rule struct{ station, by, value string }

// RuleCheck finds the spacing rules that count no job, and so would report no violation whatever the order.
type RuleCheck struct {
	unmet []unmetRule
}

type unmetRule struct {
	rule
	// others holds the first values that jobs have instead.
	others []string
}

// NewRuleCheck returns a check for one list of jobs.
func (c *Catalog) NewRuleCheck() *RuleCheck {
	check := &RuleCheck{}
	for _, r := range c.rules {
		check.unmet = append(check.unmet, unmetRule{rule: r})
	}
	return check
}

// Check takes in a job.
func (c *RuleCheck) Check(job *line.Job) {
	const mostOthers = 12
	for k := len(c.unmet) - 1; k >= 0; k-- {
		r := &c.unmet[k]
		switch value := job.Value(r.by); {
		case value == "":
		case r.value == "" || value == r.value:
			c.unmet = slices.Delete(c.unmet, k, k+1)
		case len(r.others) < mostOthers && !slices.Contains(r.others, value):
			// The value may be part of its row's text, which it would keep in memory.
			r.others = append(r.others, strings.Clone(value))
		}
	}
}

// Report gives a note for each rule that has counted none of the jobs.
func (c *RuleCheck) Report(note func(format string, args ...any)) {
	for _, r := range c.unmet {
		if r.others == nil {
			note("no job has the attribute %q, so its spacing rule at %q counts nothing; give it to the jobs, or correct the name", r.by, r.station)
			continue
		}
		hint := spell.Hint(r.value, r.others)
		if k := slices.IndexFunc(r.others, func(other string) bool { return meaning(other) == meaning(r.value) }); k >= 0 {
			hint = "values compare as text, so did you mean " + strconv.Quote(r.others[k]) + "?"
		}
		note("no job has the %s %q, so its spacing rule at %q counts nothing; %s", r.by, r.value, r.station, hint)
	}
	c.unmet = nil
}

// meaning is the same for values that people take for one, such as 1, 1.0, yes and TRUE.
func meaning(value string) string {
	value = folded(value)
	switch x, err := strconv.ParseFloat(strings.Replace(value, ",", ".", 1), 64); {
	case err == nil:
		return strconv.FormatFloat(x, 'g', -1, 64)
	case value == "yes" || value == "true":
		return "1"
	case value == "no" || value == "false":
		return "0"
	}
	return value
}
