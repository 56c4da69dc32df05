package line

import (
	"fmt"
	"strings"
)

// Problem is everything that a run depends on, other than the policy.
type Problem struct {
	Line      Line
	Demand    Demand
	Objective Objective
	Limits    Limits
}

// Fault is one thing wrong with a problem, a job or a plan.
type Fault struct {
	// Path leads to the item through the keys of a scenario or plan file, as in "stations[1].setup.time".
	Path string
	// Message gives the cause and the mend.
	Message string
}

// Faults is the error that every check in this package returns.
type Faults []Fault

func (f Faults) Error() string {
	lines := make([]string, len(f))
	for i, fault := range f {
		lines[i] = fault.Path + ": " + fault.Message
	}
	return strings.Join(lines, "\n")
}

func (f *Faults) add(path, format string, args ...any) {
	*f = append(*f, Fault{path, fmt.Sprintf(format, args...)})
}

func (f Faults) orNil() error {
	if len(f) == 0 {
		return nil
	}
	return f
}

// quoted lists names for a message, cut short so that one fault stays one line.
func quoted(names []string) string {
	const most = 8
	parts := make([]string, 0, most+1)
	for _, name := range names[:min(most, len(names))] {
		parts = append(parts, fmt.Sprintf("%q", name))
	}
	if len(names) > most {
		parts = append(parts, fmt.Sprintf("and %d more", len(names)-most))
	}
	return strings.Join(parts, ", ")
}
