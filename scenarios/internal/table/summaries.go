package table

import (
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
)

// summaries tells totals, subtotals and footers from jobs. It goes by the rows above alone, so that a pipe never waits.
// One sign is never enough to pass a row over: a job may be called Total, and its time may be the sum of those before it.
type summaries struct {
	*Request
	columns []columnSums
	// key is the column that names a row, and quantity that of the quantity or -1.
	key, quantity int
	// read lists the columns that the jobs are read from.
	read  []int
	names nameShape
	now   tally
	// marks are the tallies at the start and after earlier totals.
	marks   []tally
	figures []figure
	// harmless holds names that have been found not to be labels.
	harmless map[string]bool
	// skipped and kept map the empty cells of earlier totals, and of rows that may have been, to one of their lines.
	skipped, kept map[string]int
	// first is the first row, which may be the total of those below it.
	first                   record
	afterSummary, statistic bool
	told                    int
}

type verdict int

const (
	isJob verdict = iota
	likelyJob
	undecided
	isSummary
)

func newSummaries(l *layout) *summaries {
	n := len(l.header)
	s := &summaries{Request: l.Request, columns: make([]columnSums, n), figures: make([]figure, n), read: l.at, key: -1, quantity: -1,
		now: tally{columns: make([]columnTally, n)}, marks: []tally{{columns: make([]columnTally, n)}},
		harmless: map[string]bool{}, skipped: map[string]int{}, kept: map[string]int{}}
	for k, at := range l.at {
		if at < 0 {
			continue
		}
		switch s.columns[at].role = l.Columns[k].Role; s.columns[at].role {
		case ID, StepStation:
			s.key = at
		case Count:
			s.quantity = at
		}
	}
	for _, p := range l.pairs {
		s.columns[p.other].role = Moment
	}
	for _, role := range []Role{Label, Moment} {
		for at, c := range s.columns {
			if s.key < 0 && c.role == role && l.header[at] != "" {
				s.key = at
			}
		}
	}
	s.key = max(s.key, 0)
	return s
}

// check reports whether to pass a row over. It has a cell for each header, and short means that some were added.
func (s *summaries) check(cells []string, row int, short bool) (skip bool, err error) {
	if s.Totals == "keep" {
		return false, nil
	}
	name := shapeOf(cells[s.key])
	if s.now.rows == 0 {
		s.first = record{slices.Clone(cells), row}
	}
	if s.standsOut(cells, name) || short {
		e := s.examine(cells, name, short)
		v, what := e.judgeTotal(), "a row of totals"
		if footer := e.judgeFooter(); footer > v {
			v, what = footer, "a footer or a remark"
		}
		if skip, err = s.act(v, what, e, row); skip || err != nil {
			return skip, err
		}
		if v == likelyJob {
			// If it was a subtotal after all, the next one counts from here.
			defer s.mark(len(s.marks) - 1)
		}
	}
	s.add(cells, name)
	return false, nil
}

// standsOut reads the row's numbers. It is the quick test that nearly all jobs fail.
func (s *summaries) standsOut(cells []string, name nameShape) bool {
	odd := !s.names.admits(name) || cells[s.key] == "" && s.columns[s.key].role != StepStation
	since := s.marks[len(s.marks)-1].columns
	for at := range s.columns {
		c := &s.columns[at]
		if s.figures[at] = (figure{-1, -1}); cells[at] == "" {
			odd = odd || !c.everEmpty
		} else if !c.everText {
			if x, isNumber := readFigure(cells[at]); isNumber {
				s.figures[at] = x
				odd = odd || c.role.adds() && x[0] > c.largest[0] && x[0] >= (s.now.columns[at].sum[0]-since[at].sum[0])/2
			} else {
				odd = odd || c.role.adds()
			}
		}
	}
	if key := cells[s.key]; !odd && (name.someWithoutDigit || name.mostSpaces > 0) && s.columns[s.key].role != Moment && !s.harmless[key] {
		const most = 1000
		if odd = totalWording(key) != plainWords || s.afterSummary; !odd && len(s.harmless) < most && len(key) <= longestHeader {
			s.harmless[strings.Clone(key)] = true
		}
	}
	return odd
}

func (s *summaries) act(v verdict, what string, e *evidence, row int) (skip bool, err error) {
	const mostShapes = 100
	switch {
	case v == isJob:
		return false, nil
	case v == likelyJob && s.Totals != "skip":
		if s.tell("line %d looks like %s, but is read as a job; if it is none, set demand.totals to skip", row, what); len(s.kept) < mostShapes && e.addsUp() && e.gaps > 0 && s.kept[e.shape] == 0 {
			s.kept[e.shape] = row
		}
		return false, nil
	case v == undecided && s.Totals != "skip":
		return false, input.Errorf("%s:%d: the row could be a job or %s; set demand.totals to skip or keep, or remove the row", s.Name, row, what)
	}
	if earlier := s.kept[e.shape]; earlier > 0 && e.addsUp() {
		delete(s.kept, e.shape)
		err = input.Errorf("%s:%d: the row could be a job, or a subtotal like line %d; set demand.totals to skip or keep, or remove the row", s.Name, earlier, row)
	}
	if s.FoundSummary != nil {
		*s.FoundSummary = true
	}
	s.tell("line %d is passed over as %s; with demand.totals set to keep, every row is a job", row, what)
	if s.afterSummary = true; e.addsUp() {
		if s.mark(e.mark); len(s.skipped) < mostShapes {
			s.skipped[e.shape] = row
		}
	} else {
		s.mark(len(s.marks) - 1)
	}
	return true, err
}

// tell leaves room for other notes in a table with many subtotals.
func (s *summaries) tell(format string, row int, what string) {
	const most = 5
	if s.told++; s.told <= most {
		s.Note(format, row, what)
	} else if strings.Contains(format, "passed over") {
		s.Note("further totals and footers are passed over")
	} else {
		s.Note("further rows look like totals or footers, but are read as jobs")
	}
}

// finish objects to a first row that has turned out to be the total of the others.
func (s *summaries) finish() (row int, err error) {
	first := s.first
	if s.first.cells = nil; first.cells == nil || s.now.rows < 3 || first.cells[s.key] != "" && totalWording(first.cells[s.key]) == plainWords {
		return 0, nil
	}
	only := tally{rows: 1, columns: make([]columnTally, len(s.columns))}
	for at := range only.columns {
		if x, isNumber := readFigure(first.cells[at]); isNumber {
			only.columns[at] = columnTally{sum: x, weighted: x, filled: 1}
		}
	}
	if a := s.agreeSince(only, first.cells, false); !a.addsUp() || a.weight < 2 && first.cells[s.key] == "" {
		return 0, nil
	}
	return first.row, input.Errorf("%s:%d: the row was read as a job, but is the total of those below it; remove it, or set demand.totals to keep", s.Name, first.row)
}
