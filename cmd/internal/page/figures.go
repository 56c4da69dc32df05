package page

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/report"
)

// keyMetrics lead with what a plant counts. The later ones fill the row for a line that lacks some of the first.
var keyMetrics = []string{
	"throughput", "changeovers", "mean_time_in_line", "wip", "violations", "max_displacement", "makespan", "setup_cost", "tardiness", "job_changes",
}

// keyFigure says how people read one of a run's figures.
type keyFigure struct {
	metric, name string
	// words has the unit, unless the name has it.
	words func(float64) string
	// each follows a price, and names what that is for.
	each string
}

func (p Page) keyFigure(metric string) keyFigure {
	f := keyFigure{metric: metric, name: report.Label(metric, ""), words: figure}
	if unit := p.About.TimeUnit; metric == "throughput" {
		factor, name := p.rate()
		f.name, f.words = name, func(x float64) string { return figure(factor * x) }
	} else if report.Label(metric, unit) != f.name {
		f.words, f.each = func(x float64) string { return report.Span(x, unit) }, " per "+unit
	}
	if name, renamed := plantNames[metric]; renamed {
		f.name = name
	}
	return f
}

var plantNames = map[string]string{
	"mean_time_in_line": "mean time in line", "max_displacement": "positions behind (worst job)", "displacement": "positions behind",
}

// axis returns the label of an axis that has to show values up to the largest, and the factor that turns them into its unit.
func (p Page) axis(metric string, largest float64) (label string, factor float64) {
	f := p.keyFigure(metric)
	switch {
	case metric == "throughput":
		factor, _ = p.rate()
		return f.name, factor
	case f.each == "":
		return f.name, 1
	}
	per, unit := p.unitFor(largest)
	return f.name + " (" + unit + ")", 1 / per
}

// keyFigures leaves out what is 0 in every run.
func (p Page) keyFigures(runs ...map[string]float64) (figures []keyFigure) {
	for _, metric := range keyMetrics {
		if slices.ContainsFunc(runs, func(values map[string]float64) bool { return values[metric] > 0 }) {
			figures = append(figures, p.keyFigure(metric))
		}
	}
	return figures
}

func runValues(r *compare.Run) map[string]float64 {
	return map[string]float64{
		"objective": r.Objective, "throughput": r.Throughput, "changeovers": float64(r.Changeovers), "mean_time_in_line": r.MeanTimeInLine, "wip": r.WIP,
		"violations": r.Violations, "max_displacement": float64(r.MaxDisplacement),
		"makespan": r.Makespan, "setup_cost": r.SetupCost, "tardiness": r.Tardiness, "job_changes": float64(r.JobChanges),
	}
}

// against says what a figure was under the policy that the others are measured against.
func (f keyFigure) against(from, to float64) string {
	switch from {
	case to:
		return "the same"
	case 0:
		return "from 0"
	}
	return "from " + f.words(from) + " (" + change(from, to) + ")"
}

func (f keyFigure) signed(difference float64) string {
	switch {
	case difference < 0:
		return "−" + f.words(-difference)
	case difference > 0:
		return "+" + f.words(difference)
	}
	return "0"
}

// figure has the digits that matter to a reader who skims: about three, and all before the point.
func figure(x float64) string {
	switch size := math.Abs(x); {
	case size >= 100:
		return report.Money(x)
	case size >= 10:
		return strings.TrimSuffix(strconv.FormatFloat(x, 'f', 1, 64), ".0")
	case size >= 1:
		return report.Money(x)
	}
	return report.Number(x)
}
