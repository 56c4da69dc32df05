package runs

import (
	"github.com/linesim/linesim/internal/held"
	"github.com/linesim/linesim/internal/quantile"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
	"github.com/linesim/linesim/sim"
)

// Metrics lists the figures that a study takes from each run. A new one goes here and into newMeasure,
// which must set it even where it is 0. Older records lack it, so read it only after asking [Measured].
func Metrics() []string {
	return []string{
		"objective", "makespan", "setup_cost", "setup_time", "job_changes", "place_wait", "flow_time", "tardiness", "throughput",
		"mean_flow_time", "flow_time_p50", "flow_time_p90", "flow_time_p95", "flow_time_p99", "wip", "buffer_utilization",
		"changeovers", "violations", "displacement", "max_displacement", "reworked", "scrapped", "jobs", "unfinished", "mean_time_in_line",
	}
}

// Measure is what a study keeps of one run. It is the value of a journal's record.
type Measure struct {
	Figures map[string]float64 `json:"figures"`
	// Places holds the utilization of each place or lane, by buffer.
	Places [][]float64 `json:"places,omitempty"`
	// Arrivals is the time from the first arrival to the last, among the jobs that left the line.
	Arrivals float64  `json:"arrivals,omitempty"`
	Planned  *Planned `json:"planned,omitempty"`
	// Peaks holds the most jobs on each conveyor, by the station in front, where the study asks for that.
	Peaks []int `json:"peaks,omitempty"`
	// Hold is there if a hold limit decided any turn. Older records lack it.
	Hold *held.Limit `json:"hold,omitempty"`
	// Parts is nil in older records, and where the study does not ask for it.
	Parts *Parts `json:"parts,omitempty"`
	// Failures holds, by station, the count of each one that could have failed in the run.
	// It is nil in older records, and for a line without failures.
	Failures map[string]int `json:"failures,omitzero"`
	// Rework is as Failures, for the passes that ended in rework.
	Rework map[string]int `json:"rework,omitzero"`
	// Pace and Trend are explained by Experiment. Older records lack them.
	Pace  *float64     `json:"pace,omitempty"`
	Trend *stats.Trend `json:"trend,omitempty"`
}

// Parts holds the figures of single rules and conveyors.
type Parts struct {
	Bottleneck     string `json:"bottleneck"`
	BottleneckKind string `json:"bottleneck_kind"`
	// Spacing holds the count of each rule, in the order of the stations.
	Spacing   []int                `json:"spacing,omitempty"`
	Conveyors []sim.ConveyorResult `json:"conveyors,omitempty"`
}

func newParts(r *sim.Result) *Parts {
	p := &Parts{Bottleneck: r.Bottleneck, BottleneckKind: r.BottleneckKind, Conveyors: r.Conveyors}
	for _, rule := range r.Spacing {
		p.Spacing = append(p.Spacing, rule.Count)
	}
	return p
}

func peaks(l *line.Line, r *sim.Result) []int {
	peaks, rest := make([]int, len(l.Stations)), r.Conveyors
	for i := range l.Stations {
		if len(rest) > 0 && rest[0].After == l.Stations[i].Name {
			peaks[i], rest = rest[0].Peak, rest[1:]
		}
	}
	return peaks
}

// Planned is the outcome of a search with nominal times.
type Planned struct {
	Plan      line.Plan    `json:"plan"`
	Objective float64      `json:"objective"`
	Optimal   bool         `json:"optimal,omitempty"`
	Choices   line.Choices `json:"choices,omitzero"`
}

func newMeasure(r *sim.Result, flow *quantile.Sketch) *Measure {
	m := &Measure{}
	taken, places := 0.0, 0
	for _, b := range r.Buffers {
		shares := make([]float64, len(b.Places))
		for k, place := range b.Places {
			shares[k] = place.Utilization
			room := max(1, place.Capacity)
			taken, places = taken+float64(place.Utilization*float64(room)), places+room
		}
		m.Places = append(m.Places, shares)
	}
	percentile := func(share float64) float64 { return flow.At(share) / float64(line.Unit) }
	m.Figures = map[string]float64{
		"objective": r.Objective, "makespan": r.Makespan, "setup_cost": r.SetupCost, "setup_time": r.SetupTime, "job_changes": float64(r.JobChanges),
		"place_wait": r.PlaceWait, "flow_time": r.FlowTime, "tardiness": r.Tardiness, "throughput": r.Throughput, "mean_flow_time": r.MeanFlowTime,
		"flow_time_p50": percentile(0.5), "flow_time_p90": percentile(0.9), "flow_time_p95": percentile(0.95), "flow_time_p99": percentile(0.99),
		"wip": r.WIP, "buffer_utilization": taken / float64(max(1, places)),
		"changeovers": float64(r.Changeovers), "violations": r.Violations, "displacement": float64(r.Displacement), "max_displacement": float64(r.MaxDisplacement),
		"reworked": float64(r.Reworked), "scrapped": float64(r.Scrapped), "jobs": float64(r.Jobs), "unfinished": float64(r.Unfinished), "mean_time_in_line": r.MeanTimeInLine,
	}
	return m
}

// Measured reports whether every run has the metric.
func Measured(measures []*Measure, metric string) bool {
	for _, m := range measures {
		if _, ok := m.Figures[metric]; !ok {
			return false
		}
	}
	return true
}

// Column returns one metric of each run.
func Column(measures []*Measure, metric string) []float64 {
	values := make([]float64, len(measures))
	for k, m := range measures {
		values[k] = m.Figures[metric]
	}
	return values
}

// MostHeld returns the hold limit of the run in which it decided the most turns, or nil. Runs that are not done are passed over.
func MostHeld(measures []*Measure) (most *held.Limit) {
	for _, m := range measures {
		if m != nil && m.Hold != nil && (most == nil || m.Hold.Turns > most.Turns) {
			most = m.Hold
		}
	}
	return most
}
