package sequence

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/linesim/linesim/internal/param"
	"github.com/linesim/linesim/line"
)

// Gate is the jobs in front of a segment that have no turn there. Turns count from 0. Searches do not change it.
type Gate struct {
	*Costs
	Start
	// Jobs is in the order of coming, so those that the buffer holds are first. That order keeps every Earliest and Latest.
	Jobs []Job
	// Reach is the most turns that a job can gain. [Job.Earliest] includes it.
	Reach int
	// Hold is the most turns that a job may lose, or Never. [Job.Latest] includes it.
	Hold int
	// Lanes holds the length of each lane, if the buffer has any. A job may wait for room in its lane, and keeps those behind it waiting.
	Lanes []int
	// Inline means that every job takes a lane.
	Inline bool
	// Seen holds the classes of the jobs that have come lately, oldest first, if more will follow Jobs.
	Seen []int
}

// Start is what the past turns have left behind.
type Start struct {
	// Past holds the classes of the latest turns, oldest first.
	Past []int
	// Tools is by setup and machine.
	Tools [][]Tooling
}

// Never is a turn that no order reaches.
const Never = math.MaxInt32 / 2

// NoLane is the lane of a job that has none yet, or that passes a buffer beside the line.
const NoLane = -1

// Job is one job at a gate.
type Job struct {
	Class int
	// Earliest and Latest bound its turn. Neither falls along [Gate.Jobs].
	Earliest, Latest int
	// Listed and Due are the last turns without displacement and tardiness. They may be negative.
	Listed, Due int
	// Lane is the lane that it stands in, or NoLane.
	Lane int
	// Parked means that its parking is paid for.
	Parked bool
}

// NewGate returns the gate in front of a segment of a line that has not yet run, without jobs.
func NewGate(p *line.Problem, segment int, costs *Costs) *Gate {
	g := &Gate{Costs: costs, Hold: Never}
	built := p.Demand.Built
	for k := max(0, len(built)-costs.Memory()); k < len(built); k++ {
		g.Past = append(g.Past, costs.ClassOf(&built[k]))
	}
	for k := range costs.Setups {
		g.Tools = append(g.Tools, costs.Setups[k].toolsAfter(built))
	}
	if d := &p.Demand; segment == 0 && !d.Mode.FixedEntry() {
		if g.Reach = Never; d.Mode == line.NearlyDynamic {
			g.Reach = min(Never, d.Window-1)
		}
	}
	for _, stop := range p.Line.Route() {
		if stop.Buffer >= 0 && stop.Segment == segment-1 {
			g.fit(p, &p.Line.Buffers[stop.Buffer])
		}
	}
	return g
}

func (g *Gate) fit(p *line.Problem, b *line.Buffer) {
	g.Reach, g.Lanes, g.Inline = b.Capacity(), b.Lanes, b.Inline
	if b.Inline {
		g.Reach--
	}
	if p.Demand.Pallets > 0 {
		g.Reach = min(g.Reach, p.Demand.Pallets-1)
	}
	if p.Limits.Up > 0 {
		g.Reach = min(g.Reach, p.Limits.Up)
	}
	if p.Limits.Down > 0 {
		g.Hold = min(Never, p.Limits.Down)
	}
}

// Add appends a job of a class that is yet to come and is never late, and returns it until the next call.
func (g *Gate) Add(class int) *Job {
	k := len(g.Jobs)
	g.Jobs = append(g.Jobs, Job{Class: class, Earliest: max(0, k-g.Reach), Latest: min(Never, k+g.Hold), Listed: Never, Due: Never, Lane: NoLane})
	return &g.Jobs[k]
}

// Forecast makes other a copy of the gate with more jobs, unless none will follow. They are stretches of
// those seen, since like jobs tend to come together, and the first goes on from a job like the last one known.
func (g *Gate) Forecast(other *Gate, more int, rng *rand.Rand) {
	jobs := other.Jobs[:0]
	jobs = append(jobs, g.Jobs...)
	*other = *g
	if other.Jobs = jobs; len(g.Seen) == 0 {
		return
	}
	from, last := rng.IntN(len(g.Seen)), g.Seen[len(g.Seen)-1]
	for tries := 0; tries < param.ForecastTries && (g.Seen[from] != last || from == len(g.Seen)-1); tries++ {
		from = rng.IntN(len(g.Seen))
	}
	for range more {
		if from++; from == len(g.Seen) || rng.IntN(param.ForecastStretch) == 0 {
			from = rng.IntN(len(g.Seen))
		}
		j := other.Add(g.Seen[from])
		if k := len(other.Jobs) - 1; k > 0 {
			before := &other.Jobs[k-1]
			j.Earliest, j.Listed = max(j.Earliest, before.Earliest), min(Never, max(k, before.Listed+1))
		}
	}
}

// Order is a solution at a gate.
type Order struct {
	// Jobs holds indices into [Gate.Jobs], by turn. A plan for a running line may list only the next few.
	Jobs []int
	// Lanes holds each job's lane, or NoLane. It is nil for places.
	Lanes []int
	// Machines is by setup and job. Where a row is missing, jobs take the [Setup.Cheapest] machine.
	Machines [][]int
}

// Clone returns a copy that shares no memory with the order.
func (o Order) Clone() Order {
	return Order{slices.Clone(o.Jobs), slices.Clone(o.Lanes), line.Plan(o.Machines).Clone()}
}

// AsTheyCome returns the order that changes nothing. It leaves out the lanes.
func (g *Gate) AsTheyCome() Order {
	jobs := make([]int, len(g.Jobs))
	for k := range jobs {
		jobs[k] = k
	}
	return Order{Jobs: jobs}
}
