package main

import (
	"fmt"
	"time"

	"github.com/linesim/linesim/cmd/internal/randomline"
	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

type namedLayout struct {
	name    string
	buffers []line.Buffer
}

// thesisStudy is one of the comparisons in chapter 7 of the thesis.
type thesisStudy struct {
	title   string
	mode    line.Mode
	adapt   func(*randomline.Parameters)
	layouts []namedLayout
}

func thesisStudies() []thesisStudy {
	shared := func(name string, places []float64) namedLayout {
		return namedLayout{name, []line.Buffer{buffer(places, 2, 3)}}
	}
	kinds := []namedLayout{
		{"I20", []line.Buffer{buffer(anySize(2), 2)}},
		{"I02", []line.Buffer{buffer(anySize(2), 3)}},
		{"I22", []line.Buffer{buffer(anySize(2), 2), buffer(anySize(2), 3)}},
		shared("C2", anySize(2)), shared("C3", anySize(3)), shared("C4", anySize(4)),
	}
	sized := []namedLayout{
		shared("1, 1, 1", []float64{1, 1, 1}), shared("1, 2, 3", []float64{1, 2, 3}), shared("1, 3, 3", []float64{1, 3, 3}),
		shared("2, 3, 3", []float64{2, 3, 3}), shared("3, 3, 3", []float64{3, 3, 3}),
	}
	asItIs := func(*randomline.Parameters) {}
	return []thesisStudy{
		{"Static: separate and shared buffers, and the number of places", line.Static, asItIs, kinds},
		{"Semi-dynamic: the same layouts", line.SemiDynamic, asItIs, kinds},
		{"Semi-dynamic: three shared places by size, for jobs of sizes 1, 2, 3 as 4:3:3", line.SemiDynamic, func(r *randomline.Parameters) { r.Sizes = []int{4, 3, 3} }, sized},
		{"Paced: equal times, setup cost only", line.SemiDynamic, func(r *randomline.Parameters) {
			r.Times, r.SetupTime = randomline.Range{Low: 10, High: 10}, randomline.Range{}
		}, kinds},
	}
}

func (b *bench) studies() (tables []*report.Table) {
	const lines, limit = 3, 750 * time.Millisecond
	for _, study := range thesisStudies() {
		t := newTable(study.title+"; gain over the same line without buffers", 0, "jobs")
		for _, layout := range study.layouts {
			t.Header = append(t.Header, layout.name)
		}
		for _, jobs := range []int{20, 50, 100} {
			gains := make([][]float64, len(study.layouts))
			for k := range lines {
				if b.skips(k) {
					continue
				}
				r := randomline.Frame(uint64(1000*jobs+k), jobs)
				study.adapt(&r)
				s := b.frame(r, study.mode)
				// The baseline's search is no shorter, so that a buffer is not credited with better sequencing.
				without := b.strict(s, "auto", limit).Objective
				for at, layout := range study.layouts {
					gains[at] = append(gains[at], -above(b.strict(withBuffers(s, layout.buffers...), "auto", limit).Objective, without))
				}
			}
			row := []any{fmt.Sprint(jobs)}
			for _, gain := range gains {
				row = append(row, percent(gain...))
			}
			add(t, row...)
		}
		tables = append(tables, t)
	}
	return tables
}
