package study_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios"
	"github.com/linesim/linesim/scenarios/study"
)

func TestAnyStudyKeepsItsPromises(t *testing.T) {
	const cases = 50
	studied := 0
	for seed := range uint64(cases) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			text, opts := anyStudy(seed)
			if t.Log(text, opts.Policy); checkStudy(t, text, opts, 120) {
				studied++
			}
		})
	}
	if studied < cases/5 {
		t.Errorf("only %d of %d cases were studied", studied, cases)
	}
}

// checkStudy holds a study of any scenario to what all must keep. One that takes more than so many runs is
// interrupted there. It reports whether the study was neither refused nor interrupted.
func checkStudy(t *testing.T, text string, opts study.InvestOptions, most int) bool {
	t.Helper()
	s, err := scenarios.Parse("case.yaml", []byte("version: 1\n"+text))
	if err != nil {
		return false
	}
	// Listing the candidates of a large space takes long.
	opts.Exhaustive = opts.Exhaustive && s.Invest.MaxPlaces+s.Invest.MaxSlots+s.Invest.MaxLanes < 5
	s.Policies.Search.Effort = 30
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	total := 0
	opts.Progress = func(float64) {
		if total++; total == most {
			cancel()
		}
	}
	r, err := study.Invest(ctx, s, opts)
	if refused := new(input.Error); errors.As(err, &refused) || errors.Is(err, context.Canceled) {
		asJSON(t, r)
		return false
	} else if err != nil {
		t.Fatal(err)
	}
	checkOptions(t, s, r)
	checkSavedLine(t, s, r, opts)
	checkInterrupted(t, s, opts, 1+int(opts.Seed*7919)%total, asJSON(t, r))
	return true
}

func checkOptions(t *testing.T, s *scenarios.Scenario, r *study.InvestResult) {
	t.Helper()
	names := map[string]bool{}
	for _, o := range r.Options {
		if names[o.Name] || s.Invest.Budget > 0 && float64(o.Price) > s.Invest.Budget || math.IsNaN(o.Objective) {
			t.Errorf("%s is there twice, beyond the budget or without figures", o.Name)
		}
		names[o.Name] = true
	}
	before := 0.0
	for _, term := range r.Terms {
		before += term.Weight * term.Before
	}
	if r.Subject.Finalist && math.Abs(before-r.Baseline.Objective) > 1e-5 {
		t.Errorf("the baseline gives %v, but %v on the draws of %s", r.Baseline.Objective, before, r.Subject.Name)
	}
	for _, o := range append(slices.Clip(r.Options), r.FIFO) {
		if o != nil && math.Abs(r.Baseline.Objective-o.Objective-o.Gain.Mean) > 1e-5 {
			t.Errorf("%s gains %v by giving %v for %v", o.Name, o.Gain.Mean, o.Objective, r.Baseline.Objective)
		}
	}
	for _, c := range r.Curves {
		if !slices.ContainsFunc(c.Points, func(p study.Point) bool { return p.Layout == r.Subject }) {
			t.Errorf("the curve of %s misses %s", c.Kind, r.Subject.Name)
		}
		for k, p := range c.Points[1:] {
			if before := c.Points[k]; !p.Layout.Finalist || p.Size <= before.Size || p.Layout.Price < before.Layout.Price {
				t.Errorf("on the curve of %s, %s follows %s", c.Kind, p.Layout.Name, before.Layout.Name)
			}
		}
	}
	o := r.Recommended
	if o == nil {
		return
	}
	if o.Unused || o.NPV <= 0 || !o.Finalist {
		t.Errorf("%s is recommended: unused %v, worth %v, finalist %v", o.Name, o.Unused, o.NPV, o.Finalist)
	}
	for b, shares := range o.Utilization {
		if b >= len(s.Problem.Line.Buffers) && s.Invest.Offers == nil && !o.Buffers[b].Inline && slices.Max(shares) == 0 {
			t.Errorf("%s is recommended, and never uses %s", o.Name, o.Buffers[b].Name)
		}
	}
}

// checkSavedLine writes the subject's line, reads it, and where runs repeat compares the figures.
func checkSavedLine(t *testing.T, s *scenarios.Scenario, r *study.InvestResult, opts study.InvestOptions) {
	t.Helper()
	saved := *s
	saved.Problem.Line, saved.Invest = r.Subject.Line, scenarios.InvestTerms{}
	text, err := saved.Marshal("new.yaml")
	if err != nil {
		t.Fatal(err)
	}
	read, err := scenarios.Parse("new.yaml", text)
	if err != nil {
		t.Fatalf("%s: %v", r.Subject.Name, err)
	}
	if s.Random() || opts.Policy == "auto" || strings.Contains(opts.Policy, "=") {
		return
	}
	again := stress(t, read, study.StressOptions{Policies: []string{opts.Policy}, Options: study.Options{Replications: 1}})
	if got := again.Policies[0].Metrics["objective"].Mean; math.Abs(got-r.Subject.Objective) > 1e-6 {
		t.Errorf("%s gives %v in the study, and %v by itself", r.Subject.Name, r.Subject.Objective, got)
	}
}

// checkInterrupted stops the study after so many runs, and lets a shard and then other workers go on from its journal.
func checkInterrupted(t *testing.T, s *scenarios.Scenario, opts study.InvestOptions, after int, want string) {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	opts.Journal, opts.Workers = t.TempDir(), 3
	opts.Progress = func(float64) {
		if after--; after == 0 {
			cancel()
		}
	}
	r, err := study.Invest(ctx, s, opts)
	if asJSON(t, r); err != nil && !errors.Is(err, context.Canceled) {
		t.Fatal(err)
	}
	opts.Progress, opts.Shard, opts.Shards = nil, 2, 2
	if _, err := study.Invest(t.Context(), s, opts); err != nil && !errors.Is(err, study.ErrShardDone) {
		t.Fatal(err)
	}
	opts.Shard, opts.Shards = 0, 0
	if got := asJSON(t, invest(t, s, opts)); got != want {
		t.Errorf("after an interruption the result is another: %d bytes for %d", len(got), len(want))
	}
}
