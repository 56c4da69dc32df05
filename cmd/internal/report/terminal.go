package report

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/plain"
)

// UsualWidth is the number of columns where nothing tells of another.
const UsualWidth = 80

// longestLine keeps sentences readable on a wide terminal. Tables may use all of it.
const longestLine = 110

// brief is what a terminal shows of a report unless details are asked for.
type brief struct {
	tables []*Table
	notes  []string
	// more says what the details add. Without it, all is shown.
	more string
}

// note adds notes that a terminal always shows.
func (r *Report) note(notes ...string) {
	r.Notes, r.brief.notes = append(r.Notes, notes...), append(r.brief.notes, notes...)
}

// detail adds notes that a terminal shows only with the details.
func (r *Report) detail(notes ...string) { r.Notes = append(r.Notes, notes...) }

func (r *Report) terminal(out *bytes.Buffer) {
	width := cmp.Or(r.Width, UsualWidth)
	block := func(lines []string) {
		if len(lines) > 0 && out.Len() > 0 {
			out.WriteString("\n")
		}
		for _, text := range lines {
			out.WriteString(text + "\n")
		}
	}
	paragraphs := func(prefix, indent string, texts ...string) (lines []string) {
		for _, text := range texts {
			lines = append(lines, Wrap(prefix+plain.Line(text), min(width, longestLine), indent)...)
		}
		return lines
	}
	tables, notes := r.Tables, r.Notes
	early, late := r.splitWarnings()
	if !r.Details && r.brief.more != "" {
		tables, notes, late = r.brief.tables, slices.Clone(r.brief.notes), firstWarnings(late)
		// The note that introduces a command stays next to it.
		notes = slices.Insert(notes, len(notes)-min(1, len(r.Command)), "--details adds "+r.brief.more+".")
	}
	block(paragraphs("", "", r.Title))
	block(paragraphs("", "", r.Lead...))
	block(paragraphs("Warning: ", "  ", early...))
	var drawing []string
	for _, row := range r.Drawing {
		drawing = append(drawing, Wrap(plain.Line(row), width, "  │     ")...)
	}
	block(drawing)
	for _, t := range tables {
		if t.shorter != nil && len(t.fit(width)) > 1 {
			t = t.shorter
		}
		title := paragraphs("", "", t.Title)
		for _, part := range t.fit(width) {
			block(append(title, part...))
			title = nil
		}
	}
	last := paragraphs("", "", notes...)
	if r.Command != "" {
		last = append(last, WrapCommand(plain.Line(r.Command), width)...)
	}
	block(last)
	block(paragraphs("Warning: ", "  ", late...))
}

// firstWarnings keeps a mistake that is made at every station from pushing the result off the screen.
func firstWarnings(warnings []string) []string {
	const most = 6
	if len(warnings) <= most {
		return warnings
	}
	return append(slices.Clone(warnings[:most-1]), fmt.Sprintf("there are %d more warnings; --details lists them all", len(warnings)-most+1))
}

// gap parts two columns.
const gap = "  "

// column is a table's column with its header first, the width that it would like, and the least that it can bear.
type column struct {
	cells        []string
	text         bool
	width, least int
}

// narrowestText is the width down to which names and headers are wrapped, before a table is split instead.
const narrowestText = 16

func (t *Table) column(k, room int) column {
	c := column{cells: []string{plain.Line(t.Header[k])}, text: k < t.Words}
	for _, row := range t.Rows {
		c.cells = append(c.cells, plain.Line(row[k]))
		c.width = max(c.width, columns(c.cells[len(c.cells)-1]))
	}
	// A figure is never broken, unless it has the table to itself and still does not fit.
	if c.least = min(c.width, room/2); c.text {
		c.least = min(c.width, max(narrowestText, room*2/5/t.Words))
	}
	for word := range strings.FieldsSeq(c.cells[0]) {
		c.least = max(c.least, min(columns(word), narrowestText+4))
	}
	c.width = max(c.width, columns(c.cells[0]))
	return c
}

func span(all []column, width func(column) int) int {
	sum := -len(gap)
	for _, c := range all {
		sum += len(gap) + width(c)
	}
	return sum
}

// fit lays the table out in the width. Where its columns do not fit side by side, it gives several parts that each repeat the columns of text.
func (t *Table) fit(width int) (parts [][]string) {
	all := make([]column, len(t.Header))
	for k := range all {
		all[k] = t.column(k, width)
	}
	keys := min(max(1, t.Words), len(all))
	for rest := all[keys:]; len(parts) == 0 || len(rest) > 0; {
		n := min(1, len(rest))
		for n < len(rest) && span(slices.Concat(all[:keys], rest[:n+1]), func(c column) int { return c.least }) <= width {
			n++
		}
		parts, rest = append(parts, draw(narrowed(slices.Concat(all[:keys], rest[:n]), width))), rest[n:]
	}
	return parts
}

// narrowed takes room from the headers of figures first, which costs a line or two, and then from text, which may cost one in each row.
func narrowed(all []column, width int) []column {
	for _, spare := range []func(column) int{
		func(c column) int { return map[bool]int{false: c.width - c.least}[c.text] },
		func(c column) int { return c.width - c.least },
		func(c column) int { return c.width - 2 },
	} {
		for span(all, func(c column) int { return c.width }) > width {
			spares := mapped(all, spare)
			most := slices.Max(spares)
			if most <= 0 {
				break
			}
			all[slices.Index(spares, most)].width--
		}
	}
	return all
}

func draw(all []column) (lines []string) {
	for k := range all[0].cells {
		cells := mapped(all, func(c column) []string {
			return Wrap(c.cells[k], c.width, map[bool]string{true: "  "}[c.text && k > 0])
		})
		height := slices.Max(mapped(cells, func(cell []string) int { return len(cell) }))
		for at := range height {
			row := make([]string, len(all))
			for i, c := range all {
				from, text := at, ""
				// Headers stand on the rule.
				if k == 0 {
					from -= height - len(cells[i])
				}
				if from >= 0 && from < len(cells[i]) {
					text = cells[i][from]
				}
				fill := strings.Repeat(" ", max(0, c.width-columns(text)))
				if row[i] = fill + text; c.text {
					row[i] = text + fill
				}
			}
			lines = append(lines, strings.TrimRight(strings.Join(row, gap), " "))
		}
		if k == 0 {
			lines = append(lines, strings.Join(mapped(all, func(c column) string { return strings.Repeat("-", c.width) }), gap))
		}
	}
	return lines
}
