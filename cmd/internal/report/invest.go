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

// Invest reports on an investment study.
func Invest(about About, s *scenarios.Scenario, result *study.InvestResult) *Report {
	r := &Report{
		Title: title(s, s.Jobs()) + ", policy " + result.Policy, Warnings: result.Warnings, WarnFirst: true, Flat: flatInvest(result),
		Data: struct {
			About
			*study.InvestResult
		}{about, result},
	}
	if about.Interrupted {
		r.Lead = []string{"The study was interrupted, so this is a first impression and no basis for a purchase."}
	}
	if s.Invest.Priced {
		r.addPurchase(s, result)
	} else {
		r.addGains(s, result)
	}
	r.Tables, r.brief.tables = filledTables(r.Tables...), filledTables(r.brief.tables...)
	r.noteMethod(s, result)
	return r
}

func (r *Report) addGains(s *scenarios.Scenario, result *study.InvestResult) {
	r.Lead = slices.Concat(r.Lead, gains(result), policyGain(result))
	r.Tables, r.brief = []*Table{stepTable(s, result)}, brief{tables: []*Table{briefSteps(result)}, more: "more figures for each size"}
	if len(result.Steps) > mostSteps && result.Curves != nil {
		r.Tables, r.brief.tables = curveTables(s, result), []*Table{briefCurves(s, result)}
	}
	if result.Subject.Gain.Mean > 0 {
		terms := termTable(s, result)
		r.Tables, r.brief.tables = append(r.Tables, terms), append(r.brief.tables, terms)
	}
}

func (r *Report) addPurchase(s *scenarios.Scenario, result *study.InvestResult) {
	const mostTies, fewTies = 12, 3
	money, terms := moneyTable(s, result), termTable(s, result)
	r.Lead = append(r.Lead, advice(s, result)...)
	r.Tables = slices.Concat([]*Table{frontTable(s, result), money, tieTable(result, mostTies), terms},
		curveTables(s, result), []*Table{outlookTable(result, true, outlooks(result))})
	r.brief = brief{tables: []*Table{tieTable(result, fewTies), terms, briefCurves(s, result), briefOutlooks(result)}, more: "more layouts, sizes and cases, and the method"}
	// Offers lie on no curve.
	if s.Invest.Offers != nil || result.Curves == nil {
		r.brief.tables = slices.Insert(r.brief.tables, 0, money)
	}
}

func share(o *study.Layout, result *study.InvestResult) string {
	return percent(o.Gain.Mean / cmp.Or(result.Baseline.Objective, 1))
}

func gainAndMargin(o *study.Layout, result *study.InvestResult) string {
	if half := float64(o.Gain.High) - o.Gain.Mean; half > 0 {
		return share(o, result) + " ± " + fixed(100*half/result.Baseline.Objective, 1)
	}
	return share(o, result)
}

func gains(result *study.InvestResult) []string {
	best, lead := result.Subject, "No addition that was tried lowers the objective, so buy nothing."
	if best.Gain.Mean > 0 {
		lead = fmt.Sprintf("The most to gain is %s of the objective, with %s.", share(best, result), best.Name)
	}
	return []string{lead, "Give the scenario an invest block with prices to see what pays."}
}

// Shown returns the baseline, the subject and all offers, and otherwise a few finalists that gain more than anything cheaper.
func Shown(s *scenarios.Scenario, result *study.InvestResult) []*study.Layout {
	const most = 8
	front := []*study.Layout{result.Baseline}
	for _, o := range result.Options {
		// A mean of fewer draws may lead by luck.
		trusted := o.Finalist || result.Replications == 1 && o.Pareto || !result.Subject.Finalist && o.Pareto
		if trusted && o.Gain.Mean > front[len(front)-1].Gain.Mean || o == result.Subject || s.Invest.Offers != nil {
			front = append(front, o)
		}
	}
	if len(front) <= most || s.Invest.Offers != nil {
		return front
	}
	var shown []*study.Layout
	for k, o := range front {
		if k == 0 || o == result.Subject || k*most/len(front) != (k+1)*most/len(front) {
			shown = append(shown, o)
		}
	}
	return shown
}

const screenedMark = " †"

func screenedOnly(o *study.Layout, result *study.InvestResult) bool {
	return o != result.Baseline && o != result.FIFO && !o.Finalist
}

func optionTable(id, title string, result *study.InvestResult, options []*study.Layout) *Table {
	return &Table{ID: id, Title: title, Words: 1, Header: []string{"layout"}, Rows: mapped(options, func(o *study.Layout) []string {
		switch {
		case o == result.Recommended:
			return []string{"► " + o.Name}
		case screenedOnly(o, result):
			return []string{o.Name + screenedMark}
		}
		return []string{o.Name}
	})}
}

func addFigures(t *Table, s *scenarios.Scenario, result *study.InvestResult, options []*study.Layout) {
	addNumbers(t, "objective", options, func(o *study.Layout) float64 { return o.Objective })
	addColumn(t, "gain", options, func(o *study.Layout) string { return gainAndMargin(o, result) })
	addCells(t, "makespan", figures("makespan", Unit(s), mapped(options, func(o *study.Layout) float64 { return o.Makespan })))
	addNumbers(t, "setup cost", options, func(o *study.Layout) float64 { return o.SetupCost })
	if hasRules(&s.Problem.Line) {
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
	addColumn(t, "payback", options, func(o *study.Layout) string { return Payback(o.PaybackYears) })
	return t
}

// mostSteps is the number of sizes up to which a study without prices lists each.
const mostSteps = 8

func stepTable(s *scenarios.Scenario, result *study.InvestResult) *Table {
	options := append([]*study.Layout{result.Baseline}, result.Steps...)
	t := optionTable("front", "What each further place adds", result, options)
	addColumn(t, "places", options, func(o *study.Layout) string { return fmt.Sprint(o.Places) })
	addNumbers(t, "added gain", options, func(o *study.Layout) float64 {
		if at := slices.Index(options, o); at > 0 {
			return o.Gain.Mean - options[at-1].Gain.Mean
		}
		return math.NaN()
	})
	addFigures(t, s, result, options)
	return t
}

// CurveSize says what the sizes of a curve count.
func CurveSize(c study.Curve) string {
	return map[string]string{
		"places": "new places", "lanes": "new lanes", "lane_length": "added length of lanes", "slots": "extra conveyor slots", "machines": "further machines",
	}[c.Kind]
}

func curveTables(s *scenarios.Scenario, result *study.InvestResult) (tables []*Table) {
	for _, c := range result.Curves {
		t := &Table{ID: "curve", Title: "By size: " + CurveSize(c)}
		if len(result.Curves) > 1 {
			t.Title += ", with the rest as in the marked layout"
		}
		addCurve(t, s, result, c.Points, true)
		tables = append(tables, t)
	}
	return tables
}

func addCurve(t *Table, s *scenarios.Scenario, result *study.InvestResult, points []study.Point, withObjective bool) {
	addColumn(t, "size", points, func(p study.Point) string {
		if p.Layout == result.Subject {
			return fmt.Sprint("► ", p.Size)
		}
		return fmt.Sprint(p.Size)
	})
	if withObjective {
		addNumbers(t, "objective", points, func(p study.Point) float64 { return p.Layout.Objective })
	}
	addColumn(t, "gain", points, func(p study.Point) string { return gainAndMargin(p.Layout, result) })
	if s.Invest.Priced {
		addColumn(t, InCurrency("price", result), points, func(p study.Point) string { return Money(p.Layout.Price) })
		addColumn(t, InCurrency("net present value", result), points, func(p study.Point) string { return moneyAndMargin(p.Layout.NPV, p.Layout.NPVHigh) })
	}
}

func (r *Report) noteMethod(s *scenarios.Scenario, result *study.InvestResult) {
	finalists := 0
	for _, o := range result.Options {
		if o.Finalist {
			finalists++
		}
	}
	tried := fmt.Sprintf("A search tried %s, since there are too many to try all.", count(len(result.Options), "candidate"))
	if result.Exhaustive && result.Unsettled == 0 {
		tried = fmt.Sprintf("Every candidate was tried: %d in all.", len(result.Options))
	} else if result.Exhaustive {
		tried = fmt.Sprintf("All %d candidates were screened, but %d of them had too few runs to be ruled out.", len(result.Options), result.Unsettled)
	}
	if s.Random() || result.Replications > 1 {
		if slices.ContainsFunc(result.Options, func(o *study.Layout) bool { return float64(o.Gain.High) > o.Gain.Mean }) {
			tried += " ± is the 95% interval."
		}
		r.note(tried)
		r.detail(fmt.Sprintf("All met the same random draws, and %d were measured again on %d fresh ones. The intervals are widened for picking among those.", finalists, result.Replications))
	} else if r.note(tried); finalists < len(result.Options) {
		r.detail(fmt.Sprintf("The %d closest got the full search effort, and so did the line as it is.", finalists))
	}
	shown := result.Steps
	if s.Invest.Priced {
		shown = Shown(s, result)
	} else if len(shown) > mostSteps && result.Curves != nil {
		shown = nil
	}
	if slices.ContainsFunc(shown, func(o *study.Layout) bool { return o.Unused && o != result.Baseline }) {
		r.detail("A layout whose additions no run used has the figures of the line as it is, since any difference would be luck.")
	}
	const screened = "† marks a layout that was only screened, with less effort or fewer draws."
	if slices.ContainsFunc(r.brief.tables, marksScreened) {
		r.note(screened)
	} else if slices.ContainsFunc(r.Tables, marksScreened) {
		r.detail(screened)
	}
	if slices.ContainsFunc(result.Options, func(o *study.Layout) bool { return !slices.Contains(shown, o) }) {
		r.detail("Not all layouts that were tried are shown; --format csv lists them.")
	}
	r.note(objectiveNote(s))
	if s.Invest.Priced {
		r.noteMoney(s, result)
	}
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
