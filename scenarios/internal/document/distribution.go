package document

import (
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// quantity is what a distribution draws.
type quantity int

const (
	// ofTimes may have durations for parameters.
	ofTimes quantity = iota
	// ofFactors has a mean of 1 unless it says otherwise.
	ofFactors
	ofCounts
)

// decodeDistribution reads a single value or a distribution.
func (s *Scenario) decodeDistribution(n *tree.Node, of quantity) line.Distribution {
	amount := func(n *tree.Node) float64 {
		switch {
		case n.Key == "cv" && !isDuration(n.Raw):
			return n.Share(1)
		case !isDuration(n.Raw):
		case of == ofTimes && n.Key != "cv":
			return s.decodeTime(n).Units()
		default:
			n.Fail("%q stands where a number without a unit is expected, since this is no time; write one such as 1 or 0.2", n.Raw)
		}
		return n.Amount(1)
	}
	if n.Kind != tree.Map {
		if mean := amount(n); n.Has() {
			return line.Distribution{Shape: line.Fixed, Mean: mean}
		}
		return line.Distribution{}
	}
	shape := n.Respell("dist").Get("dist").Need("name the distribution, such as dist: exponential").OneOf("exponential", "uniform", "triangular", "normal", "lognormal", "gamma", "weibull", "empirical")
	n.Respell("mean", "cv", "min", "mode", "max", "values")
	d, keys := line.Distribution{Shape: line.Shape(shape)}, []string{"dist"}
	read := func(key string) float64 {
		if keys = append(keys, key); key != "mean" || of != ofFactors {
			n.Get(key).Need("the " + shape + " distribution needs it")
		}
		return amount(n.Get(key))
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
			d.Values = append(d.Values, amount(value))
		}
	default:
		d.Mean, d.CV = read("mean"), read("cv")
	}
	n.Only(keys...).FailWith(d.Validate())
	return d
}

func encodeDistribution(d line.Distribution, factor bool) *tree.Node {
	n, mean := tree.NewMap().Set("dist", tree.Text(string(d.Shape))), tree.Number(d.Mean)
	if factor && d.Mean == 1 && d.Shape != line.Fixed {
		mean = nil
	}
	switch d.Shape {
	case "":
		return nil
	case line.Fixed:
		return mean
	case line.Exponential:
		return n.Set("mean", mean)
	case line.Uniform:
		return n.Set("min", tree.Number(d.Min)).Set("max", tree.Number(d.Max))
	case line.Triangular:
		return n.Set("min", tree.Number(d.Min)).Set("mode", tree.Number(d.Mode)).Set("max", tree.Number(d.Max))
	case line.Empirical:
		return n.Set("values", tree.ListOf(d.Values, tree.Number[float64]))
	default:
		return n.Set("mean", mean).Set("cv", tree.Number(d.CV))
	}
}
