package study

import "math"

// annuity is what 1 at the end of each year is worth today.
func (v *invest) annuity() (factor float64) {
	t := &v.scenario.Invest
	for year := 1; year <= t.Years; year++ {
		factor += math.Pow(1+t.DiscountRate, -float64(year))
	}
	return factor
}

// yearly is what a gain in each run saves in a year, after running costs.
func (v *invest) yearly(e *entry, gain float64) float64 {
	return gain*v.scenario.Invest.Value*v.scenario.Invest.RunsPerYear - e.running
}

func (v *invest) npv(e *entry, gain float64) float64 { return v.yearly(e, gain)*v.discounted - e.price }

// breakEven is the price at which the net present value would be 0.
func (v *invest) breakEven(e *entry) float64 {
	if t := &v.scenario.Invest; t.Offers == nil {
		// Upkeep grows with the price.
		return (v.yearly(e, e.gain) + e.running) * v.discounted / (1 + t.Upkeep*v.discounted)
	}
	return v.yearly(e, e.gain) * v.discounted
}

// choice returns the layout with the highest net present value if gains were worth so much more, or nil if none pays.
func (v *invest) choice(factor float64) (best *entry) {
	most := 0.0
	for _, e := range v.entries {
		if npv := v.npv(e, factor*e.gain); npv > most || npv == most && best != nil && e.price < best.price {
			best, most = e, npv
		}
	}
	return best
}
