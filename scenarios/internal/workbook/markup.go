package workbook

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/textproto"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/linesim/linesim/internal/input"
)

var statedCharset = regexp.MustCompile(`(?i)<(?:\?xml|meta)[^>]*(?:encoding|charset) *= *["']?([\w-]+)`)

// decoded returns a text as UTF-8, and whether its encoding had to be guessed.
// Valid UTF-8 is taken as that, since stated encodings are wrong more often than other text looks like it.
func decoded(data []byte) (text []byte, guessed bool) {
	const headLength = 4096
	if len(data) >= 2 && (data[0] >= 0xfe || data[0] == 0 || data[1] == 0) {
		return input.Decode(data), false
	}
	if utf8.Valid(data) {
		return data, false
	}
	if stated := statedCharset.FindSubmatch(data[:min(len(data), headLength)]); stated != nil && !bytes.HasPrefix(bytes.ToLower(stated[1]), []byte("utf")) {
		if encoding, err := htmlindex.Get(string(stated[1])); err == nil {
			if text, err = encoding.NewDecoder().Bytes(data); err == nil {
				return text, false
			}
		}
	}
	return input.Decode(data), true
}

// Markup lists the sheets of an XML workbook, or the tables of an HTML page or web archive.
// With guessed, bytes that are not UTF-8 were read as Windows-1252.
func Markup(data []byte) (sheets []Sheet, guessed bool, err error) {
	if start := bytes.TrimLeft(data, "\ufeff \t\r\n"); bytes.EqualFold(start[:min(len(start), 5)], []byte("MIME-")) {
		if data, err = pagesOf(start); err != nil {
			return nil, false, explained(err)
		}
	}
	data, guessed = decoded(data)
	s := scan(data)
	switch root := string(s.name); root {
	case "Workbook":
		sheets = readExcelXML(s)
	case "document":
		sheets = readOpenDocument(s)
	default:
		if sheets, s.err = readHTML(data); s.err == nil && sheets == nil {
			s.err = noTable(root, data)
		}
	}
	return sheets, guessed, explained(s.err)
}

func noTable(root string, data []byte) error {
	switch {
	case bytes.Contains(data, []byte("<frameset")):
		return refusal("this is a web page whose sheets lie in other files, as Excel saves one; open it there, and save it as .xlsx or CSV")
	case bytes.Contains(data[:min(len(data), 16)], []byte("<?xml")) && !strings.EqualFold(root, "html"):
		return refusal(fmt.Sprintf("this is XML (<%.40s>), but no spreadsheet; export the jobs as CSV or .xlsx", root))
	}
	return refusal("this is a web page or XML without a table, perhaps a login or error page; export the jobs again, as CSV or .xlsx")
}

// pagesOf joins the HTML pages in a web archive (MHTML), which is what SAP exports for Excel.
func pagesOf(data []byte) ([]byte, error) {
	r := bufio.NewReader(bytes.NewReader(data))
	header, err := textproto.NewReader(r).ReadMIMEHeader()
	if err != nil {
		return nil, errors.New("its MIME header cannot be read")
	}
	_, parameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	if parameters["boundary"] == "" {
		return nil, refusal("this is a mail or a web archive without parts; save the table in it as .xlsx or CSV")
	}
	var pages bytes.Buffer
	for parts := multipart.NewReader(r, parameters["boundary"]); ; {
		part, err := parts.NextPart()
		if err == io.EOF { // A wrapped one means that the archive is cut short.
			return pages.Bytes(), nil
		} else if err != nil {
			return nil, err
		}
		if !strings.HasPrefix(strings.ToLower(part.Header.Get("Content-Type")), "text/html") {
			continue
		}
		var page io.Reader = part
		if strings.EqualFold(part.Header.Get("Content-Transfer-Encoding"), "base64") {
			page = base64.NewDecoder(base64.StdEncoding, part)
		}
		if _, err := pages.ReadFrom(page); err != nil {
			return nil, err
		}
	}
}
