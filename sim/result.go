package sim

// Result holds the figures of a run. Times are in the scenario's unit.
type Result struct {
	// Jobs counts the jobs that left the last station.
	Jobs int `json:"jobs"`
	// Unfinished counts the jobs that had arrived but not left when a run was cut short.
	Unfinished int     `json:"unfinished,omitempty"`
	Objective  float64 `json:"objective"`
	Makespan   float64 `json:"makespan"`
	SetupCost  float64 `json:"setup_cost"`
	SetupTime  float64 `json:"setup_time"`
	// JobChanges counts the parkings. In an inline buffer, only those of overtaken jobs count, here and in PlaceWait.
	JobChanges int `json:"job_changes"`
	// PlaceWait is the time that parked jobs spent finished on their station. A strict plan has none.
	PlaceWait float64 `json:"place_wait"`
	// FlowTime sums exit minus arrival over the jobs.
	FlowTime float64 `json:"flow_time"`
	// Tardiness sums the time by which jobs missed their due date.
	Tardiness float64 `json:"tardiness"`
	// Throughput is jobs per unit of time. Like the next two figures, it leaves out the warm-up.
	Throughput   float64 `json:"throughput"`
	MeanFlowTime float64 `json:"mean_flow_time"`
	// WIP is the mean number of jobs in the line, without those that wait in front of it.
	WIP      float64         `json:"wip"`
	Buffers  []BufferResult  `json:"buffers"`
	Stations []StationResult `json:"stations"`
	// Machines lists those of the stations that have several, in the order of the line.
	Machines []MachineResult `json:"machines,omitempty"`
	// Bottleneck names what would limit the line first if more jobs came: the part that used the greatest share
	// of its capacity. That is a station, by its name, or else as BottleneckKind tells.
	Bottleneck string `json:"bottleneck"`
	// BottleneckKind is "station", "conveyor", "buffer", "bays" or "pallets".
	BottleneckKind string `json:"bottleneck_kind"`

	// Changeovers counts the visits with a setup time or cost, purges included.
	Changeovers int `json:"changeovers"`
	// Violations is the weighted sum of the counts in Spacing.
	Violations float64         `json:"violations"`
	Spacing    []SpacingResult `json:"spacing,omitempty"`
	// Displacement sums the positions by which jobs left the line later than they are listed. Scrapped jobs hold no position.
	Displacement    int `json:"displacement"`
	MaxDisplacement int `json:"max_displacement"`
	// Reworked counts the passes that ended in rework.
	Reworked int `json:"reworked"`
	Scrapped int `json:"scrapped"`
	// MeanTimeInLine is the time from entry to exit, after the warm-up.
	MeanTimeInLine float64 `json:"mean_time_in_line"`
	// Conveyors leaves out direct hand-overs, and gaps with an inline buffer.
	Conveyors []ConveyorResult `json:"conveyors"`
}

// SpacingResult says how often one rule was broken.
type SpacingResult struct {
	Station string  `json:"station"`
	By      string  `json:"by"`
	Value   string  `json:"value,omitempty"`
	AtMost  int     `json:"at_most"`
	In      int     `json:"in"`
	Weight  float64 `json:"weight"`
	// Count is the number of jobs in excess, summed over the windows, without the weight.
	Count int `json:"count"`
}

// ConveyorResult says how many jobs were on a conveyor, moving or waiting.
type ConveyorResult struct {
	// After names the station that it starts from.
	After string `json:"after"`
	// Capacity is 0 if it is unlimited.
	Capacity int     `json:"capacity,omitempty"`
	Mean     float64 `json:"mean"`
	Peak     int     `json:"peak"`
	// Full is the share of the makespan in which it had no room.
	Full float64 `json:"full"`
}

// BufferResult says how much a buffer was used.
type BufferResult struct {
	Name string `json:"name"`
	// Utilization is the place-time held, divided by places × makespan. A lane counts as a place for each job that it takes.
	Utilization float64 `json:"utilization"`
	// Peak is the most places held at once.
	Peak     int           `json:"peak"`
	Parkings int           `json:"parkings"`
	Places   []PlaceResult `json:"places"`
}

// PlaceResult says how much one place or lane was used.
type PlaceResult struct {
	// Size is 0 for a place that fits any job.
	Size        float64 `json:"size,omitempty"`
	Utilization float64 `json:"utilization"`
	Parkings    int     `json:"parkings"`
	// Capacity is the number of jobs that a lane takes, and 0 for a place.
	Capacity int `json:"capacity,omitempty"`
}

// StationResult splits the makespan into shares that sum to 1. They are means over the machines.
type StationResult struct {
	Name    string  `json:"name"`
	Working float64 `json:"working"`
	Setup   float64 `json:"setup"`
	Blocked float64 `json:"blocked"`
	Starved float64 `json:"starved"`
	Down    float64 `json:"down"`

	Machines    int `json:"machines"`
	Changeovers int `json:"changeovers"`
	Reworked    int `json:"reworked,omitempty"`
	Scrapped    int `json:"scrapped,omitempty"`
	// PeakBays is the most bays held at once.
	PeakBays int `json:"peak_bays,omitempty"`
	// Failures counts the breakdowns of all its machines, those still under repair included.
	Failures int `json:"failures,omitempty"`
}

// MachineResult gives the shares of the makespan for one of a station's several machines.
type MachineResult struct {
	Station string `json:"station"`
	// Machine counts from 1.
	Machine int     `json:"machine"`
	Working float64 `json:"working"`
	Setup   float64 `json:"setup"`
	Blocked float64 `json:"blocked"`
	Starved float64 `json:"starved"`
	Down    float64 `json:"down"`
}
