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

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios"
)

// mark is a row of plant-scale.csv: what a small program reached with a buffer of a real size.
type mark struct {
	stream, size  string
	known, online float64
}

const paintLookahead = 20

func (b *bench) marks(kind string) (marks []mark) {
	if b.data == "" {
		return nil
	}
	path := filepath.Join(b.data, "plant-scale.csv")
	text, err := os.ReadFile(path)
	rows, badRow := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if b.err = cmp.Or(b.err, err, badRow); b.err != nil {
		return nil
	}
	for k, row := range rows {
		if len(row) < 6 || row[0] != kind {
			continue
		}
		known, err := strconv.ParseFloat(row[4], 64)
		online, badOnline := strconv.ParseFloat(cmp.Or(row[5], "0"), 64)
		if err != nil || badOnline != nil {
			b.err = fmt.Errorf("%s:%d: known_day and lookahead_20 must be numbers", path, k+1)
		}
		if !b.skips(k) {
			marks = append(marks, mark{row[1], row[2], known, online})
		}
	}
	return marks
}

// sized gives a scenario's buffer a size such as 20 or 5x6. Lanes are inline.
func (b *bench) sized(s *scenarios.Scenario, size string) *scenarios.Scenario {
	var count, length int
	buffer := line.Buffer{Name: "buffer", After: []string{line.Entry}}
	switch read, _ := fmt.Sscanf(size, "%dx%d", &count, &length); {
	case read == 1 && count > 0:
		buffer.Places = anySize(count)
	case read == 2 && count > 0:
		buffer.Lanes, buffer.Inline = slices.Repeat([]int{length}, count), true
	default:
		b.err = cmp.Or(b.err, fmt.Errorf("%q is no size of a buffer; write 20 or 5x6", size))
	}
	return withBuffers(s, buffer)
}

func (b *bench) places() []*report.Table { return b.colours("places", 2*time.Second) }
func (b *bench) lanes() []*report.Table  { return b.colours("lanes", 5*time.Second) }

func (b *bench) colours(kind string, limit time.Duration) []*report.Table {
	t := newTable(fmt.Sprintf("Colour changes, with the day known (%v) and with a lookahead of %d", limit, paintLookahead), 2,
		"stream", kind, "known", "reference", "distance", "online least-setup", "online auto", "reference", "distance", "99th percentile of a decision (ms)")
	var knowns, onlines []float64
	for _, m := range b.marks(kind) {
		booth := func(mode line.Mode, lookahead int) *scenarios.Scenario {
			return b.sized(b.paintBooth(filepath.Join(b.data, "renault", m.stream+".txt"), mode, lookahead), m.size)
		}
		known := b.run(booth(line.SemiDynamic, 0), limit, false, "auto").Runs[0]
		runs := b.timed(booth(line.Dynamic, paintLookahead), "least-setup", "auto")
		reference := cmp.Or(m.online, m.known)
		knowns, onlines = append(knowns, above(known.Objective, m.known)), append(onlines, above(runs[1].Objective, reference))
		add(t, m.stream, m.size, known.Objective, m.known, signed(knowns[len(knowns)-1]),
			runs[0].Objective, runs[1].Objective, reference, signed(onlines[len(onlines)-1]), slowDecision(runs[1]))
	}
	if len(knowns) > 0 {
		add(t, "mean", "", "", "", signed(knowns...), "", "", "", signed(onlines...), "")
	}
	return []*report.Table{t}
}

// assemblyStore has a Renault day's cars come in batches sorted by colour, as from a paint shop, and weighs the rules of high priority 10 to 1.
func (b *bench) assemblyStore(m mark, mode line.Mode) *scenarios.Scenario {
	const batch, high = 30, 10
	s := b.checked(scenarios.Load(filepath.Join(b.data, "roadef", m.stream)))
	if b.err != nil {
		return s
	}
	p := &s.Problem
	p.Line.Stations[0].Setup, p.Line.Stations[0].Spacing = line.Setup{}, nil
	p.Demand.Mode, p.Demand.Lookahead, p.Demand.Built = mode, paintLookahead, nil
	rules := p.Line.Stations[1].Spacing
	heaviest := slices.MaxFunc(rules, func(a, b line.Spacing) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
	for k := range rules {
		rules[k].Weight = map[bool]float64{true: high, false: 1}[rules[k].Weight == heaviest]
	}
	for cars := range slices.Chunk(p.Demand.Jobs, batch) {
		slices.SortStableFunc(cars, func(a, b line.Job) int {
			x, y := a.Value("colour"), b.Value("colour")
			return cmp.Or(len(x)-len(y), strings.Compare(x, y))
		})
	}
	return b.sized(s, m.size)
}

func (b *bench) store() []*report.Table {
	t := newTable("Weighted violations behind a store, with the day known (5 s) and online", 2,
		"day", "places", "as they come", "known", "reference", "distance", "online level", "online auto")
	var distances []float64
	for _, m := range b.marks("store") {
		known := b.run(b.assemblyStore(m, line.SemiDynamic), 5*time.Second, false, "fifo", "auto").Runs
		online := b.timed(b.assemblyStore(m, line.Dynamic), "level", "auto")
		distances = append(distances, above(known[1].Objective, m.known))
		add(t, m.stream, m.size, known[0].Objective, known[1].Objective, m.known, signed(distances[len(distances)-1]), online[0].Objective, online[1].Objective)
	}
	if len(distances) > 0 {
		add(t, "mean", "", "", "", "", signed(distances...), "", "")
	}
	return []*report.Table{t}
}

func (b *bench) csplib() []*report.Table { return b.carSequencing("csplib", 10*time.Second) }
func (b *bench) roadef() []*report.Table { return b.carSequencing("roadef", time.Minute) }

func (b *bench) carSequencing(folder string, limit time.Duration) []*report.Table {
	t := newTable(fmt.Sprintf("Car sequencing with a free order, %v", limit), 1, "instance", "cars", "listed order", "level", "auto", "seconds")
	if b.data == "" {
		return []*report.Table{t}
	}
	entries, err := os.ReadDir(filepath.Join(b.data, folder))
	b.err = cmp.Or(b.err, err)
	for k, entry := range entries {
		if !b.skips(k) {
			runs := b.run(b.checked(scenarios.Load(filepath.Join(b.data, folder, entry.Name()))), limit, false, "fifo", "level", "auto").Runs
			whole := func(k int) string { return strconv.FormatFloat(runs[k].Objective, 'f', 0, 64) }
			add(t, entry.Name(), runs[0].Jobs, whole(0), whole(1), whole(2), seconds(runs[2]))
		}
	}
	return []*report.Table{t}
}
