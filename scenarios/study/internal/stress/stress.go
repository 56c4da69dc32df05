// Package stress compares policies over paired random replications.
package stress

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
)

// Options are those of study.StressOptions, which explains them.
type Options struct {
	runs.Options
	Policies        []string
	WarmUp          int
	Precision       float64
	MaxReplications int
	Sweep           []Variant
}

// Variant is explained by study.Variant.
type Variant struct {
	Knob   scenarios.Knob
	Factor float64
}

// trends is how many replications go into the suggested warm-up. More would hardly smooth their mean, and each makes its record longer.
const trends = 50

// series is the replications of one policy in one variant.
type series struct {
	runs.Experiment
	key      string
	measures []*runs.Measure
	// saturated is the same with all jobs there from the start, which shows what the line can do. It is nil without arrivals.
	saturated *series
	// most limits the replications.
	most int
}

type stress struct {
	*runs.Pool
	opts     Options
	scenario *scenarios.Scenario
	all      []*series
	// points holds the policies' series for the scenario itself, and then for each variant.
	points [][]*series
}

// Run runs each policy on the same random worlds, and compares them. If ctx ends or the journal cannot be continued,
// the error comes with the result of the replications that all policies have finished, if any.
func Run(ctx context.Context, s *scenarios.Scenario, opts Options) (_ *Result, err error) {
	st := &stress{opts: opts, scenario: s}
	if st.Pool, err = runs.NewPool(opts.Options); err != nil {
		return nil, err
	}
	if err := st.arrange(); err != nil {
		return nil, err
	}
	facts := map[string]string{"study": "stress", "policy": strings.Join(opts.Policies, ","), "warm-up": fmt.Sprint(opts.WarmUp)}
	for _, v := range opts.Sweep {
		facts["sweep"] = strings.TrimSpace(facts["sweep"] + " " + v.key())
	}
	if err := st.Open(s, opts.Policies, facts); err != nil {
		return nil, err
	}
	defer st.Close(&err)

	most := max(st.Replications, min(runs.MaxReplications, cmp.Or(opts.MaxReplications, 10_000)))
	for count := st.Replications; ; {
		err = st.replicate(ctx, count)
		if err != nil && (!runs.Partial(ctx, err) || st.finished() == 0) {
			return nil, err
		}
		needed := st.needed()
		if err != nil || needed <= count || count == most {
			return st.result(needed > st.finished()), err
		}
		// An early guess is rough, so it is followed only so far.
		count = min(most, 4*count, needed)
	}
}

func (v Variant) key() string { return fmt.Sprint(v.Knob, "=", v.Factor) }

// where begins a warning about the variant.
func (v Variant) where() string {
	if _, sized := v.Knob.Buffer(); sized {
		return fmt.Sprintf("at %s = %v, ", v.Knob, v.Factor)
	}
	return fmt.Sprintf("at %s × %v, ", v.Knob, v.Factor)
}

func (st *stress) arrange() error {
	o := &st.opts
	switch {
	case len(o.Policies) == 0:
		return input.Errorf("there is no policy to study; name at least one")
	case o.WarmUp < 0 || o.WarmUp >= st.scenario.Jobs() && !st.scenario.OpenEnded():
		return input.Errorf("a warm-up of %d jobs leaves none of the %d to measure; make it 0 to %d", o.WarmUp, st.scenario.Jobs(), st.scenario.Jobs()-1)
	case !(o.Precision >= 0 && o.Precision < 1):
		return input.Errorf("a precision of %v is out of range; write a share of the mean, such as 0.01 for 1%%", o.Precision)
	}
	for _, name := range o.Policies {
		if err := st.CheckPolicy(name, &st.scenario.Problem.Line); err != nil {
			return err
		}
	}
	for _, v := range slices.Concat([]Variant{{}}, o.Sweep) {
		point, err := st.arrangePoint(v)
		if err != nil {
			return err
		}
		st.points = append(st.points, point)
	}
	return nil
}

func (st *stress) arrangePoint(v Variant) (point []*series, err error) {
	s, key := st.scenario, "base"
	if v != (Variant{}) {
		if s, err = s.Scaled(v.Knob, v.Factor); err != nil {
			return nil, err
		}
		_, sized := v.Knob.Buffer()
		if sized && !reflect.DeepEqual(s.Problem.Line.Buffers, st.scenario.Problem.Line.Buffers) || !sized && v.Factor != 1 {
			key = v.key()
		}
	}
	for _, name := range st.opts.Policies {
		// A buffer of size 0 takes its gates with it.
		if err := st.CheckPolicy(name, &s.Problem.Line); err != nil {
			return nil, input.Errorf("%s%v", v.where(), err)
		}
		own := st.series(s, key, name, runs.MaxReplications)
		own.Trends = trends
		if point = append(point, own); !s.HasArrivals() {
			continue
		}
		saturated, err := s.Scaled(scenarios.LoadKnob, math.Inf(1))
		if err != nil {
			return nil, err
		}
		const enough = 5
		if v.Knob == scenarios.LoadKnob {
			own.saturated = st.series(saturated, "base,saturated", name, enough)
		} else {
			own.saturated = st.series(saturated, key+",saturated", name, enough)
		}
		own.saturated.Pace = true
	}
	return point, nil
}

// series returns the one with this key, which several points may share.
func (st *stress) series(s *scenarios.Scenario, key, name string, most int) *series {
	key += "/" + name
	if at := slices.IndexFunc(st.all, func(other *series) bool { return other.key == key }); at >= 0 {
		return st.all[at]
	}
	added := &series{Experiment: runs.Experiment{Scenario: s, Policy: name, Custom: st.Custom[name], WarmUp: st.opts.WarmUp, Parts: true}, key: key, most: most}
	st.all = append(st.all, added)
	return added
}

// replicate brings all series up to a number of replications, one replication after the other.
func (st *stress) replicate(ctx context.Context, count int) error {
	var tasks []runs.Task
	var owners []*series
	cost, wait := 0.0, 0.0
	for r := st.finished(); r < count; r++ {
		for k, s := range st.all {
			if r >= s.most {
				continue
			}
			// Shards that outnumber the replications share out the points as well.
			unit := r + count*(k/(2*len(st.opts.Policies)))
			t := runs.Task{
				Key: fmt.Sprint(s.key, "/", r+1), Unit: unit, Cost: runs.Cost(s.Scenario, s.Policy, count),
				Experiment: &s.Experiment, Replication: r, Seed: st.SeedOf(r),
			}
			tasks, owners, cost = append(tasks, t), append(owners, s), cost+t.Cost
			wait += t.Cost * runs.Slowness(s.Scenario, s.Policy, count)
		}
	}
	st.Expect(st.Spent()+cost, wait/cmp.Or(cost, 1))
	measures, err := st.Do(ctx, tasks)
	for k := 0; k < len(measures) && measures[k] != nil; k++ {
		owners[k].measures = append(owners[k].measures, measures[k])
	}
	return err
}

// finished returns the number of replications that are complete.
func (st *stress) finished() int {
	count := runs.MaxReplications
	for _, s := range st.all {
		if len(s.measures) < s.most {
			count = min(count, len(s.measures))
		}
	}
	return count
}
