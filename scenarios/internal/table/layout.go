package table

import (
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/internal/cell"
)

// Role tells what a column holds.
type Role uint8

// The roles of columns.
const (
	Label Role = iota
	ID
	Moment
	Size
	Count
	Duration
	// StepStation and StepTime are the last two columns. A table has them if it has a row for each job and station.
	StepStation
	StepTime
)

// adds reports whether a sum of the column has a meaning.
func (r Role) adds() bool { return r == Size || r == Count || r == Duration || r == StepTime }

func (r Role) isName() bool { return r == Label || r == ID || r == StepStation }

func (r Role) isTime() bool { return r == Moment || r == Duration || r == StepTime }

// layout says where a header has the columns.
type layout struct {
	*Request
	header []string
	at     []int // for each column, or -1
	found  int
	cells  []string
	units  []cell.Unit
	pairs  []datePair
	// twice is a column that two headers fit equally well.
	twice string
	// absentPart is the header of a time of day that the scenario names in vain.
	absentPart string
	// perRow means that the header is one row's keys, and long that there is a row for each job and station.
	perRow, long bool
}

func (l *layout) Units() []cell.Unit { return l.units }

func (l *layout) uses(at int) bool {
	return slices.Contains(l.at, at) || slices.ContainsFunc(l.pairs, func(p datePair) bool { return p.other == at })
}

func (req *Request) match(header []string) *layout { return req.fit(headingsOf(header)) }

func (req *Request) fit(headings []heading) *layout {
	l := &layout{Request: req, cells: make([]string, len(req.Columns)), at: slices.Repeat([]int{-1}, len(req.Columns))}
	for _, h := range headings {
		l.header = append(l.header, h.text)
	}
	// A header that one column has letter for letter is not another's by likeness.
	taken := make([]bool, len(headings))
	for likeness := range likenesses {
		places := map[string][]int{}
		for at, h := range headings {
			for _, key := range h.keys(likeness) {
				if !taken[at] && key != "" && !slices.Contains(places[key], at) {
					places[key] = append(places[key], at)
				}
			}
		}
		for k, c := range req.Columns {
			if len(places) > 0 && l.at[k] < 0 {
				l.place(k, headings, c.places(likeness, places, headings), taken)
			}
		}
	}
	l.findSteps()
	l.findPairs()
	for k, at := range l.at {
		if at >= 0 {
			l.found++
			l.setUnit(k, headings[at].unitFor(req.Columns[k]))
		}
	}
	return l
}

func (l *layout) place(column int, headings []heading, places []int, taken []bool) {
	c := l.Columns[column]
	if len(places) == 0 || c.Role >= StepStation && taken[places[0]] {
		return
	}
	l.at[column] = places[0]
	if c.Role < StepStation {
		taken[places[0]] = true
	}
	// A header that is merged over two columns, or stands above them, leaves open which is meant.
	if len(places) > 1 && c.Role < StepStation && (c.Role != Moment || !l.pairUnder(column, headings, places)) {
		l.twice = c.Header
	}
}

func (l *layout) setUnit(column int, unit cell.Unit) {
	if unit == (cell.Unit{}) {
		return
	}
	if l.units == nil {
		l.units = make([]cell.Unit, len(l.Columns))
	}
	l.units[column] = unit
}

func (l *layout) tellUnits() {
	for k, at := range l.at {
		if at < 0 || !l.Columns[k].Role.isTime() {
			continue
		}
		_, inside := bracketed(l.header[at])
		if _, known := cell.ParseUnit(inside); inside != "" && !known && l.Columns[k].Role != Moment && l.header[at] != l.Columns[k].Name {
			l.Note("%q names no unit of time that is known, so its numbers are read in the scenario's unit", l.header[at])
		}
	}
}

func (l *layout) lacks(column int) bool {
	c := &l.Columns[column]
	return c.Required && l.at[column] < 0 && (!c.Sparse || !l.perRow) && (!c.Listed || !l.long)
}

func (l *layout) missing() int {
	for k := range l.Columns {
		if l.lacks(k) {
			return k
		}
	}
	return -1
}

func (l *layout) complete() bool { return l.found > 0 && l.missing() < 0 }

func (l *layout) betterThan(other *layout) bool {
	return other == nil || l.found > other.found || l.found == other.found && len(l.header) > len(other.header)
}

// noHeader explains why the likeliest row is not the header.
func (req *Request) noHeader(best *layout, row int) error {
	if best == nil {
		return input.Errorf("%s: the table is empty; give it a header and a row per job", req.Name)
	}
	if best.missing() >= 0 {
		return best.missingColumns(row)
	}
	return input.Errorf("%s:%d: no row is a header with any column such as id, model or arrival; add one, or name the headers under demand.columns", req.Name, row)
}

// accept checks the header, and says what will not be read.
func (l *layout) accept(row int) error {
	var absent []Column
	var ignored []string
	used := map[string]string{}
	for k, c := range l.Columns {
		switch {
		case l.at[k] >= 0:
			used[fold(l.header[l.at[k]])] = c.Header
		case c.Role < StepStation && (!c.Listed || !l.long):
			absent = append(absent, c)
		}
	}
	if l.absentPart != "" {
		return input.Errorf("%s:%d: no column is headed %q; add it, or mend demand.columns", l.Name, row, l.absentPart)
	}
	if l.twice != "" {
		return input.Errorf("%s:%d: two columns are headed %q; rename or remove one, or name the right one under demand.columns", l.Name, row, l.twice)
	}
	for k, text := range l.header {
		name, twice := used[fold(text)]
		switch {
		case text == "" || l.uses(k):
		case twice:
			return input.Errorf("%s:%d: two columns are headed %q; rename or remove one", l.Name, row, name)
		default:
			ignored = append(ignored, text)
			l.warnOfLikeness(text, absent)
		}
	}
	l.tellUnits()
	const mostNamed = 6
	if len(ignored) > mostNamed {
		ignored = append(ignored[:mostNamed], "…")
	}
	if ignored != nil {
		l.Note("columns not used: %s", strings.Join(ignored, ", "))
	}
	return nil
}
