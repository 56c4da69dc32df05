package table

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
)

const (
	maxWorkbook = 64 << 20
	maxUnpacked = 256 << 20
	// maxCells counts the empty cells to the left of a filled one, which take time but no room in the file.
	maxCells = 50_000_000
)

// sheet reads each row twice, as stored and as shown. Only the second tells a date from a
// number without loading the whole sheet.
type sheet struct {
	*grid
	book          *excelize.File
	stored, shown *excelize.Rows
	name          string
	row, seen     int
	epoch         time.Time
}

func openWorkbook(r io.Reader, req Request) (_ Reader, err error) {
	defer guard(req.Name, &err)
	data, err := io.ReadAll(io.LimitReader(r, maxWorkbook+1))
	if err != nil {
		return nil, input.Unreadable(req.Name, err)
	}
	if len(data) > maxWorkbook {
		return nil, input.Errorf("%s: the workbook is larger than the limit of %d MB; save it as CSV, which has no limit", req.Name, maxWorkbook>>20)
	}
	var book *excelize.File
	if data, err = checkedArchive(data); err == nil {
		book, err = excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked})
	}
	var limit limitError
	if errors.As(err, &limit) {
		return nil, input.Errorf("%s: the workbook %s; save the jobs as CSV, or in a new workbook", req.Name, limit)
	} else if err != nil {
		return nil, input.Errorf("%s: the workbook is damaged (%v); save it again, or as CSV", req.Name, err)
	}
	s, err := findSheet(book, &req)
	if err != nil {
		_ = book.Close()
		return nil, err
	}
	return s, nil
}

// guard turns a panic of the workbook library on a damaged file into a message.
func guard(name string, err *error) {
	if cause := recover(); cause != nil {
		*err = input.Errorf("%s: the workbook is damaged (%v); save it again, or as CSV", name, cause)
	}
}

func findSheet(book *excelize.File, req *Request) (Reader, error) {
	names := book.GetSheetList()
	if req.Sheet != "" {
		if !slices.Contains(names, req.Sheet) {
			return nil, input.Errorf("%s: no sheet is named %q as demand.sheet says; %s", req.Name, req.Sheet, spell.Hint(req.Sheet, names))
		}
		names = []string{req.Sheet}
	}
	likeliest := headerSearch{req: req}
	for _, name := range names {
		s, err := openSheet(book, name, req.Name)
		search, source := headerSearch{req: req}, &sheetRecords{sheet: s}
		for err == nil && search.wantsMore(true) {
			var cells []string
			if cells, err = s.read(); len(cells) > 0 && !search.skips(s.row) {
				source.ahead = append(source.ahead, record{cells: cells, row: s.row})
				search.offer(s.row, cells)
			}
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if search.best != nil {
			if len(names) > 1 {
				req.Note("the jobs are read from the sheet %q; demand.sheet chooses another", name)
			}
			source.ahead = source.ahead[search.best.last+1:]
			if s.grid, err = search.grid(source); err != nil {
				return nil, err
			}
			return s.joined(s), nil
		}
		if search.nearest != nil && search.nearest.betterThan(likeliest.nearest) {
			likeliest = search
		}
		s.closeRows()
	}
	return nil, req.noHeader(likeliest.nearest, likeliest.nearestRow)
}

type sheetRecords struct {
	sheet *sheet
	ahead []record
}

func (s *sheetRecords) read() (r record, err error) {
	defer guard(s.sheet.name, &err)
	if len(s.ahead) > 0 {
		r, s.ahead = s.ahead[0], s.ahead[1:]
		return r, nil
	}
	r.cells, err = s.sheet.read()
	r.row = s.sheet.row
	return r, err
}

func openSheet(book *excelize.File, name, file string) (*sheet, error) {
	s := &sheet{book: book, name: file, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)}
	if props, err := book.GetWorkbookProps(); err == nil && props.Date1904 != nil && *props.Date1904 {
		s.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	var first, second error
	s.stored, first = book.Rows(name)
	s.shown, second = book.Rows(name)
	return s, s.damaged(errors.Join(first, second))
}

func (s *sheet) damaged(err error) error {
	if err == nil {
		return nil
	}
	return input.Errorf("%s:%d: the workbook is damaged (%v); save it again, or as CSV", s.name, s.row, err)
}

func (s *sheet) read() ([]string, error) {
	if !s.stored.Next() || !s.shown.Next() {
		if err := s.damaged(s.stored.Error()); err != nil {
			return nil, err
		}
		return nil, io.EOF
	}
	if s.row++; s.row > excelize.TotalRows {
		return nil, s.damaged(excelize.ErrMaxRows)
	}
	stored, first := s.stored.Columns(excelize.Options{RawCellValue: true})
	shown, second := s.shown.Columns()
	if s.seen += len(stored); s.seen > maxCells {
		return nil, input.Errorf("%s:%d: the sheet has more than the limit of %d cells; save it as CSV, which has no limit", s.name, s.row, maxCells)
	}
	for k := range min(len(stored), len(shown)) {
		stored[k] = s.cell(stored[k], shown[k])
	}
	return stored, s.damaged(errors.Join(first, second))
}

var temporal = regexp.MustCompile(`\d:\d|\d[-/.]\d+[-/.]\d|\d[-/]\d|(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)|年`)

func (s *sheet) cell(stored, shown string) string {
	const yearOfDays, lastDay = 366, 2958465
	days, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil || stored == shown:
		return stored
	case shown == "TRUE", shown == "FALSE", strings.TrimLeft(shown, "0") == stored:
		return shown
	case !temporal.MatchString(shown) || !(days >= 0 && days <= lastDay):
		// Fifteen digits are what a spreadsheet shows and means.
		return strconv.FormatFloat(days, 'g', 15, 64)
	}
	ms := int64(math.Round(days * 86400e3))
	if days < yearOfDays {
		return fmt.Sprintf("%d:%02d:%02d.%03d", ms/3600e3, ms/60e3%60, ms/1e3%60, ms%1e3)
	}
	return time.UnixMilli(s.epoch.UnixMilli() + ms).UTC().Format("2006-01-02 15:04:05.999")
}

// IsNumber reports whether the last row has the column as a workbook stores numbers.
func (s *sheet) IsNumber(column int) bool {
	if s.cells[column] == "" {
		return false
	}
	_, err := strconv.ParseFloat(s.cells[column], 64)
	return err == nil
}

func (s *sheet) closeRows() {
	for _, rows := range []*excelize.Rows{s.stored, s.shown} {
		if rows != nil {
			_ = rows.Close()
		}
	}
}

func (s *sheet) Close() error {
	s.closeRows()
	return s.book.Close()
}
