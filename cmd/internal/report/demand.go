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

// DemandSummary sums up a demand of any length, to describe it and to find what is probably a mistake.
type DemandSummary struct {
	line                      *line.Line
	first                     *line.Job
	jobs, withDue             int
	mixed, sampled            bool
	smallest, largest         float64
	firstArrival, lastArrival line.Time
	arrivingLast              int // jobs
	setups                    []*setupClock
	work                      []float64
	changes                   []bool // whether the station's setup attribute has more than one value
	roomiest                  []float64
	unparkable                []tally // by buffer
	hopeless, backward        tally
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

func (c *DemandSummary) some(t tally) string {
	text := fmt.Sprintf("%s, first %q,", count(t.count, "job"), t.first)
	if c.sampled {
		return "at least " + text
	}
	return text
}

// NewDemandSummary returns a summary of no jobs.
func NewDemandSummary(l *line.Line) *DemandSummary {
	c := &DemandSummary{line: l, smallest: math.Inf(1), work: make([]float64, len(l.Stations)), changes: make([]bool, len(l.Stations)), unparkable: make([]tally, len(l.Buffers))}
	c.roomiest = mapped(l.Buffers, func(b line.Buffer) float64 { return slices.Max(placeSizes(&b)) })
	c.setups = mapped(l.Stations, newSetupClock)
	return c
}

// placeSizes counts lanes as one place that fits all.
func placeSizes(b *line.Buffer) []float64 {
	if len(b.Lanes) > 0 {
		return []float64{line.AnySize}
	}
	return b.Places
}

// SummarizeDemand goes through the problem's jobs and then, if there is a source, up to most of its.
func SummarizeDemand(p *line.Problem, source sim.Source, most int) (*DemandSummary, error) {
	c := NewDemandSummary(&p.Line)
	for source = c.Follow(p, source, most); source != nil && !c.sampled; {
		if _, err := source.Next(); errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
	}
	return c, nil
}

// Follow counts the problem's jobs. If there is a source, it returns one that counts up to most jobs as they are read.
func (c *DemandSummary) Follow(p *line.Problem, source sim.Source, most int) sim.Source {
	for k := range p.Demand.Jobs {
		c.Add(&p.Demand.Jobs[k])
	}
	if source == nil {
		return nil
	}
	return countedSource{source, c, most}
}

type countedSource struct {
	sim.Source
	summary *DemandSummary
	most    int
}

func (s countedSource) Next() (*line.Job, error) {
	job, err := s.Source.Next()
	if c := s.summary; err == nil {
		if c.sampled = c.jobs >= s.most; !c.sampled {
			c.Add(job)
		}
	}
	return job, err
}

// Waiting implements sim.Backlog.
func (s countedSource) Waiting(by line.Time) int {
	if backlog, ok := s.Source.(sim.Backlog); ok {
		return backlog.Waiting(by)
	}
	return 0
}

// Add counts a job.
func (c *DemandSummary) Add(job *line.Job) {
	if c.jobs++; c.first == nil {
		c.first, c.firstArrival = job, job.Arrival
	}
	soonest := job.Arrival
	for i, t := range job.Times {
		if attribute := c.line.Stations[i].Setup.Attribute(); !c.changes[i] {
			c.changes[i] = job.Value(attribute) != c.first.Value(attribute)
		}
		c.mixed = c.mixed || c.changes[i] || t != c.first.Times[i]
		if c.work[i] += t.Units(); t > 0 && c.setups[i] != nil {
			c.setups[i].add(job)
		}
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
	if job.Arrival > c.lastArrival {
		c.arrivingLast = 1
	} else if job.Arrival == c.lastArrival {
		c.arrivingLast++
	}
	c.firstArrival = min(c.firstArrival, job.Arrival)
	c.smallest, c.largest, c.lastArrival = min(c.smallest, job.Size), max(c.largest, job.Size), max(c.lastArrival, job.Arrival)
}

// Warnings lists what is probably a mistake. Lacking a buffer is one only where policies are compared.
func (c *DemandSummary) Warnings(s *scenarios.Scenario, comparing bool) (warnings []string) {
	p := &s.Problem
	w, d := p.Objective, &p.Demand
	warn := func(holds bool, format string, args ...any) {
		if holds {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	for b, buffer := range p.Line.Buffers {
		warn(c.unparkable[b].count > 0, "no place of %q fits %v so they are never parked there; check their size and the buffer's places", buffer.Name, c.some(c.unparkable[b]))
		warn(slices.Min(placeSizes(&buffer)) < c.smallest && c.unparkable[b].count < c.jobs, "a place of %q is smaller than every job and stays empty; check the buffer's places", buffer.Name)
		warn(slices.Contains(buffer.After, line.Entry) && !buffer.Inline && !d.Mode.FixedEntry() && !d.Mode.Online(),
			"the entry order is free, so the gate of %q at the entry has nothing to add; set demand.mode to semi-dynamic if the order is given", buffer.Name)
	}
	for i, station := range p.Line.Stations {
		warn(c.work[i] == 0 && !station.Setup.IsZero(), "no job has work at %q, so its setups never happen; give the jobs a time there", station.Name)
		warn(c.work[i] == 0 && station.Setup.IsZero(), "no job has work at %q; check the times", station.Name)
		warn(!c.changes[i] && !station.Setup.IsZero() && c.jobs > 1, "all jobs have the same %s, so the order changes no setup at %q; check setup.by and the jobs", station.Setup.Attribute(), station.Name)
		warn(station.Variability.Shape != "" && math.Abs(station.Variability.Expected()-1) > 0.05,
			"variability multiplies the times at %q by %s on average, while policies plan with the times as given; give it a mean of 1", station.Name, Number(station.Variability.Expected()))
	}
	warnings = append(warnings, c.overloads(d)...)
	weighedRules := slices.ContainsFunc(p.Line.Stations, func(s line.Station) bool {
		return slices.ContainsFunc(s.Spacing, func(rule line.Spacing) bool { return rule.Weight > 0 })
	})
	warn(w.Violations == 0 && weighedRules, "there are spacing rules that the objective ignores; give objective.violations a weight")
	warn(w.Violations > 0 && !weighedRules, "the objective weighs violations, but no spacing rule has a weight; give a station spacing")
	warn(w.SetupCost == 0 && slices.ContainsFunc(p.Line.Stations, hasSetupCost), "setups have a cost that the objective ignores; give objective.setup_cost a weight")
	warn(w.SetupCost > 0 && !slices.ContainsFunc(p.Line.Stations, hasSetupCost), "the objective weighs setup cost, but no setup has one; give a station setup.cost")
	warn(w.Tardiness > 0 && c.withDue == 0, "the objective weighs tardiness, but no job has a due date; give the jobs one")
	warn(c.hopeless.count > 0, "%v would be late even on an empty line; check the due dates and time_unit. Numbers count from time 0, and a date alone means the start of that day", c.some(c.hopeless))
	warn(c.backward.count > 0 && d.Mode.FixedEntry(), "%v arrived before a job that is listed earlier, and must wait for it; list the jobs by arrival", c.some(c.backward))
	// Two files are a scenario and its job table, whose order the plant can seldom change at will.
	warn(d.Mode == "" && len(s.Files) == 2,
		"demand.mode is not set, so policies may start the table's jobs in any order, which leaves a buffer little to gain; write dynamic if the order is given, or static if it is free")
	warn(len(p.Line.Buffers) == 0 && d.Mode.FixedEntry() && comparing && !slices.ContainsFunc(p.Line.Stations, hasMachineChoice), "the entry order is fixed and there is no buffer, so all policies give the same result; add a buffer, or ask linesim invest for one")
	return warnings
}

func hasMachineChoice(s line.Station) bool { return s.Machines > 1 && !s.Setup.IsZero() }

func (c *DemandSummary) overloads(d *line.Demand) (warnings []string) {
	// A few jobs make no queue worth a warning, and a load of exactly 1 may come out a rounding error above it.
	const fewestJobs, full = 30, 1 + 1e-9
	for _, part := range c.loads(d) {
		load := float64(part.Load)
		if c.jobs < fewestJobs || !(load > full) {
			continue
		}
		name, mend := partName(part.Name, part.Kind), "check arrivals, times and time_unit"
		if part.Kind == "station" {
			name = fmt.Sprintf("%q", name)
		}
		if rest := load * (1 - part.setups); rest < 1 {
			mend = fmt.Sprintf("that is with the setups of the listed order, and without any it would be %.0f%%", 100*rest)
		}
		warnings = append(warnings, fmt.Sprintf("the load on %s is %s%%, so a queue builds up; %s", name, Number(math.Round(1000*load)/10), mend))
	}
	return warnings
}
