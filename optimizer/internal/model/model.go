// Package model is the simulator's arithmetic without its event queue, for searches
// that look at millions of plans. Each job is pushed down the line as far as it
// goes, and every time it needs was fixed by jobs pushed before it.
//
// That is exact except where gates share places: there the order in time decides
// who gets one. Such a line is computed as if each gate had the buffer to itself,
// then checked by [Stays], and the simulator has the last word.
package model

import (
	"math"
	"slices"

	"github.com/linesim/linesim/internal/scope"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// Model is a problem laid out for speed. Searches share it and do not change it.
type Model struct {
	Problem *line.Problem
	// N jobs pass M stops.
	N, M int
	// Kinds counts the different kinds of job.
	Kinds    int
	Stations []Station
	Segments []Segment
	Buffers  []Buffer
	Jobs     []Job
	// Time and Class hold the processing time and the setup value of job j at stop i
	// at j*M+i. A class of -1 causes no setup.
	Time  []int64
	Class []int32

	// Makespan, Flow and Tardiness are weights per tick, Change the weight per parking.
	Makespan, Flow, Tardiness, Change float64
	Launch                            int64
	// Window is how many of the first waiting jobs may enter next: 1 for a fixed entry order, N for a free one.
	Window int
	Strict bool
	// Shared reports that some buffer has several gates.
	Shared bool
	// Exact reports that the model's objective is the simulator's for every plan.
	Exact bool
	// Running is set when the plan continues a run.
	Running *Running

	loose     bool
	start     *Node
	words     int // of a node
	launchAt  int
	simulator *sim.Simulator
}

// Job holds what the model knows of a job besides its times.
type Job struct {
	Arrival, Due int64
	Size         float64
	// Kind is equal for jobs that differ in nothing but id and arrival.
	Kind int32
	// twin is the previous job of the same kind and arrival, or -1.
	twin int32
	// From is the first stop that the job still has to visit, which it can enter at ready.
	From      int
	ready     int64
	onStation bool
	parked    bool
}

// Station is a stop with the conveyor that follows it.
type Station struct {
	// Capacity is -1 if the conveyor never fills.
	Capacity  int
	Travel    int64
	OnArrival bool
	// Classes is the number of setup values, 0 without setups.
	Classes int
	table   []Setup
	change  Setup // stands in for a table of many values that only differ or not
	ringAt  int
}

// Setup is the time of a changeover, and its price in the objective.
type Setup struct {
	Time  int64
	Price float64
}

// Setup returns the changeover between two classes, neither of them -1.
func (s *Station) Setup(from, to int) Setup {
	switch {
	case s.table != nil:
		return s.table[from*s.Classes+to]
	case from != to:
		return s.change
	}
	return Setup{}
}

// Segment is a run of stops, with the gate in front of it.
type Segment struct {
	First, Last int
	// Buffer is nil for the first segment.
	Buffer *Buffer
	// Fixed is how every plan must begin this segment's order.
	Fixed []int
	// Holds is the most jobs that can wait for a turn here.
	Holds int

	shape   shape
	placeAt int
}

// Buffer describes the places that one or more gates lead to.
type Buffer struct {
	Index int
	// Sizes ascend, so the first place that fits is the one that a job takes.
	Sizes    []float64
	Handling int64
	Gates    int
	// Uniform reports that every job fits all places or none.
	Uniform bool
}

// New lays out a problem. With from, the jobs are those of the running line.
func New(p *line.Problem, strict bool, from *sim.State) (*Model, error) {
	route := p.Line.Route()
	tick := 1 / float64(line.Unit)
	w := p.Objective
	m := &Model{
		Problem: p, M: len(route), Strict: strict, Launch: int64(p.Demand.LaunchInterval),
		Makespan: w.Makespan * tick, Flow: w.FlowTime * tick, Tardiness: w.Tardiness * tick, Change: w.JobChanges,
	}
	var jobs []*line.Job
	if from == nil {
		var err error
		if m.simulator, err = sim.New(scope.Nominal(p)); err != nil {
			return nil, err
		}
		for j := range p.Demand.Jobs {
			jobs = append(jobs, &p.Demand.Jobs[j])
		}
	} else {
		for _, j := range from.Jobs {
			jobs = append(jobs, j.Job)
		}
	}
	m.addJobs(route, jobs)
	m.addSegments(route)
	last := m.addStations(route, jobs, from)
	for s := range m.Segments {
		m.Segments[s].shape = m.shapeOf(&m.Segments[s])
	}
	m.layOut(last)
	if from != nil {
		m.resume(from)
	}
	m.findKinds()
	m.Exact = m.isExact()
	return m, nil
}

func (m *Model) addJobs(route []line.Stop, jobs []*line.Job) {
	m.N = len(jobs)
	m.Jobs, m.Time = make([]Job, m.N), make([]int64, m.N*m.M)
	for j, job := range jobs {
		m.Jobs[j] = Job{Arrival: int64(job.Arrival), ready: int64(job.Arrival), Due: math.MaxInt64, Size: job.Size}
		if job.HasDue && m.Tardiness > 0 {
			m.Jobs[j].Due = int64(job.Due)
		}
		for i := range route {
			m.Time[j*m.M+i] = int64(route[i].Time(job))
		}
	}
	switch d := &m.Problem.Demand; {
	case d.Mode.FixedEntry():
		m.Window = 1
	case d.Mode == line.NearlyDynamic:
		m.Window = min(d.Window, m.N)
	default:
		m.Window = m.N
	}
}

func (m *Model) addSegments(route []line.Stop) {
	m.Buffers = make([]Buffer, len(m.Problem.Line.Buffers))
	for b, buffer := range m.Problem.Line.Buffers {
		sizes := slices.Sorted(slices.Values(buffer.Places))
		m.Buffers[b] = Buffer{Index: b, Sizes: sizes, Handling: int64(buffer.Handling), Gates: len(buffer.After)}
		m.Buffers[b].Uniform = !slices.ContainsFunc(m.Jobs, func(j Job) bool { return j.Size > sizes[0] && j.Size <= sizes[len(sizes)-1] })
		m.Shared = m.Shared || len(buffer.After) > 1
	}
	m.Segments = []Segment{{}}
	for i, stop := range route {
		m.Segments[stop.Segment].Last = i
		if stop.Buffer >= 0 {
			buffer := &m.Buffers[stop.Buffer]
			holds := len(buffer.Sizes)
			if up := m.Problem.Limits.Up; up > 0 {
				holds = min(holds, up)
			}
			m.Segments = append(m.Segments, Segment{First: i + 1, Buffer: buffer, Holds: holds})
		}
	}
}

// isExact also excludes a corner in which the tie rule picks between places of
// unlike size: several gates, a job that waited, and a job without work.
func (m *Model) isExact() bool {
	sized := slices.ContainsFunc(m.Buffers, func(b Buffer) bool { return !b.Uniform })
	return !m.Shared && (!sized || m.Strict || len(m.Buffers) == 1 || !slices.Contains(m.Time, 0))
}

// Loose returns a model that never times a plan later than the simulator does, and
// in which a later state never leads to an earlier end. Proofs need both.
func (m *Model) Loose() *Model {
	loose := *m
	loose.loose = true
	loose.Exact = !m.Shared && !slices.ContainsFunc(m.Buffers, func(b Buffer) bool { return !b.Uniform })
	return &loose
}

// Behind returns the model whose entry order is fixed to the one given.
func (m *Model) Behind(entry []int) *Model {
	fixed := *m
	fixed.Segments = slices.Clone(m.Segments)
	fixed.Segments[0].Fixed = entry
	return &fixed
}

// WithoutGates returns the model that admits only plans with one order throughout.
func (m *Model) WithoutGates() *Model {
	closed := *m
	closed.Segments = slices.Clone(m.Segments)
	for s := range closed.Segments {
		closed.Segments[s].Holds = 0
	}
	return &closed
}

// FreeEntry reports whether there is more than one entry order.
func (m *Model) FreeEntry() bool { return m.Window > 1 && len(m.Segments[0].Fixed) < m.N-1 }

// Clockless reports that no time enters the objective.
func (m *Model) Clockless() bool { return m.Makespan == 0 && m.Flow == 0 && m.Tardiness == 0 }

// StepWork is the work of taking a job through a segment, on top of its visits.
const StepWork = 6

// PlanWork is the work of evaluating one plan.
func (m *Model) PlanWork() int { return m.N * (m.M + StepWork*len(m.Segments)) }

// Permutation returns the plan that keeps one order throughout.
func (m *Model) Permutation(order []int) line.Plan {
	plan := make(line.Plan, len(m.Segments))
	for s := range plan {
		plan[s] = slices.Clone(order)
	}
	return plan
}

// AsListed returns the plan that changes no order beyond what is fixed.
func (m *Model) AsListed() line.Plan {
	upstream := make([]int, m.N)
	for j := range upstream {
		upstream[j] = j
	}
	return m.Following(upstream)
}

// Following returns the plan that keeps an entry order as far as the fixed turns let it.
func (m *Model) Following(upstream []int) line.Plan {
	plan := make(line.Plan, len(m.Segments))
	for s := range plan {
		plan[s] = Complete(m.Segments[s].Fixed, upstream)
		upstream = plan[s]
	}
	return plan
}

// Complete returns start, followed by the other jobs of order as they stand there.
func Complete(start, order []int) []int {
	taken := make([]bool, len(order))
	whole := append(make([]int, 0, len(order)), start...)
	for _, j := range start {
		taken[j] = true
	}
	for _, j := range order {
		if !taken[j] {
			whole = append(whole, j)
		}
	}
	return whole
}
