package report

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// InCurrency adds the study's currency, if it has one, to the heading of some amounts.
func InCurrency(heading string, result *study.InvestResult) string {
	if result.Currency == "" {
		return heading
	}
	return heading + " (" + result.Currency + ")"
}

// Blocked reports that a check has found the money to be no basis for a decision.
func Blocked(result *study.InvestResult) bool {
	return slices.ContainsFunc(result.Checks, func(c study.Check) bool { return c.Blocking })
}

func amount(x study.Number, result *study.InvestResult) string {
	return withUnit(Money(x), result.Currency)
}

func interval(low, high study.Number) string {
	if !(high > low) {
		return ""
	}
	return fmt.Sprintf(" (95%% interval: %s to %s)", Money(low), Money(high))
}

func advice(s *scenarios.Scenario, result *study.InvestResult) []string {
	lead := slices.Concat(verdict(s, result), tieSentence(result), worseSentence(s, result), policyGain(result))
	if Blocked(result) {
		return lead
	}
	return slices.Concat(lead, volumeSentence(result), priceSentence(result))
}

func verdict(s *scenarios.Scenario, result *study.InvestResult) []string {
	o, years := result.Subject, count(s.Invest.Years, "year")
	price, worth := amount(o.Price, result), amount(o.NPV, result)+interval(o.NPVLow, o.NPVHigh)
	var doubts, lead []string
	for _, c := range result.Checks {
		if c.Blocking {
			doubts = append(doubts, map[string]string{
				"overload": "the line is overloaded", "year": "the runs do not fit into a year",
				"shortcut": "the gain comes from skipping a conveyor", "replications": "they rest on one random run",
			}[c.Kind])
		}
	}
	switch {
	case result.Recommended != nil && doubts != nil:
		return []string{
			"Do not buy on these figures: " + list(doubts) + ". Settle the warnings below, and repeat the study.",
			fmt.Sprintf("As the scenario stands, the choice would be %s, for %s.", o.Name, price),
		}
	case result.Recommended != nil:
		return []string{
			fmt.Sprintf("Buy %s. It costs %s, saves %s a year%s and pays for itself in %s.",
				o.Name, price, amount(o.YearlySaving, result), interval(o.YearlySavingLow, o.YearlySavingHigh), Payback(o.PaybackYears)),
			fmt.Sprintf("Its net present value over %s is %s, and it pays at any price below %s.", years, amount(o.NPV, result), amount(o.BreakEvenPrice, result)),
		}
	case o.NPV > 0 && slices.ContainsFunc(result.Checks, func(c study.Check) bool { return c.Kind == "policy" }):
		lead = []string{fmt.Sprintf("Buy nothing: fifo gives %s on the line as it is, and no purchase under %s clearly earns its price against that.", Number(result.FIFO.Objective), result.Policy)}
	case o.NPV > 0:
		more := "--effort"
		if o.NPVLow.Exists() {
			more = "--replications"
		}
		lead = []string{
			"Buy nothing yet: buying nothing cannot be told apart from the best purchase.",
			fmt.Sprintf("That is %s, which costs %s and has a net present value of %s. More %s may settle it.", o.Name, price, worth, more),
		}
	default:
		lead = []string{fmt.Sprintf("Buy nothing: no option earns its price within %s.", years)}
		if o.BreakEvenPrice > 0 {
			lead = append(lead, fmt.Sprintf("The nearest is %s, which costs %s and would pay below %s.", o.Name, price, amount(o.BreakEvenPrice, result)))
		}
	}
	if doubts != nil {
		lead = append(lead, "These figures are in doubt: "+list(doubts)+". Settle the warnings below, and repeat the study.")
	}
	return lead
}

// tied returns the options that cannot be told apart from the best, the cheapest first.
func tied(result *study.InvestResult) []*study.Layout {
	return slices.DeleteFunc(slices.Clone(result.Options), func(o *study.Layout) bool { return !o.Tied })
}

// tieSentence leaves the names to [tieTable].
func tieSentence(result *study.InvestResult) []string {
	ties := len(tied(result))
	switch {
	case ties == 0 || Blocked(result):
		return nil
	case result.Recommended != nil:
		return []string{fmt.Sprintf("It is the cheapest that clearly pays among %d layouts that cannot be told apart.", ties+1)}
	}
	return []string{count(ties, "layout") + " cannot be told apart from buying nothing."}
}

func tieTable(result *study.InvestResult, mostRows int) *Table {
	options := tied(result)
	if len(options) == 0 {
		return &Table{}
	}
	title := "Layouts that cannot be told apart"
	if len(options) > mostRows {
		options, title = options[:mostRows], fmt.Sprintf("%s (the cheapest of %d)", title, len(options)+1)
	}
	options = slices.Insert(options, 0, cmp.Or(result.Recommended, result.Baseline))
	t := optionTable("", title, result, options)
	addColumn(t, InCurrency("price", result), options, func(o *study.Layout) string { return Money(o.Price) })
	addColumn(t, InCurrency("net present value", result), options, func(o *study.Layout) string { return moneyAndMargin(o.NPV, o.NPVHigh) })
	return t
}

func moneyAndMargin(mean, high study.Number) string {
	if high > mean {
		return Money(mean) + " ± " + Money(high-mean)
	}
	return Money(mean)
}

// policyGain says what the policy gives without any purchase. Where fifo is the better one, a check says so.
func policyGain(result *study.InvestResult) []string {
	f := result.FIFO
	if f == nil || f.Gain.Mean >= 0 || f.Gain.High >= 0 {
		return nil
	}
	return []string{fmt.Sprintf("Without any purchase, %s lowers the objective from %s under fifo to %s. That is not counted as gain.",
		result.Policy, Number(f.Objective), Number(result.Baseline.Objective))}
}

func worseSentence(s *scenarios.Scenario, result *study.InvestResult) []string {
	var worse []string
	for _, t := range result.Terms {
		if t.Worse {
			worse = append(worse, fmt.Sprintf("%s from %s to %s", figureName(t.Metric, Unit(s)), figure(t.Metric, Unit(s), t.Before), figure(t.Metric, Unit(s), t.After)))
		}
	}
	if worse == nil || result.Recommended == nil || Blocked(result) {
		return nil
	}
	return []string{"What gets worse: " + list(worse) + "."}
}

func termTable(s *scenarios.Scenario, result *study.InvestResult) *Table {
	t, terms := &Table{ID: "terms", Title: "Before and after, with " + result.Subject.Name, Words: 1}, result.Terms
	if result.Subject == result.Recommended {
		t.Title = "Before and after the purchase"
	}
	addColumn(t, "figure of one run", terms, func(t study.Term) string {
		if t.Worse {
			return figureName(t.Metric, Unit(s)) + ", worse"
		}
		return figureName(t.Metric, Unit(s))
	})
	addColumn(t, "weight", terms, func(t study.Term) string { return exact(t.Weight) })
	addColumn(t, "before", terms, func(t study.Term) string { return figure(t.Metric, Unit(s), t.Before) })
	addColumn(t, "after", terms, func(t study.Term) string { return figure(t.Metric, Unit(s), t.After) })
	addColumn(t, InCurrency("yearly saving", result), terms, func(t study.Term) string { return Money(t.YearlySaving) })
	if running := result.Subject.RunningCost; running > 0 && len(terms) > 0 {
		t.Rows = append(t.Rows, []string{"running costs", "", "", "", Money(-running)})
	}
	return t
}

func (r *Report) noteMoney(s *scenarios.Scenario, result *study.InvestResult) {
	t := &s.Invest
	r.note(fmt.Sprintf("One unit of objective is worth %s, in %s runs or %s jobs a year, for %s at a discount rate of %s.",
		withUnit(exact(t.Value), t.Currency), Number(result.RunsPerYear), Money(result.RunsPerYear*float64(s.Jobs())), count(t.Years, "year"), percent(t.DiscountRate)),
		"The net present value is the savings of those years, discounted to today, less the price.")
	if s.TimeUnit == 0 {
		r.note("Without a time_unit, it was not checked that those runs fit into a year.")
	}
	if !s.HasArrivals() {
		r.detail("The jobs have no arrival times, so another volume is the same run more or less often.")
	}
	if slices.ContainsFunc(outlooks(result), func(then study.Outlook) bool { return then.Replications > 0 }) {
		r.detail("Cases with runs of their own compare only the line as it is, the best purchase and its nearest rivals.")
	}
}
