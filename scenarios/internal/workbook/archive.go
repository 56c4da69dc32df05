package workbook

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

// archive holds the parts of a zip file by their names in lower case.
type archive map[string]*zip.File

func partKey(name string) string {
	return strings.TrimPrefix(path.Clean("/"+strings.ToLower(strings.ReplaceAll(name, `\`, "/"))), "/")
}

// Zipped lists the sheets of an xlsx or ods file. For other zip files its error says what they are.
func Zipped(data []byte) ([]Sheet, error) {
	sheets, err := zipped(data)
	return sheets, explained(err)
}

func zipped(data []byte) ([]Sheet, error) {
	z, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, errors.New("it is cut short, or its list of parts cannot be read")
	}
	if len(z.File) > maxParts {
		return nil, exceeds("has more than the limit of %d parts", maxParts)
	}
	a := archive{}
	var unpacked uint64
	for _, part := range z.File {
		// The zip reader fails on a part that is longer than it says.
		if unpacked += min(part.UncompressedSize64, MaxUnpacked+1); unpacked > MaxUnpacked {
			return nil, exceeds("unpacks to more than the limit of %d MB", MaxUnpacked>>20)
		}
		const encrypted = 1
		if part.Flags&encrypted != 0 {
			return nil, refusal("this is a zip archive with a password; unpack it, and name the table in it")
		}
		a[partKey(part.Name)] = part
	}
	switch {
	case a["xl/workbook.bin"] != nil:
		return nil, refusal("this is a binary workbook (.xlsb), which is not read; save it as .xlsx or CSV")
	case a["word/document.xml"] != nil, a["ppt/presentation.xml"] != nil:
		return nil, refusal("this is a Word or PowerPoint file; copy its table into a workbook, or save it as CSV")
	case a["index/document.iwa"] != nil:
		return nil, refusal("this is a file of Apple Numbers or Pages, which is not read; export it as .xlsx or CSV")
	case a["encrypted-package"] != nil:
		return nil, ErrPassword
	case a["content.xml"] != nil:
		return a.openDocument()
	case a["xl/workbook.xml"] != nil, a["_rels/.rels"] != nil, a["[content_types].xml"] != nil:
		return a.openXLSX()
	}
	return nil, otherArchive(z.File)
}

func otherArchive(parts []*zip.File) error {
	const mostNamed = 3
	var names []string
	for _, part := range parts {
		if !strings.HasSuffix(part.Name, "/") && !strings.HasPrefix(part.Name, "__MACOSX/") {
			names = append(names, fmt.Sprintf("%.80q", part.Name))
		}
	}
	if len(names) == 0 {
		return refusal("this is an empty zip archive; name a workbook or a CSV file")
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed], "…")
	}
	return refusal("this is a zip archive of " + strings.Join(names, ", ") + ", not a workbook; unpack it, and name the table in it")
}

func (a archive) bytes(name string) ([]byte, error) {
	part := a[partKey(name)]
	if part == nil {
		return nil, errors.New("it is missing")
	}
	r, err := part.Open()
	if err != nil {
		return nil, err
	}
	defer func() { _ = r.Close() }()
	// Reading on to the end checks the checksum. The room to spare saves the buffer and the lexer a copy.
	data := bytes.NewBuffer(make([]byte, 0, part.UncompressedSize64+bytes.MinRead))
	_, err = io.Copy(data, r)
	return data.Bytes(), err
}

// read hands an XML part to a function, at its outermost element.
func (a archive) read(name, root string, read func(*scanner)) error {
	data, err := a.bytes(name)
	if err == nil {
		text, _ := decoded(data)
		s := scan(text)
		if string(s.name) != root {
			s.fail(fmt.Errorf("it is no %s", root))
		}
		read(s)
		err = s.err
	}
	if err != nil {
		return fmt.Errorf("%.200s: %w", name, err)
	}
	return nil
}
