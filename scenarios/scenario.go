// Package scenarios reads and writes what users keep in files: scenarios, job tables,
// benchmarks, plans and traces. Its errors name the file, the line, the cause and what to change.
package scenarios

import (
	"time"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios/internal/document"
)

// Scenario is a line with its demand, and what the user said about studying it. One built in code needs only a Problem.
type Scenario struct {
	Name string
	// Problem holds the listed or tabled jobs. [Scenario.Draw] gives the problem of one run.
	Problem line.Problem
	// TimeUnit is 0 if the scenario names none.
	TimeUnit time.Duration
	// Clock is nil unless the scenario has clock times or shifts.
	Clock    *Clock
	Policies policy.Settings
	Invest   InvestTerms
	// Notes tell how ambiguous input was read.
	Notes []string
	// Files lists the files that the scenario was read from.
	Files []string

	asRead document.AsRead
	// load multiplies the rate of arrivals; 0 leaves it.
	load float64
}

func fromDocument(d *document.Scenario, err error) (*Scenario, error) {
	if err != nil {
		return nil, err
	}
	return &Scenario{
		Name: d.Name, Problem: d.Problem, TimeUnit: d.TimeUnit, Clock: (*Clock)(d.Clock), Policies: d.Policies,
		Invest: investFromDocument(d.Invest), Notes: d.Notes, Files: d.Files, asRead: d.AsRead,
	}, nil
}

func (s *Scenario) toDocument() *document.Scenario {
	return &document.Scenario{
		Name: s.Name, Problem: s.Problem, TimeUnit: s.TimeUnit, Clock: s.Clock.axis(), Policies: s.Policies,
		Invest: s.Invest.toDocument(), Notes: s.Notes, Files: s.Files, AsRead: s.asRead,
	}
}

// Marshal returns the scenario, with all changes to its fields, as the text of a file of the given name.
// The name decides between YAML and JSON, and from where demand.file is reached. Policies.Search is no part of a file.
func (s *Scenario) Marshal(name string) ([]byte, error) {
	if err := s.Problem.Validate(); err != nil {
		return nil, err
	}
	if s.load != 0 {
		return nil, input.Errorf("%s: no file or journal can hold a scaled load; use the scenario as it was, and a sweep", s.Name)
	}
	return s.toDocument().Marshal(name)
}

// Validate holds a scenario that was built or changed in code to the rules for a file.
func (s *Scenario) Validate() error {
	if err := s.Problem.Validate(); err != nil {
		return err
	}
	return s.toDocument().Validate()
}

// Where returns the file and line of a key such as "invest.budget", and the key, for the front of a message.
func (s *Scenario) Where(key string) string { return s.asRead.Where(key) }

// SetUntil ends the run at a time that is written as demand.until is: a number in the scenario's unit, a duration
// such as 8h, or a clock time. With shifts it counts clock time, and Problem.Demand.Until gets the working time.
func (s *Scenario) SetUntil(text string) error {
	until, err := s.asRead.SetUntil(text, s.TimeUnit, s.Clock.axis())
	if err != nil {
		return input.Errorf("%q %v", text, err)
	}
	s.Problem.Demand.Until = until
	return nil
}

// SetPolicyParameter is Policies.Set, but also reads durations such as 90s, as the policies block of a file does.
func (s *Scenario) SetPolicyParameter(key, value string) error {
	return s.asRead.SetPolicyParameter(&s.Policies, s.TimeUnit, key, value)
}

func init() {
	document.Of = func(s any) *document.AsRead { return &s.(*Scenario).asRead }
}

// Buffers encodes in JSON as the buffers of a scenario file do.
type Buffers []line.Buffer

// MarshalJSON implements json.Marshaler.
func (b Buffers) MarshalJSON() ([]byte, error) {
	if len(b) == 0 {
		return []byte("[]"), nil
	}
	return document.EncodeBuffers(b).JSON(), nil
}
