package workbook

import (
	"bytes"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// openDocument is an OpenDocument spreadsheet while it is read.
type openDocument struct {
	*scanner
	budget
	sheets []Sheet
	// hiding has the styles that hide a sheet.
	hiding map[string]bool
	epoch  time.Time
	buffer []byte
}

func (a archive) openDocument() (sheets []Sheet, err error) {
	if manifest, _ := a.bytes("META-INF/manifest.xml"); bytes.Contains(manifest, []byte("encryption-data")) {
		return nil, ErrPassword
	}
	err = a.read("content.xml", "document-content", func(s *scanner) { sheets = readOpenDocument(s) })
	return sheets, err
}

func readOpenDocument(s *scanner) []Sheet {
	d := &openDocument{scanner: s, hiding: map[string]bool{}, epoch: epoch1900}
	var style string
	for name := range s.inside {
		switch string(name) {
		case "style":
			style = s.attribute("name")
		case "table-properties":
			if d.hiding[style] = string(s.value("display")) == "false"; len(d.hiding) > maxStyles {
				s.fail(errStyles)
			}
		case "body":
			d.readBody()
		}
	}
	return d.sheets
}

func (d *openDocument) readBody() {
	for name := range d.inside {
		switch string(name) {
		case "text", "presentation", "drawing":
			d.fail(refusal("this is an OpenDocument text or presentation, not a spreadsheet; copy its table into a workbook, or save it as CSV"))
		case "null-date":
			if day, err := time.Parse(time.DateOnly, d.attribute("date-value")); err == nil {
				d.epoch = day
			}
		case "table":
			d.readTable()
		case "tracked-changes", "dde-links", "content-validations":
			d.skip()
		}
	}
}

func (d *openDocument) isHidden() bool {
	visibility := string(d.value("visibility"))
	return visibility == "collapse" || visibility == "filter"
}

func (d *openDocument) readTable() {
	g, err := d.newGrid()
	if err != nil {
		d.fail(err)
		return
	}
	d.sheets = append(d.sheets, loaded(d.attribute("name"), d.hiding[d.attribute("style-name")], g))
	row, column := 1, 0
	for name := range d.inside {
		switch string(name) {
		case "table-column":
			repeat := d.count("number-columns-repeated", 1, 1)
			if d.isHidden() {
				g.hide(column, column+repeat-1)
			}
			column = min(column+repeat, maxColumns)
		case "table-row":
			// Empty rows and cells are repeated up to the sheet's edge, which costs nothing.
			repeat, hidden := d.count("number-rows-repeated", 1, 1), d.isHidden()
			d.bounded(func() { d.readRow(g, row, repeat) })
			d.fail(g.endRow(row, repeat, hidden))
			row = min(row+repeat, maxRows+1)
		case "shapes":
			d.skip()
		}
	}
	if d.err == nil {
		d.fail(g.finish())
	}
}

func (d *openDocument) readRow(g *Grid, row, rowRepeat int) {
	column := 0
	for name := range d.inside {
		if string(name) != "table-cell" && string(name) != "covered-table-cell" {
			continue
		}
		repeat := d.count("number-columns-repeated", 1, 1)
		rows, columns := d.count("number-rows-spanned", 0, 1), d.count("number-columns-spanned", 0, 1)
		c := d.readCell()
		if c.Text != "" && (rows > 1 || columns > 1) {
			// A merge takes as much memory as this many cells take time.
			const cost = 50
			d.fail(d.spend(cost*int64(rowRepeat), 0))
			for k := 0; k < rowRepeat && d.err == nil; k++ {
				g.merge(row+k, column, rows, columns)
			}
		}
		d.fail(g.put(c, column, repeat))
		column = min(column+repeat, maxColumns)
	}
}

var errorValue = regexp.MustCompile(`^(#(N/A|[A-Z/0]+[!?])|Err:\d{3})$`)

func (d *openDocument) readCell() Cell {
	if d.empty && len(d.attributes) == 0 {
		return Cell{}
	}
	kind, formula := string(d.value("value-type")), d.value("formula")
	// LibreOffice tells errors in a second attribute of the same name.
	failed := slices.ContainsFunc(d.attributes, func(a attribute) bool { return string(a.name) == "value-type" && string(a.value) == "error" })
	var stored string
	switch kind {
	case "float", "percentage", "currency":
		stored = d.attribute("value")
	case "date", "time", "boolean", "string":
		stored = d.attribute(kind + "-value")
	}
	shown, hasText := d.paragraphs()
	switch {
	case failed, formula != nil && errorValue.MatchString(shown):
		return Cell{Kind: Error, Text: "#" + strings.TrimPrefix(shown, "#")}
	case formula != nil && stored == "" && !hasText && kind != "string":
		return uncalculated(strings.TrimPrefix(string(formula), "of:"))
	case stored == "":
		return Cell{Text: shown}
	}
	switch kind {
	case "string":
		return Cell{Text: stored}
	case "boolean":
		return truth(stored)
	case "date":
		if t, err := time.Parse("2006-01-02T15:04:05", stored); err == nil && cutShort(stored, shown) {
			stored = t.Round(time.Second).Format("2006-01-02T15:04:05")
		}
		return isoMoment(stored, clock, d.epoch)
	case "time":
		return d.duration(stored, shown)
	}
	return numeric(stored, shownFormat(stored, shown), d.epoch)
}

// cutShort reports a time that is meant as the next whole second. LibreOffice stores 6:20 as 06:19:59.99 if
// the day number is a little too small.
func cutShort(stored, shown string) bool {
	return strings.Contains(stored, ".99") && !strings.Contains(shown, ".99") && !strings.Contains(shown, ",99")
}

var isoDuration = regexp.MustCompile(`^P(?:(\d+)D)?(?:T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?)?$`)

func (d *openDocument) duration(stored, shown string) Cell {
	parts := isoDuration.FindStringSubmatch(stored)
	if parts == nil {
		return Cell{Kind: Time, Text: stored}
	}
	days := 0.0
	for k, perDay := range [...]float64{1, 24, 24 * 60, 24 * 3600} {
		x, _ := strconv.ParseFloat(parts[k+1], 64) // An absent part is 0.
		days += x / perDay
	}
	if cutShort(stored, shown) {
		days = math.Round(days*86400) / 86400
	}
	f := format{class: elapsed}
	if digits(shown) {
		f.class = elapsedCount
	}
	return numeric(strconv.FormatFloat(days, 'g', -1, 64), &f, d.epoch)
}

// paragraphs returns the text of a cell, without its comments and drawings.
func (d *openDocument) paragraphs() (text string, found bool) {
	d.buffer = d.buffer[:0]
	for name := range d.inside {
		if string(name) != "p" && string(name) != "h" {
			d.skip()
			continue
		}
		if found {
			d.buffer = append(d.buffer, '\n')
		}
		found = true
		d.readParagraph()
	}
	return string(d.buffer), found
}

func (d *openDocument) readParagraph() {
	for depth := len(d.open); len(d.open) >= depth && d.err == nil; {
		switch e := d.step(); {
		case e == characters:
			d.buffer = append(d.buffer, d.lastText()...)
		case e != began:
		case string(d.name) == "s":
			spaces := d.count("c", 0, 1)
			// Unlike repeated cells, these take memory.
			d.fail(d.spend(int64(spaces), 0))
			d.buffer = append(d.buffer, strings.Repeat(" ", spaces)...)
		case string(d.name) == "tab":
			d.buffer = append(d.buffer, '\t')
		case string(d.name) == "line-break":
			d.buffer = append(d.buffer, '\n')
		case string(d.name) == "annotation":
			d.skip()
		}
		if len(d.buffer) > maxRowBytes {
			d.fail(errLongRow)
		}
	}
}
