package line

import "fmt"

// Choices names lanes and machines for the jobs of a [Plan]. Both count from 1. Where there is a 0,
// or a list ends early, the job takes what the line gives it. The zero value names nothing.
type Choices struct {
	// Lanes holds, by segment and job number, the lane that the job takes if it is parked in front of that segment.
	Lanes [][]int
	// Machines holds the machine by index in [Line.Stations] and job number.
	Machines [][]int
}

// Clone returns a copy that shares no memory with the choices.
func (c Choices) Clone() Choices {
	if c.Lanes != nil {
		c.Lanes = Plan(c.Lanes).Clone()
	}
	if c.Machines != nil {
		c.Machines = Plan(c.Machines).Clone()
	}
	return c
}

// ValidateChoices returns as [Faults] which of the named lanes and machines the line does not have, or nil.
func (p *Problem) ValidateChoices(c Choices) error {
	var f Faults
	lanes := []int{0}
	for _, stop := range p.Line.Route() {
		if stop.Buffer >= 0 {
			lanes = append(lanes, len(p.Line.Buffers[stop.Buffer].Lanes))
		}
	}
	if len(c.Lanes) > len(lanes) || len(c.Machines) > len(p.Line.Stations) {
		f.add("orders", "lanes or machines are named for more segments or stations than the line has; remove them")
		return f
	}
	heads := p.Line.Segments()
	for s, named := range c.Lanes {
		f.chosen(fmt.Sprintf("orders[%d].lanes", s), "lane", "in front of", heads[s], named, lanes[s], p.Demand.Jobs)
	}
	for i, named := range c.Machines {
		s := &p.Line.Stations[i]
		f.chosen("machines."+s.Name, "machine", "at", s.Name, named, max(1, s.Machines), p.Demand.Jobs)
	}
	return f.orNil()
}

func (f *Faults) chosen(path, kind, preposition, station string, named []int, count int, jobs []Job) {
	if len(named) > len(jobs) {
		f.add(path, "there are %d choices for %d jobs; give one for each job", len(named), len(jobs))
		return
	}
	// A plan for another line can be wrong in every job.
	const mostReported = 10
	before := len(*f)
	for j, k := range named {
		switch {
		case len(*f)-before == mostReported:
			return
		case k != 0 && count == 0:
			f.add(path, "there are no lanes %s %q; remove them from the plan, or give the buffer lanes", preposition, station)
			return
		case k < 0 || k > count:
			f.add(path+"."+jobs[j].ID, "there is no %s %d %s %q; write 1 to %d", kind, k, preposition, station, count)
		}
	}
}
