package policy

import (
	"slices"

	"github.com/linesim/linesim/internal/spacing"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// level chooses the job that breaks the spacing rules least. Among equals it prefers the one with the hardest
// options, those whose rules the jobs in view fill most nearly, so that they do not pile up. Then it takes the oldest.
type level struct {
	defaults
	rules    []spacedRule
	segments []levelSegment
	options  jobCache[[]option]
}

type spacedRule struct {
	*line.Spacing
	segment int
}

// option is a rule that counts a job.
type option struct {
	rule  int
	value string
}

// levelSegment follows the rules along one segment's order.
type levelSegment struct {
	counters []*spacing.Counter // nil for the rules upstream
	weights  []float64
	open     []int // for each rule, the jobs in view that it counts and that have no turn here
	known    int
}

// laterShare is how much a station behind the next gate counts, since that gate may change the order again.
const laterShare = 0.5

func newLevel(p *line.Problem) *level {
	r := &level{segments: make([]levelSegment, len(p.Line.Segments()))}
	for _, stop := range p.Line.Route() {
		for k := range stop.Spacing {
			r.rules = append(r.rules, spacedRule{&stop.Spacing[k], stop.Segment})
		}
	}
	for s := range r.segments {
		seg := &r.segments[s]
		seg.counters, seg.weights, seg.open = make([]*spacing.Counter, len(r.rules)), make([]float64, len(r.rules)), make([]int, len(r.rules))
		for k, rule := range r.rules {
			if rule.segment >= s {
				seg.counters[k], seg.weights[k] = spacing.New(rule.Spacing, p.Demand.Built), rule.Weight
			}
			if rule.segment > s {
				seg.weights[k] *= laterShare
			}
		}
	}
	r.options.compute = r.optionsOf
	return r
}

func (r *level) optionsOf(j *line.Job, options []option) []option {
	options = options[:0]
	for k, rule := range r.rules {
		if value := j.Value(rule.By); spacing.Counts(rule.Spacing, value) {
			options = append(options, option{k, value})
		}
	}
	return options
}

func (r *level) segment(v *sim.View) *levelSegment {
	seg := &r.segments[v.Segment()]
	for ; seg.known < v.Known(); seg.known++ {
		if !v.HasTurn(seg.known) {
			for _, o := range r.options.of(v, seg.known) {
				seg.open[o.rule]++
			}
		}
	}
	return seg
}

func (r *level) choose(v *sim.View, jobs []int) (best int, poor bool) {
	seg := r.segment(v)
	var least, hardest float64
	for k, job := range jobs {
		var excess, hardness float64
		for _, o := range r.options.of(v, job) {
			if c, weight := seg.counters[o.rule], seg.weights[o.rule]; c != nil {
				excess += float64(weight * float64(c.Cost(o.value)))
				if c.Value != "" {
					hardness += float64(weight * float64(seg.open[o.rule]*c.In) / float64(max(1, c.AtMost)))
				}
			}
		}
		if k == 0 || excess < least || excess == least && hardness > hardest {
			best, least, hardest = job, excess, hardness
		}
	}
	return best, least > 0
}

func (r *level) promised(v *sim.View, job int) {
	seg := r.segment(v)
	for _, c := range seg.counters {
		if c != nil {
			c.Add(v.Job(job))
		}
	}
	for _, o := range r.options.of(v, job) {
		seg.open[o.rule] = max(0, seg.open[o.rule]-1)
	}
}

// lane sorts the jobs by their options, so that the fronts of the lanes keep offering a choice. The job follows
// one with the same options, or else takes an empty lane, or else follows the job whose options differ least.
func (r *level) lane(v *sim.View, job int) (best int, suits, ok bool) {
	weights, own := r.segments[v.Segment()].weights, slices.Clone(r.options.of(v, job))
	var least float64
	for lane := range v.Lanes() {
		jobs, room := v.Lane(lane)
		difference := slight
		if len(jobs) > 0 {
			other := r.options.of(v, jobs[len(jobs)-1])
			difference = weightOutside(own, other, weights) + weightOutside(other, own, weights)
		}
		if room > 0 && (!ok || difference < least) {
			best, least, ok = lane, difference, true
		}
	}
	return best, least <= slight, ok
}

func weightOutside(options, others []option, weights []float64) (weight float64) {
	for _, o := range options {
		if !slices.Contains(others, o) {
			weight += weights[o.rule]
		}
	}
	return weight
}
