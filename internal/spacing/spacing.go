// Package spacing counts the violations of a [line.Spacing] rule while an order grows.
//
// A job is in excess in just those windows that also hold the AtMost like jobs before it. So all
// that a job adds, in windows still to come too, is known when it takes its position.
package spacing

import (
	"slices"

	"github.com/linesim/linesim/line"
)

// Counter follows one rule along one order, in memory that does not grow with the order.
type Counter struct {
	*line.Spacing
	// Excess is the rule's count so far, without its weight.
	Excess int

	first, next int // positions: the first of the run, and the one to be filled
	// recent holds the positions of the last AtMost jobs that count, oldest first.
	// A rule without a value has such a list for each.
	recent  []int
	byValue map[string][]int
}

// New returns a counter that has seen the jobs already built.
func New(rule *line.Spacing, built []line.Job) *Counter {
	c := &Counter{Spacing: rule, first: len(built)}
	if rule.Value == "" {
		c.byValue = map[string][]int{}
	}
	for k := range built {
		c.Add(&built[k])
	}
	return c
}

// Counts reports whether the rule looks at a job with this value. A job that lacks the attribute has no value to space.
func Counts(rule *line.Spacing, value string) bool {
	return value != "" && (rule.Value == "" || value == rule.Value)
}

// Cost returns what a job with this value would add to Excess in the next position.
func (c *Counter) Cost(value string) int {
	if !Counts(c.Spacing, value) {
		return 0
	}
	recent := c.recent
	if c.byValue != nil {
		recent = c.byValue[value]
	}
	if len(recent) < c.AtMost {
		return 0
	}
	oldest := c.next
	if c.AtMost > 0 {
		oldest = recent[0]
	}
	// Windows that end among the built jobs hold no job of the run.
	return max(0, oldest+c.In-max(c.next, c.first))
}

// Add puts the job in the next position.
func (c *Counter) Add(j *line.Job) {
	value := j.Value(c.By)
	c.Excess += c.Cost(value)
	switch {
	case !Counts(c.Spacing, value) || c.AtMost == 0:
	case c.byValue == nil:
		c.recent = c.with(c.recent)
	default:
		c.byValue[value] = c.with(c.byValue[value])
		c.forget()
	}
	c.next++
}

func (c *Counter) with(recent []int) []int {
	if len(recent) == c.AtMost {
		recent = slices.Delete(recent, 0, 1)
	}
	return append(recent, c.next)
}

// forget drops the values that have left the window, since a stream may bring new ones without end.
func (c *Counter) forget() {
	// A palette of colours stays below this, and so keeps its lists.
	const kept = 64
	if len(c.byValue) <= kept+2*c.In {
		return
	}
	for value, recent := range c.byValue {
		if recent[len(recent)-1]+c.In <= c.next {
			delete(c.byValue, value)
		}
	}
}
