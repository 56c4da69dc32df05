package workbook

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// Kind tells what a cell holds.
type Kind uint8

// The kinds of cells.
const (
	Text Kind = iota
	// Number has a decimal point and no grouping, however it is shown.
	Number
	// Time is a date, written year first, or a time of day or duration, written with hours, minutes and seconds.
	Time
	// WrappedTime is a day or more in a format that shows only the time of day.
	WrappedTime
	// FalseDate is a number in a date format that is too small to be a date.
	FalseDate
	// Error is a value such as #N/A.
	Error
	// Uncalculated is a formula whose value the file does not store.
	Uncalculated
)

// Cell is a cell's value as text. An empty cell is the zero value.
type Cell struct {
	Text   string
	format *format
	// first and last are the columns that the cell fills.
	first, last uint16
	Kind        Kind
	// FromAbove and FromLeft mark a merged cell that is not the first of its block.
	FromAbove, FromLeft bool
}

// Label is the cell as a name, in which a number keeps the zeros and signs that its format adds, as in 01-001.
func (c Cell) Label() string {
	switch {
	case c.Kind != Number || c.format == nil || !digits(c.Text):
		return c.Text
	case c.format.shown != "":
		return c.format.shown
	}
	return c.format.fill(c.Text)
}

// Unit returns s, min or h for a number that is shown with that unit, and else nothing.
func (c Cell) Unit() string {
	if c.Kind != Number || c.format == nil {
		return ""
	}
	return c.format.unit
}

func digits(text string) bool {
	for k := range len(text) {
		if text[k] < '0' || text[k] > '9' {
			return false
		}
	}
	return text != ""
}

func truth(stored string) Cell {
	if stored == "1" || strings.EqualFold(stored, "true") {
		return Cell{Text: "TRUE"}
	}
	return Cell{Text: "FALSE"}
}

func uncalculated(formula string) Cell {
	return Cell{Kind: Uncalculated, Text: "=" + strings.TrimPrefix(formula, "=")}
}

// Day 0 of the two date systems. The first is right from March 1900 on.
var (
	epoch1900 = time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	epoch1904 = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
)

const msPerDay = 86400e3

// numeric makes a cell of a stored number. Its format may be nil.
func numeric(stored string, f *format, epoch time.Time) Cell {
	const lastDay = 2958465 // 9999-12-31
	temporal := f != nil && f.class != plainNumber
	if !temporal && digits(stored) {
		return Cell{Kind: Number, Text: stored, format: f}
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(stored), 64)
	switch {
	case err != nil || math.IsNaN(x) || math.IsInf(x, 0):
		return Cell{Text: stored}
	case temporal && x >= 0 && x <= lastDay:
		return moment(x, f.class, epoch)
	}
	return Cell{Kind: Number, Text: decimal(x), format: f}
}

// decimal writes the fifteen digits that a spreadsheet shows and means.
func decimal(x float64) string { return strconv.FormatFloat(x, 'g', 15, 64) }

func moment(days float64, c class, epoch time.Time) Cell {
	// Above these many days, a value is a date whatever its format shows of it.
	const longestTime, longestElapsed = 366, 10_000
	ms := int64(math.Round(days * msPerDay))
	switch {
	case days >= longestElapsed, days >= longestTime && c != elapsed && c != elapsedCount:
		layout := "2006-01-02 15:04:05.999"
		if c == dateOnly && ms%msPerDay == 0 {
			layout = time.DateOnly
		}
		return Cell{Kind: Time, Text: time.UnixMilli(epoch.UnixMilli() + ms).UTC().Format(layout)}
	case c == dateOnly:
		return Cell{Kind: FalseDate, Text: decimal(days)}
	case c == elapsedCount:
		return Cell{Kind: Time, Text: decimal(float64(ms/1000)) + thousandths(ms, "0") + "s"}
	}
	cell := Cell{Kind: Time, Text: fmt.Sprintf("%d:%02d:%02d%s", ms/3600e3, ms/60e3%60, ms/1e3%60, thousandths(ms, ""))}
	if c == clock && ms > msPerDay {
		cell.Kind = WrappedTime
	}
	return cell
}

// thousandths writes the fraction of a second. A fourth digit keeps its point from looking like one between thousands.
func thousandths(ms int64, fourth string) string {
	if ms%1000 == 0 {
		return ""
	}
	return fmt.Sprintf(".%03d%s", ms%1000, fourth)
}

// isoMoment makes a cell of a date that is stored as text. Times of day and durations are stored as dates near the epoch.
func isoMoment(stored string, c class, epoch time.Time) Cell {
	layout := "2006-01-02T15:04:05"
	if len(stored) == len(time.DateOnly) {
		layout, c = time.DateOnly, dateOnly
	}
	t, err := time.Parse(layout, stored)
	if err != nil || t.Before(epoch) {
		return Cell{Kind: Time, Text: stored}
	}
	return moment(float64(t.UnixMilli()-epoch.UnixMilli())/msPerDay, c, epoch)
}
