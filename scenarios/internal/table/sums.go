package table

import (
	"math"
	"slices"
	"strings"
)

// columnSums is what the jobs so far have in a column.
type columnSums struct {
	role Role
	// everEmpty and everText mean that some job had nothing there, or no number.
	everEmpty, everText bool
	largest             figure
}

// tally holds the sums of all columns up to some row.
type tally struct {
	rows    int
	columns []columnTally
}

type columnTally struct {
	// sum adds the cells, and weighted each times its row's quantity.
	sum, weighted figure
	filled        int
}

// agreement tells how a row compares with the sums over some rows above it.
type agreement struct {
	// matched marks the cells that are sums, and wrong counts those of times and quantities that are not.
	matched        []bool
	matches, wrong int
	// weight grows as chance becomes a worse explanation. It is 0 for the sum of one row.
	weight int
	// mark is the tally from which the rows are counted.
	mark int
}

func (a agreement) addsUp() bool { return a.matches > 0 && a.wrong == 0 }

// agree returns the best agreement with the rows since the start, or since an earlier total. A labelled row may also hold means.
func (s *summaries) agree(cells []string, labelled bool) (best agreement) {
	for mark := len(s.marks) - 1; mark >= 0; mark-- {
		a := s.agreeSince(s.marks[mark], cells, labelled)
		if a.mark = mark; best.matched == nil || a.addsUp() && (!best.addsUp() || a.weight > best.weight) || !best.addsUp() && a.matches > best.matches {
			best = a
		}
	}
	return best
}

func (s *summaries) agreeSince(mark tally, cells []string, labelled bool) agreement {
	a := agreement{matched: make([]bool, len(s.columns))}
	rows := s.now.rows - mark.rows
	for at, c := range s.columns {
		x, isNumber := readFigure(cells[at])
		if !isNumber || c.role == ID && !labelled || c.role == Moment && !labelled && cells[s.key] != "" {
			continue
		}
		now, then := s.now.columns[at], mark.columns[at]
		filled := now.filled - then.filled
		// Each number may have been rounded for display.
		slack := 0.0
		if filled > 2 || labelled {
			slack = lastPlace(cells[at]) * math.Sqrt(float64(filled)) / 2
		}
		for way := range x {
			near := func(y float64) bool { return math.Abs(x[way]-y) <= slack+1e-11*now.sum[way] }
			sum := now.sum[way] - then.sum[way]
			isSum := !c.everText && rows > 0 && (near(sum) || c.role != Count && c.role.adds() && near(now.weighted[way]-then.weighted[way]))
			isMean := labelled && filled > 0 && !c.everText && math.Abs(x[way]-sum/float64(filled)) <= lastPlace(cells[at])/2+1e-9
			a.matched[at] = a.matched[at] || isSum || isMean && (s.statistic || rows > 2 && a.matches > 0) || (labelled || c.everText) && !c.role.adds() && x[way] == float64(rows)
		}
		switch {
		case !a.matched[at] && c.role.adds():
			a.wrong++
		case a.matched[at] && !c.everText && x[0] > 0:
			a.matches++
			a.weight += weightOf(filled, cells[at])
		}
	}
	return a
}

// weightOf is greater for a sum of more numbers, and for one with more digits.
func weightOf(addends int, sum string) int {
	if addends < 2 {
		return 0
	}
	weight := 1
	for _, more := range []bool{addends >= 3, addends >= 6, len(strings.Trim(ungroup.Replace(sum), "0:")) >= 3} {
		if more {
			weight++
		}
	}
	return weight
}

// mark begins a new group of rows. The groups since the given mark are closed.
func (s *summaries) mark(since int) {
	// The first marks begin the outer groups, and the last the inner.
	const most = 64
	if s.marks = s.marks[:since+1]; len(s.marks) == most {
		s.marks = slices.Delete(s.marks, most/2, most/2+1)
	}
	s.marks = append(s.marks, tally{s.now.rows, slices.Clone(s.now.columns)})
}

// add counts the row, whose numbers have been read, as a job.
func (s *summaries) add(cells []string, name nameShape) {
	quantity := figure{1, 1}
	if s.quantity >= 0 && cells[s.quantity] != "" {
		quantity = s.figures[s.quantity]
	}
	s.now.rows++
	s.names, s.afterSummary = s.names.with(name), false
	for at := range s.columns {
		switch c, t, x := &s.columns[at], &s.now.columns[at], s.figures[at]; {
		case cells[at] == "":
			c.everEmpty = true
		case c.everText:
		case x[0] < 0:
			c.everText = !c.role.adds()
		default:
			t.filled++
			for way := range len(x) {
				t.sum[way] += x[way]
				t.weighted[way] += x[way] * quantity[way]
				if x[way] > c.largest[way] {
					c.largest[way] = x[way]
				}
			}
		}
	}
}
