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

// yearly is what a gain in each run saves in a year, after running costs.
func (v *invest) yearly(c *candidate, gain float64) float64 {
	return gain*v.scenario.Invest.Value*v.scenario.Invest.RunsPerYear - c.running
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

// choice returns the layout with the highest net present value if gains were worth so much more, or nil if none pays.
func (v *invest) choice(factor float64) (best *candidate) {
	most := 0.0
	for _, c := range v.candidates {
		if npv := v.npv(c, factor*c.gain); npv > most || npv == most && best != nil && c.price < best.price {
			best, most = c, npv
		}
	}
	return best
}
