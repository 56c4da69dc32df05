// Package page writes a result as one self-contained HTML file.
package page

import (
	"errors"
	"io"

	"github.com/linesim/linesim/cmd/internal/play"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
	"github.com/linesim/linesim/sim"
)

// Page holds what every page shows.
type Page struct {
	Report   *report.Report
	About    report.About
	Scenario *scenarios.Scenario
	// Command repeats the result.
	Command string
}

// Film is an observer that keeps what a page shows of one run.
type Film struct{}

// NewFilm returns a film for one run on the line.
func NewFilm(*line.Line) *Film { return &Film{} }

// Observe implements [sim.Observer].
func (f *Film) Observe(sim.Event) {}

// WriteRuns writes the page of run and replay. Films go by policy.
func (p Page) WriteRuns(io.Writer, *play.Outcome, map[string]*Film) error {
	return errors.ErrUnsupported
}

// WriteStress writes the page of stress.
func (p Page) WriteStress(io.Writer, *study.StressResult) error { return errors.ErrUnsupported }

// WriteInvest writes the page of invest.
func (p Page) WriteInvest(io.Writer, *study.InvestResult) error { return errors.ErrUnsupported }
