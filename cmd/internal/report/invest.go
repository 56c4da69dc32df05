package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

// Invest reports on an investment study.
func Invest(about About, s *scenarios.Scenario, result *study.InvestResult) *Report {
	r := &Report{
		Title: title(s, s.Jobs()) + ", policy " + result.Policy, Warnings: result.Warnings, WarnFirst: true, Flat: flatInvest(result), Notes: method(s, result),
		Data: struct {
			About
			*study.InvestResult
		}{about, result},
	}
	if about.Interrupted {
		r.Lead = []string{"The study was interrupted, so this is a first impression and no basis for a purchase."}
	}
	if !s.Invest.Priced {
		r.Lead, r.Tables = append(r.Lead, gains(result)...), []*Table{stepTable(s, result, "front")}
		if r.Lead = append(r.Lead, policyGain(result)...); result.Subject.Gain.Mean > 0 {
			r.Tables = append(r.Tables, termTable(s, result))
		}
		return r
	}
	r.Lead, r.Tables = append(r.Lead, advice(s, result)...), []*Table{frontTable(s, result), moneyTable(s, result), tieTable(result), termTable(s, result)}
	if s.Invest.Offers == nil {
		r.Tables = append(r.Tables, stepTable(s, result, ""))
	}
	r.Tables = slices.DeleteFunc(append(r.Tables, outlookTable(result)), func(t *Table) bool { return len(t.Rows) == 0 })
	return r
}

func share(o *study.Layout, result *study.InvestResult) string {
	return percent(o.Gain.Mean / cmp.Or(result.Baseline.Objective, 1))
}

func gains(result *study.InvestResult) []string {
	best := slices.MaxFunc(result.Steps, func(a, b *study.Layout) int { return cmp.Compare(a.Gain.Mean, b.Gain.Mean) })
	lead := "No addition that was tried lowers the objective, so buy nothing."
	if best.Gain.Mean > 0 {
		lead = fmt.Sprintf("The most to gain is %s of the objective, with %s.", share(best, result), best.Name)
	}
	return []string{lead, "Give the scenario an invest block with prices to see what pays."}
}

// Shown returns the baseline, the front, and whatever else a reader will look for.
func Shown(s *scenarios.Scenario, result *study.InvestResult) []*study.Layout {
	shown := []*study.Layout{result.Baseline}
	for _, o := range result.Options {
		last := shown[len(shown)-1]
		twin := last.Price == o.Price && last.Gain.Mean == o.Gain.Mean
		if o.Pareto && !twin || o == result.Subject || s.Invest.Offers != nil {
			shown = append(shown, o)
		}
	}
	return shown
}

func screenedOnly(o *study.Layout, result *study.InvestResult) bool {
	return o != result.Baseline && o != result.FIFO && !o.Finalist
}

func optionTable(id, title string, result *study.InvestResult, options []*study.Layout) *Table {
	return &Table{ID: id, Title: title, Words: 1, Header: []string{"layout"}, Rows: mapped(options, func(o *study.Layout) []string {
		switch {
		case o == result.Recommended:
			return []string{"► " + o.Name}
		case screenedOnly(o, result):
			return []string{o.Name + " †"}
		}
		return []string{o.Name}
	})}
}

func addFigures(t *Table, s *scenarios.Scenario, result *study.InvestResult, options []*study.Layout) {
	addNumbers(t, "objective", options, func(o *study.Layout) float64 { return o.Objective })
	addColumn(t, "gain", options, func(o *study.Layout) string {
		if half := float64(o.Gain.High) - o.Gain.Mean; half > 0 {
			return share(o, result) + " ± " + fixed(100*half/result.Baseline.Objective, 1)
		}
		return share(o, result)
	})
	addNumbers(t, Label("makespan", Unit(s)), options, func(o *study.Layout) float64 { return o.Makespan })
	addNumbers(t, "setup cost", options, func(o *study.Layout) float64 { return o.SetupCost })
	if slices.ContainsFunc(s.Problem.Line.Stations, func(s line.Station) bool { return len(s.Spacing) > 0 }) {
		addNumbers(t, "violations", options, func(o *study.Layout) float64 { return o.Violations })
	}
	addColumn(t, "use of each place (%)", options, func(o *study.Layout) string { return strings.Join(mapped(o.Utilization, placeUse), " / ") })
}

// placeUse gives only the range for a large buffer, whose single places would make the table too wide to read.
func placeUse(places []float64) string {
	const mostPlaces = 10
	whole := func(share float64) string { return fixed(100*share, 0) }
	if len(places) > mostPlaces {
		return whole(slices.Min(places)) + " to " + whole(slices.Max(places))
	}
	return strings.Join(mapped(places, whole), " ")
}

func frontTable(s *scenarios.Scenario, result *study.InvestResult) *Table {
	options := Shown(s, result)
	if result.FIFO != nil {
		options = slices.Insert(options, 1, result.FIFO)
	}
	t := optionTable("front", "Price against gain", result, options)
	addColumn(t, InCurrency("price", result), options, func(o *study.Layout) string { return Money(o.Price) })
	addFigures(t, s, result, options)
	return t
}

func moneyTable(s *scenarios.Scenario, result *study.InvestResult) *Table {
	options := Shown(s, result)[1:]
	t := optionTable("money", "Returns", result, options)
	addColumn(t, InCurrency("price", result), options, func(o *study.Layout) string { return Money(o.Price) })
	addColumn(t, InCurrency("yearly saving", result), options, func(o *study.Layout) string {
		if o.YearlySavingHigh > o.YearlySaving {
			return Money(o.YearlySaving) + " ± " + Money(o.YearlySavingHigh-o.YearlySaving)
		}
		return Money(o.YearlySaving)
	})
	addColumn(t, InCurrency("net present value", result), options, func(o *study.Layout) string { return Money(o.NPV) })
	addColumn(t, "payback (years)", options, func(o *study.Layout) string {
		if !o.PaybackYears.Exists() {
			return "never"
		}
		return fixed(float64(o.PaybackYears), 1)
	})
	return t
}

func stepTable(s *scenarios.Scenario, result *study.InvestResult, id string) *Table {
	options := append([]*study.Layout{result.Baseline}, result.Steps...)
	t := optionTable(id, "What each further place adds", result, options)
	addColumn(t, "places", options, func(o *study.Layout) string { return fmt.Sprint(o.Places) })
	step := func(header string, cell func(o, before *study.Layout) string) {
		addColumn(t, header, options, func(o *study.Layout) string {
			if at := slices.Index(options, o); at > 0 {
				return cell(o, options[at-1])
			}
			return ""
		})
	}
	addNumbers(t, "added gain", options, func(o *study.Layout) float64 {
		if at := slices.Index(options, o); at > 0 {
			return o.Gain.Mean - options[at-1].Gain.Mean
		}
		return math.NaN()
	})
	step("added price", func(o, before *study.Layout) string { return Money(o.Price - before.Price) })
	step("added yearly saving", func(o, before *study.Layout) string { return Money(o.YearlySaving - before.YearlySaving) })
	if !s.Invest.Priced {
		addFigures(t, s, result, options)
	}
	return t
}

func method(s *scenarios.Scenario, result *study.InvestResult) []string {
	finalists := 0
	for _, o := range result.Options {
		if o.Finalist {
			finalists++
		}
	}
	tried := fmt.Sprintf("A search tried %s, since there are too many to try all.", count(len(result.Options), "candidate"))
	if result.Exhaustive {
		tried = fmt.Sprintf("Every candidate was tried: %d in all.", len(result.Options))
	}
	if s.Random() {
		tried += fmt.Sprintf(" All met the same draws, and %d were measured again on %d fresh ones; ± is the 95%% interval, widened for picking among those.", finalists, result.Replications)
	} else if finalists < len(result.Options) {
		tried += fmt.Sprintf(" The %d closest got the full search effort, and so did the line as it is.", finalists)
	}
	notes, shown := []string{tried}, result.Steps
	if s.Invest.Priced {
		shown = slices.Concat(shown, Shown(s, result))
	}
	if slices.ContainsFunc(shown, func(o *study.Layout) bool { return screenedOnly(o, result) }) {
		notes = append(notes, "† marks a layout that was only screened, with less effort or fewer draws.")
	}
	if slices.ContainsFunc(result.Options, func(o *study.Layout) bool { return !slices.Contains(shown, o) }) {
		notes = append(notes, "Layouts that gain no more than one shown, for no less outlay, are left out; --format csv lists all.")
	}
	notes = append(notes, objectiveNote(s))
	if s.Invest.Priced {
		notes = append(notes, moneyNotes(s, result)...)
	}
	return notes
}

func flatInvest(result *study.InvestResult) [][]string {
	rows := [][]string{{
		"name", "places", "price", "objective", "gain", "gain_low", "gain_high", "makespan", "setup_cost",
		"yearly_saving", "npv", "payback_years", "break_even_price", "pareto", "finalist", "recommended", "violations",
	}}
	for _, o := range append([]*study.Layout{result.Baseline}, result.Options...) {
		rows = append(rows, []string{
			textCell(o.Name), fmt.Sprint(o.Places), exact(o.Price), exact(o.Objective), exact(o.Gain.Mean), exact(o.Gain.Low), exact(o.Gain.High), exact(o.Makespan), exact(o.SetupCost),
			exact(o.YearlySaving), exact(o.NPV), exact(o.PaybackYears), exact(o.BreakEvenPrice), fmt.Sprint(o.Pareto), fmt.Sprint(o.Finalist), fmt.Sprint(o == result.Recommended),
			exact(o.Violations),
		})
	}
	return rows
}
