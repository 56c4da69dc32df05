package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/scenarios/study"
)

func outlooks(result *study.InvestResult) []study.Outlook {
	return slices.Concat(result.Sensitivity, result.PriceAndFailures)
}

// factorWords puts the factors of an outlook into words.
func factorWords(then study.Outlook) string {
	var parts []string
	add := func(factor float64, lower, higher string) {
		if factor < 1 {
			parts = append(parts, fmt.Sprintf(lower, 100*(1-factor)))
		} else if factor > 1 {
			parts = append(parts, fmt.Sprintf(higher, 100*(factor-1)))
		}
	}
	add(then.Volume, "%.0f%% less volume", "%.0f%% more volume")
	add(then.Value, "%.0f%% less value", "%.0f%% more value")
	add(then.Price, "%.0f%% lower prices", "%.0f%% higher prices")
	add(then.Failures, "%.0f%% fewer failures", "%.0f%% more failures")
	return list(parts)
}

// cases names the outlooks for which something holds. Those of two factors are named only if none of one factor is.
func cases(all []study.Outlook, holds func(study.Outlook) bool) (text string, both bool) {
	var single, double []string
	for _, then := range all {
		switch {
		case !holds(then):
		case then.Volume != 1 && then.Value != 1:
			double = append(double, factorWords(then))
		default:
			single = append(single, factorWords(then))
		}
	}
	if single == nil {
		return strings.Join(double, ", or "), double != nil
	}
	return strings.Join(single, " or "), false
}

func volumeSentence(result *study.InvestResult) []string {
	if !slices.ContainsFunc(result.Sensitivity, func(then study.Outlook) bool { return then.Volume != 1 }) {
		return survival(result, result.Sensitivity, "20% less or more value")
	}
	lead := survival(result, result.Sensitivity, "20% less or more volume and value")
	if text, _ := cases(result.Sensitivity, func(then study.Outlook) bool { return then.Overloaded && then.Volume > 1 }); text != "" {
		lead = append(lead, "With "+text+", the line as it is would be overloaded.")
	}
	return lead
}

func priceSentence(result *study.InvestResult) []string {
	tried := "20% lower or higher prices"
	if slices.ContainsFunc(result.PriceAndFailures, func(then study.Outlook) bool { return then.Failures != 1 }) {
		tried += ", and half or twice the failures"
	}
	return survival(result, result.PriceAndFailures, tried)
}

// survival says what becomes of the choice in some outlooks, which tried describes.
func survival(result *study.InvestResult, all []study.Outlook, tried string) []string {
	choice := cmp.Or(result.Recommended, result.Baseline).Name
	changes, both := cases(all, func(then study.Outlook) bool { return then.Choice != choice })
	loses, _ := cases(all, func(then study.Outlook) bool { return then.NPV < 0 })
	unclear, _ := cases(all, func(then study.Outlook) bool { return then.Choice == result.Baseline.Name })
	switch {
	case loses != "":
		return []string{"It loses money with " + loses + "."}
	case changes == "":
		return []string{"The choice survives " + tried + "."}
	case result.Recommended != nil && unclear != "":
		return []string{"It no longer clearly pays with " + unclear + "."}
	case result.Recommended != nil:
		// A list of more than two cases is harder to read than the table that has them.
		if strings.Count(changes, " or ") > 1 {
			changes = "several of these"
		}
		return []string{"It still pays at " + tried + ", though with " + changes + " another option is the choice."}
	case both:
		return []string{"Buying would pay only with both " + changes + "."}
	}
	return []string{"With " + changes + ", buying would pay."}
}

func outlookTable(result *study.InvestResult, withRuns bool, all []study.Outlook) *Table {
	t := &Table{Title: "If volume or value, prices or failures turn out differently", Words: 2}
	addColumn(t, "with", all, func(then study.Outlook) string {
		if then.Overloaded {
			return factorWords(then) + " (overloaded)"
		}
		return factorWords(then)
	})
	above := ""
	addColumn(t, "choice then", all, func(then study.Outlook) string {
		repeated := then.Choice == above
		switch above = then.Choice; {
		case then.Choice == cmp.Or(result.Recommended, result.Baseline).Name:
			return "same choice"
		case then.Choice == result.Baseline.Name:
			return "buy nothing"
		case repeated:
			return "as in the row above"
		}
		return then.Choice
	})
	if result.Recommended != nil {
		addColumn(t, InCurrency("net present value of today's choice", result), all, func(then study.Outlook) string { return moneyAndMargin(study.Number(then.NPV), then.NPVHigh) })
	}
	addColumn(t, "runs of its own", all, func(then study.Outlook) string {
		if then.Replications == 0 || !withRuns {
			return ""
		}
		return fmt.Sprint(then.Replications)
	})
	return t
}
