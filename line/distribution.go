package line

import (
	"fmt"
	"slices"
)

// Shape names a family of distributions.
type Shape string

// The shapes, with the fields of [Distribution] that each one reads.
const (
	Fixed       Shape = "fixed"       // Mean
	Exponential Shape = "exponential" // Mean
	Uniform     Shape = "uniform"     // Min, Max
	Triangular  Shape = "triangular"  // Min, Mode, Max
	Normal      Shape = "normal"      // Mean, CV; cut off at 0 and scaled to keep its mean
	Lognormal   Shape = "lognormal"   // Mean, CV
	Gamma       Shape = "gamma"       // Mean, CV
	Weibull     Shape = "weibull"     // Mean, CV
	Empirical   Shape = "empirical"   // Values, each equally likely
)

// Distribution describes a random amount that is never negative. The zero value means none.
type Distribution struct {
	Shape Shape
	// CV is the standard deviation divided by the mean.
	Mean, CV       float64
	Min, Mode, Max float64
	Values         []float64
}

// Failures describes the breakdowns of each machine of a station. The zero value means none.
type Failures struct {
	// Between counts processing time only, unless ByClock is set.
	Between Distribution
	// Repair is how long the machine is down. The job then resumes.
	Repair Distribution
	// ByClock lets a machine age whether it works or not. While it is down, it
	// takes no job, and neither sets up nor works.
	ByClock bool
}

// Expected returns the mean of the distribution.
func (d Distribution) Expected() float64 {
	switch d.Shape {
	case Uniform:
		return (d.Min + d.Max) / 2
	case Triangular:
		return (d.Min + d.Mode + d.Max) / 3
	case Empirical:
		var sum float64
		for _, x := range d.Values {
			sum += x
		}
		return sum / float64(len(d.Values))
	}
	return d.Mean
}

// Validate returns what is wrong with the parameters as [Faults], or nil.
func (d Distribution) Validate() error {
	var f Faults
	f.distribution("", d)
	return f.orNil()
}

// Random reports whether a run of the line can differ from one with nominal times.
func (l *Line) Random() bool {
	return slices.ContainsFunc(l.Stations, func(s Station) bool {
		return s.Variability.Shape != "" || s.Failures.Between.Shape != "" || s.Rework.happens()
	})
}

// Nominal returns the line without variability, failures, rework and scrap.
func (l *Line) Nominal() Line {
	nominal := Line{Stations: slices.Clone(l.Stations), Buffers: l.Buffers}
	for i := range nominal.Stations {
		s := &nominal.Stations[i]
		s.Variability, s.Failures, s.Rework = Distribution{}, Failures{}, Rework{}
	}
	return nominal
}

// distribution takes a prefix that is empty or ends in a dot.
func (f *Faults) distribution(prefix string, d Distribution) {
	const mostCV = 10
	within := func(key string, x, low, high float64) {
		if !(x >= low && x <= high) {
			f.add(prefix+key, "%v is impossible for the %s of the %s distribution; write a number from %v to %v", x, key, d.Shape, low, high)
		}
	}
	largest, step := MaxTime.Units(), Time(1).Units()
	switch d.Shape {
	case "":
	case Fixed:
		within("mean", d.Mean, 0, largest)
	case Exponential:
		within("mean", d.Mean, step, largest)
	case Normal, Lognormal, Gamma, Weibull:
		within("mean", d.Mean, step, largest)
		within("cv", d.CV, 0, mostCV)
	case Uniform, Triangular:
		within("min", d.Min, 0, largest)
		within("max", d.Max, max(0, d.Min), largest)
		if d.Shape == Triangular && d.Min <= d.Max {
			within("mode", d.Mode, d.Min, d.Max)
		}
	case Empirical:
		if len(d.Values) == 0 {
			f.add(prefix+"values", "an empirical distribution has nothing to draw from; list at least one value")
		}
		for k, x := range d.Values {
			within(fmt.Sprintf("values[%d]", k), x, 0, largest)
		}
	default:
		f.add(prefix+"dist", "%q is no distribution; use exponential, uniform, triangular, normal, lognormal, gamma, weibull or empirical", d.Shape)
	}
}

func (f *Faults) failures(path string, x Failures) {
	before := len(*f)
	f.distribution(path+".between.", x.Between)
	f.distribution(path+".repair.", x.Repair)
	switch {
	case len(*f) > before, x.Between.Shape == "" && x.Repair.Shape == "" && !x.ByClock:
	case x.Between.Shape == "" || x.Repair.Shape == "":
		f.add(path, "failures need both between and repair; give the missing one")
	case TimeOf(x.Between.Expected()) == 0:
		f.add(path+".between", "with no time between failures the station never works; write a time above 0")
	}
}
