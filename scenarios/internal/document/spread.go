package document

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/linesim/linesim/line"
)

// SpreadWarnings names the normal distributions of the line and the demand that vary clearly less than they state.
func (a *AsRead) SpreadWarnings(l *line.Line) (warnings []string) {
	// A loss of a twentieth is less than the error of most measured spreads. It is passed at a cv of about 0.45.
	const leastKept = 0.95
	check := func(key string, d line.Distribution) {
		if d.Shape != line.Normal || d.CV == 0 {
			return
		}
		if cv := cutNormalCV(d.CV); cv < leastKept*d.CV {
			warnings = append(warnings, fmt.Sprintf("%s: a normal distribution is cut off at 0, so its cv is %.2f and not %.3g; use dist: gamma, which keeps the cv", a.Where(key), cv, d.CV))
		}
	}
	for i := range l.Stations {
		station, path := &l.Stations[i], fmt.Sprintf("stations[%d].", i)
		check(path+"variability", station.Variability)
		check(path+"failures.between", station.Failures.Between)
		check(path+"failures.repair", station.Failures.Repair)
		check(path+"rework.time", station.Rework.Time)
	}
	check("demand.interarrival", a.Interarrival)
	if g := a.Generator; g != nil {
		check("demand.generate.interarrival", g.Interarrival)
		check("demand.generate.burst", g.Burst)
		check("demand.generate.due", g.Due)
	}
	return warnings
}

// cutNormalCV returns the coefficient of variation that is left of a normal distribution without its negative values.
func cutNormalCV(cv float64) float64 {
	cut := 1 / cv
	hazard := distuv.UnitNormal.Prob(cut) / distuv.UnitNormal.CDF(cut)
	return cv * math.Sqrt(1-cut*hazard-hazard*hazard) / (1 + cv*hazard)
}
