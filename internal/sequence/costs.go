// Package sequence is the problem of one gate without clocks: jobs come in one order and go on in another, which
// costs setups, violations and lateness. Searches on it run many times faster than on a line, and so reach buffers
// of hundreds of places. It only guides them; the simulator judges what they find.
package sequence

import (
	"encoding/binary"

	"github.com/linesim/linesim/internal/spacing"
	"github.com/linesim/linesim/line"
)

// Costs prices an order at the stations behind a gate, in the unit of the objective.
type Costs struct {
	Setups  []Setup
	Windows []Window
	// Classes grows with [Costs.ClassOf].
	Classes []Class
	// Parking is for each job that another overtakes.
	Parking float64
	// Displacement and Tardiness are for each turn that a job goes after [Job.Listed] and [Job.Due].
	Displacement, Tardiness float64
	Pace                    Pace

	numbers map[string]int
	key     []byte
}

// Window is a spacing rule with a weight above 0. A job that it counts costs Weight × max(0, In − distance),
// where the distance in turns is to the AtMost-th job before it with the same mark, or 0 if AtMost is.
type Window struct {
	AtMost, In int
	Weight     float64
	// EachValue means that the rule has a mark for each value. Otherwise its only mark is 1.
	EachValue bool

	rule  *line.Spacing
	marks map[string]int32
}

// Class is all that setups and spacing rules see of a job.
type Class struct {
	// Values holds a value's number, or NoWork, for each of [Costs.Setups].
	Values []int32
	// Marks holds for each of [Costs.Windows] a number from 1, or 0 if the rule does not count the job.
	Marks []int32
}

// NewCosts prices the order of a segment. Stations behind the next gate count with the share later, since that gate may change the order again.
func NewCosts(p *line.Problem, segment int, later float64, pace Pace) *Costs {
	w := p.Objective
	c := &Costs{Displacement: w.Displacement, Tardiness: w.Tardiness * pace.Cycle, Pace: pace, numbers: map[string]int{}}
	if segment > 0 {
		c.Parking = w.JobChanges
	}
	route := p.Line.Route()
	for i := range route {
		stop, share := &route[i], 1.0
		if stop.Segment > segment {
			share = later
		}
		if stop.Segment < segment || share == 0 {
			continue
		}
		if setup, costs := newSetup(i, stop, w, share, &pace); costs {
			c.Setups = append(c.Setups, setup)
		}
		for k := range stop.Spacing {
			if rule := &stop.Spacing[k]; rule.Weight*w.Violations > 0 {
				c.Windows = append(c.Windows, Window{
					AtMost: rule.AtMost, In: rule.In, Weight: share * rule.Weight * w.Violations, EachValue: rule.Value == "",
					rule: rule, marks: map[string]int32{},
				})
			}
		}
	}
	return c
}

// Indifferent reports that no order costs less than that in which the jobs come, unless some are late.
func (c *Costs) Indifferent() bool { return len(c.Setups)+len(c.Windows) == 0 }

// ClassOf returns the job's index in Classes. It must not run beside a search.
func (c *Costs) ClassOf(j *line.Job) int {
	numbers := make([]int32, 0, len(c.Setups)+len(c.Windows))
	for k := range c.Setups {
		numbers = append(numbers, c.Setups[k].ValueOf(j))
	}
	for k := range c.Windows {
		numbers = append(numbers, c.Windows[k].markOf(j))
	}
	c.key = c.key[:0]
	for _, number := range numbers {
		c.key = binary.AppendVarint(c.key, int64(number))
	}
	class, known := c.numbers[string(c.key)]
	if !known {
		class = len(c.Classes)
		c.numbers[string(c.key)] = class
		c.Classes = append(c.Classes, Class{numbers[:len(c.Setups)], numbers[len(c.Setups):]})
	}
	return class
}

func (w *Window) markOf(j *line.Job) int32 {
	value := j.Value(w.rule.By)
	if !spacing.Counts(w.rule, value) {
		return 0
	}
	return 1 + numbered(w.marks, value)
}

func numbered(numbers map[string]int32, value string) int32 {
	number, known := numbers[value]
	if !known {
		number = int32(len(numbers))
		numbers[value] = number
	}
	return number
}

// Memory returns how many of the latest turns can matter for what the next one costs.
func (c *Costs) Memory() int {
	turns := 1
	for k := range c.Windows {
		turns = max(turns, c.Windows[k].In)
	}
	return turns
}
