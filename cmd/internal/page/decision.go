package page

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/scenarios/study"
)

// grounds is what a purchase is decided on. It has to fit the first screen, together with the decision and the warnings.
type grounds struct {
	Charts []*chart
	// Key explains the marks of the charts.
	Key         string
	Saving      *report.Table
	Assumptions []fact
}

type fact struct{ Label, Text string }

// decision returns the top of the page, and the sentences of the conclusion that it has no room for.
func (p Page) decision(result *study.InvestResult) (top head, rest []string) {
	// The verdict and its reason.
	const firstSentences = 2
	lead := p.Report.Lead
	cut := min(firstSentences, len(lead))
	top, rest = head{Kind: "Investment study", Lead: lead[:cut], Grounds: &grounds{Saving: p.saving(result), Assumptions: p.assumptions(result)}}, lead[cut:]
	top.Grounds.Charts, top.Grounds.Key = p.firstCharts(result)
	// Large figures would be read before the warning that voids them.
	if o := result.Recommended; o != nil && !report.Blocked(result) && !p.About.Interrupted {
		top.Lead, rest = []string{fmt.Sprintf("Buy %s, for %s.", o.Name, money(o.Price, result))}, lead
		top.Tiles = []tile{
			{"price", money(o.Price, result), "breaks even at " + report.Money(o.BreakEvenPrice)},
			{"yearly saving", money(o.YearlySaving, result), between(o.YearlySavingLow, o.YearlySavingHigh, "after running costs")},
			{"payback", report.Payback(o.PaybackYears), "without discounting"},
			{"net present value", money(o.NPV, result), between(o.NPVLow, o.NPVHigh, "discounted savings less the price")},
		}
	}
	return top, rest
}

func money(amount study.Number, result *study.InvestResult) string {
	return strings.TrimSpace(report.Money(amount) + " " + clip(result.Currency, nameRoom))
}

func between(low, high study.Number, otherwise string) string {
	if high > low {
		return "95%: " + report.Money(low) + " to " + report.Money(high)
	}
	return otherwise
}

// saving splits the yearly saving by the terms of the objective. It is nil if there is nothing to split.
func (p Page) saving(result *study.InvestResult) *report.Table {
	o, terms := result.Subject, &p.Scenario.Invest
	if len(result.Terms) == 0 || o == result.Baseline || !terms.Priced && o.Gain.Mean <= 0 {
		return nil
	}
	t := &report.Table{Title: "Where the saving comes from", Words: 1, Header: []string{"in one run", "before", "after", "weight"}}
	if terms.Priced {
		t.Header = append(t.Header[:3], report.InCurrency("worth", result), report.InCurrency("a year", result))
	}
	if terms.Priced && o != result.Recommended {
		t.Title = "What " + clip(o.Name, nameRoom) + " would save"
	}
	for _, term := range result.Terms {
		f := p.keyFigure(term.Metric)
		row := []string{f.name, f.words(term.Before), f.words(term.After), "not counted"}
		if term.Worse {
			row[0] += ", worse"
		}
		if term.Weight > 0 {
			row[3] = report.Number(term.Weight) + f.each
		}
		if terms.Priced {
			if row = append(row, report.Money(term.YearlySaving)); term.Weight > 0 {
				row[3] = rounded(term.Weight*terms.Value) + f.each
			}
		}
		t.Rows = append(t.Rows, row)
	}
	if !terms.Priced {
		t.Title = "Where the gain comes from"
		t.Rows = append(t.Rows, []string{"objective", rounded(result.Baseline.Objective), rounded(o.Objective), ""})
		return t
	}
	if o.RunningCost > 0 {
		t.Rows = append(t.Rows, []string{"running costs", "", "", "", report.Money(-o.RunningCost)})
	}
	t.Rows = append(t.Rows, []string{"yearly saving", "", "", "", report.Money(o.YearlySaving)})
	return t
}

func (p Page) assumptions(result *study.InvestResult) []fact {
	terms, runs := &p.Scenario.Invest, "one run of each layout"
	if result.Replications > 1 {
		runs = fmt.Sprintf("%d random runs of each layout shown", result.Replications)
	}
	control := []fact{{"Policy", result.Policy + ", before and after"}, {"Evidence", runs}}
	if !terms.Priced {
		return append([]fact{{"Objective", report.Objective(p.Scenario.Problem.Objective)}}, control...)
	}
	volume := report.Number(result.RunsPerYear) + " runs a year"
	if jobs := p.Scenario.Jobs(); jobs > 0 {
		volume = fmt.Sprintf("%s jobs a year, in %s runs of %s", report.Money(result.RunsPerYear*float64(jobs)), figure(result.RunsPerYear), report.Money(float64(jobs)))
	}
	horizon := fmt.Sprintf("to the end of year %d, discounted at %s%% a year", terms.Years, report.Number(100*terms.DiscountRate))
	if terms.DiscountRate == 0 {
		horizon = fmt.Sprintf("to the end of year %d, not discounted", terms.Years)
	}
	facts := []fact{{"Volume", volume}, {"Savings", horizon}}
	if terms.Upkeep > 0 && terms.Offers == nil {
		facts = append(facts, fact{"Upkeep", report.Number(100*terms.Upkeep) + "% of the price a year"})
	}
	if terms.Budget > 0 {
		facts = append(facts, fact{"Budget", money(study.Number(terms.Budget), result)})
	}
	facts = append(facts, control...)
	if outlooks := slices.Concat(result.Sensitivity, result.PriceAndFailures); len(outlooks) > 0 && result.Recommended != nil && !report.Blocked(result) {
		worst := slices.MinFunc(outlooks, func(a, b study.Outlook) int { return cmp.Compare(a.NPV, b.NPV) })
		facts = append(facts, fact{"Worst tried", "net present value of " + money(study.Number(worst.NPV), result) + " with " + conditions(worst)})
	}
	return facts
}

// conditions says how an outlook differs from the scenario.
func conditions(then study.Outlook) string {
	var parts []string
	for _, f := range []struct {
		name   string
		factor float64
	}{{"volume", then.Volume}, {"value", then.Value}, {"prices", then.Price}, {"failures", then.Failures}} {
		if percent := math.Round(100 * (f.factor - 1)); percent != 0 {
			parts = append(parts, strings.Replace(fmt.Sprintf("%s %+.0f%%", f.name, percent), "-", "−", 1))
		}
	}
	return strings.Join(parts, " and ")
}
