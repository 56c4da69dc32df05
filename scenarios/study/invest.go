package study

import (
	"context"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/invest"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// InvestOptions say how [Invest] judges layouts.
type InvestOptions struct {
	Options
	// Policy runs every layout, and the line as it is. It is auto if empty.
	Policy string
	// Exhaustive tries every candidate even where they are many, up to 100,000.
	Exhaustive bool
}

// Invest finds out what each addition to the line is worth. If ctx ends, and with [ErrOtherRevision],
// the error comes with the result for the layouts that were tried by then, if any.
func Invest(ctx context.Context, s *scenarios.Scenario, opts InvestOptions) (*InvestResult, error) {
	found, err := invest.Run(ctx, s, invest.Options{Options: runs.Options(opts.Options), Policy: opts.Policy, Exhaustive: opts.Exhaustive})
	if found == nil {
		return nil, err
	}
	r := newInvestResult(found)
	r.Currency = s.Invest.Currency
	return r, err
}

// InvestResult is the outcome of [Invest].
type InvestResult struct {
	Policy string `json:"policy"`
	// Exhaustive reports that Options holds every candidate, and not only those that a search tried.
	Exhaustive bool `json:"exhaustive"`
	// Unsettled counts the options that were left behind for want of runs, without being clearly worse than the best.
	Unsettled int `json:"unsettled"`
	// Replications is the number of draws behind a finalist's figures.
	Replications int     `json:"replications"`
	Baseline     *Layout `json:"baseline"`
	// Options ascend by price, or without prices by places.
	Options []*Layout `json:"options"`
	// Steps holds the option with the highest gain for each number of places.
	Steps []*Layout `json:"steps"`
	// Curves holds one for each kind of purchase. There are none for offers.
	Curves []Curve `json:"curves,omitempty"`
	// Recommended is the cheapest of the options that cannot be told apart from the best.
	// It is nil if buying nothing is among those, or nothing has a price.
	Recommended *Layout `json:"recommended"`
	// Ties names the other options that cannot be told apart from the best, by falling net present value.
	Ties []string `json:"ties"`
	// Sensitivity shows the choice at 20% less and more volume and value.
	Sensitivity []Outlook `json:"sensitivity,omitempty"`
	// PriceAndFailures shows it at 20% lower and higher prices, and at half and twice the failure rate.
	PriceAndFailures []Outlook `json:"price_and_failures,omitempty"`
	// FIFO is the line as it is under fifo. It is nil if that is the Policy, or if its runs are missing.
	FIFO *Layout `json:"fifo,omitempty"`
	// Subject is the option that Terms and Checks are about: the recommended one, or else
	// that with the highest net present value or, without prices, the highest gain.
	Subject *Layout `json:"subject"`
	// Terms splits the Subject's gain by the terms of the objective, and adds other figures that get worse.
	Terms []Term `json:"terms"`
	// Checks holds the reasons to doubt the figures. Warnings has each of them as a sentence too.
	Checks []Check `json:"checks"`
	// RunsPerYear is as given, or follows from the jobs per year. Currency is the scenario's.
	RunsPerYear float64 `json:"runs_per_year,omitempty"`
	Currency    string  `json:"currency,omitempty"`
	// Warnings say where figures should not be taken as they stand.
	Warnings []string `json:"warnings,omitempty"`
}

// Layout is the line with one set of additions, or with none, and its figures. Money does not exist without prices.
type Layout struct {
	Name string `json:"name"`
	// Line is the whole line with the additions, and Buffers are all of its buffers.
	Line    line.Line         `json:"-"`
	Buffers scenarios.Buffers `json:"buffers"`
	// Slots holds the extra conveyor slots by the station in front.
	Slots map[string]int `json:"slots,omitempty"`
	// Machines holds the further machines by station.
	Machines map[string]int `json:"machines,omitempty"`
	// Places counts the new places, those in lanes among them, and slots.
	Places int `json:"places"`
	// Finalist reports the full effort and, under randomness, figures from fresh draws. Other options were only screened.
	Finalist bool `json:"finalist"`
	// Optimal reports that the objective is proved.
	Optimal   bool    `json:"optimal"`
	Objective float64 `json:"objective"`
	// Gain is the baseline's objective less this one's. The intervals of all finalists hold together, so that picking one leaves its own valid.
	Gain      Interval `json:"gain"`
	Makespan  float64  `json:"makespan"`
	SetupCost float64  `json:"setup_cost"`
	// Violations is the weighted count of the spacing rules.
	Violations float64 `json:"violations"`
	// Utilization holds that of each place or lane of each of the Buffers.
	Utilization [][]float64 `json:"utilization"`

	Price       Number `json:"price"`
	RunningCost Number `json:"running_cost"`
	// YearlySaving is after running costs.
	YearlySaving     Number `json:"yearly_saving"`
	YearlySavingLow  Number `json:"yearly_saving_low"`
	YearlySavingHigh Number `json:"yearly_saving_high"`
	NPV              Number `json:"npv"`
	NPVLow           Number `json:"npv_low"`
	NPVHigh          Number `json:"npv_high"`
	// PaybackYears is Price divided by YearlySaving, without discounting.
	PaybackYears   Number `json:"payback_years"`
	BreakEvenPrice Number `json:"break_even_price"`
	// Pareto reports that no other option, nor the baseline, gains more for the same price or as much for less.
	Pareto bool `json:"pareto"`
	// Tied reports that [InvestResult.Ties] names the option.
	Tied bool `json:"tied"`
	// Unused reports that no run used any of the additions. The figures are then the baseline's.
	Unused bool `json:"unused"`
}

// Curve holds finalists that differ only in the amount of one kind of purchase. The result's Subject is among them.
type Curve struct {
	// Kind is places, lanes, lane_length, slots or machines.
	Kind   string  `json:"kind"`
	Points []Point `json:"points"`
}

// Point is a layout on a [Curve].
type Point struct {
	// Size is how much of the curve's kind the layout adds. It rises from point to point.
	Size   int     `json:"size"`
	Layout *Layout `json:"layout"`
}

// Outlook is the choice if the yearly volume, the value, all prices and the failure rates were multiplied.
type Outlook struct {
	Volume float64 `json:"volume"`
	Value  float64 `json:"value"`
	// Choice names the option to recommend then, or the baseline.
	Choice string `json:"choice"`
	// NPV is that of the recommendation then.
	NPV      float64 `json:"npv"`
	NPVLow   Number  `json:"npv_low"`
	NPVHigh  Number  `json:"npv_high"`
	Price    float64 `json:"price"`
	Failures float64 `json:"failures"`
	// Replications counts the runs that were made under these conditions for each of the baseline, the
	// subject and its nearest rivals. It is 0 where the conditions change no run, and all finalists compete.
	Replications int `json:"replications"`
	// Overloaded reports that arrivals then outrun the line as it is.
	Overloaded bool `json:"overloaded"`
}

// Term is a figure of one run, before and after a purchase.
type Term struct {
	// Metric is one of [Metrics], and Weight its weight in the objective, which may be 0.
	Metric string  `json:"metric"`
	Weight float64 `json:"weight"`
	Before float64 `json:"before"`
	After  float64 `json:"after"`
	// YearlySaving is before running costs. It does not exist without a weight or without prices.
	YearlySaving Number `json:"yearly_saving"`
	// Worse reports a rise that is more than luck.
	Worse bool `json:"worse"`
}

// Check is a reason to doubt a study's figures.
type Check struct {
	// Kind is overload, year, shortcut, replications, list, failures, policy, hold or limit.
	Kind string `json:"kind"`
	// Key is the scenario's key, or the flag, to look at.
	Key     string `json:"key"`
	Problem string `json:"problem"`
	Cure    string `json:"cure"`
	// Blocking reports that the money is no basis for a decision until the cause is settled.
	Blocking bool `json:"blocking"`
}

func newInvestResult(found *invest.Result) *InvestResult {
	r := &InvestResult{Policy: found.Policy, Exhaustive: found.Exhaustive, Unsettled: found.Unsettled, Replications: found.Replications, Baseline: newLayout(found.Baseline), Ties: found.Ties, Warnings: found.Warnings}
	// Steps and Recommended point into Options, so that callers can compare by pointer.
	layouts := map[*invest.Option]*Layout{found.Baseline: r.Baseline}
	for _, o := range found.Options {
		layouts[o] = newLayout(o)
		r.Options = append(r.Options, layouts[o])
	}
	for _, o := range found.Steps {
		r.Steps = append(r.Steps, layouts[o])
	}
	for _, c := range found.Curves {
		curve := Curve{Kind: c.Kind}
		for k, o := range c.Options {
			curve.Points = append(curve.Points, Point{c.Sizes[k], layouts[o]})
		}
		r.Curves = append(r.Curves, curve)
	}
	r.Recommended, r.Subject, r.RunsPerYear = layouts[found.Recommended], layouts[found.Subject], found.RunsPerYear
	if found.FIFO != nil {
		r.FIFO = newLayout(found.FIFO)
	}
	r.Sensitivity, r.PriceAndFailures = newOutlooks(found.Sensitivity), newOutlooks(found.PriceAndFailures)
	r.Terms, r.Checks = []Term{}, []Check{}
	for _, t := range found.Terms {
		r.Terms = append(r.Terms, Term{t.Metric, t.Weight, t.Before, t.After, Number(t.YearlySaving), t.Worse})
	}
	for _, c := range found.Checks {
		r.Checks = append(r.Checks, Check(c))
	}
	return r
}

func newOutlooks(found []invest.Outlook) (outlooks []Outlook) {
	for _, o := range found {
		outlooks = append(outlooks, Outlook{
			Volume: o.Volume, Value: o.Value, Price: o.Price, Failures: o.Failures, Choice: o.Choice, Replications: o.Replications, Overloaded: o.Overloaded,
			NPV: o.NPV.Mean, NPVLow: Number(o.NPV.Low), NPVHigh: Number(o.NPV.High),
		})
	}
	return outlooks
}

func newLayout(o *invest.Option) *Layout {
	return &Layout{
		Name: o.Name, Line: o.Line, Buffers: o.Line.Buffers, Slots: o.Slots, Places: o.Places, Finalist: o.Finalist, Optimal: o.Optimal, Pareto: o.Pareto,
		Objective: o.Objective, Gain: newInterval(o.Gain), Makespan: o.Makespan, SetupCost: o.SetupCost, Violations: o.Violations, Utilization: o.Utilization,
		Price: Number(o.Price), RunningCost: Number(o.RunningCost), PaybackYears: Number(o.PaybackYears), BreakEvenPrice: Number(o.BreakEvenPrice),
		YearlySaving: Number(o.YearlySaving.Mean), YearlySavingLow: Number(o.YearlySaving.Low), YearlySavingHigh: Number(o.YearlySaving.High),
		NPV: Number(o.NPV.Mean), NPVLow: Number(o.NPV.Low), NPVHigh: Number(o.NPV.High), Tied: o.Tied, Unused: o.Unused, Machines: o.Machines,
	}
}
