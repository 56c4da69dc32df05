package document

import (
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func (s *Scenario) decodeSpacing(list *tree.Node) (rules []line.Spacing) {
	for _, n := range list.Elements() {
		n.Only("by", "value", "at_most", "in", "weight")
		rule := line.Spacing{
			By:     s.decodeAttribute(n.Get("by")),
			Value:  n.Get("value").String(),
			AtMost: n.Get("at_most").Need("say how many such jobs a window may hold, as in at_most: 1, in: 3").Count(0, maxCount, 0),
			In:     n.Get("in").Need("say how many jobs in a row make a window, as in at_most: 1, in: 3").Count(1, maxWindow, maxWindow),
			Weight: n.Get("weight").Amount(1),
		}
		if n.Get("value").Has() && rule.Value == "" {
			n.Get("value").Fail("an empty value is none that a job can have; write the one that counts, or remove the key for a rule on each value")
		}
		rules = append(rules, rule)
	}
	return rules
}

func encodeSpacing(rules []line.Spacing) *tree.Node {
	return orNothing(tree.ListOf(rules, func(r line.Spacing) *tree.Node {
		n := tree.NewMap().Set("by", tree.Text(r.By)).Set("value", text(r.Value)).Set("at_most", tree.Number(r.AtMost)).Set("in", tree.Number(r.In))
		if r.Weight != 1 {
			n.Set("weight", tree.Number(r.Weight))
		}
		return n
	}))
}
