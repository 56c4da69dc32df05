package policy

import (
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/internal/sequence"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// outlook keeps one gate of a running line described as a [sequence.Gate].
type outlook struct {
	*sequence.Gate
	problem *line.Problem
	segment int
	later   float64
	// horizon is the most jobs beyond the buffer's reach that it takes in, and hold the most positions that a job may lose.
	horizon, hold int
	// column is the first station of the segment, and fullReach the reach of its buffer.
	column, fullReach int

	// numbers holds the number of each of Jobs. The first `held` are held back.
	numbers []int
	held    int
	classes jobCache[int]

	// came lists the jobs that have lately reached the gate, the first `logged` of Jobs included, and cameClasses their classes.
	came        []*line.Job
	cameClasses []int
	logged      int
	// taken lists the jobs that had the latest turns.
	taken []line.Job
	// missing is the first job without a turn, and ahead counts the later ones that have one.
	missing, ahead int
	// turns counts the turns given, and renewal is the count at which the prices are next worked out anew.
	turns, renewal int
}

func newOutlook(p *line.Problem, segment int, later float64, horizon, hold int) outlook {
	o := outlook{problem: p, segment: segment, later: later, horizon: horizon, hold: hold}
	o.taken = slices.Clone(p.Demand.Built[max(0, len(p.Demand.Built)-memoryOf(p)):])
	for _, stop := range slices.Backward(p.Line.Route()) {
		if stop.Segment == segment {
			o.column = max(0, stop.Column)
		}
	}
	return o
}

// memoryOf returns how many of the latest jobs can matter for what the next one costs.
func memoryOf(p *line.Problem) int {
	memory := 1
	for _, station := range p.Line.Stations {
		memory = max(memory, (1+station.Setup.Purge.Every)*max(1, station.Machines))
		for _, rule := range station.Spacing {
			memory = max(memory, rule.In)
		}
	}
	return memory
}

// renew measures the line's pace on the latest jobs, and forgets the values that no longer come. It reports whether that was due.
func (o *outlook) renew(v *sim.View) bool {
	if o.Gate != nil && o.turns < o.renewal {
		return false
	}
	const soonest, latest = 16, 4096
	o.renewal = o.turns + min(latest, max(soonest, o.turns))
	sample := slices.Clone(o.came)
	for number := range v.Coming() {
		if sample = append(sample, v.Job(number)); len(sample) > len(o.came)+o.horizon {
			break
		}
	}
	p := *o.problem
	p.Demand.Built = o.taken
	// A stream is taken to last as long again as it has so far.
	o.Gate = sequence.NewGate(&p, o.segment, sequence.NewCosts(&p, o.segment, o.later, sequence.NewPace(&p, sample, v.Known())))
	if o.fullReach = o.Reach; o.segment == 0 {
		o.fullReach = min(o.Reach, o.horizon)
	}
	if o.hold > 0 {
		o.Hold = min(o.Hold, o.hold)
	}
	o.classes = jobCache[int]{compute: func(j *line.Job, _ int) int { return o.ClassOf(j) }}
	for k, j := range o.came {
		o.cameClasses[k] = o.ClassOf(j)
	}
	return true
}

// look lists the jobs without a turn. [outlook.bound] must follow.
func (o *outlook) look(v *sim.View) {
	for ; v.HasTurn(o.missing); o.missing++ {
		o.ahead = max(0, o.ahead-1)
	}
	o.Jobs, o.numbers, o.held = o.Jobs[:0], o.numbers[:0], 0
	latest, all := -1, true
	for number, held := range v.Coming() {
		if all = len(o.numbers) <= o.fullReach+o.horizon; !all {
			break
		}
		j := o.Add(o.classes.of(v, number))
		if o.numbers = append(o.numbers, number); held {
			lost, _ := v.Held(number)
			j.Latest, j.Parked = min(j.Latest, o.Hold-lost), !o.Inline
			o.held++
		}
		j.Latest = min(sequence.Never, max(j.Latest, latest+1))
		latest, j.Listed = j.Latest, number-o.missing-o.ahead
		if o.Tardiness > 0 {
			j.Due = sequence.DueTurn(v.Job(number), v.Now(), o.column, o.Pace.Cycle)
		}
	}
	o.findLanes(v)
	o.log(v, o.held)
	if o.Seen = nil; !all || !v.Complete() {
		o.Seen = o.cameClasses
		for k := o.logged; k < len(o.Jobs); k++ {
			o.Seen = append(o.Seen, o.Jobs[k].Class)
		}
	}
}

func (o *outlook) findLanes(v *sim.View) {
	for lane := range v.Lanes() {
		jobs, _ := v.Lane(lane)
		// A lane holds its jobs in the order in which they came, as the list does.
		from := 0
		for _, number := range jobs {
			if at := slices.Index(o.numbers[from:o.held], number); at >= 0 {
				from += at
				o.Jobs[from].Lane = lane
			}
		}
	}
}

// log notes that the first jobs of the list have reached the gate.
func (o *outlook) log(v *sim.View, jobs int) {
	most := max(param.PlannerMemory, param.PlannerMemoryPerPlace*o.fullReach)
	if extra := len(o.came) - most; extra > most/4 {
		o.came, o.cameClasses = slices.Delete(o.came, 0, extra), slices.Delete(o.cameClasses, 0, extra)
	}
	for ; o.logged < jobs; o.logged++ {
		o.came, o.cameClasses = append(o.came, v.Job(o.numbers[o.logged])), append(o.cameClasses, o.Jobs[o.logged].Class)
	}
}

// bound sets how many turns a job can gain.
func (o *outlook) bound(reach int) {
	o.Reach = max(0, min(reach, o.fullReach))
	for k := range o.Jobs {
		o.Jobs[k].Earliest = max(0, k-o.Reach)
	}
}

// free reports whether a job could go next without a setup or a violation.
func (o *outlook) free(class int) bool {
	for k, value := range o.Classes[class].Values {
		if _, price := o.Setups[k].Cheapest(o.Tools[k], value, 0); price > 0 {
			return false
		}
	}
	return o.Spacing(o.Past, class) == 0
}

// take gives a job its turn, on the given machines where those are not -1. It overwrites them with the machines taken.
func (o *outlook) take(v *sim.View, number int, machines []int) {
	if at := slices.Index(o.numbers, number); at >= 0 {
		o.log(v, at+1)
		o.logged--
	}
	class := o.classes.of(v, number)
	for k, value := range o.Classes[class].Values {
		s, tools := &o.Setups[k], o.Tools[k]
		if machines[k] < 0 {
			machines[k], _ = s.Cheapest(tools, value, 0)
		}
		tools[machines[k]] = s.After(tools[machines[k]], value, 0)
		for m := range tools {
			tools[m].Turn = max(-sequence.Never, tools[m].Turn-1)
		}
	}
	o.Past, o.taken = keepLast(o.Past, class, o.Memory()), keepLast(o.taken, *v.Job(number), memoryOf(o.problem))
	o.turns++
	o.ahead++
}

// keepLast appends to a list, and now and then drops all but its last entries.
func keepLast[T any](list []T, entry T, last int) []T {
	if len(list) >= 2*last {
		list = slices.Delete(list, 0, len(list)-last)
	}
	return append(list, entry)
}
