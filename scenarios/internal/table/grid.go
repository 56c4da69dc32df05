package table

import (
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
)

// record is a row of a file, with all its cells.
type record struct {
	cells []string
	row   int
}

// records is a file's rows, in whatever format. The cells may be reused.
type records interface{ read() (record, error) }

// grid gives the jobs' rows of a table with a header, and passes over the others.
type grid struct {
	*layout
	source records
	// strict is for text, where a row with too many or too few cells has lost its columns.
	strict bool
	needed int
	// repeats are the rows of the header, and titles those above it. A printed list has them on each page.
	repeats, titles [][]string
	summaries       *summaries
	// unsettled counts down the rows in which a pipe may still show a better header.
	unsettled int
	cleaned   []string
	lookedAt  bool
}

func (g *grid) Close() error { return nil }

// joined returns a reader with a row for each job. The one given reads from the grid.
func (g *grid) joined(r Reader) Reader {
	if g.long {
		return newSteps(r, g.layout)
	}
	return r
}

func (g *grid) Next() ([]string, int, error) {
	for {
		r, err := g.source.read()
		if errors.Is(err, io.EOF) {
			if row, err := g.summaries.finish(); err != nil {
				return nil, row, err
			}
		}
		if err != nil {
			return nil, 0, err
		}
		if cells, err := g.pick(r); cells != nil || err != nil {
			return cells, r.row, err
		}
	}
}

// pick returns the cells of a row, or nil for a row that is no job.
func (g *grid) pick(r record) ([]string, error) {
	cells := r.cells
	if !g.strict {
		// Remarks beside the table cannot shift its cells, as a stray separator does in text.
		cells = cells[:min(len(cells), len(g.header))]
	}
	if cells = cells[:width(cells)]; len(cells) == 0 || g.isLayout(cells) {
		return nil, nil
	}
	if g.unsettled > 0 {
		if g.unsettled--; g.match(cells).found > g.found+1 || len(cells) > len(g.header) && g.match(cells).found > g.found {
			return nil, input.Errorf("%s:%d: this row fits better as the header than the one above it; set demand.header_row to the right one", g.Name, r.row)
		}
	}
	g.cleaned = g.cleaned[:0]
	for at, text := range cells {
		g.cleaned = append(g.cleaned, g.value(text, at))
	}
	for len(g.cleaned) < len(g.header) {
		g.cleaned = append(g.cleaned, "")
	}
	short := g.strict && len(r.cells) < g.needed
	switch skip, err := g.summaries.check(g.cleaned, r.row, short); {
	case skip || err != nil:
		return nil, err
	case len(cells) > len(g.header):
		return nil, input.Errorf("%s:%d: the row has %d cells under a header of %d; put quotes around cells that hold the separator, or give the column a header", g.Name, r.row, len(cells), len(g.header))
	case short:
		return nil, input.Errorf("%s:%d: the row has %d cells under a header of %d; it may be cut short, so complete it, with empty cells where defaults apply, or remove it if it is no job", g.Name, r.row, len(r.cells), len(g.header))
	}
	for k, at := range g.at {
		if g.cells[k] = ""; at >= 0 {
			g.cells[k] = g.cleaned[at]
		}
	}
	if g.pairs != nil {
		g.joinDates(func(at int) string { return g.cleaned[at] })
	}
	if !g.lookedAt {
		g.lookedAt = true
		g.pointOutDates(g.cleaned)
	}
	return g.cells, nil
}

// isLayout reports a rule, or a row that repeats the header or the title.
func (g *grid) isLayout(cells []string) bool {
	same := func(other []string) bool {
		return slices.EqualFunc(cells, other, func(a, b string) bool {
			// Nearly every job differs from a header in its first sign.
			differ := a != "" && b != "" && a[0] != b[0] && isGraphic(a[0]) && isGraphic(b[0])
			return !differ && strings.TrimSpace(a) == strings.TrimSpace(b)
		})
	}
	switch {
	case onlyRules(cells):
		g.Note("rules of dashes and the like are passed over")
	case len(cells) > 1 && slices.ContainsFunc(g.repeats, same):
		g.Note("rows that repeat the header are passed over")
	case len(cells) < len(g.header) && g.strict && slices.ContainsFunc(g.titles, same):
		g.Note("rows that repeat the title are passed over")
	default:
		return false
	}
	return true
}

func isGraphic(c byte) bool { return c > ' ' && c < 0x7f }

// isRule reports a text that only draws a line, or is empty.
func isRule(text string) bool {
	for _, c := range text {
		if c >= '0' && c <= '9' || c >= 'A' && c <= 'Z' || !strings.ContainsRune("-=_+|:*~` \t–—", c) && (c < '─' || c > '╿') {
			return false
		}
	}
	return true
}

func onlyRules(cells []string) bool {
	// One dash may be a job's name.
	const shortest = 2
	length := 0
	for _, text := range cells {
		if !isRule(text) {
			return false
		}
		length += len(strings.TrimSpace(text))
	}
	return length == 0 || length >= shortest
}

// value returns a cell, or nothing for a word that stands for an empty one.
func (g *grid) value(text string, at int) string {
	// The quick way, for most cells.
	if n := len(text); n == 0 || text[0] > '0' && text[0] < 0x7f && text[0] != '=' && text[n-1] >= '0' && text[n-1] <= '9' {
		return text
	}
	if text = strings.TrimSpace(text); isTextFormula(text) {
		g.Note(`cells such as ="0001" are read as the text in their quotes`)
	}
	if text = clean(text); text == "" || at >= len(g.header) {
		return text
	}
	if isNull(text, g.summaries.columns[at].role) {
		if g.uses(at) {
			g.Note("cells that hold %s are read as empty", text)
		}
		return ""
	}
	return text
}

// isNull is stricter with names, where "None" can be a colour, and with times, where a dash can mean 0.
func isNull(text string, role Role) bool {
	switch text {
	case "NULL", `\N`, "(null)", "(NULL)", "[NULL]", "[null]", "<null>", "<NULL>":
		return true
	case "null", "Null":
		return role > ID && role != StepStation
	case "-", "--", "–", "—", "None", "none", "nil", "NaT", "NaN", "nan", "NA", "N/A", "n/a", "n.a.", "<NA>",
		"00000000", "0000-00-00", "00.00.0000", "00/00/0000", "0000-00-00 00:00:00":
		return role == Moment
	}
	return false
}
