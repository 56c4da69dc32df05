package line

import (
	"fmt"
	"maps"
	"slices"

	"github.com/linesim/linesim/internal/spell"
)

// Spacing is a rule on the order in which jobs enter a station, such as "at most 1 sunroof in 3 cars".
// Each window of In positions that holds a job of the run counts the jobs beyond AtMost.
// Windows reach past both ends of the order, where positions are empty.
type Spacing struct {
	// By is the job attribute that the rule looks at.
	By string
	// Value is the one that counts. If it is empty, the rule holds for each value.
	Value      string
	AtMost, In int
	// Weight multiplies the rule's count in the violations. At 0 the rule is only reported.
	Weight float64
}

func (f *Faults) spacing(path string, rules []Spacing) {
	if len(rules) > maxRules {
		f.add(path, "%d rules are more than the limit of %d for a station; use fewer", len(rules), maxRules)
		return
	}
	for k, rule := range rules {
		path := fmt.Sprintf("%s[%d]", path, k)
		if rule.By == "" {
			f.add(path+".by", "the rule names no attribute; say which one it spaces, such as by: sunroof")
		}
		f.count(path+".at_most", rule.AtMost)
		f.amount(path+".weight", rule.Weight)
		switch {
		case rule.In < 1 || rule.In > maxWindow:
			f.add(path+".in", "%d is no length for a window; write 1 to %d", rule.In, maxWindow)
		case rule.AtMost >= rule.In:
			f.add(path+".at_most", "at most %d in %d can never be broken; write at_most below in, or remove the rule", rule.AtMost, rule.In)
		}
	}
}

// spacedAttributes finds rules on an attribute that no job has. A single job may lack it, as a car lacks an option.
func (f *Faults) spacedAttributes(p *Problem) {
	d := &p.Demand
	for i := range p.Line.Stations {
		for k, rule := range p.Line.Stations[i].Spacing {
			has := func(j Job) bool { return j.Value(rule.By) != "" }
			if rule.By != "" && len(d.Jobs) > 0 && !slices.ContainsFunc(d.Jobs, has) && !slices.ContainsFunc(d.Built, has) {
				f.add(fmt.Sprintf("%s.spacing[%d].by", stationPath(i), k), "no job has the attribute %q; give it to the jobs, or correct the name%s", rule.By, nearAttribute(rule.By, d.Jobs))
			}
		}
	}
}

// nearAttribute ends a message with the attribute of the jobs that was probably meant, if there is one.
func nearAttribute(name string, jobs []Job) string {
	known := map[string]bool{}
	for k := range jobs {
		for attribute := range jobs[k].Attributes {
			known[attribute] = true
		}
	}
	if nearest, near := spell.Nearest(name, slices.Sorted(maps.Keys(known))); near {
		return fmt.Sprintf(", perhaps to %q", nearest)
	}
	return ""
}
