// Package report puts results into words and tables, and writes them in each output format.
package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/linesim/linesim/internal/plain"
)

// Formats lists the output formats, the default first.
func Formats() []string { return []string{"table", "json", "csv", "markdown"} }

// Report is one result in all the shapes that the formats need.
type Report struct {
	Title string
	// Lead is the conclusion, in sentences.
	Lead []string
	// Drawing is set in a fixed-width font.
	Drawing []string
	Tables  []*Table
	Notes   []string
	// Command follows the notes, the last of which introduces it.
	Command  string
	Warnings []string
	// WarnFirst puts the warnings under the lead, and not at the end.
	WarnFirst bool
	// Data is the JSON result.
	Data any
	// Flat is the CSV result, with its header.
	Flat [][]string

	// Width is the number of columns of the table format, or 0 for [UsualWidth].
	Width int
	// Details gives the table format all tables and notes, which the other formats have anyway.
	Details bool
	brief   brief
}

// Table is a table for people to read.
type Table struct {
	// ID lets a page put a chart beside the table.
	ID, Title string
	Header    []string
	// Words counts the columns of text, which come first. The others hold numbers.
	Words int
	Rows  [][]string
	// shorter, if set, takes its place on a terminal where it would come in parts.
	shorter *Table
}

// Write writes the report in one of [Formats].
func (r *Report) Write(w io.Writer, format string) (err error) {
	var out bytes.Buffer
	switch format {
	case "json":
		var text []byte
		text, err = json.MarshalIndent(r.Data, "", "  ")
		out.Write(append(plain.JSON(text), '\n'))
	case "csv":
		err = csv.NewWriter(&out).WriteAll(r.Flat)
	case "markdown":
		r.markdown(&out)
	default:
		r.terminal(&out)
	}
	if err == nil {
		_, err = w.Write(out.Bytes())
	}
	return err
}

func (r *Report) splitWarnings() (early, late []string) {
	if r.WarnFirst {
		return r.Warnings, nil
	}
	return nil, r.Warnings
}

func (r *Report) markdown(out *bytes.Buffer) {
	paragraphs := func(prefix string, texts []string) {
		for _, text := range texts {
			fmt.Fprintf(out, "\n%s%s\n", prefix, plain.Markdown(text))
		}
	}
	fmt.Fprintf(out, "# %s\n", plain.Markdown(r.Title))
	early, late := r.splitWarnings()
	paragraphs("", r.Lead)
	paragraphs("**Warning:** ", early)
	if len(r.Drawing) > 0 {
		fmt.Fprintf(out, "\n    %s\n", strings.Join(mapped(r.Drawing, plain.Line), "\n    "))
	}
	for _, t := range r.Tables {
		paragraphs("## ", []string{t.Title})
		fmt.Fprintf(out, "\n| %s |\n|%s%s\n", strings.Join(mapped(t.Header, plain.Markdown), " | "), strings.Repeat("---|", t.Words), strings.Repeat("--:|", len(t.Header)-t.Words))
		for _, row := range t.Rows {
			fmt.Fprintf(out, "| %s |\n", strings.Join(mapped(row, plain.Markdown), " | "))
		}
	}
	paragraphs("", r.Notes)
	if r.Command != "" {
		fmt.Fprintf(out, "\n    %s\n", plain.Line(r.Command))
	}
	paragraphs("**Warning:** ", late)
}

func mapped[T, U any](values []T, f func(T) U) []U {
	results := make([]U, len(values))
	for k, value := range values {
		results[k] = f(value)
	}
	return results
}

// addColumn gives each row of a table one more cell. A column in which all are empty is left out.
func addColumn[T any](t *Table, header string, rows []T, cell func(T) string) {
	addCells(t, header, mapped(rows, cell))
}

// addNumbers is addColumn for figures.
func addNumbers[T any](t *Table, header string, rows []T, figure func(T) float64) {
	addCells(t, header, aligned(mapped(rows, figure)))
}

func addCells(t *Table, header string, cells []string) {
	if strings.Join(cells, "") == "" {
		return
	}
	if t.Header = append(t.Header, header); t.Rows == nil {
		t.Rows = make([][]string, len(cells))
	}
	for k, text := range cells {
		t.Rows[k] = append(t.Rows[k], text)
	}
}
