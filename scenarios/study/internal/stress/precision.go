package stress

import (
	"fmt"
	"math"
	"slices"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/study/internal/runs"
	"github.com/linesim/linesim/scenarios/study/internal/stats"
)

const (
	// fewestReplications keeps a study from stopping on a spread that is small by luck.
	fewestReplications = 10
	// enoughEvents is how often a failure or rework must have happened before the spread of the runs can be trusted to hold it.
	enoughEvents = 30
)

// needed guesses how many replications reach the precision.
func (st *stress) needed() int {
	count := st.finished()
	if st.opts.Precision == 0 {
		return count
	}
	needed := max(count, fewestReplications)
	for _, s := range slices.Concat(st.points...) {
		i := stats.Confidence(runs.Column(s.measures[:count], "objective"), 1)
		if excess := (i.High - i.Mean) / (st.opts.Precision * i.Mean); excess > 1 {
			needed = max(needed, int(min(2*runs.MaxReplications, math.Ceil(1.05*float64(count)*excess*excess))))
		}
		for _, r := range s.rareEvents(count) {
			needed = max(needed, count-r.Runs+r.RunsFor(enoughEvents))
		}
	}
	return needed
}

// rareEvent is too few failures, or too little rework, at a station.
type rareEvent struct {
	runs.Rare
	what string
}

func (s *series) rareEvents(count int) (events []rareEvent) {
	l, measures := &s.Scenario.Problem.Line, s.measures[:count]
	for _, r := range runs.RareFailures(l, measures, enoughEvents) {
		events = append(events, rareEvent{r, "failures"})
	}
	for _, r := range runs.RareRework(l, measures, enoughEvents) {
		events = append(events, rareEvent{r, "cases of rework"})
	}
	return events
}

// failuresUncounted reports that the line can fail, and that all records are too old to say whether it did.
func (st *stress) failuresUncounted(count int) bool {
	return slices.ContainsFunc(st.scenario.Problem.Line.Stations, func(s line.Station) bool { return s.Failures.Between.Shape != "" }) &&
		!slices.ContainsFunc(st.points[0][0].measures[:count], func(m *runs.Measure) bool { return m.Failures != nil })
}

func (st *stress) precisionWarning(count int) string {
	text := fmt.Sprintf("%d replications did not reach the precision of %.3g%%", count, 100*st.opts.Precision)
	for _, s := range slices.Concat(st.points...) {
		if events := s.rareEvents(count); events != nil {
			return fmt.Sprintf("%s, which takes %d %s at %q where they had %d; allow more", text, enoughEvents, events[0].what, events[0].Station, events[0].Count)
		}
	}
	return text + "; allow more"
}
