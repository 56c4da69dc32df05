package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strings"
)

const (
	maxParts = 10_000
	maxDepth = 64
	// maxHeld is for the XML elements that are all in memory at once, such as styles.
	maxHeld = 1_000_000
)

// limitError is a limit that a workbook passes. Its text follows "the workbook".
type limitError string

func (e limitError) Error() string { return string(e) }

func exceeds(format string, args ...any) error { return limitError(fmt.Sprintf(format, args...)) }

// checkedArchive returns a workbook with only the parts that cells depend on, each checked. The workbook library takes
// damage in a sheet for its end, which would drop rows silently, and holds other parts whole, however large.
func checkedArchive(data []byte) ([]byte, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, err
	}
	if len(archive.File) > maxParts {
		return nil, exceeds("has more than the limit of %d parts", maxParts)
	}
	// The zip reader fails on a part that is longer than it says.
	var unpacked uint64
	for _, part := range archive.File {
		if unpacked += min(part.UncompressedSize64, maxUnpacked+1); unpacked > maxUnpacked {
			return nil, exceeds("unpacks to more than the limit of %d MB", maxUnpacked>>20)
		}
	}
	var out bytes.Buffer
	kept, held := zip.NewWriter(&out), 0
	for _, part := range archive.File {
		needed, err := checkPart(part, &held)
		if needed && err == nil {
			err = kept.Copy(part)
		}
		if errors.Is(err, errLongRow) {
			return nil, exceeds("has a row or a text longer than the limit of %d MB in %s", maxRowBytes>>20, part.Name)
		} else if needed && err != nil {
			return nil, fmt.Errorf("%s: %w", part.Name, err)
		}
	}
	err = kept.Close()
	return out.Bytes(), err
}

func checkPart(part *zip.File, held *int) (needed bool, err error) {
	// The name tells only where the content is too damaged to.
	name := strings.ToLower(part.Name)
	needed = name == "xl/sharedstrings.xml" || name == "xl/styles.xml" || path.Dir(name) == "xl/worksheets" && path.Ext(name) == ".xml"
	r, err := part.Open()
	if err != nil {
		return needed, err
	}
	defer func() { _ = r.Close() }()
	m := &rowLimiter{Reader: r}
	decoder := xml.NewDecoder(m)
	// Sheets and shared texts are read piece by piece, and a piece begins at this depth.
	depth, pieceDepth, rooted := 0, 0, false
	for {
		token, err := decoder.Token()
		switch {
		case errors.Is(err, io.EOF) && rooted, err != nil && !needed:
			return needed, nil
		case err != nil:
			return true, err
		}
		switch token := token.(type) {
		case xml.EndElement:
			depth--
		case xml.StartElement:
			if depth++; !rooted {
				var known bool
				if pieceDepth, known = pieceDepths[token.Name.Local]; !known {
					return false, nil
				}
				needed, rooted = true, true
			}
			if pieceDepth == 0 {
				*held++
			}
			switch {
			case depth > maxDepth:
				return true, exceeds("is nested deeper than the limit of %d", maxDepth)
			case *held > maxHeld:
				return true, exceeds("has more than the limit of %d styles and names", maxHeld)
			case pieceDepth == 0 || depth <= pieceDepth:
				m.read = 0
			}
		}
	}
}

// pieceDepths lists the needed parts by their outermost element. Those with 0 are held whole.
var pieceDepths = map[string]int{"worksheet": 3, "sst": 2, "workbook": 0, "styleSheet": 0, "Relationships": 0, "Types": 0}
