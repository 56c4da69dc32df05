package runs

import (
	"fmt"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// FewFailures is the count below which a mean's interval is clearly too narrow, since the runs have hardly shown what a failure costs.
const FewFailures = 10

// countFailures leaves out a station that ages by work and had none, since no number of runs would make it fail.
func countFailures(l *line.Line, r *sim.Result) (counts map[string]int) {
	for i := range l.Stations {
		f, station := &l.Stations[i].Failures, &r.Stations[i]
		if f.Between.Shape != "" && counts == nil {
			counts = map[string]int{}
		}
		if f.Between.Shape != "" && (f.ByClock || station.Working > 0) {
			counts[station.Name] = station.Failures
		}
	}
	return counts
}

// countRework leaves out a station at which no job had work, unless it reworked one all the same.
func countRework(l *line.Line, r *sim.Result) (counts map[string]int) {
	for i := range l.Stations {
		share, station := l.Stations[i].Rework.Share, &r.Stations[i]
		if share > 0 && counts == nil {
			counts = map[string]int{}
		}
		if share > 0 && (station.Working > 0 || station.Reworked > 0) {
			counts[station.Name] = station.Reworked
		}
	}
	return counts
}

// Rare says how often something happened at a station, in so many runs.
type Rare struct {
	Station     string
	Count, Runs int
}

// RunsFor guesses how many runs give the count. Where nothing has happened yet, that is a lower bound.
func (r Rare) RunsFor(count int) int {
	seen := max(1, r.Count)
	return (r.Runs*count + seen - 1) / seen
}

// RareFailures lists the stations that fail at random times, and did so fewer than enough times in all the runs together.
// The runs must have different seeds, since those of one seed meet the same failures. Runs that are
// not done, and older records, are passed over.
func RareFailures(l *line.Line, measures []*Measure, enough int) (rare []Rare) {
	for i := range l.Stations {
		if s := &l.Stations[i]; s.Failures.Between.Shape != "" && s.Failures.Between.Shape != line.Fixed {
			rare = appendRare(rare, s.Name, measures, enough, func(m *Measure) map[string]int { return m.Failures })
		}
	}
	return rare
}

// RareRework is [RareFailures] for rework.
func RareRework(l *line.Line, measures []*Measure, enough int) (rare []Rare) {
	for i := range l.Stations {
		if s := &l.Stations[i]; s.Rework.Share > 0 {
			rare = appendRare(rare, s.Name, measures, enough, func(m *Measure) map[string]int { return m.Rework })
		}
	}
	return rare
}

func appendRare(rare []Rare, station string, measures []*Measure, enough int, counts func(*Measure) map[string]int) []Rare {
	r, exposed := Rare{Station: station}, false
	for _, m := range measures {
		if m != nil && counts(m) != nil {
			count, could := counts(m)[station]
			r.Count, r.Runs, exposed = r.Count+count, r.Runs+1, exposed || could
		}
	}
	if exposed && r.Count < enough {
		return append(rare, r)
	}
	return rare
}

// FailureWarning names the stations that failed only a few times, and the cure. It is empty if there are none.
// The runs are as for [RareFailures].
func FailureWarning(l *line.Line, measures []*Measure) string {
	rare := RareFailures(l, measures, FewFailures)
	if rare == nil {
		return ""
	}
	rarest := rare[0]
	for _, r := range rare {
		if r.Count < rarest.Count {
			rarest = r
		}
	}
	what := fmt.Sprintf("failed only %d times", rarest.Count)
	if rarest.Count < 2 {
		what = [...]string{"never failed", "failed only once"}[rarest.Count]
	}
	where := fmt.Sprintf("in %d replications", rarest.Runs)
	if rarest.Runs == 1 {
		where = "in one replication"
	}
	if len(rare) > 1 {
		where += fmt.Sprintf(" (%d stations failed fewer than %d times)", len(rare), FewFailures)
	}
	return fmt.Sprintf("the station %q %s %s, so the figures may miss what failures cost, and their intervals may be too narrow; use --replications %d or more, or longer runs",
		rarest.Station, what, where, min(MaxReplications, rarest.RunsFor(2*FewFailures)))
}
