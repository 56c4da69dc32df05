package policy

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Check reports what is wrong with a policy's name. It is one of [Names], or sets a rule for each gate, as in
// "edd+primer=least-setup+inspect=restore". A gate goes by the name or number of the station in front of it, or by its
// buffer's name. The rule without a gate is for all other decisions, and is fifo if left out. With a nil line, the gates are not checked.
func Check(name string, l *line.Line) error {
	if l == nil {
		_, _, err := parse(name)
		return err
	}
	_, err := bySegment(name, l)
	return err
}

type setting struct{ gate, rule string }

func parse(name string) (general string, settings []setting, err error) {
	if !strings.Contains(name, "=") {
		if !slices.Contains(Names(), name) {
			return "", nil, fmt.Errorf("%q is no policy; %s", name, spell.Hint(name, Names()))
		}
		return name, nil, nil
	}
	general = "fifo"
	rules, begun := slices.DeleteFunc(Names(), Optimizes), ""
	for k, part := range strings.Split(name, "+") {
		at := strings.LastIndex(part, "=")
		rule := strings.TrimSpace(part[at+1:])
		switch {
		case Optimizes(rule):
			return "", nil, fmt.Errorf("in %q, %s plans the whole line and cannot share it with rules; use it alone, or any of %s", name, rule, strings.Join(rules, ", "))
		case at < 0 && k == 0 && slices.Contains(rules, rule):
			general = rule
		case at < 0:
			begun += part + "+" // A station's name may hold a plus.
		case !slices.Contains(rules, rule):
			return "", nil, fmt.Errorf("in %q, %q is no rule; %s", name, rule, spell.Hint(rule, rules))
		default:
			settings, begun = append(settings, setting{strings.TrimSpace(begun + part[:at]), rule}), ""
		}
	}
	if begun != "" {
		return "", nil, fmt.Errorf("in %q, %q names no gate; write GATE=RULE, and put the rule for all other gates first", name, strings.TrimSuffix(begun, "+"))
	}
	return general, settings, nil
}

// bySegment returns the name of each segment's policy.
func bySegment(name string, l *line.Line) ([]string, error) {
	general, settings, err := parse(name)
	if err != nil {
		return nil, err
	}
	gates := slices.DeleteFunc(l.Route(), func(s line.Stop) bool { return s.Buffer < 0 })
	names, set := slices.Repeat([]string{general}, len(gates)+1), map[int]bool{}
	for _, s := range settings {
		found := gatesNamed(s.gate, gates, l)
		if len(found) == 0 {
			return nil, fmt.Errorf("in %q, %q is no gate; %s", name, s.gate, gateHint(s.gate, gates))
		}
		for _, stop := range found {
			if set[stop.Segment] {
				return nil, fmt.Errorf("in %q, the gate after %q gets two rules; keep one", name, stop.Name)
			}
			names[stop.Segment+1], set[stop.Segment] = s.rule, true
		}
	}
	return names, nil
}

func gatesNamed(name string, gates []line.Stop, l *line.Line) []line.Stop {
	for _, nameOf := range []func(line.Stop) string{
		func(s line.Stop) string { return s.Name },
		func(s line.Stop) string { return l.Buffers[s.Buffer].Name },
		func(s line.Stop) string { return strconv.Itoa(s.Column + 1) },
	} {
		if found := slices.DeleteFunc(slices.Clone(gates), func(s line.Stop) bool { return nameOf(s) != name }); len(found) > 0 {
			return found
		}
	}
	return nil
}

func gateHint(name string, gates []line.Stop) string {
	if len(gates) == 0 {
		return "the line has no buffer, so add one or name a single policy"
	}
	var names []string
	for _, stop := range gates {
		names = append(names, stop.Name)
	}
	return "a gate goes by the station in front of it; " + spell.Hint(name, names)
}

// perSegment asks each segment's own policy, which also chooses the machines there.
type perSegment []controller

func newRules(names []string, p *line.Problem, s Settings) controller {
	made, rules, limit := map[string]controller{}, make(perSegment, len(names)), ruleHold(p, s.Hold)
	for k, name := range names {
		if made[name] == nil {
			made[name] = ruleNamed(name, p, limit)
		}
		rules[k] = made[name]
	}
	if _, plain := rules[0].(fifo); plain && len(made) == 1 {
		return rules[0]
	} else if len(made) == 1 {
		return limited{rules[0], limit}
	}
	return limited{rules, limit}
}

func (p perSegment) Next(v *sim.View) (int, bool)          { return p[v.Segment()].Next(v) }
func (p perSegment) Park(v *sim.View, job int) bool        { return p[v.Segment()].Park(v, job) }
func (p perSegment) Lane(v *sim.View, job int) (int, bool) { return p[v.Segment()].Lane(v, job) }

func (p perSegment) Machine(v *sim.View, stop, job int) (int, bool) {
	return p[v.Segment()].Machine(v, stop, job)
}
