package runs

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/draw"
	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/revision"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study/internal/journal"
)

// CurrentRevision is that of this release. Only tests change it, to stand in for another.
var CurrentRevision = journal.Revision{Simulation: revision.Simulation, Search: revision.Search}

// ErrOtherRevision reports that a journal lacks runs, and that this release would compute them in another way than the rest.
var ErrOtherRevision = errors.New("the journal is unfinished and cannot be continued")

// Partial reports whether a study that ended with err still reports the runs that it has.
func Partial(ctx context.Context, err error) bool {
	return !errors.Is(err, ErrShardDone) && (ctx.Err() != nil || errors.Is(err, ErrOtherRevision))
}

// mayUseSearch is true of a custom policy too, since that may be built on an optimizer.
func (p *Pool) mayUseSearch(name string) bool { return p.Custom[name] != nil || policy.Optimizes(name) }

func (p *Pool) revisionFor(s *scenarios.Scenario, policies []string) journal.Revision {
	r := CurrentRevision
	if shuffledOrders(s) != nil || slices.ContainsFunc(s.Problem.Line.Stations, func(s line.Station) bool { return draw.Ages(s.Failures.Between) }) {
		r.Simulation = max(r.Simulation, revision.AgesAndOrders)
	}
	if !slices.ContainsFunc(policies, p.mayUseSearch) {
		r.Search = 0
	}
	return r
}

// revisionChange says how the journal's revision differs from the study's, and is empty if it does not.
func revisionChange(stored, now journal.Revision) string {
	age := "an earlier"
	var parts []string
	compare := func(of string, stored, now int) {
		if now == 0 || stored == now {
			return
		}
		if stored > now {
			age = "a later"
		}
		parts = append(parts, fmt.Sprintf("revision %d of the %s, where this linesim has %d", stored, of, now))
	}
	compare("simulation", stored.Simulation, now.Simulation)
	compare("searches", stored.Search, now.Search)
	if parts == nil {
		return ""
	}
	return age + " revision (" + strings.Join(parts, "; ") + ")"
}

// Warnings says if the figures are from a journal of another revision.
func (p *Pool) Warnings() []string {
	if p.otherRevision == "" {
		return nil
	}
	return []string{"the runs in the journal " + p.Journal + " are from " + p.otherRevision + ", so new runs may give other figures; name another folder to compute them anew"}
}

func (p *Pool) refuseToContinue() error {
	return fmt.Errorf("%s: %w: %w", p.Journal, ErrOtherRevision, input.Errorf(
		"its runs are from %s; finish it with the release that began it, or name another folder to start anew", p.otherRevision))
}
