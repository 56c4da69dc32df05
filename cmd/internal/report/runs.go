package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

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
		Title: title(s, runs[0].Jobs+runs[0].Scrapped+runs[0].Unfinished), Lead: conclude(s, o), Flat: flatRuns(runs),
		Data: struct {
			About
			*compare.Outcome
		}{about, o},
	}
	policies, clock, latency := policyTable(s, runs), clockTable(runs, unit), latencyTable(o.Runs)
	r.Tables = filledTables(policies, clock, spacingTable(runs), searchTable(runs), bufferTable(o.Runs), stationTable(o.Runs), eventTable(o.Runs),
		conveyorTable(s, o.Runs), latency)
	r.brief.tables, r.brief.more = []*Table{withClock(policies, clock)}, runDetails(s, runs, len(latency.Rows) > 0)
	r.brief.tables[0].shorter = rowPerPolicy(policies, unit)
	r.note(objectiveNote(s))
	if s.Problem.Demand.Until > 0 && len(runs) > 1 {
		r.note(untilNote)
	}
	if s.Random() {
		r.note(fmt.Sprintf("This is one random draw, with seed %d. linesim stress gives means and intervals.", about.Seed))
	}
	r.detail(runTerms(s, runs)...)
	return r
}

func searched(runs []*compare.Run) bool {
	return slices.ContainsFunc(runs, func(r *compare.Run) bool { return r.Search != nil })
}

func runDetails(s *scenarios.Scenario, runs []*compare.Run, timed bool) string {
	parts := []string{"each station"}
	if len(s.Problem.Line.Buffers) > 0 {
		parts = append(parts, "each buffer")
	}
	if hasRules(&s.Problem.Line) {
		parts = append(parts, "each rule")
	}
	if runs[0].Clock != nil {
		parts = append(parts, "clock times")
	}
	if searched(runs) {
		parts = append(parts, "the search's effort")
	}
	if timed {
		parts = append(parts, "the time per decision")
	}
	if last := len(parts) - 1; last > 0 {
		return strings.Join(parts[:last], ", ") + " and " + parts[last]
	}
	return parts[0]
}

// runTerms explains the words of the detailed tables.
func runTerms(s *scenarios.Scenario, runs []*compare.Run) []string {
	notes := []string{"A station is blocked while a finished job cannot leave it, and starved while it has no job."}
	if slices.ContainsFunc(runs, func(r *compare.Run) bool { return r.MaxDisplacement > 0 }) {
		notes = append(notes, "A job that is listed 10th and leaves 14th is 4 positions behind.")
	}
	if hasRules(&s.Problem.Line) {
		notes = append(notes, "A rule of at most 1 in 3 counts a violation for each job too many in any 3 jobs in a row.")
	}
	if slices.ContainsFunc(s.Problem.Line.Buffers, func(b line.Buffer) bool { return b.Inline }) {
		notes = append(notes, "Every job passes through an inline buffer. The buffer's own parkings count them all, and a policy's only those that were overtaken.")
	}
	if searched(runs) {
		notes = append(notes, "A search's effort counts the plans that it evaluated.")
	}
	if slices.ContainsFunc(runs, boundTells) {
		notes = append(notes, "No plan has an objective below the lower bound. The gap is the share of the objective that lies above it.")
	}
	return notes
}

// widestGap is the gap up to which a lower bound says something. Searches end within a few percent of the best plan,
// so a wider gap shows a weak bound, and would be taken for a saving that is still to be had.
const widestGap = 0.1

func boundTells(r *compare.Run) bool { return r.Search != nil && r.Gap >= 0 && r.Gap <= widestGap }

const untilNote = "The objective covers only what happened until the end, so a policy that finishes fewer jobs can seem better; compare the jobs as well."

func filledTables(tables ...*Table) []*Table {
	return slices.DeleteFunc(tables, func(t *Table) bool { return len(t.Header) <= t.Words || len(t.Rows) == 0 })
}

func bothWhole(a, b *compare.Run) bool { return !a.Cut && !b.Cut && b.Objective > 0 }

func conclude(s *scenarios.Scenario, o *compare.Outcome) (lead []string) {
	d := &s.Problem.Demand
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
	} else if boundTells(best) && best.Gap > 0 {
		// Rounded up, since it is a promise.
		proof = ". No plan can be more than " + percent(math.Ceil(1000*best.Gap)/1000) + " better."
	}
	// A part of the jobs ranks no policy.
	if cut {
		return lead
	}
	switch lead = append(lead, plantSentence(s, countsOf(best), countsOf(first))); {
	case d.Until > 0 && best.Jobs < busiest.Jobs:
		lead = append(lead, fmt.Sprintf("%s has the lowest objective, %s, but finishes fewer jobs than %s, which has %d done at an objective of %s.",
			best.Policy, Number(best.Objective), busiest.Policy, busiest.Jobs, Number(busiest.Objective)))
	case best != first:
		lead = append(lead, fmt.Sprintf("%s does best: it lowers the objective by %s against %s, from %s to %s%s",
			best.Policy, percent(1-best.Objective/first.Objective), first.Policy, Number(first.Objective), Number(best.Objective), proof))
	case len(o.Runs) > 1:
		lead = append(lead, fmt.Sprintf("No policy does better than %s, with an objective of %s%s", first.Policy, Number(first.Objective), proof))
	default:
		lead = append(lead, fmt.Sprintf("The objective is %s%s", Number(first.Objective), proof))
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
