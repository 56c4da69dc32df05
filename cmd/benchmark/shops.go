package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/linesim/linesim/cmd/internal/randomline"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// bestKnown reads the columns instance and best_known of a table.
func bestKnown(path string) (names []string, values []float64, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, err)
	}
	if len(rows) == 0 || !slices.Contains(rows[0], "instance") || !slices.Contains(rows[0], "best_known") {
		return nil, nil, fmt.Errorf("%s:1: the header must name the columns instance and best_known", path)
	}
	for k, row := range rows[1:] {
		value, err := strconv.ParseFloat(row[slices.Index(rows[0], "best_known")], 64)
		if err != nil || !(value > 0) {
			return nil, nil, fmt.Errorf("%s:%d: best_known must be a number above 0", path, k+2)
		}
		names, values = append(names, row[slices.Index(rows[0], "instance")]), append(values, value)
	}
	return names, values, nil
}

func (b *bench) hybrid() []*report.Table {
	const limit = 10 * time.Second
	t := newTable("Flow shops with parallel machines, 10 s", 2, "instance", "jobs × stations", "linesim", "its bound", "best known", "above")
	if b.data == "" {
		return []*report.Table{t}
	}
	names, best, err := bestKnown(filepath.Join(b.data, "hybrid", "bounds.csv"))
	b.err = cmp.Or(b.err, err)
	var gaps []float64
	for k, name := range names {
		if b.skips(k) {
			continue
		}
		s := b.checked(scenarios.Load(filepath.Join(b.data, "hybrid", name)))
		run := b.run(s, limit, false, "auto").Runs[0]
		gaps = append(gaps, above(run.Objective, best[k]))
		add(t, name, fmt.Sprint(s.Jobs(), " × ", len(s.Problem.Line.Stations)), run.Objective, run.LowerBound, best[k], signed(gaps[len(gaps)-1]))
	}
	if len(gaps) > 0 {
		add(t, "mean", "", "", "", "", signed(gaps...))
	}
	return []*report.Table{t}
}

func (b *bench) buffered() []*report.Table {
	const seeds, places = 5, 4
	t := newTable("Four places at every gap against none, one core, 5 × jobs × stations ms", 1, "jobs × stations", "seed", "no buffers", "buffers", "above")
	for _, size := range [][2]int{{100, 40}, {200, 20}} {
		jobs, stations := size[0], size[1]
		var buffers []line.Buffer
		for gate := 1; gate < stations; gate++ {
			buffers = append(buffers, buffer(anySize(places), gate))
		}
		for k := range seeds {
			if b.skips(k) {
				continue
			}
			makespan := func(buffers ...line.Buffer) float64 {
				r := randomline.Parameters{Seed: uint64(k + 1), Jobs: jobs, Stations: stations, Times: randomline.Range{Low: 1, High: 99}}
				s := b.frame(r, line.Static, buffers...)
				s.Policies.Search.Workers = 1
				return b.run(s, 5*time.Duration(jobs*stations)*time.Millisecond, false, "auto").Runs[0].Objective
			}
			without, with := makespan(), makespan(buffers...)
			add(t, fmt.Sprint(jobs, " × ", stations), k+1, without, with, signed(above(with, without)))
		}
	}
	return []*report.Table{t}
}
