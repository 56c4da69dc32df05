package scenarios

import (
	"slices"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

func (s *Scenario) decodeLine(root *tree.Node) {
	l := &s.Problem.Line
	for _, n := range root.Get("stations").Elements() {
		n.Only("name", "time", "conveyor", "setup", "variability", "failures")
		conveyor, failures := n.Get("conveyor").Only("capacity", "travel"), n.Get("failures").Only("between", "repair")
		station := line.Station{
			Name:        n.Get("name").String(),
			Conveyor:    line.Conveyor{Limited: conveyor.Get("capacity").Has(), Capacity: conveyor.Get("capacity").Count(0, maxCount, 1), Travel: conveyor.Get("travel").Time()},
			Setup:       decodeSetup(n.Get("setup")),
			Variability: decodeDistribution(n.Get("variability"), true),
			Failures:    line.Failures{Between: decodeDistribution(failures.Get("between"), false), Repair: decodeDistribution(failures.Get("repair"), false)},
		}
		if !station.Conveyor.Limited {
			station.Conveyor.Capacity = 0
		}
		l.Stations = append(l.Stations, station)
		s.defaults.plain.times = append(s.defaults.plain.times, optionalTime(n.Get("time")))
		if by := station.Setup.Attribute(); !station.Setup.IsZero() && by != "model" && by != "id" && !slices.Contains(s.defaults.attributes, by) {
			s.defaults.attributes = append(s.defaults.attributes, by)
		}
		s.defaults.byModel = s.defaults.byModel || !station.Setup.IsZero() && station.Setup.Attribute() == "model"
		if by := n.Get("setup").Get("by"); slices.Contains([]string{"times", "size", "arrival", "due", "quantity", "name"}, by.Raw) {
			by.Fail("%q has a meaning of its own in a job; give the attribute another name, such as %[1]s_class", by.Raw)
		}
	}
	if last := len(l.Stations) - 1; last >= 0 && l.Stations[last].Conveyor != (line.Conveyor{}) {
		s.note("the conveyor of %q has no effect, since jobs leave the line at the last station; a conveyor belongs to the station in front of it", l.Stations[last].Name)
	}
	l.Buffers = decodeBuffers(root.Get("buffers"))
}

func optionalTime(n *tree.Node) line.Time {
	if t := n.Time(); n.Has() {
		return t
	}
	return noTime
}

func decodeSetup(n *tree.Node) line.Setup {
	n.Only("by", "values", "time", "cost", "starts")
	setup := line.Setup{By: n.Get("by").String(), Values: n.Get("values").Strings(), OnArrival: n.Get("starts").OneOf("early", "on-arrival") == "on-arrival"}
	setup.Time, setup.Times = numberOrMatrix(n.Get("time"), (*tree.Node).Time)
	setup.Cost, setup.Costs = numberOrMatrix(n.Get("cost"), func(n *tree.Node) float64 { return n.Amount(0) })
	return setup
}

func numberOrMatrix[T any](n *tree.Node, read func(*tree.Node) T) (single T, matrix [][]T) {
	if n.Kind != tree.List {
		return read(n), nil
	}
	matrix = make([][]T, len(n.Items))
	for r, row := range n.Elements() {
		for _, item := range row.Elements() {
			matrix[r] = append(matrix[r], read(item))
		}
	}
	return single, matrix
}

func decodeBuffers(list *tree.Node) (buffers []line.Buffer) {
	for _, n := range list.Elements() {
		n.Only("name", "after", "places", "handling")
		b := line.Buffer{Name: n.Get("name").String(), After: n.Get("after").Strings(), Handling: n.Get("handling").Time()}
		if places := n.Get("places"); places.Kind == tree.List {
			for _, size := range places.Elements() {
				b.Places = append(b.Places, decodeSize(size))
			}
		} else {
			b.Places = slices.Repeat([]float64{line.AnySize}, places.Count(1, maxPlaces, 0))
		}
		buffers = append(buffers, b)
	}
	return buffers
}

// decodeSize reads the size of a place, where "any" or nothing fits every job.
func decodeSize(n *tree.Node) float64 {
	if n.Raw == "any" {
		return line.AnySize
	}
	return n.Amount(line.AnySize)
}

// decodeDistribution reads a number or a distribution. That of a factor has a mean of 1 unless it says otherwise.
func decodeDistribution(n *tree.Node, factor bool) line.Distribution {
	if n.Kind != tree.Map {
		if mean := n.Amount(1); n.Has() {
			return line.Distribution{Shape: line.Fixed, Mean: mean}
		}
		return line.Distribution{}
	}
	shape := n.Get("dist").Need("name the distribution, such as dist: exponential").OneOf("exponential", "uniform", "triangular", "normal", "lognormal", "gamma", "weibull", "empirical")
	d, keys := line.Distribution{Shape: line.Shape(shape)}, []string{"dist"}
	read := func(key string) float64 {
		if keys = append(keys, key); key != "mean" || !factor {
			n.Get(key).Need("a " + shape + " distribution needs it")
		}
		return n.Get(key).Amount(1)
	}
	switch d.Shape {
	case "":
		return line.Distribution{Shape: line.Fixed, Mean: 1}
	case line.Exponential:
		d.Mean = read("mean")
	case line.Uniform:
		d.Min, d.Max = read("min"), read("max")
	case line.Triangular:
		d.Min, d.Mode, d.Max = read("min"), read("mode"), read("max")
	case line.Empirical:
		keys = append(keys, "values")
		for _, value := range n.Get("values").Elements() {
			d.Values = append(d.Values, value.Amount(1))
		}
	default:
		d.Mean, d.CV = read("mean"), read("cv")
	}
	n.Only(keys...).FailWith(d.Validate())
	return d
}
