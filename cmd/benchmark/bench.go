package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/cmd/internal/randomline"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// bench runs cases as the linesim command would. It keeps the first error and does nothing after it.
type bench struct {
	ctx            context.Context // A bench lives for one command.
	log            io.Writer
	every          int
	scale          float64
	seed           uint64
	given, streams []string
	scenarios      []string
	data           string
	err            error
}

func (b *bench) skips(index int) bool { return index%b.every != 0 || b.err != nil }

func (b *bench) checked(s *scenarios.Scenario, err error) *scenarios.Scenario {
	if err != nil && b.err == nil {
		b.err = err
	}
	if s == nil {
		return &scenarios.Scenario{}
	}
	if s.Problem.Demand.Mode == "" {
		s.Problem.Demand.Mode = line.Static
	}
	return s
}

func (b *bench) taillard(index int) *scenarios.Scenario {
	return b.checked(scenarios.Load(fmt.Sprintf("taillard:ta%03d", index+1)))
}

func (b *bench) frame(r randomline.Parameters, mode line.Mode, buffers ...line.Buffer) *scenarios.Scenario {
	s := b.checked(r.Scenario())
	s.Problem.Demand.Mode = mode
	return withBuffers(s, buffers...)
}

// buffer has places of the given sizes, shared by the gates after the stations with the given numbers.
func buffer(places []float64, gates ...int) line.Buffer {
	b := line.Buffer{Places: places}
	for _, gate := range gates {
		b.After = append(b.After, fmt.Sprint("S", gate))
	}
	b.Name = strings.Join(b.After, "+")
	return b
}

func anySize(places int) []float64 { return slices.Repeat([]float64{line.AnySize}, places) }

func withBuffers(s *scenarios.Scenario, buffers ...line.Buffer) *scenarios.Scenario {
	s.Problem.Line.Buffers = buffers
	return s
}

// strict searches among strict plans. A limit of 0 means the default effort.
func (b *bench) strict(s *scenarios.Scenario, policy string, limit time.Duration) *compare.Run {
	s.Policies.Search.Strict = true
	return b.run(s, limit, false, policy).Runs[0]
}

func (b *bench) run(s *scenarios.Scenario, limit time.Duration, hindsight bool, policies ...string) *compare.Outcome {
	s.Policies.Search.TimeLimit = time.Duration(float64(limit) * b.scale)
	return b.request(compare.Request{Scenario: s, Policies: policies, Record: hindsight, Timed: hindsight}, hindsight)
}

func (b *bench) request(request compare.Request, hindsight bool) *compare.Outcome {
	request.Seed = b.seed
	var outcome *compare.Outcome
	if b.err == nil {
		outcome, b.err = request.Run(b.ctx)
	}
	if b.err == nil && hindsight {
		b.err = request.AddHindsight(b.ctx, outcome)
	}
	if b.err != nil {
		blank := &compare.Run{Search: &compare.Search{}}
		return &compare.Outcome{Runs: slices.Repeat([]*compare.Run{blank}, len(request.Policies)), Hindsight: blank}
	}
	for _, run := range outcome.Runs {
		_, _ = fmt.Fprintf(b.log, "%s, %s: %v in %.2f s\n", request.Scenario.Name, run.Policy, run.Objective, run.Timing.Seconds)
	}
	return outcome
}

func newTable(title string, words int, header ...string) *report.Table {
	return &report.Table{Title: title, Words: words, Header: header}
}

func add(t *report.Table, cells ...any) {
	row := make([]string, len(cells))
	for k, cell := range cells {
		if x, ok := cell.(float64); ok {
			cell = report.Number(x)
		}
		row[k] = fmt.Sprint(cell)
	}
	t.Rows = append(t.Rows, row)
}

func above(value, reference float64) float64 { return value/reference - 1 }

func signed(shares ...float64) string { return fmt.Sprintf("%+.2f%%", 100*stat.Mean(shares, nil)) }

func percent(shares ...float64) string { return fmt.Sprintf("%.1f%%", 100*stat.Mean(shares, nil)) }

func seconds(run *compare.Run) string { return fmt.Sprintf("%.2f", run.Timing.Seconds) }

func yes(fact bool) string { return map[bool]string{true: "yes", false: "no"}[fact] }
