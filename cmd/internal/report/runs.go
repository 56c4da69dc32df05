package report

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/internal/plain"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/optimizer"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// Runs reports on policies side by side.
func Runs(about About, s *scenarios.Scenario, o *compare.Outcome) *Report {
	runs, unit := o.Runs, Unit(s)
	if o.Hindsight != nil {
		runs = append(slices.Clip(runs), o.Hindsight)
	}
	r := &Report{
		Title: title(s, runs[0].Jobs+runs[0].Scrapped+runs[0].Unfinished), Lead: conclude(o, &s.Problem.Demand), Flat: flatRuns(runs), Notes: []string{objectiveNote(s)},
		Data: struct {
			About
			*compare.Outcome
		}{about, o},
	}
	r.Tables = filledTables(policyTable(s, runs), plantTable(s, runs), spacingTable(runs), searchTable(runs), clockTable(runs, unit),
		bufferTable(o.Runs), stationTable(o.Runs), conveyorTable(s, o.Runs), latencyTable(o.Runs))
	if s.Problem.Demand.Until > 0 && len(runs) > 1 {
		r.Notes = append(r.Notes, untilNote)
	}
	if s.Random() {
		r.Notes = append(r.Notes, fmt.Sprintf("This is one random draw, with seed %d. linesim stress gives means and intervals.", about.Seed))
	}
	return r
}

const untilNote = "The objective covers only what happened until the end, so a policy that finishes fewer jobs can seem better; compare the jobs as well."

func filledTables(tables ...*Table) []*Table {
	return slices.DeleteFunc(tables, func(t *Table) bool { return len(t.Header) <= t.Words || len(t.Rows) == 0 })
}

func bothWhole(a, b *compare.Run) bool { return !a.Cut && !b.Cut && b.Objective > 0 }

func conclude(o *compare.Outcome, d *line.Demand) (lead []string) {
	first, best, cut := o.Runs[0], o.Runs[0], false
	for _, run := range o.Runs {
		if run.Cut {
			cut = true
			lead = append(lead, fmt.Sprintf("%s was interrupted with %s done and %d unfinished; its figures are those so far.", run.Policy, count(run.Jobs, "job"), run.Unfinished))
		} else if run.Objective < best.Objective || run.Objective == best.Objective && best != first && run.Search != nil && run.Optimal {
			best = run
		}
		if run.Search != nil && run.Stop == optimizer.Interrupted {
			lead = append(lead, fmt.Sprintf("The search of %s was interrupted; this is its best plan so far.", run.Policy))
		}
	}
	busiest := slices.MaxFunc(o.Runs, func(a, b *compare.Run) int { return a.Jobs - b.Jobs })
	proof := "."
	if best.Search != nil && best.Optimal {
		proof = ", which is proved optimal."
	}
	switch {
	case cut: // A part of the jobs ranks no policy.
		return lead
	case d.Until > 0 && best.Jobs < busiest.Jobs:
		lead = append(lead, fmt.Sprintf("%s has the lowest objective, %s, but finishes fewer jobs than %s, which has %d done at an objective of %s.",
			best.Policy, Number(best.Objective), busiest.Policy, busiest.Jobs, Number(busiest.Objective)))
	case best != first:
		lead = append(lead, fmt.Sprintf("%s does best: it lowers the objective by %s against %s, from %s to %s%s",
			best.Policy, percent(1-best.Objective/first.Objective), first.Policy, Number(first.Objective), Number(best.Objective), proof))
	case len(o.Runs) > 1:
		lead = append(lead, fmt.Sprintf("No policy does better than %s, with an objective of %s%s", first.Policy, Number(first.Objective), proof))
	default:
		lead = append(lead, fmt.Sprintf("Under %s the objective is %s%s", first.Policy, Number(first.Objective), proof))
	}
	if best.SavingKept != nil {
		lead = append(lead, fmt.Sprintf("That is %s of the saving that knowing the whole stream in advance gives.", percent(*best.SavingKept)))
	}
	if best.Unfinished > 0 {
		lead = append(lead, fmt.Sprintf("At the end, %s has %s done and %d unfinished.", best.Policy, count(best.Jobs, "job"), best.Unfinished))
	}
	if pacedByLaunches(best, d) {
		return append(lead, fmt.Sprintf("The launch interval sets the pace. Without it, the bottleneck is %s.", best.Bottleneck))
	}
	return append(lead, fmt.Sprintf("The bottleneck is %s.", partName(best.Bottleneck, best.BottleneckKind)))
}

// pacedByLaunches reports whether the jobs needed more time for their launches than at the station that is the bottleneck.
func pacedByLaunches(r *compare.Run, d *line.Demand) bool {
	at := slices.IndexFunc(r.Stations, func(s sim.StationResult) bool { return s.Name == r.Bottleneck })
	if r.BottleneckKind != "station" || at < 0 {
		return false
	}
	// A launch interval that equals the station's time must not win by a rounding error.
	const margin = 1 + 1e-9
	s := r.Stations[at]
	return float64(r.Jobs+r.Scrapped)*d.LaunchInterval.Units() > margin*(s.Working+s.Setup+s.Down)*r.Makespan
}

func byPolicy(id, title string, runs []*compare.Run) *Table {
	return &Table{ID: id, Title: title, Words: 1, Header: []string{"policy"}, Rows: mapped(runs, func(r *compare.Run) []string { return []string{r.Policy} })}
}

func policyTable(s *scenarios.Scenario, runs []*compare.Run) *Table {
	t, w := byPolicy("policies", "Policies", runs), s.Problem.Objective
	figure := func(metric string, shown bool, value func(*compare.Run) float64) {
		if shown {
			addNumbers(t, Label(metric, Unit(s)), runs, value)
		}
	}
	figure("objective", true, func(r *compare.Run) float64 { return r.Objective })
	figure("makespan", true, func(r *compare.Run) float64 { return r.Makespan })
	figure("setup_cost", true, func(r *compare.Run) float64 { return r.SetupCost })
	figure("setup_time", true, func(r *compare.Run) float64 { return r.SetupTime })
	figure("job_changes", true, func(r *compare.Run) float64 { return float64(r.JobChanges) })
	figure("mean_flow_time", w.FlowTime > 0, func(r *compare.Run) float64 { return r.MeanFlowTime })
	figure("tardiness", w.Tardiness > 0 || slices.ContainsFunc(runs, func(r *compare.Run) bool { return r.Tardiness > 0 }), func(r *compare.Run) float64 { return r.Tardiness })
	figure("violations", w.Violations > 0 || len(runs[0].Spacing) > 0, func(r *compare.Run) float64 { return r.Violations })
	figure("jobs", s.Problem.Demand.Until > 0, func(r *compare.Run) float64 { return float64(r.Jobs) })
	figure("unfinished", s.Problem.Demand.Until > 0 || slices.ContainsFunc(runs, func(r *compare.Run) bool { return r.Cut }), func(r *compare.Run) float64 { return float64(r.Unfinished) })
	addColumn(t, "gain", runs, func(r *compare.Run) string {
		if r == runs[0] || !bothWhole(r, runs[0]) {
			return ""
		}
		return percent(1 - r.Objective/runs[0].Objective)
	})
	addColumn(t, "saving kept", runs, func(r *compare.Run) string {
		if r.SavingKept == nil {
			return ""
		}
		return percent(*r.SavingKept)
	})
	return t
}

func searchTable(runs []*compare.Run) *Table {
	t := &Table{Title: "Searches", Words: 2, Header: []string{"policy", "ended", "lower bound", "gap", "effort"}}
	ends := map[optimizer.StopReason]string{optimizer.Proved: "proved optimal", optimizer.EffortSpent: "effort spent", optimizer.TimeUp: "time limit"}
	for _, r := range runs {
		if r.Search == nil {
			continue
		}
		end, known := ends[r.Stop]
		if !known || r.Stop == optimizer.Proved && !r.Optimal {
			end = string(r.Stop)
		}
		t.Rows = append(t.Rows, []string{r.Policy, end, Number(r.LowerBound), percent(r.Gap), fmt.Sprint(r.Effort)})
	}
	return t
}

func clockTable(runs []*compare.Run, unit string) *Table {
	t := &Table{Title: "In clock time, with nights, breaks and days off", Words: 3,
		Header: []string{"policy", "start", "end", Label("makespan", unit), Label("mean_flow_time", unit), Label("tardiness", unit)}}
	for _, r := range runs {
		if c := r.Clock; c != nil && r.Jobs > 0 {
			t.Rows = append(t.Rows, []string{r.Policy, c.Start, c.End, Number(c.Makespan), Number(c.FlowTime / float64(r.Jobs)), Number(c.Tardiness)})
		}
	}
	return t
}

func bufferTable(runs []*compare.Run) *Table {
	t := &Table{ID: "buffers", Title: "Buffers", Words: 3, Header: []string{"policy", "buffer", "place", "utilization", "parkings", "peak"}}
	for _, r := range runs {
		for _, b := range r.Buffers {
			t.Rows = append(t.Rows, []string{r.Policy, b.Name, "all", percent(b.Utilization), fmt.Sprint(b.Parkings), fmt.Sprint(b.Peak)})
			// The single places of a large store would bury the rest. JSON has them.
			const mostPlaces = 20
			if len(b.Places) > mostPlaces {
				continue
			}
			for k, p := range b.Places {
				place := fmt.Sprint(k + 1)
				if p.Size > 0 {
					place += " (size " + Number(p.Size) + ")"
				}
				if p.Capacity > 0 {
					place = fmt.Sprintf("lane %d (for %d)", k+1, p.Capacity)
				}
				if b.Parkings > 0 && len(b.Places) > 1 {
					t.Rows = append(t.Rows, []string{"", "", place, percent(p.Utilization), fmt.Sprint(p.Parkings), ""})
				}
			}
		}
	}
	return t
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

func latencyTable(runs []*compare.Run) *Table {
	t := &Table{Title: "Time per decision, on this machine", Words: 1, Header: []string{"policy", "decisions", "median (ms)", "99th percentile (ms)"}}
	for _, r := range runs {
		if r.Timing.Decisions > 0 {
			t.Rows = append(t.Rows, []string{r.Policy, fmt.Sprint(r.Timing.Decisions), fixed(r.Timing.Median, 4), fixed(r.Timing.P99, 4)})
		}
	}
	return t
}

func flatRuns(runs []*compare.Run) [][]string {
	header := []string{
		"policy", "jobs", "objective", "makespan", "setup_cost", "setup_time", "job_changes", "place_wait", "flow_time", "tardiness",
		"throughput", "mean_flow_time", "wip", "unfinished", "bottleneck", "lower_bound", "optimal", "saving_kept",
	}
	for _, b := range runs[0].Buffers {
		header = append(header, "utilization:"+plain.Line(b.Name))
	}
	header = append(header, plantHeader(runs[0])...)
	rows := [][]string{header}
	for _, r := range runs {
		row := append([]string{textCell(r.Policy)}, mapped([]float64{
			float64(r.Jobs), r.Objective, r.Makespan, r.SetupCost, r.SetupTime, float64(r.JobChanges), r.PlaceWait, r.FlowTime, r.Tardiness,
			r.Throughput, r.MeanFlowTime, r.WIP, float64(r.Unfinished),
		}, exact)...)
		bound, optimal, kept := "", "", ""
		if r.Search != nil {
			bound, optimal = exact(r.LowerBound), strconv.FormatBool(r.Optimal)
		}
		if r.SavingKept != nil {
			kept = exact(*r.SavingKept)
		}
		row = append(row, textCell(r.Bottleneck), bound, optimal, kept)
		for _, b := range r.Buffers {
			row = append(row, exact(b.Utilization))
		}
		rows = append(rows, append(row, plantCells(r)...))
	}
	return rows
}

// textCell is safe in a spreadsheet and, since CSV goes to standard output, on a terminal.
func textCell(text string) string { return plain.Cell(plain.Line(text)) }
