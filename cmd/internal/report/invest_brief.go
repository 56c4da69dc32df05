package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// Payback puts a payback time, given in years, into words.
func Payback(years study.Number) string {
	switch months := 12 * float64(years); {
	case !years.Exists():
		return "never"
	case months < 1:
		return "less than a month"
	case months < 11.5:
		return count(int(math.Round(months)), "month")
	}
	return fixed(float64(years), 1) + " years"
}

// briefCurves puts a few sizes of each curve into one table.
func briefCurves(s *scenarios.Scenario, result *study.InvestResult) *Table {
	const alone, amongOthers = 9, 6
	t, most := &Table{Title: "By size", Words: 1}, alone
	if len(result.Curves) > 1 {
		t.Title, most = "By size, with the rest as in the layout marked ►", amongOthers
	}
	if s.Invest.Priced && result.Recommended == nil {
		t.Title += " (► is the best purchase, and is not advised)"
	}
	var points []study.Point
	var kinds []string
	for _, c := range result.Curves {
		for k, p := range fewPoints(c.Points, result.Subject, most) {
			points, kinds = append(points, p), append(kinds, map[bool]string{true: CurveSize(c)}[k == 0])
		}
	}
	addCells(t, "of", kinds)
	addCurve(t, s, result, points, !s.Invest.Priced)
	return t
}

// fewPoints keeps both ends of a curve, its peak, and the subject with its neighbours. It fills the widest holes between them up to most.
func fewPoints(points []study.Point, subject *study.Layout, most int) []study.Point {
	if len(points) <= most {
		return points
	}
	peak := slices.MaxFunc(points, func(a, b study.Point) int {
		return cmp.Or(cmp.Compare(a.Layout.NPV, b.Layout.NPV), cmp.Compare(a.Layout.Gain.Mean, b.Layout.Gain.Mean))
	})
	kept := []int{0, len(points) - 1, slices.Index(points, peak)}
	if at := slices.IndexFunc(points, func(p study.Point) bool { return p.Layout == subject }); at >= 0 {
		kept = append(kept, max(0, at-1), at, min(len(points)-1, at+1))
	}
	slices.Sort(kept)
	for kept = slices.Compact(kept); len(kept) < most; {
		widest := 1
		for k := 2; k < len(kept); k++ {
			if kept[k]-kept[k-1] > kept[widest]-kept[widest-1] {
				widest = k
			}
		}
		kept = slices.Insert(kept, widest, (kept[widest-1]+kept[widest])/2)
	}
	return mapped(kept, func(k int) study.Point { return points[k] })
}

// briefOutlooks has the cases of one factor, and those of two only where they change the choice or lose money.
func briefOutlooks(result *study.InvestResult) *Table {
	choice := cmp.Or(result.Recommended, result.Baseline).Name
	return outlookTable(result, false, slices.DeleteFunc(outlooks(result), func(then study.Outlook) bool {
		// Where nothing is bought, a case that changes nothing has no figure to show either.
		plain := then.Volume != 1 && then.Value != 1 || result.Recommended == nil
		return plain && then.Choice == choice && !(then.NPV < 0) && !then.Overloaded
	}))
}

// briefSteps is the gain of each further place, for a study without prices.
func briefSteps(result *study.InvestResult) *Table {
	options := append([]*study.Layout{result.Baseline}, result.Steps...)
	t := optionTable("", "What each further place adds", result, options)
	addColumn(t, "places", options, func(o *study.Layout) string { return fmt.Sprint(o.Places) })
	addNumbers(t, "objective", options, func(o *study.Layout) float64 { return o.Objective })
	addColumn(t, "gain", options, func(o *study.Layout) string { return gainAndMargin(o, result) })
	return t
}

// marksScreened reports whether a table has a layout that [optionTable] marked as only screened.
func marksScreened(t *Table) bool {
	return slices.ContainsFunc(t.Rows, func(row []string) bool { return strings.HasSuffix(row[0], screenedMark) })
}
