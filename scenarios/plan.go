package scenarios

import (
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/document"
)

// PlanFile is what a saved plan holds.
type PlanFile struct {
	Plan line.Plan
	// Overflow means that jobs are also parked only to unblock their station.
	Overflow bool
	// Choices names lanes and machines. It is zero if the file names none.
	Choices line.Choices
}

// ReadPlan reads a plan for the problem, and checks it.
func ReadPlan(name string, p *line.Problem) (PlanFile, error) {
	data, err := input.ReadFile(name)
	if err != nil {
		return PlanFile{}, err
	}
	file, err := document.ParsePlan(name, data, p)
	return PlanFile(file), err
}

// Marshal returns the plan as JSON.
func (f PlanFile) Marshal(p *line.Problem) []byte { return document.PlanFile(f).Marshal(p) }
