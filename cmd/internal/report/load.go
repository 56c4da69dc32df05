package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/study"
)

// partLoad is what the demand asks of one part of the line that takes only so many jobs at once.
type partLoad struct {
	// Name and Kind are those of sim.Result's bottleneck. The kind may also be "launch".
	Name     string `json:"name"`
	Kind     string `json:"kind"`
	Capacity int    `json:"capacity"`
	// CycleTime is the mean time between two jobs entering the line, if nothing but this part held them up.
	CycleTime float64 `json:"cycle_time"`
	// Load is CycleTime divided by the mean time between arrivals.
	Load study.Number `json:"load"`
	// setups is the share of CycleTime that another order could lower.
	setups float64
}

// setupClock sums the setup time of a station for jobs in the listed order. A busy station gives each job
// the one machine that has just come free, so the machines take the jobs in turn.
type setupClock struct {
	*line.Setup
	numbers  map[string]int
	machines []setUpFor
	next     int
	total    float64
}

type setUpFor struct {
	value string
	run   int // like jobs in a row
}

func newSetupClock(s line.Station) *setupClock {
	if s.Setup.IsZero() {
		return nil
	}
	c := &setupClock{Setup: &s.Setup, numbers: map[string]int{}, machines: make([]setUpFor, max(1, s.Machines))}
	for k, value := range c.Values {
		c.numbers[value] = k
	}
	return c
}

func (c *setupClock) add(job *line.Job) {
	m, value := &c.machines[c.next], job.Value(c.Attribute())
	c.next = (c.next + 1) % len(c.machines)
	var setup line.Time
	run := 1
	switch like := m.value == value; {
	case m.run == 0:
	case like && c.Purge.Every > 0 && m.run >= c.Purge.Every:
		setup = c.Purge.Time
	case like:
		setup, _ = c.Between(c.numbers[value], c.numbers[value])
		run = m.run + 1
	case len(c.Values) == 0:
		setup = c.Time
	default:
		setup, _ = c.Between(c.numbers[m.value], c.numbers[value])
	}
	*m = setUpFor{value, run}
	c.total += setup.Units()
}

// visitsPerJob returns how often a job that enters the line visits each station on average.
func visitsPerJob(stations []line.Station) []float64 {
	n := len(stations)
	// For a job that comes to a station, again is the chance that a loop brings it there once more, and through that it ever gets past.
	again, through, target := make([]float64, n), make([]float64, n), make([]int, n)
	for i := range stations {
		r := &stations[i].Rework
		goesOn := 1 - r.Scrap
		target[i] = slices.IndexFunc(stations, func(s line.Station) bool { return s.Name == r.BackTo })
		if target[i] >= 0 {
			goesOn, again[i] = max(0, goesOn-r.Share), r.Share
			for _, chance := range through[target[i]:i] {
				again[i] *= chance
			}
		}
		through[i] = goesOn / (1 - again[i])
	}
	// Going upstream, joining holds the jobs that start at a station: new ones, and those that later stations send back.
	visits, joining := make([]float64, n), make([]float64, n)
	joining[0] = 1
	for i := n - 1; i >= 0; i-- {
		coming := 0.0
		for k := range i {
			coming = (coming + joining[k]) * through[k]
		}
		if visits[i] = (coming + joining[i]) / (1 - again[i]); target[i] >= 0 {
			joining[target[i]] += visits[i] * stations[i].Rework.Share
		}
	}
	return visits
}

// loads lists the stations, in their order, and then the other parts that can limit the line.
func (c *DemandSummary) loads(d *line.Demand) (parts []partLoad) {
	visits := visitsPerJob(c.line.Stations)
	var inLine, inSetups float64
	add := func(name, kind string, capacity int, needed, setups float64) {
		inLine, inSetups = inLine+needed, inSetups+setups
		if capacity > 0 && (needed > 0 || kind == "station") {
			perJob := needed / float64(capacity)
			parts = append(parts, partLoad{name, kind, capacity, perJob, study.Number(perJob / c.interarrival()), setups / cmp.Or(needed, 1)})
		}
	}
	for i := range c.line.Stations {
		work, setups := c.timePerVisit(i)
		add(c.line.Stations[i].Name, "station", max(1, c.line.Stations[i].Machines), visits[i]*(work+setups), visits[i]*setups)
	}
	for _, stop := range c.line.Route() {
		i, r := stop.Column, &stop.Rework
		if stop.Buffer >= 0 && c.line.Buffers[stop.Buffer].Inline {
			b := &c.line.Buffers[stop.Buffer]
			add(b.Name, "buffer", b.Capacity(), visits[i+1]*2*b.Handling.Units(), 0)
		} else if i >= 0 && i < len(visits)-1 {
			room := 0
			if stop.Conveyor.Limited {
				room = stop.Conveyor.Capacity
			}
			// Jobs that come back to the next station ride this conveyor too.
			add("conveyor after "+stop.Name, "conveyor", room, visits[i+1]*stop.Conveyor.Travel.Units(), 0)
		}
		if r.Share > 0 {
			add("rework bays of "+stop.Name, "bays", r.Bays, visits[i]*r.Share*r.Time.Expected(), 0)
		}
	}
	add("pallets", "pallets", d.Pallets, inLine, inSetups)
	add("launch interval", "launch", 1, d.LaunchInterval.Units(), 0)
	return parts
}

// timePerVisit returns for how long a job takes up a machine of the station on average, failures included.
func (c *DemandSummary) timePerVisit(i int) (work, setups float64) {
	s, jobs := &c.line.Stations[i], float64(max(1, c.jobs))
	if work = c.work[i] / jobs; s.Variability.Shape != "" {
		work *= s.Variability.Expected()
	}
	if c.setups[i] != nil {
		setups = c.setups[i].total / jobs
	}
	if f := &s.Failures; f.Between.Shape != "" {
		slowdown := 1 + f.Repair.Expected()/f.Between.Expected()
		if work *= slowdown; f.ByClock {
			setups *= slowdown
		}
	}
	return work, setups
}

// interarrival is the mean time between arrivals, or NaN if all jobs come at once.
// The jobs that come last have no time of their own, however many they are.
func (c *DemandSummary) interarrival() float64 {
	if c.jobs == c.arrivingLast {
		return math.NaN()
	}
	return (c.lastArrival - c.firstArrival).Units() / float64(c.jobs-c.arrivingLast)
}

func limitOf(parts []partLoad) partLoad {
	return slices.MaxFunc(parts, func(a, b partLoad) int { return cmp.Compare(a.CycleTime, b.CycleTime) })
}
