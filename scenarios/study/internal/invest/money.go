package invest

import (
	"math"

	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

// Money is what a layout costs and returns. All of it is NaN without prices.
type Money struct {
	Price, RunningCost, PaybackYears, BreakEvenPrice float64
	YearlySaving, NPV                                stats.Interval
}

func (v *invest) money(c *candidate, gain stats.Interval) Money {
	if nan := math.NaN(); !v.scenario.Invest.Priced {
		none := stats.Interval{Mean: nan, Low: nan, High: nan}
		return Money{nan, nan, nan, nan, none, none}
	}
	saving := stats.Interval{Mean: v.yearly(c, gain.Mean), Low: v.yearly(c, gain.Low), High: v.yearly(c, gain.High)}
	return Money{
		Price: c.price, RunningCost: c.running, PaybackYears: c.price / math.Max(0, saving.Mean), BreakEvenPrice: v.breakEven(c),
		YearlySaving: saving, NPV: stats.Interval{Mean: v.npv(c, gain.Mean), Low: v.npv(c, gain.Low), High: v.npv(c, gain.High)},
	}
}

// annuity is what 1 at the end of each year is worth today.
func (v *invest) annuity() (factor float64) {
	t := &v.scenario.Invest
	for year := 1; year <= t.Years; year++ {
		factor += math.Pow(1+t.DiscountRate, -float64(year))
	}
	return factor
}

// runsPerYear follows from the yearly volume in jobs, where that is given.
func (v *invest) runsPerYear() float64 {
	if jobs := v.scenario.Invest.JobsPerYear; jobs > 0 {
		return jobs / float64(v.scenario.Jobs())
	}
	return v.scenario.Invest.RunsPerYear
}

// yearly is what a gain in each run saves in a year, after running costs.
func (v *invest) yearly(c *candidate, gain float64) float64 {
	return gain*v.scenario.Invest.Value*v.runsPerYear() - c.running
}

func (v *invest) npv(c *candidate, gain float64) float64 {
	return v.yearly(c, gain)*v.annuityFactor - c.price
}

// breakEven is the price at which the net present value would be 0.
func (v *invest) breakEven(c *candidate) float64 {
	if t := &v.scenario.Invest; t.Offers == nil {
		// Upkeep grows with the price.
		return (v.yearly(c, c.gain) + c.running) * v.annuityFactor / (1 + t.Upkeep*v.annuityFactor)
	}
	return v.yearly(c, c.gain) * v.annuityFactor
}

// factors multiply what a gain is worth in a year, and all prices.
type factors struct{ gain, price float64 }

var asGiven = factors{1, 1}

func (v *invest) npvIf(c *candidate, gain float64, f factors) float64 {
	outlay := c.price
	if v.scenario.Invest.Offers == nil {
		// Upkeep grows with the price.
		outlay += float64(c.running * v.annuityFactor)
	}
	return v.npv(c, f.gain*gain) - float64((f.price-1)*outlay)
}
