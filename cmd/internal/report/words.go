package report

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// About is the head of every JSON result.
type About struct {
	Version  int    `json:"version"`
	Linesim  string `json:"linesim"`
	Scenario string `json:"scenario"`
	TimeUnit string `json:"time_unit,omitempty"`
	Seed     uint64 `json:"seed"`
	// Interrupted reports a result that was cut short.
	Interrupted bool `json:"interrupted,omitempty"`
}

// NewAbout describes a result of this release for a scenario.
func NewAbout(release string, s *scenarios.Scenario, seed uint64, interrupted bool) About {
	return About{1, release, s.Name, Unit(s), seed, interrupted}
}

// Unit returns the name of the scenario's time unit, or "".
func Unit(s *scenarios.Scenario) string {
	return map[time.Duration]string{time.Second: "s", time.Minute: "min", time.Hour: "h"}[s.TimeUnit]
}

// Label returns the words for a figure, with its unit.
func Label(metric, unit string) string {
	label := strings.NewReplacer("flow_time_p", "flow time, percentile ", "wip", "work in progress", "max_", "greatest ", "job_changes", "parkings", "_", " ").Replace(metric)
	switch {
	case unit == "":
	case metric == "throughput":
		label += " (per " + unit + ")"
	case isTime(metric):
		label += " (" + unit + ")"
	}
	return label
}

func isTime(metric string) bool {
	return strings.Contains(metric, "time") || metric == "makespan" || metric == "tardiness" || metric == "place_wait"
}

func decimalsFor(x float64) int {
	if x = math.Abs(x); x == 0 || x >= 10 {
		return 2
	}
	return min(9, 3-int(math.Floor(math.Log10(x))))
}

// Number has two decimals or four digits, whichever is more, and no trailing zeros.
func Number(x float64) string {
	return strings.TrimSuffix(strings.TrimRight(fixed(x, decimalsFor(x)), "0"), ".")
}

func fixed(x float64, decimals int) string {
	text := strconv.FormatFloat(x, 'f', decimals, 64)
	if strings.Trim(text, "-0.") == "" {
		return strings.TrimPrefix(text, "-")
	}
	return text
}

// exact is for CSV, where a figure that does not exist is an empty cell.
func exact[T ~float64](x T) string {
	if math.IsNaN(float64(x)) || math.IsInf(float64(x), 0) {
		return ""
	}
	return strconv.FormatFloat(float64(x), 'f', -1, 64)
}

func percent(share float64) string { return fixed(100*share, 1) + "%" }

// Money is in whole units, unless the amount is small.
func Money[T ~float64](amount T) string {
	switch x := float64(amount); {
	case exact(x) == "":
		return ""
	case math.Abs(x) < 100:
		return Number(math.Round(100*x) / 100)
	default:
		return message.NewPrinter(language.English).Sprintf("%.0f", x)
	}
}

// aligned writes numbers with as many decimals as any of them needs, so that their points line up. NaN gives an empty cell.
func aligned(numbers []float64) []string {
	most := 0
	for _, x := range numbers {
		if !math.IsNaN(x) {
			_, decimals, _ := strings.Cut(Number(x), ".")
			most = max(most, len(decimals))
		}
	}
	return mapped(numbers, func(x float64) string {
		if math.IsNaN(x) {
			return ""
		}
		return fixed(x, most)
	})
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// longestList is the most words that a list spells out.
const longestList = 5

func list(words []string) string {
	if len(words) > longestList {
		return strings.Join(words[:longestList-1], ", ") + fmt.Sprintf(" and %d more", len(words)-longestList+1)
	}
	if last := len(words) - 1; last > 0 {
		return strings.Join(words[:last], ", ") + " and " + words[last]
	}
	return strings.Join(words, "")
}

// Objective spells out the weighted sum.
func Objective(w line.Objective) string {
	var terms []string
	names := []string{"makespan", "setup cost", "setup time", "parkings (job_changes)", "flow time", "tardiness", "violations", "displacement"}
	for k, weight := range []float64{w.Makespan, w.SetupCost, w.SetupTime, w.JobChanges, w.FlowTime, w.Tardiness, w.Violations, w.Displacement} {
		if weight == 1 {
			terms = append(terms, names[k])
		} else if weight > 0 {
			terms = append(terms, exact(weight)+" × "+names[k])
		}
	}
	return strings.Join(terms, " + ")
}

var shellSafe = regexp.MustCompile(`^[\w.,:=/+%@-]+$`)

// ShellWord quotes a word of a command where a shell would change it.
func ShellWord(word string) string {
	if shellSafe.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}

func withUnit(number, unit string) string { return strings.TrimSpace(number + " " + unit) }

// partName fits the name of a bottleneck into a sentence.
func partName(name, kind string) string {
	switch kind {
	case "station":
		return name
	case "buffer":
		return "the buffer " + name
	case "pallets":
		return "the number of pallets"
	}
	return "the " + name
}

func ruleName(by, value string, atMost, in int) string {
	if value == "" {
		return fmt.Sprintf("each %s: at most %d in %d", by, atMost, in)
	}
	return fmt.Sprintf("%s = %s: at most %d in %d", by, value, atMost, in)
}

func objectiveNote(s *scenarios.Scenario) string {
	note := "The objective is " + Objective(s.Problem.Objective)
	// Its times are in the scenario's unit, which a table that says 22 h 55 min does not show.
	if w := s.Problem.Objective; Unit(s) != "" && w.Makespan+w.SetupTime+w.FlowTime+w.Tardiness > 0 {
		note += ", with times in " + Unit(s)
	}
	note += "; lower is better."
	if s.Clock != nil {
		note += " Times are working time, unless a table says clock time."
	}
	return note
}

// mode says what the demand mode lets a policy know and do.
func mode(d *line.Demand) string {
	switch d.Mode {
	case line.SemiDynamic:
		return "fixed entry order, all known"
	case line.Dynamic:
		return fmt.Sprintf("fixed entry order, %d seen ahead", d.Lookahead)
	case line.NearlyDynamic:
		return fmt.Sprintf("entry from the first %d, %d seen ahead", d.Window, d.Lookahead)
	}
	return "free entry order"
}

// endOfRun says which time it means, since until is written in clock time and held in working time.
func endOfRun(s *scenarios.Scenario) string {
	end := Span(s.Problem.Demand.Until.Units(), Unit(s))
	if s.Clock != nil {
		return end + " of working time"
	}
	return end
}

func title(s *scenarios.Scenario, jobs int) string {
	length := count(jobs, "job")
	if s.Problem.Demand.Until > 0 {
		length = "until " + endOfRun(s)
	}
	return fmt.Sprintf("%s: %s, %s, %s", s.Name, length, count(len(s.Problem.Line.Stations), "station"), mode(&s.Problem.Demand))
}
