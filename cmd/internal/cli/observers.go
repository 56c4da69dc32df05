package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"

	"github.com/linesim/linesim/cmd/internal/live"
	"github.com/linesim/linesim/cmd/internal/page"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/safefile"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// runObservers is all that follows the runs of a call.
type runObservers struct {
	call       *runCall
	scenario   *scenarios.Scenario
	pacer      *live.Pacer
	view       *live.View
	events     *live.Events
	eventLog   io.WriteCloser
	trace      *scenarios.Trace
	recordings map[string]*page.Recording
}

// newObservers calls stop when the events can no longer be written.
func (m *runCall) newObservers(stop func(), s *scenarios.Scenario, files outputs) (*runObservers, error) {
	a := &runObservers{call: m, scenario: s, recordings: map[string]*page.Recording{}}
	if file := files["--trace"]; file != nil {
		a.trace = scenarios.NewTrace(file, &s.Problem.Line)
	}
	switch m.events {
	case "":
	case "-":
		a.events = live.NewEvents(os.Stdout, &s.Problem.Line, stop)
	default:
		var err error
		if a.eventLog, err = safefile.CreateInPlace(m.events); err != nil {
			return nil, input.Errorf("--events: %v", err)
		}
		a.events = live.NewEvents(a.eventLog, &s.Problem.Line, stop)
	}
	return a, nil
}

func (a *runObservers) watch(ctx context.Context, policy string, last bool) (observers []sim.Observer) {
	m, s := a.call, a.scenario
	// Runs that share a stream go in step. Of runs in turn, only the one on show is worth waiting for.
	if m.speed > 0 && (last || m.together) {
		if a.pacer == nil {
			a.pacer = live.NewPacer(ctx, s.TimeUnit, m.speed)
		}
		observers = append(observers, a.pacer)
	}
	if m.html != "" {
		a.recordings[policy] = page.NewRecording(s, m.runs())
		observers = append(observers, a.recordings[policy])
	}
	if !last {
		return observers
	}
	eventsOnScreen := m.events == "-" && term.IsTerminal(int(os.Stdout.Fd()))
	if m.speed > 0 && onTerminal() && !m.quiet && !eventsOnScreen {
		a.view = live.NewView(os.Stderr, terminalSize, s.Name+" under "+policy, report.Unit(s), &s.Problem.Line)
		observers = append(observers, a.view)
	}
	if a.trace != nil {
		observers = append(observers, a.trace)
	}
	if a.events != nil {
		observers = append(observers, a.events)
	}
	return observers
}

// close ends the live view and the events.
func (a *runObservers) close() error {
	if a.view != nil {
		a.view.Close()
	}
	if a.events == nil {
		return nil
	}
	err := a.events.Close()
	if a.eventLog != nil {
		err = cmp.Or(err, a.eventLog.Close())
	}
	if err != nil {
		return fmt.Errorf("--events: they cannot be written (%w); check the program or the disk that takes them", err)
	}
	return nil
}

func terminalSize() (columns, rows int) {
	columns, rows, err := term.GetSize(int(os.Stderr.Fd()))
	if err != nil || columns == 0 {
		return 80, 24
	}
	return columns, rows
}

// runs counts the policies, and the plan if there is one.
func (m *runCall) runs() int {
	if m.plan != "" {
		return len(m.policies) + 1
	}
	return len(m.policies)
}
