package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/linesim/linesim/cmd/internal/live"
	"github.com/linesim/linesim/cmd/internal/page"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/sim"
)

// audience is all that follows the runs of a match.
type audience struct {
	match    *match
	scenario *scenarios.Scenario
	pacer    *live.Pacer
	view     *live.View
	events   *live.Events
	eventLog *os.File
	trace    *scenarios.Trace
	films    map[string]*page.Film
}

// newAudience calls stop when the events can no longer be written.
func (m *match) newAudience(stop func(), s *scenarios.Scenario, files outputs) (*audience, error) {
	a := &audience{match: m, scenario: s, films: map[string]*page.Film{}}
	if file := files["--trace"]; file != nil {
		a.trace = scenarios.NewTrace(file, &s.Problem.Line)
	}
	switch m.events {
	case "":
	case "-":
		a.events = live.NewEvents(os.Stdout, &s.Problem.Line, stop)
	default:
		var err error
		if a.eventLog, err = os.Create(m.events); err != nil {
			return nil, input.Errorf("--events: %v; check the folder and its permissions", err)
		}
		a.events = live.NewEvents(a.eventLog, &s.Problem.Line, stop)
	}
	return a, nil
}

func (a *audience) watch(ctx context.Context, policy string, last bool) (observers []sim.Observer) {
	m, s := a.match, a.scenario
	// Runs that share a stream go in step. Of runs in turn, only the one on show is worth waiting for.
	if m.speed > 0 && (last || m.together) {
		if a.pacer == nil {
			a.pacer = live.NewPacer(ctx, s.TimeUnit, m.speed)
		}
		observers = append(observers, a.pacer)
	}
	if m.html != "" {
		a.films[policy] = page.NewFilm(&s.Problem.Line, m.runs())
		observers = append(observers, a.films[policy])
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

// leave ends the live view and the events.
func (a *audience) leave() error {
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
func (m *match) runs() int {
	if m.plan != "" {
		return len(m.policies) + 1
	}
	return len(m.policies)
}
