package main

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

const publishedLimit = 5 * time.Second

func thesisLayout(name string, stations int) []line.Buffer {
	gates := map[int][3]int{5: {2, 1, 3}, 10: {5, 3, 6}, 20: {10, 6, 14}}[stations]
	return map[string][]line.Buffer{
		"I3":  {buffer(anySize(3), gates[0])},
		"C3":  {buffer(anySize(3), gates[1], gates[2])},
		"I22": {buffer(anySize(2), gates[1]), buffer(anySize(2), gates[2])},
	}[name]
}

func (b *bench) thesisLayouts() []*report.Table {
	t := newTable("Against the best permutation, 5 s", 1, "layout", "linesim", "thesis", "as good as the thesis")
	for _, layout := range []string{"I3", "C3", "I22"} {
		var ours, theirs []float64
		matched := 0
		for k, published := range thesis[layout] {
			if b.skips(k) {
				continue
			}
			s := b.taillard(k)
			found := b.strict(withBuffers(s, thesisLayout(layout, len(s.Problem.Line.Stations))...), "auto", publishedLimit).Objective
			ours, theirs = append(ours, above(found, bestPermutation[k])), append(theirs, above(published, bestPermutation[k]))
			if found <= published {
				matched++
			}
		}
		add(t, layout, signed(ours...), signed(theirs...), fmt.Sprint(matched, " of ", len(ours)))
	}
	return []*report.Table{t}
}

func (b *bench) permutation() []*report.Table {
	return b.bySize("No buffers, 5 × jobs × stations ms", bestPermutation, func(s *scenarios.Scenario) time.Duration {
		return 5 * time.Duration(s.Jobs()*len(s.Problem.Line.Stations)) * time.Millisecond
	})
}

func (b *bench) blocking() []*report.Table {
	return b.bySize("Conveyors of capacity 0, 5 s", bestBlocking, func(s *scenarios.Scenario) time.Duration {
		for i := range s.Problem.Line.Stations[1:] {
			s.Problem.Line.Stations[i].Conveyor.Limited = true
		}
		return publishedLimit
	})
}

// bySize has a row for each of Taillard's groups of ten. Ready adapts an instance and returns its time limit.
func (b *bench) bySize(title string, best []float64, ready func(*scenarios.Scenario) time.Duration) []*report.Table {
	const group = 10
	t := newTable(title, 1, "jobs × stations", "above the best known")
	var all []float64
	for first := 0; first < len(best); first += group {
		var size string
		before := len(all)
		for k := first; k < first+group; k++ {
			if !b.skips(k) {
				s := b.taillard(k)
				size = fmt.Sprint(s.Jobs(), " × ", len(s.Problem.Line.Stations))
				all = append(all, above(b.strict(s, "auto", ready(s)).Objective, best[k]))
			}
		}
		if len(all) > before {
			add(t, size, signed(all[before:]...))
		}
	}
	add(t, "all", signed(all...))
	return []*report.Table{t}
}

func (b *bench) files() []*report.Table {
	t := newTable("Benchmark files, 5 s", 1, "file", "linesim", "best known", "above")
	for _, given := range b.given {
		name, best := given, 0.0
		if at := strings.LastIndexByte(given, '='); at >= 0 {
			var err error
			if best, err = strconv.ParseFloat(given[at+1:], 64); err != nil || best <= 0 {
				b.err = fmt.Errorf("--file %s: the value after = is no positive number", given)
			}
			name = given[:at]
		}
		found := b.strict(b.checked(scenarios.Load(name)), "auto", publishedLimit).Objective
		if best > 0 {
			add(t, filepath.Base(name), found, best, signed(above(found, best)))
		} else {
			add(t, filepath.Base(name), found, "", "")
		}
	}
	return []*report.Table{t}
}
