package invest

import (
	"cmp"
	"maps"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

// Result is what a study found. study.InvestResult explains the fields.
type Result struct {
	Policy                string
	Exhaustive            bool
	Replications          int
	Baseline, Recommended *Option
	Options, Steps        []*Option
	Ties                  []string
	Warnings              []string
	Sensitivity           []Outlook
}

// Option is a layout with its figures. study.Layout explains the fields.
type Option struct {
	Name                           string
	Line                           line.Line
	Slots                          map[string]int
	Places                         int
	Finalist, Optimal, Pareto      bool
	Objective, Makespan, SetupCost float64
	Violations                     float64
	Gain                           stats.Interval
	Utilization                    [][]float64
	Money
}

// Outlook is the choice if the runs per year and the value were multiplied.
type Outlook struct {
	Volume, Value float64
	Choice        string
	NPV           float64
}

func (v *invest) finalist(c *candidate) bool {
	return c.stage == confirmed || !v.scenario.Random() && (c.stage == picked || v.exact(c))
}

func (v *invest) result() *Result {
	r := &Result{Policy: v.policy, Exhaustive: v.exhaustive, Replications: v.picking.count(), Ties: []string{}, Warnings: v.Warnings()}
	finalists := 0
	for _, c := range v.candidates {
		if v.finalist(c) {
			finalists++
		}
	}
	options := map[*candidate]*Option{v.base: v.option(v.base, 1)}
	r.Baseline = options[v.base]
	for _, c := range v.byPrice() {
		options[c] = v.option(c, max(1, finalists))
		r.Options = append(r.Options, options[c])
	}
	for _, c := range v.front() {
		options[c].Pareto = true
	}
	for _, c := range v.steps() {
		r.Steps = append(r.Steps, options[c])
	}
	r.Warnings = append(r.Warnings, v.holdWarnings(options)...)
	if !v.scenario.Invest.Priced {
		return r
	}
	choice := cmp.Or(v.choice(1), v.base)
	if choice != v.base {
		r.Recommended = options[choice]
	}
	for _, c := range append(v.byValue(), v.base) {
		if c != choice && v.tied(choice, c) {
			r.Ties = append(r.Ties, options[c].Name)
		}
	}
	for _, f := range [][2]float64{{0.8, 0.8}, {0.8, 1}, {1, 0.8}, {1.2, 1}, {1, 1.2}, {1.2, 1.2}} {
		then := cmp.Or(v.choice(f[0]*f[1]), v.base)
		r.Sensitivity = append(r.Sensitivity, Outlook{f[0], f[1], options[then].Name, v.npv(choice, f[0]*f[1]*choice.gain)})
	}
	return r
}

// holdWarnings names the cheapest layout under which a hold limit decided a turn, since the limit then caps what larger ones gain.
func (v *invest) holdWarnings(options map[*candidate]*Option) []string {
	for _, c := range append([]*candidate{v.base}, v.byPrice()...) {
		if limit := runs.MostHeld(slices.Collect(maps.Values(c.measures))); limit != nil {
			return []string{limit.Warning(v.policy, " with "+options[c].Name)}
		}
	}
	return nil
}

func (v *invest) outlay(c *candidate) float64 {
	if v.scenario.Invest.Priced {
		return c.price
	}
	return float64(c.layout.Count())
}

func (v *invest) byPrice() []*candidate {
	return slices.SortedStableFunc(slices.Values(v.candidates), func(a, b *candidate) int {
		return cmp.Or(cmp.Compare(v.outlay(a), v.outlay(b)), cmp.Compare(b.gain, a.gain), a.gates-b.gates)
	})
}

// front returns the layouts that nothing beats in both price and gain, the baseline among them.
func (v *invest) front() []*candidate {
	front := []*candidate{v.base}
	for _, c := range v.byPrice() {
		last := front[len(front)-1]
		if c.gain > last.gain && v.outlay(c) == 0 {
			front = nil
		}
		if c.gain > last.gain || c.gain == last.gain && v.outlay(c) == v.outlay(last) {
			front = append(front, c)
		}
	}
	return front
}

// tied reports that the difference in net present value is within what randomness or a search can cause.
func (v *invest) tied(best, other *candidate) bool {
	lead := v.npv(best, best.gain) - v.npv(other, other.gain)
	worth := v.scenario.Invest.Value * v.scenario.Invest.RunsPerYear * v.annuityFactor
	if v.scenario.Random() {
		if other.draws != best.draws {
			return false
		}
		i := stats.Confidence(stats.Minus(other.values("objective", best.draws), best.values("objective", best.draws)), 1)
		return !(lead > worth*(i.High-i.Mean))
	}
	if v.exact(best) && v.exact(other) {
		return lead <= 1e-9*best.price
	}
	const searchNoise = 0.001
	return v.finalist(other) && lead <= worth*searchNoise*v.base.values("objective", v.picking)[0]
}

func (v *invest) option(c *candidate, among int) *Option {
	// A layout with fewer draws is shown against the baseline on those, so that all figures compare.
	level := func(metric string) float64 {
		return roundOff(stat.Mean(v.base.values(metric, v.base.draws), nil) - stat.Mean(v.gains(c, metric), nil))
	}
	o := &Option{
		Name: v.space.Name(c.layout), Line: c.line, Places: c.layout.Count(), Finalist: v.finalist(c), Optimal: v.plans && v.exact(c),
		Objective: level("objective"), Makespan: level("makespan"), SetupCost: level("setup_cost"), Violations: level("violations"),
		Gain: stats.Confidence(v.gains(c, "objective"), among), Utilization: c.utilization(),
	}
	o.Gain.Mean = c.gain
	for i, station := range c.line.Stations {
		if extra := station.Conveyor.Capacity - v.base.line.Stations[i].Conveyor.Capacity; extra > 0 {
			if o.Slots == nil {
				o.Slots = map[string]int{}
			}
			o.Slots[station.Name] = extra
		}
	}
	o.Money = v.money(c, o.Gain)
	return o
}

func (c *candidate) utilization() [][]float64 {
	shares := make([][]float64, len(c.line.Buffers))
	for b := range shares {
		shares[b] = make([]float64, len(c.line.Buffers[b].Places)+len(c.line.Buffers[b].Lanes))
		for r := c.draws.from; r < c.draws.to; r++ {
			for k, share := range c.measures[r].Places[b] {
				shares[b][k] += share / float64(c.draws.count())
			}
		}
	}
	return shares
}
