package invest

import (
	"cmp"
	"context"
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
	Unsettled             int
	Replications          int
	Curves                []Curve
	Baseline, Recommended *Option
	Options, Steps        []*Option
	Ties                  []string
	Warnings              []string
	Sensitivity           []Outlook
	PriceAndFailures      []Outlook
	FIFO, Subject         *Option
	Terms                 []Term
	Checks                []Check
	RunsPerYear           float64
}

// Option is a layout with its figures. study.Layout explains the fields.
type Option struct {
	Name                           string
	Line                           line.Line
	Slots, Machines                map[string]int
	Places                         int
	Finalist, Optimal, Pareto      bool
	Tied, Unused                   bool
	Objective, Makespan, SetupCost float64
	Violations                     float64
	Gain                           stats.Interval
	Utilization                    [][]float64
	Money
}

func (v *invest) finalist(c *candidate) bool {
	return c.stage == confirmed || !v.noisy && (c.stage == picked || v.exact(c))
}

// advise ends a study whose search ended with err. It does the runs that the conclusions need, unless the search was cut short.
func (v *invest) advise(ctx context.Context, err error) (*Result, error) {
	a := &adviser{invest: v, err: err}
	if v.policy != "fifo" {
		a.fifo = a.underFIFO(ctx, trial{part: "fifo on the line as it is", draws: v.base.draws}, v)
	}
	if a.choose(); v.Procedure == procedure {
		a.settle(ctx)
	}
	a.demand = a.sampleDemand()
	r, loads := a.result(), a.loads(ctx, trial{}, a.subject)
	r.Checks = slices.Concat(a.checkLoad(loads), a.checkYear(), a.checkShortcut(ctx), a.checkDraws(), a.checkOneList(), a.checkFailures(), a.checkPolicy(), a.checkHold(), a.checkLimits())
	if v.scenario.Invest.Priced {
		r.Sensitivity, r.PriceAndFailures = a.sensitivity(ctx, loads[0])
	}
	if a.err != nil && !runs.Partial(ctx, a.err) {
		return nil, a.err
	}
	for _, c := range r.Checks {
		r.Warnings = append(r.Warnings, c.Problem+"; "+c.Cure)
	}
	r.Warnings = slices.Concat(r.Warnings, v.Warnings(), a.lackWarnings(), v.procedureWarnings())
	return r, a.err
}

func (a *adviser) choose() {
	if a.fifo != nil {
		// The baseline's plan may have improved since.
		a.fifo.gain = roundOff(mean(a.gains(a.fifo, "objective")))
	}
	if a.nothing = a.better(a.fifo); a.scenario.Invest.Priced {
		a.decision = a.decide(asGiven, a.nothing)
		a.subject = cmp.Or(a.choice, a.leader)
	} else {
		a.subject = a.mostGain()
	}
}

// better returns fifo if there is one and it is clearly better than the baseline, and else the baseline.
func (v *invest) better(fifo *candidate) *candidate {
	if fifo != nil {
		if gain, doubt := v.lead(fifo, v.base, 1); gain > doubt {
			return fifo
		}
	}
	return v.base
}

func (a *adviser) result() *Result {
	v := a.invest
	r := &Result{Policy: v.policy, Exhaustive: v.exhaustive, Unsettled: v.unsettled, Replications: max(1, v.fresh.count()), Ties: []string{}}
	finalists := v.finalists()
	options := map[*candidate]*Option{v.base: v.option(v.base, 1)}
	r.Baseline = options[v.base]
	for _, c := range v.byPrice() {
		options[c] = v.option(c, finalists)
		r.Options = append(r.Options, options[c])
	}
	for _, c := range v.front() {
		options[c].Pareto = true
	}
	for _, c := range v.steps() {
		r.Steps = append(r.Steps, options[c])
	}
	for _, c := range a.curves {
		curve := Curve{Kind: string(c.kind)}
		for _, point := range c.points {
			curve.Sizes, curve.Options = append(curve.Sizes, point.layout.Size(c.kind)), append(curve.Options, options[point])
		}
		r.Curves = append(r.Curves, curve)
	}
	if a.fifo != nil {
		r.FIFO = v.option(a.fifo, 1)
		r.FIFO.Name, r.FIFO.Optimal = r.FIFO.Name+", under fifo", false
	}
	r.Recommended, r.Subject, r.Terms, r.RunsPerYear = options[a.choice], options[a.subject], v.terms(a.subject), v.runsPerYear()
	for _, c := range a.ties {
		options[c].Tied = true
		r.Ties = append(r.Ties, options[c].Name)
	}
	return r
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
	o.Gain.Mean, o.Machines, o.Unused = c.gain, v.space.Machines(c.layout), c.unused()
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

// unused reports that no run used any of the layout's additions.
func (c *candidate) unused() bool {
	for k := c.draws.from; k < c.draws.to; k++ {
		if !c.idle[k] {
			return false
		}
	}
	return true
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
