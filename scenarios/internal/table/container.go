package table

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/internal/workbook"
)

const (
	gzipMark = "\x1f\x8b"
	zipMark  = "PK\x03\x04"
	// officeMark begins all Office files before 2007, and later ones that are encrypted.
	officeMark = "\xd0\xcf\x11\xe0"

	unpack = "; unpack it, and name the table in it"
	export = "; export the jobs as CSV or .xlsx"
)

// unread lists the files that are told by their first bytes, and are no table that can be read.
var unread = []struct{ mark, what string }{
	{"%PDF-", "a PDF file, which is not read" + export},
	{"PK\x05\x06", "an empty zip archive" + export},
	{"7z\xbc\xaf", "a 7-Zip archive" + unpack},
	{"Rar!\x1a", "a RAR archive" + unpack},
	{"\xfd7zXZ", "packed with xz" + unpack},
	{"\x28\xb5\x2f\xfd", "packed with Zstandard" + unpack},
	{"BZh91AY&SY", "packed with bzip2" + unpack},
	{"PAR1\x15", "a Parquet file, which is not read" + export},
	{"ARROW1\x00", "an Arrow file, which is not read" + export},
	{"SQLite format 3\x00", "an SQLite database, which is not read" + export},
	{"\x00\x01\x00\x00Standard ", "an Access database, which is not read" + export},
	{"\x09\x00\x04\x00", oldWorkbook}, {"\x09\x02\x06\x00", oldWorkbook}, {"\x09\x04\x06\x00", oldWorkbook}, {"\x09\x08\x08\x00", oldWorkbook}, {"\x09\x08\x10\x00", oldWorkbook},
	{`{\rtf`, "a text document (RTF)" + export},
	{"\x89PNG\r", "a picture" + export}, {"\xff\xd8\xff", "a picture" + export},
}

const oldWorkbook = "an old .xls workbook, whose binary format is not read; save it as .xlsx or CSV"

// begins waits for no more bytes than it takes to tell, so that a slow pipe's first row is not held up.
func begins(r *bufio.Reader, mark string) bool {
	for n := range len(mark) {
		if head, _ := r.Peek(n + 1); len(head) <= n || head[n] != mark[n] {
			return false
		}
	}
	return true
}

// openContainer reads whatever is not plain text. For plain text it returns nil twice, and has taken nothing from raw.
// Source is what raw reads from.
func openContainer(source io.Reader, raw *bufio.Reader, req Request) (Reader, error) {
	const tarMark, tarMarkAt = "ustar", 257
	for _, kind := range unread {
		if begins(raw, kind.mark) {
			return nil, input.Errorf("%s: this is %s", req.Name, kind.what)
		}
	}
	if head, _ := raw.Peek(raw.Buffered()); len(head) > tarMarkAt && head[tarMarkAt-1] == 0 && bytes.HasPrefix(head[tarMarkAt:], []byte(tarMark)) {
		return nil, input.Errorf("%s: this is a tar archive%s", req.Name, unpack)
	}
	if begins(raw, gzipMark) {
		return openGzip(source, raw, req)
	}
	isZip, isOffice := begins(raw, zipMark), begins(raw, officeMark)
	if !isZip && !isOffice && !isMarkup(raw) {
		return nil, nil
	}
	data, err := io.ReadAll(io.LimitReader(raw, workbook.MaxSize+1))
	var sheets []workbook.Sheet
	switch {
	case err != nil:
		return nil, input.Unreadable(req.Name, err)
	case isOffice:
		return nil, input.Errorf("%s: %s", req.Name, officeFile(data))
	case len(data) > workbook.MaxSize:
		return nil, input.Errorf("%s: the workbook is larger than the limit of %d MB; save it as CSV, which has no limit", req.Name, workbook.MaxSize>>20)
	case isZip:
		sheets, err = workbook.Zipped(data)
	default:
		var guessed bool
		if sheets, guessed, err = workbook.Markup(data); guessed {
			req.Note("text that is not UTF-8 is read as Windows-1252; if names look wrong, save the file as UTF-8")
		}
	}
	if err != nil {
		return nil, input.Errorf("%s: %v", req.Name, err)
	}
	return findSheet(sheets, req)
}

// officeFile tells what such a file is by the names of its streams, which are in UTF-16.
func officeFile(data []byte) string {
	has := func(stream string) bool {
		return bytes.Contains(data, []byte(strings.Join(strings.Split(stream, ""), "\x00")))
	}
	switch {
	case has("EncryptedPackage"):
		return workbook.ErrPassword.Error()
	case has("__substg1.0_"):
		return "this is an Outlook message; save its attachment, and name that"
	case has("WordDocument") && !has("Workbook"):
		return "this is a Word file; copy its table into a workbook, or save it as CSV"
	}
	return "this is " + oldWorkbook
}

var markupStart = regexp.MustCompile(`^(?i:mime-version:|<(\?xml|\?mso|!doctype|!--|(\w+:)?workbook|html|head|meta|title|link|style|script|body|table|div|span|form|font|center|br|p|b|h[1-6])[\s>/]|<!--)`)

// isMarkup reports HTML, XML and web archives by their first tag, in any encoding. A title such as <Orders> is none.
func isMarkup(r *bufio.Reader) bool {
	const longestPadding, longestTag = 4096, 16
	var start []byte
	for n := 0; n < longestPadding && len(start) < longestTag; n++ {
		head, _ := r.Peek(n + 1)
		if len(head) <= n {
			break
		}
		c := head[n]
		if c == 0 || start == nil && strings.IndexByte(" \t\r\n\xef\xbb\xbf\xff\xfe", c) >= 0 {
			continue
		}
		if start = append(start, c); c == '\n' || start[0] != '<' && start[0]|0x20 != 'm' {
			break
		}
	}
	return markupStart.Match(start)
}
