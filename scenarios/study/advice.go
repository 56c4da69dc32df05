package study

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// InvestResult is the outcome of [Invest].
type InvestResult struct {
	Policy string `json:"policy"`
	// Exhaustive reports that Options holds every candidate, and not only those that a search tried.
	Exhaustive bool `json:"exhaustive"`
	// Replications is the number of draws behind a finalist's figures.
	Replications int     `json:"replications"`
	Baseline     *Layout `json:"baseline"`
	// Options ascend by price, or without prices by places.
	Options []*Layout `json:"options"`
	// Steps holds the option with the highest gain for each number of places.
	Steps []*Layout `json:"steps"`
	// Recommended has the highest net present value. It is nil if nothing pays, or nothing has a price.
	Recommended *Layout `json:"recommended"`
	// Ties names the options that cannot be told apart from the choice. Buying nothing goes by the baseline's name.
	Ties []string `json:"ties"`
	// Sensitivity shows the choice at 20% less and more volume and value.
	Sensitivity []Outlook `json:"sensitivity,omitempty"`
}

// Layout is the line with one set of additions, or with none, and its figures. Money does not exist without prices.
type Layout struct {
	Name string `json:"name"`
	// Line is the whole line with the additions, and Buffers are all of its buffers.
	Line    line.Line         `json:"-"`
	Buffers scenarios.Buffers `json:"buffers"`
	// Slots holds the extra conveyor slots by the station in front.
	Slots map[string]int `json:"slots,omitempty"`
	// Places counts the new places and slots.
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
	// Utilization holds that of each place of each of the Buffers.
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
}

// Outlook is the choice if the runs per year and the value were multiplied.
type Outlook struct {
	Volume float64 `json:"volume"`
	Value  float64 `json:"value"`
	// Choice names the best option then, or the baseline.
	Choice string `json:"choice"`
	// NPV is that of the recommendation then.
	NPV float64 `json:"npv"`
}

func (v *invest) finalist(e *entry) bool {
	return e.stage == confirmed || !v.scenario.Random() && (e.stage == picked || v.settled(e))
}

func (v *invest) result() *InvestResult {
	r := &InvestResult{Policy: v.policy, Exhaustive: v.exhaustive, Replications: v.picking.count(), Ties: []string{}}
	finalists := 0
	for _, e := range v.entries {
		if v.finalist(e) {
			finalists++
		}
	}
	options := map[*entry]*Layout{v.base: v.option(v.base, 1)}
	r.Baseline = options[v.base]
	for _, e := range v.byPrice() {
		options[e] = v.option(e, max(1, finalists))
		r.Options = append(r.Options, options[e])
	}
	for _, e := range v.front() {
		options[e].Pareto = true
	}
	for _, e := range v.steps() {
		r.Steps = append(r.Steps, options[e])
	}
	if !v.scenario.Invest.Priced {
		return r
	}
	choice := cmp.Or(v.choice(1), v.base)
	if choice != v.base {
		r.Recommended = options[choice]
	}
	for _, e := range append(v.byValue(), v.base) {
		if e != choice && v.tied(choice, e) {
			r.Ties = append(r.Ties, options[e].Name)
		}
	}
	for _, f := range [][2]float64{{0.8, 0.8}, {0.8, 1}, {1, 0.8}, {1.2, 1}, {1, 1.2}, {1.2, 1.2}} {
		then := cmp.Or(v.choice(f[0]*f[1]), v.base)
		r.Sensitivity = append(r.Sensitivity, Outlook{f[0], f[1], options[then].Name, v.npv(choice, f[0]*f[1]*choice.gain)})
	}
	return r
}

func (v *invest) outlay(e *entry) float64 {
	if v.scenario.Invest.Priced {
		return e.price
	}
	return float64(e.layout.Count())
}

func (v *invest) byPrice() []*entry {
	return slices.SortedStableFunc(slices.Values(v.entries), func(a, b *entry) int {
		return cmp.Or(cmp.Compare(v.outlay(a), v.outlay(b)), cmp.Compare(b.gain, a.gain), a.gates-b.gates)
	})
}

// front returns the layouts that nothing beats in both price and gain, the baseline among them.
func (v *invest) front() []*entry {
	front := []*entry{v.base}
	for _, e := range v.byPrice() {
		last := front[len(front)-1]
		if e.gain > last.gain && v.outlay(e) == 0 {
			front = nil
		}
		if e.gain > last.gain || e.gain == last.gain && v.outlay(e) == v.outlay(last) {
			front = append(front, e)
		}
	}
	return front
}

// tied reports that the difference in net present value is within what randomness or a search can cause.
func (v *invest) tied(best, other *entry) bool {
	lead := v.npv(best, best.gain) - v.npv(other, other.gain)
	worth := v.scenario.Invest.Value * v.scenario.Invest.RunsPerYear * v.discounted
	if v.scenario.Random() {
		if other.draws != best.draws {
			return false
		}
		i := interval(minus(other.values("objective", best.draws), best.values("objective", best.draws)), 1)
		return !(lead > worth*(float64(i.High)-i.Mean))
	}
	if v.settled(best) && v.settled(other) {
		return lead <= 1e-9*best.price
	}
	const searchNoise = 0.001
	return v.finalist(other) && lead <= worth*searchNoise*v.base.values("objective", v.picking)[0]
}

func (v *invest) option(e *entry, among int) *Layout {
	// A layout with fewer draws is shown against the baseline on those, so that all figures compare.
	level := func(metric string) float64 {
		return tidy(stat.Mean(v.base.values(metric, v.base.draws), nil) - stat.Mean(v.gains(e, metric), nil))
	}
	o := &Layout{
		Name: v.space.Name(e.layout), Line: e.line, Buffers: e.line.Buffers, Places: e.layout.Count(), Finalist: v.finalist(e), Optimal: v.plans && v.settled(e),
		Objective: level("objective"), Makespan: level("makespan"), SetupCost: level("setup_cost"), Gain: interval(v.gains(e, "objective"), among), Utilization: e.utilization(),
	}
	o.Gain.Mean = e.gain
	for i, station := range e.line.Stations {
		if extra := station.Conveyor.Capacity - v.base.line.Stations[i].Conveyor.Capacity; extra > 0 {
			if o.Slots == nil {
				o.Slots = map[string]int{}
			}
			o.Slots[station.Name] = extra
		}
	}
	money := func(x float64) Number {
		if !v.scenario.Invest.Priced {
			return missing()
		}
		return Number(x)
	}
	low, high := float64(o.Gain.Low), float64(o.Gain.High)
	o.Price, o.RunningCost, o.BreakEvenPrice = money(e.price), money(e.running), money(v.breakEven(e))
	o.YearlySaving, o.YearlySavingLow, o.YearlySavingHigh = money(v.yearly(e, e.gain)), money(v.yearly(e, low)), money(v.yearly(e, high))
	o.NPV, o.NPVLow, o.NPVHigh = money(v.npv(e, e.gain)), money(v.npv(e, low)), money(v.npv(e, high))
	o.PaybackYears = money(e.price / math.Max(0, float64(o.YearlySaving)))
	return o
}

func (e *entry) utilization() [][]float64 {
	shares := make([][]float64, len(e.line.Buffers))
	for b := range shares {
		shares[b] = make([]float64, len(e.line.Buffers[b].Places))
		for r := e.draws.from; r < e.draws.to; r++ {
			for k, share := range e.measures[r].Places[b] {
				shares[b][k] += share / float64(e.draws.count())
			}
		}
	}
	return shares
}
