package workbook

import (
	"cmp"
	"strings"
)

// excelXML is a workbook in Excel's XML format of 2003 while it is read. Many reporting programs write it, named .xls.
type excelXML struct {
	*scanner
	budget
	formats map[string]*format // by style
}

// namedFormats are those that the format gives by name.
var namedFormats = map[string]class{
	"General Date": clock, "Long Date": dateOnly, "Medium Date": dateOnly, "Short Date": dateOnly,
	"Long Time": clock, "Medium Time": clock, "Short Time": clock,
	"General Number": plainNumber, "Fixed": plainNumber, "Standard": plainNumber, "Percent": plainNumber, "Scientific": plainNumber,
	"Currency": plainNumber, "Euro Currency": plainNumber, "Yes/No": plainNumber, "True/False": plainNumber, "On/Off": plainNumber,
}

func readExcelXML(s *scanner) (sheets []Sheet) {
	x := &excelXML{scanner: s, formats: map[string]*format{}}
	var style string
	for name := range s.inside {
		switch string(name) {
		case "Style":
			style = s.attribute("ID")
			x.formats[style] = x.formats[s.attribute("Parent")]
		case "NumberFormat":
			x.formats[style] = x.parsed(s.attribute("Format"))
		case "Worksheet":
			sheets = append(sheets, x.readSheet())
		}
		if len(x.formats) > maxStyles {
			s.fail(errStyles)
		}
	}
	return sheets
}

func (x *excelXML) parsed(code string) *format {
	if c, named := namedFormats[code]; named {
		return &format{class: c}
	}
	f, err := x.parseFormat(code)
	x.fail(err)
	return f
}

func (x *excelXML) readSheet() Sheet {
	g, err := x.newGrid()
	x.fail(err)
	title, hidden := x.attribute("Name"), false
	row, column := 0, 0
	// A cell without a style has its row's or column's.
	columnStyles := map[int]string{}
	for name := range x.inside {
		switch string(name) {
		case "Column":
			first := x.count("Index", 1, column+1)
			column = min(first+x.count("Span", 0, 0), maxColumns)
			if x.flag("Hidden") {
				g.hide(first-1, column-1)
			}
			x.fail(x.spend(int64(max(0, column-first)), 0))
			for k, style := first-1, x.attribute("StyleID"); k < column; k++ {
				columnStyles[k] = style
			}
		case "Row":
			row = x.count("Index", 1, row+1)
			more := x.count("Span", 0, 0)
			x.bounded(func() { x.readRow(g, row, columnStyles) })
			row = min(row+more, maxRows+1)
		case "Visible":
			hidden = strings.Contains(x.text(), "Hidden")
		}
	}
	if x.err == nil {
		x.fail(g.finish())
	}
	return loaded(title, hidden, g)
}

func (x *excelXML) readRow(g *Grid, row int, columnStyles map[int]string) {
	hidden, rowStyle, column := x.flag("Hidden"), x.attribute("StyleID"), 0
	for name := range x.inside {
		if string(name) != "Cell" {
			continue
		}
		column = x.count("Index", 1, column+1)
		across := x.count("MergeAcross", 0, 0)
		g.merge(row, column-1, x.count("MergeDown", 0, 0)+1, across+1)
		style := cmp.Or(x.attribute("StyleID"), rowStyle, columnStyles[column-1], "Default")
		x.fail(g.put(x.readCell(x.formats[style]), column-1, 1))
		column = min(column+across, maxColumns)
	}
	x.fail(g.endRow(row, 1, hidden))
}

func (x *excelXML) readCell(f *format) (c Cell) {
	if formula := x.attribute("Formula"); formula != "" {
		c = uncalculated(formula)
	}
	for name := range x.inside {
		if string(name) != "Data" {
			x.skip()
			continue
		}
		switch kind, value := x.attribute("Type"), x.text(); {
		case value == "" && kind != "String":
		case kind == "Number":
			c = numeric(value, f, epoch1900)
		case kind == "DateTime":
			c = excelMoment(value, f)
		case kind == "Boolean":
			c = truth(value)
		case kind == "Error":
			c = Cell{Kind: Error, Text: value}
		default:
			c = Cell{Text: value}
		}
	}
	return c
}

func excelMoment(value string, f *format) Cell {
	c, epoch := clock, epoch1900
	if f != nil && f.class != plainNumber {
		c = f.class
	}
	// Excel counts a 29 February 1900, so that before it day 0 is 31 December. LibreOffice writes times of day on that date too.
	if value >= "1899-12-31" && value < "1900-03" {
		epoch = epoch.AddDate(0, 0, 1)
	}
	return isoMoment(value, c, epoch)
}
