package line

import "fmt"

// These limits lie far above any real line. They keep a mistyped number from using up the memory.
const (
	maxStations   = 1000
	maxMachines   = 1000
	maxPlaces     = 5000
	maxLanes      = 500
	maxLaneLength = 1000
	maxRules      = 200
	maxWindow     = 10_000
	maxVisits     = 100_000 // of one job, on average
	maxValues     = 1000
	maxAmount     = 1e15
)

// Validate returns everything that is wrong with the problem as [Faults], or nil.
// It accepts an empty job list, because the jobs may come from a stream.
func (p *Problem) Validate() error {
	var f Faults
	f.stations(p.Line.Stations)
	f.buffers(&p.Line)
	f.demand(p)
	f.objective(p.Objective)
	f.count("limits.up", p.Limits.Up)
	f.count("limits.down", p.Limits.Down)
	if len(f) == 0 {
		f.loops(p.Line.Stations)
		f.horizon(p)
	}
	return f.orNil()
}

func validTime(t Time) bool      { return t >= 0 && t <= MaxTime }
func validAmount(x float64) bool { return x >= 0 && x <= maxAmount }

func (f *Faults) time(path string, t Time) {
	if !validTime(t) {
		f.add(path, "%v is out of range; write a time from 0 to 1e12", t)
	}
}

func (f *Faults) amount(path string, x float64) {
	if !validAmount(x) {
		f.add(path, "%v is out of range; write a number from 0 to 1e15", x)
	}
}

func (f *Faults) count(path string, n int) {
	if n < 0 {
		f.add(path, "%d is negative; write 0 or more", n)
	}
}

func (f *Faults) name(path, kind, name string, seen map[string]bool) {
	switch {
	case name == "":
		f.add(path, "the %s has no name; give it one", kind)
	case seen[name]:
		f.add(path, "another %s is already named %q; rename one of them", kind, name)
	}
	seen[name] = true
}

func (f *Faults) stations(stations []Station) {
	switch {
	case len(stations) == 0:
		f.add("stations", "the line has no stations; list at least one")
	case len(stations) > maxStations:
		f.add("stations", "%d stations are more than the limit of %d; merge some", len(stations), maxStations)
		return
	}
	seen := map[string]bool{}
	for i, s := range stations {
		path := stationPath(i)
		f.name(path+".name", "station", s.Name, seen)
		if s.Name == Entry {
			f.add(path+".name", "%q is kept for the gate in front of the line; rename the station", Entry)
		}
		f.conveyor(path+".conveyor", s.Conveyor)
		f.setup(path+".setup", &s.Setup)
		f.distribution(path+".variability.", s.Variability)
		f.failures(path+".failures", s.Failures)
		f.machines(path, &s)
		f.rework(path+".rework", stations, i)
		f.spacing(path+".spacing", s.Spacing)
	}
}

func stationPath(i int) string { return fmt.Sprintf("stations[%d]", i) }

func (f *Faults) machines(path string, s *Station) {
	if s.Machines < 0 || s.Machines > maxMachines {
		f.add(path+".machines", "%d is no number of machines; write 1 to %d", s.Machines, maxMachines)
	}
}

func (f *Faults) conveyor(path string, c Conveyor) {
	f.count(path+".capacity", c.Capacity)
	f.time(path+".travel", c.Travel)
	if !c.Limited && c.Capacity > 0 {
		f.add(path+".capacity", "the conveyor has a capacity but is not limited; set Limited")
	}
	if c.Limited && c.Capacity == 0 && c.Travel > 0 {
		f.add(path+".travel", "capacity 0 is a direct hand-over, which takes no time; remove travel or raise capacity")
	}
}

func (f *Faults) setup(path string, s *Setup) {
	f.time(path+".time", s.Time)
	f.amount(path+".cost", s.Cost)
	f.count(path+".purge.every", s.Purge.Every)
	f.time(path+".purge.time", s.Purge.Time)
	f.amount(path+".purge.cost", s.Purge.Cost)
	if s.Purge.Every == 0 && s.Purge != (Purge{}) {
		f.add(path+".purge.every", "the purge never comes; say after how many like jobs, such as every: 10")
	}
	if len(s.Values) > maxValues {
		f.add(path+".values", "%d values are more than the limit of %d; group them into families", len(s.Values), maxValues)
		return
	}
	seen := make(map[string]bool, len(s.Values))
	for k, value := range s.Values {
		if seen[value] {
			f.add(fmt.Sprintf("%s.values[%d]", path, k), "%q is listed twice; remove one", value)
		}
		seen[value] = true
	}
	checkMatrix(f, path+".time", s.Times, len(s.Values), validTime, f.time)
	checkMatrix(f, path+".cost", s.Costs, len(s.Values), validAmount, f.amount)
}

func checkMatrix[T any](f *Faults, path string, rows [][]T, size int, valid func(T) bool, report func(string, T)) {
	switch {
	case rows == nil:
		return
	case size == 0:
		f.add(path, "a matrix needs names for its rows and columns; add values beside it")
		return
	case len(rows) != size:
		f.add(path, "the matrix has %d rows for %d values; give one row per value", len(rows), size)
	}
	for r, row := range rows {
		if len(row) != size {
			f.add(fmt.Sprintf("%s[%d]", path, r), "row %d has %d numbers for %d values; give one per value", r+1, len(row), size)
		}
		for c, x := range row {
			if !valid(x) {
				report(fmt.Sprintf("%s[%d][%d]", path, r, c), x)
			}
		}
	}
}

func (f *Faults) objective(o Objective) {
	f.amount("objective.makespan", o.Makespan)
	f.amount("objective.setup_cost", o.SetupCost)
	f.amount("objective.setup_time", o.SetupTime)
	f.amount("objective.job_changes", o.JobChanges)
	f.amount("objective.flow_time", o.FlowTime)
	f.amount("objective.tardiness", o.Tardiness)
	f.amount("objective.violations", o.Violations)
	f.amount("objective.displacement", o.Displacement)
	if o == (Objective{}) {
		f.add("objective", "every weight is 0, so no plan is better than another; give one a weight, such as makespan: 1")
	}
}
