package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

func searchTable(runs []*compare.Run) *Table {
	t, bounded := &Table{Title: "Searches", Words: 2, Header: []string{"policy", "ended", "effort"}}, slices.ContainsFunc(runs, boundTells)
	if bounded {
		t.Header = append(t.Header, "lower bound", "gap")
	}
	ends := map[optimizer.StopReason]string{optimizer.Proved: "proved optimal", optimizer.EffortSpent: "effort spent", optimizer.TimeUp: "time limit"}
	for _, r := range runs {
		if r.Search == nil {
			continue
		}
		end, known := ends[r.Stop]
		if !known || r.Stop == optimizer.Proved && !r.Optimal {
			end = string(r.Stop)
		}
		row := []string{r.Policy, end, fmt.Sprint(r.Effort)}
		if boundTells(r) {
			row = append(row, Number(r.LowerBound), percent(r.Gap))
		} else if bounded {
			row = append(row, "", "")
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func clockTable(runs []*compare.Run, unit string) *Table {
	t := &Table{Title: "In clock time, with nights, breaks and days off", Words: 1}
	runs = slices.DeleteFunc(slices.Clone(runs), func(r *compare.Run) bool { return r.Clock == nil || r.Jobs == 0 })
	row := func(name string, cell func(*compare.Run) string) []string {
		return append([]string{name}, mapped(runs, cell)...)
	}
	t.Header = row("figure", func(r *compare.Run) string { return r.Policy })
	t.Rows = [][]string{
		row("start", func(r *compare.Run) string { return moment(r.Clock.Start) }),
		row("end", func(r *compare.Run) string { return moment(r.Clock.End) + dayOfRun(r.Clock, unit) }),
		row("makespan", func(r *compare.Run) string { return Span(r.Clock.Makespan, unit) }),
		row(figureName("mean_flow_time", unit), func(r *compare.Run) string { return Span(r.Clock.FlowTime/float64(r.Jobs), unit) }),
	}
	if slices.ContainsFunc(runs, func(r *compare.Run) bool { return r.Clock.Tardiness > 0 }) {
		t.Rows = append(t.Rows, row("tardiness", func(r *compare.Run) string { return Span(r.Clock.Tardiness, unit) }))
	}
	return t
}

// withClock returns the table of the policies with the end and the tardiness of a [clockTable], if that has all policies.
func withClock(policies, clock *Table) *Table {
	t := *policies
	for _, row := range clock.Rows {
		if len(row) == len(t.Header) && (row[0] == "end" || row[0] == "tardiness") {
			t.Rows = append(slices.Clip(t.Rows), append([]string{row[0] + " (clock time)"}, row[1:]...))
		}
	}
	return &t
}

// moment shortens an ISO time to what the plant's clock shows.
func moment(text string) string {
	if at, err := time.Parse(time.RFC3339, text); err == nil {
		return at.Format("2 Jan 15:04")
	}
	return text
}

// dayOfRun tells one Wednesday from the next, where a run without dates lasts beyond a week.
func dayOfRun(c *scenarios.ClockFigures, unit string) string {
	const day, week = 24 * time.Hour, 7
	_, clock, _ := strings.Cut(c.Start, " ")
	start, err := time.Parse(time.TimeOnly, clock)
	if err != nil {
		return ""
	}
	seconds := start.Sub(start.Truncate(day)).Seconds() + math.Round(c.Makespan*unitLengths[unit].Seconds())
	if days := int(seconds / day.Seconds()); days >= week {
		return fmt.Sprintf(", day %d", days+1)
	}
	return ""
}

func bufferTable(runs []*compare.Run) *Table {
	t := &Table{ID: "buffers", Title: "Buffers", Words: 3, Header: []string{"policy", "buffer", "place", "in use", "parkings", "most jobs"}}
	for _, r := range runs {
		policy := r.Policy
		for _, b := range r.Buffers {
			t.Rows, policy = append(t.Rows, []string{policy, b.Name, "all", percent(b.Utilization), fmt.Sprint(b.Parkings), fmt.Sprint(b.Peak)}), ""
			if b.Parkings > 0 && len(b.Places) > 1 {
				t.Rows = append(t.Rows, placeRows(b.Places)...)
			}
		}
	}
	return t
}

// placeRows takes the places of a large store in groups, since single ones would bury the rest. JSON has them.
func placeRows(places []sim.PlaceResult) (rows [][]string) {
	first := 1
	for group := range slices.Chunk(places, groupSize(len(places))) {
		used, room, parkings := 0.0, 0, 0
		for _, p := range group {
			used, room, parkings = used+p.Utilization*float64(max(1, p.Capacity)), room+max(1, p.Capacity), parkings+p.Parkings
		}
		name := fmt.Sprint(first)
		if len(group) > 1 {
			name += fmt.Sprint(" to ", first+len(group)-1)
		} else if group[0].Size > 0 {
			name += " (size " + Number(group[0].Size) + ")"
		}
		if group[0].Capacity > 0 {
			name = fmt.Sprintf("lane %s (for %d)", name, room)
		}
		rows, first = append(rows, []string{"", "", name, percent(used / float64(room)), fmt.Sprint(parkings), ""}), first+len(group)
	}
	return rows
}

func stationTable(runs []*compare.Run) *Table {
	t := &Table{ID: "stations", Title: "Stations, as shares of the makespan", Words: 2, Header: []string{"policy", "station", "working", "setup", "blocked", "starved", "down"}}
	for _, r := range runs {
		policy := r.Policy
		for _, s := range r.Stations {
			limits := s.Name == r.Bottleneck && r.BottleneckKind == "station"
			if s.Machines > 1 {
				s.Name += fmt.Sprint(" × ", s.Machines)
			}
			if limits {
				s.Name += " (bottleneck)"
			}
			t.Rows = append(t.Rows, append([]string{policy, s.Name}, mapped([]float64{s.Working, s.Setup, s.Blocked, s.Starved, s.Down}, percent)...))
			policy = ""
		}
	}
	return t
}

// machineTable takes the machines of an oven or the like in groups, as placeRows does.
func machineTable(runs []*compare.Run) *Table {
	t := &Table{Title: "Machines, as shares of the makespan", Words: 3, Header: []string{"policy", "station", "machine", "working", "setup", "blocked", "starved", "down"}}
	for _, r := range runs {
		policy, rest := r.Policy, r.Machines
		for _, s := range r.Stations {
			if s.Machines < 2 {
				continue
			}
			for group := range slices.Chunk(rest[:s.Machines], groupSize(s.Machines)) {
				name, shares := fmt.Sprint(group[0].Machine), make([]float64, 5)
				if len(group) > 1 {
					name += fmt.Sprint(" to ", group[len(group)-1].Machine)
				}
				for _, m := range group {
					for k, share := range []float64{m.Working, m.Setup, m.Blocked, m.Starved, m.Down} {
						shares[k] += share / float64(len(group))
					}
				}
				t.Rows, policy, s.Name = append(t.Rows, append([]string{policy, s.Name, name}, mapped(shares, percent)...)), "", ""
			}
			rest = rest[s.Machines:]
		}
	}
	return t
}

// groupSize returns how many of so many places or machines share a row.
func groupSize(count int) int {
	const mostSingle, groups = 20, 10
	if count > mostSingle {
		return (count + groups - 1) / groups
	}
	return 1
}

// eventTable counts what happened at each station at which anything did.
func eventTable(runs []*compare.Run) *Table {
	var policies []string
	var stations []sim.StationResult
	for _, r := range runs {
		policy := r.Policy
		for _, s := range r.Stations {
			if s.Changeovers+s.Failures+s.Reworked+s.Scrapped > 0 {
				policies, stations, policy = append(policies, policy), append(stations, s), ""
			}
		}
	}
	t := &Table{Title: "Counts at the stations, over all their machines", Words: 2}
	addCells(t, "policy", policies)
	addColumn(t, "station", stations, func(s sim.StationResult) string { return s.Name })
	counted := func(header string, of func(sim.StationResult) int) {
		if slices.ContainsFunc(stations, func(s sim.StationResult) bool { return of(s) > 0 }) {
			addColumn(t, header, stations, func(s sim.StationResult) string { return fmt.Sprint(of(s)) })
		}
	}
	counted("changeovers", func(s sim.StationResult) int { return s.Changeovers })
	counted("failures", func(s sim.StationResult) int { return s.Failures })
	counted("reworked", func(s sim.StationResult) int { return s.Reworked })
	counted("scrapped", func(s sim.StationResult) int { return s.Scrapped })
	return t
}

func latencyTable(runs []*compare.Run) *Table {
	t := &Table{Title: "Time per decision, on this machine", Words: 1, Header: []string{"policy", "decisions", "median (ms)", "99th percentile (ms)"}}
	for _, r := range runs {
		if r.Timing.Decisions > 0 {
			t.Rows = append(t.Rows, []string{r.Policy, fmt.Sprint(r.Timing.Decisions), fixed(r.Timing.Median, 4), fixed(r.Timing.P99, 4)})
		}
	}
	return t
}
