package report

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// Census sums up a demand of any length, to describe it and to find what is probably a mistake.
type Census struct {
	line               *line.Line
	first              *line.Job
	jobs, withDue      int
	mixed, sampled     bool
	smallest, largest  float64
	lastArrival        line.Time
	work               []float64
	changes            []bool // whether the station's setup attribute has more than one value
	roomiest           []float64
	unparkable         []tally // by buffer
	hopeless, backward tally
}

// tally counts jobs, and remembers the first.
type tally struct {
	count int
	first string
}

func (t *tally) add(holds bool, job *line.Job) {
	if !holds {
		return
	}
	if t.count++; t.count == 1 {
		t.first = job.ID
	}
}

func (c *Census) some(t tally) string {
	text := fmt.Sprintf("%s, first %q,", count(t.count, "job"), t.first)
	if c.sampled {
		return "at least " + text
	}
	return text
}

// NewCensus returns a census of no jobs.
func NewCensus(l *line.Line) *Census {
	c := &Census{line: l, smallest: math.Inf(1), work: make([]float64, len(l.Stations)), changes: make([]bool, len(l.Stations)), unparkable: make([]tally, len(l.Buffers))}
	c.roomiest = mapped(l.Buffers, func(b line.Buffer) float64 { return slices.Max(b.Places) })
	return c
}

// TakeCensus goes through the problem's jobs and then, if there is a source, up to most of its.
func TakeCensus(p *line.Problem, source sim.Source, most int) (*Census, error) {
	c := NewCensus(&p.Line)
	for k := range p.Demand.Jobs {
		c.Add(&p.Demand.Jobs[k])
	}
	for source != nil {
		job, err := source.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		if c.sampled = c.jobs >= most; c.sampled {
			break
		}
		c.Add(job)
	}
	return c, nil
}

// Add counts a job.
func (c *Census) Add(job *line.Job) {
	if c.jobs++; c.first == nil {
		c.first = job
	}
	soonest := job.Arrival
	for i, t := range job.Times {
		if attribute := c.line.Stations[i].Setup.Attribute(); !c.changes[i] {
			c.changes[i] = job.Value(attribute) != c.first.Value(attribute)
		}
		c.mixed = c.mixed || c.changes[i] || t != c.first.Times[i]
		c.work[i] += t.Units()
		soonest += t
	}
	for b, size := range c.roomiest {
		c.unparkable[b].add(job.Size > size, job)
	}
	if job.HasDue {
		c.withDue++
	}
	c.hopeless.add(job.HasDue && job.Due < soonest, job)
	c.backward.add(job.Arrival < c.lastArrival, job)
	c.smallest, c.largest, c.lastArrival = min(c.smallest, job.Size), max(c.largest, job.Size), max(c.lastArrival, job.Arrival)
}

// Doubts lists what is probably a mistake. Lacking a buffer is one only where policies are compared.
func (c *Census) Doubts(s *scenarios.Scenario, comparing bool) (doubts []string) {
	p := &s.Problem
	w, d := p.Objective, &p.Demand
	doubt := func(holds bool, format string, args ...any) {
		if holds {
			doubts = append(doubts, fmt.Sprintf(format, args...))
		}
	}
	for b, buffer := range p.Line.Buffers {
		doubt(c.unparkable[b].count > 0, "no place of %q fits %v so they are never parked there; check their size and the buffer's places", buffer.Name, c.some(c.unparkable[b]))
		doubt(slices.Min(buffer.Places) < c.smallest && c.unparkable[b].count < c.jobs, "a place of %q is smaller than every job and stays empty; check the buffer's places", buffer.Name)
		doubt(slices.Contains(buffer.After, line.Entry) && !d.Mode.FixedEntry() && !d.Mode.Online(),
			"the entry order is free, so the gate of %q at the entry has nothing to add; set demand.mode to semi-dynamic if the order is given", buffer.Name)
	}
	for i, station := range p.Line.Stations {
		doubt(c.work[i] == 0 && !station.Setup.IsZero(), "no job has work at %q, so its setups never happen; give the jobs a time there", station.Name)
		doubt(c.work[i] == 0 && station.Setup.IsZero(), "no job has work at %q; check the times", station.Name)
		doubt(!c.changes[i] && !station.Setup.IsZero() && c.jobs > 1, "all jobs have the same %s, so the order changes no setup at %q; check setup.by and the jobs", station.Setup.Attribute(), station.Name)
		doubt(station.Variability.Shape != "" && math.Abs(station.Variability.Expected()-1) > 0.05,
			"variability multiplies the times at %q by %s on average, while policies plan with the times as given; give it a mean of 1", station.Name, Number(station.Variability.Expected()))
		doubt(c.lastArrival > 0 && c.jobs >= 30 && c.work[i] > c.lastArrival.Units(),
			"work reaches %q %s times as fast as it can be done, so a queue builds up; check arrivals, times and time_unit", station.Name, Number(c.work[i]/c.lastArrival.Units()))
	}
	doubt(w.SetupCost == 0 && slices.ContainsFunc(p.Line.Stations, hasSetupCost), "setups have a cost that the objective ignores; give objective.setup_cost a weight")
	doubt(w.SetupCost > 0 && !slices.ContainsFunc(p.Line.Stations, hasSetupCost), "the objective weighs setup cost, but no setup has one; give a station setup.cost")
	doubt(w.Tardiness > 0 && c.withDue == 0, "the objective weighs tardiness, but no job has a due date; give the jobs one")
	doubt(c.hopeless.count > 0, "%v would be late even on an empty line; check the due dates and time_unit. Numbers count from time 0, and a date alone means the start of that day", c.some(c.hopeless))
	doubt(c.backward.count > 0 && d.Mode.FixedEntry(), "%v arrived before a job that is listed earlier, and must wait for it; list the jobs by arrival", c.some(c.backward))
	doubt(len(p.Line.Buffers) == 0 && d.Mode.FixedEntry() && comparing, "the entry order is fixed and there is no buffer, so all policies give the same result; add a buffer, or ask linesim invest for one")
	return doubts
}
