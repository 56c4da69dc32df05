package table

import (
	"slices"
	"strings"

	"github.com/linesim/linesim/scenarios/internal/cell"
)

// datePair is a column of clock times whose date and time of day stand under two headers.
type datePair struct {
	column, other int
	// loose means that the headers have no word in common, so that only the cells can show that they belong together.
	loose, told bool
	joiner      cell.Joiner
}

type dateKind int

const (
	neither dateKind = iota
	ofDate
	ofTime
)

// Longer words come before those that they contain.
var dateWords = map[dateKind][]string{
	ofDate: strings.Fields("datum date data dato fecha tarih paiva termin дата 日期 day tag jour"),
	ofTime: strings.Fields("uhrzeit timeofday time zeit heure hora orario tijd godzina czas klockslag saat aika время 时间 hour ora tid cas"),
}

// dateOrTime tells "Start date" from "Start time", and returns what is left of the header.
func dateOrTime(header string) (dateKind, string) {
	text := cell.Bare(fold(header))
	for _, kind := range []dateKind{ofDate, ofTime} {
		for _, word := range dateWords[kind] {
			if stem, found := strings.CutSuffix(text, word); found {
				return kind, stem
			} else if stem, found = strings.CutPrefix(text, word); found {
				return kind, stem
			}
		}
	}
	return neither, text
}

// pairUnder takes two neighbours under one header for its date and time.
func (l *layout) pairUnder(column int, headings []heading, places []int) bool {
	first, _ := dateOrTime(headings[places[0]].text)
	second, _ := dateOrTime(headings[places[1]].text)
	if len(places) > 2 || first == second {
		return false
	}
	l.pairs = append(l.pairs, datePair{column: column, other: places[1]})
	return true
}

func (l *layout) findPairs() {
	var kinds []dateKind
	var stems []string
	for _, header := range l.header {
		kind, stem := neither, ""
		if name, inside := bracketed(header); len(header) <= longestHeader {
			if unit, _ := cell.ParseUnit(inside); unit.Length == 0 {
				kind, stem = dateOrTime(name)
			}
		}
		kinds, stems = append(kinds, kind), append(stems, stem)
	}
	free := func(kind dateKind, stem string) int {
		for at := range kinds {
			if kinds[at] == kind && stems[at] == stem && !l.uses(at) {
				return at
			}
		}
		return -1
	}
	for k, c := range l.Columns {
		if c.Role != Moment || len(c.Parts) == 1 || slices.ContainsFunc(l.pairs, func(p datePair) bool { return p.column == k }) {
			continue
		}
		if len(c.Parts) == 2 {
			l.pairAsStated(k)
			continue
		}
		if date := free(ofDate, fold(c.Header)); l.at[k] < 0 && free(ofTime, fold(c.Header)) >= 0 {
			l.at[k] = date
		}
		at := l.at[k]
		if at < 0 {
			continue
		}
		p := datePair{column: k, other: -1}
		for _, kind := range []dateKind{ofDate, ofTime} {
			if kind != kinds[at] && p.other < 0 {
				p.other, p.loose = free(kind, stems[at]), stems[at] == "" || kinds[at] == neither
			}
		}
		if p.other < 0 && free(ofTime, "") == at+1 && kinds[at] != ofTime {
			p.other, p.loose = at+1, true
		} else if p.other < 0 && kinds[at] != ofDate {
			p.other, p.loose = free(ofDate, ""), true
		}
		if p.other >= 0 {
			l.pairs = append(l.pairs, p)
		}
	}
}

func (l *layout) pairAsStated(column int) {
	second := l.Columns[column].Parts[1]
	other := slices.IndexFunc(l.header, func(header string) bool { return fold(header) == fold(second) })
	if other >= 0 && l.at[column] >= 0 {
		l.pairs = append(l.pairs, datePair{column: column, other: other, told: true})
	} else if l.at[column] >= 0 {
		l.absentPart = second
	}
}

// joinDates puts the two cells of each pair together, where one is a date and the other its time of day.
func (l *layout) joinDates(value func(at int) string) {
	for k := range l.pairs {
		p := &l.pairs[k]
		date, hour := l.cells[p.column], value(p.other)
		if cell.IsTimeOfDay(date) || !p.loose && p.swapped(date, hour) {
			date, hour = hour, date
		}
		if p.loose && !cell.IsTimeOfDay(hour) {
			continue
		}
		if joined, isDate := p.joiner.Join(date, hour); isDate {
			if l.cells[p.column] = joined; !p.told {
				p.told = true
				name, own, other := l.Columns[p.column].Name, l.header[l.at[p.column]], l.header[p.other]
				l.Note("%s is read from the columns %q and %q together; to read one alone, set demand.columns.%[1]s to [%[2]s]", name, own, other)
			}
		}
	}
}

// swapped reports 060000 beside 20260514.
func (*datePair) swapped(own, other string) bool {
	return own != "" && len(own) < len(other) && cell.IsDate(other) && !cell.IsDate(own)
}

// pointOutDates tells of a column that may hold the other half of a clock time.
func (l *layout) pointOutDates(cells []string) {
	for k, c := range l.Columns {
		if c.Role != Moment || l.at[k] < 0 || c.Parts != nil {
			continue
		}
		for at, text := range cells {
			date, hour := l.at[k], at
			if cell.IsTimeOfDay(l.cells[k]) && cell.IsDate(text) {
				date, hour = hour, date
			} else if at != date+1 || !cell.IsTimeOfDay(text) || !cell.IsDate(l.cells[k]) {
				continue
			}
			if !l.uses(at) {
				l.Note("%s is read without the column %q; if that holds its date or time of day, set demand.columns.%[1]s to [%[3]s, %[4]s]", c.Name, l.header[at], l.header[date], l.header[hour])
				break
			}
		}
	}
}
