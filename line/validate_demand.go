package line

import (
	"fmt"
	"slices"
)

func (f *Faults) demand(p *Problem) {
	d := &p.Demand
	switch d.Mode {
	case "", Static, SemiDynamic, NearlyDynamic, Dynamic:
	default:
		f.add("demand.mode", "%q is no demand mode; use static, semi-dynamic, nearly-dynamic or dynamic", d.Mode)
	}
	f.count("demand.window", d.Window)
	f.count("demand.lookahead", d.Lookahead)
	if d.Mode == NearlyDynamic && d.Window == 0 {
		f.add("demand.window", "nearly-dynamic demand needs a window; say from how many waiting jobs the next may be chosen")
	}
	f.time("demand.launch_interval", d.LaunchInterval)
	f.time("demand.until", d.Until)
	f.count("demand.pallets", d.Pallets)
	f.spacedAttributes(p)

	check := p.Line.JobCheck()
	seen := make(map[string]struct{}, len(d.Jobs))
	// A scenario lists the built jobs first, and the paths count as it does.
	for k := range len(d.Built) + len(d.Jobs) {
		var job *Job
		if k < len(d.Built) {
			job = &d.Built[k]
		} else {
			job = &d.Jobs[k-len(d.Built)]
		}
		faults := check(job)
		if _, twice := seen[job.ID]; twice && job.ID != "" {
			faults.add("id", "another job already has the id %q; make the ids unique", job.ID)
		}
		seen[job.ID] = struct{}{}
		for _, fault := range faults {
			*f = append(*f, Fault{fmt.Sprintf("demand.jobs[%d].%s", k, fault.Path), fault.Message})
		}
	}
}

// JobCheck returns a function that lists what keeps a job from running on this
// line. It serves streams, whose jobs are not there for [Problem.Validate].
func (l *Line) JobCheck() func(*Job) Faults {
	type lookup struct {
		station int
		known   map[string]bool
	}
	var lookups []lookup
	for i := range l.Stations {
		if setup := &l.Stations[i].Setup; !setup.IsZero() {
			known := make(map[string]bool, len(setup.Values))
			for _, value := range setup.Values {
				known[value] = true
			}
			lookups = append(lookups, lookup{i, known})
		}
	}
	narrowest, largest := "", AnySize
	for _, b := range l.Buffers {
		if b.Inline && len(b.Places) > 0 && slices.Max(b.Places) < largest {
			narrowest, largest = b.Name, slices.Max(b.Places)
		}
	}
	return func(j *Job) (f Faults) {
		if f.numbers(j); j.Size > largest && narrowest != "" {
			f.add("size", "job %q of size %v fits no place of %q, which every job must pass through; add a larger place, or remove inline", j.ID, j.Size, narrowest)
		}
		if len(j.Times) != len(l.Stations) {
			f.add("times", "job %q has %d times for %d stations; give one per station, with 0 where it has no work", j.ID, len(j.Times), len(l.Stations))
			return f
		}
		for _, look := range lookups {
			if j.Times[look.station] > 0 {
				f.setupValue(j, &l.Stations[look.station], look.known)
			}
		}
		return f
	}
}

func (f *Faults) numbers(j *Job) {
	if j.ID == "" {
		f.add("id", "the job has no id; give it one")
	}
	// Every job of a stream comes here, and the calls cost more than the tests.
	if !validTime(j.Arrival) || !validAmount(j.Size) {
		f.time("arrival", j.Arrival)
		f.amount("size", j.Size)
	}
	// A replay can start after some of its jobs were due.
	if j.Due < -MaxTime || j.Due > MaxTime {
		f.time("due", j.Due)
	}
	if j.Due != 0 && !j.HasDue {
		f.add("due", "job %q has a due date that would not count; set HasDue", j.ID)
	}
	for i, t := range j.Times {
		if !validTime(t) {
			f.time(fmt.Sprintf("times[%d]", i), t)
		}
	}
}

func (f *Faults) setupValue(j *Job, s *Station, known map[string]bool) {
	by := s.Setup.Attribute()
	if n := len(*f); n > 0 && (*f)[n-1].Path == by {
		return // One report per attribute is enough, however many stations use it.
	}
	switch value := j.Value(by); {
	case value == "":
		f.add(by, "job %q has no %q, which the setup at %q depends on; give it one", j.ID, by, s.Name)
	case len(known) > 0 && !known[value]:
		f.add(by, "%q of job %q is missing from the setup values of %q (%s); add it there or correct the job", value, j.ID, s.Name, quoted(s.Setup.Values))
	}
}

// horizon bounds the makespan by running everything one after the other.
func (f *Faults) horizon(p *Problem) {
	perJob := p.Demand.LaunchInterval.Units()
	for _, stop := range p.Line.Route() {
		perJob += stop.Setup.longest().Units() + stop.Conveyor.Travel.Units()
		if stop.Buffer >= 0 {
			perJob += 2 * p.Line.Buffers[stop.Buffer].Handling.Units()
		}
	}
	var total float64
	var latest Time
	for k := range p.Demand.Jobs {
		job := &p.Demand.Jobs[k]
		latest = max(latest, job.Arrival)
		total += perJob
		for _, t := range job.Times {
			total += t.Units()
		}
	}
	if total += latest.Units(); total > MaxTime.Units() {
		f.add("demand", "the times add up to %.3g, which could overflow the clock's limit of 1e12; use a larger time unit", total)
	}
}
