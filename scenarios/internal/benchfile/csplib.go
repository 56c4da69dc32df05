package benchfile

import (
	"fmt"

	"github.com/linesim/linesim/internal/tree"
)

// ratio allows at most so many cars with an option in so many.
type ratio struct {
	option     string
	atMost, in int
}

// mostOptions and longestWindow are the limits of a station's spacing rules.
const mostOptions, longestWindow = 200, 10_000

func spacingRule(by, value string, atMost, in int, weight float64) *tree.Node {
	n := tree.NewMap().Set("by", tree.Text(by))
	if value != "" {
		n.Set("value", tree.Text(value))
	}
	return n.Set("at_most", tree.Number(atMost)).Set("in", tree.Number(in)).Set("weight", tree.Number(weight))
}

// addTo leaves out a ratio that cannot be broken, which a scenario would refuse.
func (r ratio) addTo(rules *tree.Node, weight float64) bool {
	if r.atMost >= r.in {
		return false
	}
	rules.Add(spacingRule(r.option, "1", r.atMost, r.in, weight))
	return true
}

// carStation takes one unit of time for a car, since these benchmarks have no times.
func carStation(name string, rules *tree.Node) *tree.Node {
	return tree.NewMap().Set("name", tree.Text(name)).Set("time", tree.Number(1)).Set("spacing", rules)
}

// carClasses is an instance of car sequencing, problem 001 of CSPLib.
type carClasses struct {
	ratios []ratio
	// classes holds for each its number, its count of cars, and a 0 or 1 for each option.
	classes [][]int
}

// atCars tells car sequencing from a flow shop, whose rows are all of one width.
func (r *reader) atCars() bool {
	ahead := *r
	head, atMost, in, class := ahead.fields(), ahead.fields(), ahead.fields(), ahead.fields()
	return len(head) == 3 && head[1] == fmt.Sprint(len(atMost)) && (len(class) == len(atMost)+2 || len(class) == len(in)+2)
}

func (r *reader) cars() (c carClasses) {
	const mostCars = 1_000_000
	head := r.numbers(3, "the numbers of cars, options and classes")
	if r.err != nil {
		return c
	}
	cars, options, classes := head[0], head[1], head[2]
	if cars < 1 || cars > mostCars || options > mostOptions || classes > mostCars/options {
		r.fail("%d cars in %d classes with %d options are out of range; a benchmark may have 1 to %d cars, as many flags, and %d options", cars, classes, options, mostCars, mostOptions)
	}
	atMost, in := r.numbers(options, "the row of most cars per window"), r.numbers(options, "the row of window lengths")
	for k := 0; k < options && r.err == nil; k++ {
		if in[k] < 1 || in[k] > longestWindow {
			r.fail("option %d has a window of %d cars; write 1 to %d", k+1, in[k], longestWindow)
		}
		c.ratios = append(c.ratios, ratio{fmt.Sprint("O", k+1), atMost[k], in[k]})
	}
	sum, seen := 0, map[int]bool{}
	for k := 0; k < classes && r.err == nil; k++ {
		class := r.numbers(options+2, fmt.Sprintf("the row of class %d of %d", k+1, classes))
		if r.err != nil {
			break
		}
		for _, flag := range class[2:] {
			if flag > 1 {
				r.fail("%d says neither that the class has an option nor that it lacks it; write 1 or 0", flag)
			}
		}
		if seen[class[0]] {
			r.fail("an earlier class has the number %d; give each its own", class[0])
		}
		c.classes, sum, seen[class[0]] = append(c.classes, class), sum+class[1], true
	}
	if sum != cars {
		r.fail("the classes have %d cars, but the first line announces %d; mend the counts or fetch the file again", sum, cars)
	}
	return c
}

// Document returns one station, assembly, with options O1, O2, …, a model for each class and jobs J1, J2, ….
func (c carClasses) Document(name string) *tree.Node {
	rules, models, jobs := tree.NewList(), tree.NewList(), tree.NewList()
	used := make([]bool, len(c.ratios))
	for k, r := range c.ratios {
		used[k] = r.addTo(rules, 1)
	}
	for _, class := range c.classes {
		className := fmt.Sprint("C", class[0])
		model := tree.NewMap().Set("name", tree.Text(className))
		for k, r := range c.ratios {
			if used[k] {
				model.Append(r.option, tree.Number(class[2+k]))
			}
		}
		models.Add(model)
		for range class[1] {
			jobs.Add(tree.NewMap().Set("id", tree.Text(fmt.Sprint("J", len(jobs.Items)+1))).Set("model", tree.Text(className)))
		}
	}
	return scenario(name, tree.NewList().Add(carStation("assembly", rules)), tree.NewMap().Set("jobs", jobs)).
		Set("models", models).Set("objective", tree.NewMap().Set("violations", tree.Number(1)))
}
