package sequence

import (
	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
)

// Pace is what stands in for the clocks: mean times, from a sample of the jobs.
type Pace struct {
	// Cycle is the time from one job to the next, at the slowest station or between arrivals.
	Cycle float64
	// Delay is what the objective charges if the bottleneck loses one unit of time.
	Delay float64

	arrivals float64
	// By stop: the work and the setup time for a job over the machines, and the share of a setup's time that delays the line.
	work, setup, critical []float64
	route                 []line.Stop
}

// NewPace measures the jobs in the order given. If they wait from the start, a delay reaches half of all those that are to run.
func NewPace(p *line.Problem, sample []*line.Job, toRun int) Pace {
	route := p.Line.Route()
	pace := Pace{route: route, work: make([]float64, len(route)), setup: make([]float64, len(route)), critical: make([]float64, len(route))}
	if len(sample) == 0 {
		return pace
	}
	first, last := sample[0].Arrival, sample[0].Arrival
	for _, j := range sample {
		first, last = min(first, j.Arrival), max(last, j.Arrival)
	}
	between := (last - first).Units() / float64(max(1, len(sample)-1))
	pace.arrivals = max(between, p.Demand.LaunchInterval.Units())
	pace.Cycle = pace.arrivals
	for i := range route {
		pace.work[i], pace.setup[i] = meanTimes(&route[i], sample)
		pace.Cycle = max(pace.Cycle, pace.work[i])
	}
	for i, setup := range pace.setup {
		if pace.critical[i] = 1; setup > 0 {
			pace.critical[i] = max(param.SlackSetupShare, (pace.work[i]+setup-pace.Cycle)/setup)
		}
	}
	reached := float64(toRun) / 2
	if between >= pace.Cycle {
		reached = min(reached, param.JobsDelayed)
	}
	w := p.Objective
	pace.Delay = w.Makespan + float64((w.FlowTime+w.Tardiness/2)*reached)
	return pace
}

func meanTimes(stop *line.Stop, sample []*line.Job) (work, setup float64) {
	numbers := map[string]int32{}
	for _, value := range stop.Setup.Values {
		numbered(numbers, value)
	}
	before, by, hasSetups := int32(NoWork), stop.Setup.Attribute(), !stop.Setup.IsZero()
	for _, j := range sample {
		if work += stop.Time(j).Units(); !hasSetups || stop.Time(j) == 0 {
			continue
		}
		value := numbered(numbers, j.Value(by))
		if before != NoWork {
			duration, _ := stop.Setup.Between(int(before), int(value))
			setup += duration.Units()
		}
		before = value
	}
	shares := float64(len(sample) * max(1, stop.Machines))
	return work / shares, setup / shares
}

// Gain returns by how many jobs the stock in front of a segment grows with each turn, because the line is faster upstream. It may be infinite.
func (p *Pace) Gain(segment int) float64 {
	up, down := p.arrivals, 0.0
	for i := range p.route {
		if p.route[i].Segment < segment {
			up = max(up, p.work[i]+p.setup[i])
		} else {
			down = max(down, p.work[i])
		}
	}
	if down <= up {
		return 0
	}
	return down/up - 1
}

// DueTurn returns the last turn in which a job is on time, if turn 0 begins at a given moment and station, and one follows each cycle.
func DueTurn(j *line.Job, begin line.Time, column int, cycle float64) int {
	if !j.HasDue || cycle <= 0 {
		return Never
	}
	slack := j.Due - begin
	for _, t := range j.Times[column:] {
		slack -= t
	}
	return int(max(-Never, min(Never, slack.Units()/cycle)))
}
