package table

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"
	"math"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/internal/workbook"
)

// unpacker unpacks gzip up to the limit, and explains its failures.
type unpacker struct {
	gzip *gzip.Reader
	name string
	size int
	err  error
}

func newUnpacker(packed io.Reader, name string) *unpacker {
	u := &unpacker{name: name}
	var err error
	u.gzip, err = gzip.NewReader(packed)
	u.err = u.explain(err)
	return u
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.err != nil {
		return 0, u.err
	}
	n, err := u.gzip.Read(p)
	if u.size += n; u.size > workbook.MaxUnpacked {
		err = input.Errorf("%s: the file unpacks to more than the limit of %d MB; unpack it first, since plain text has no limit", u.name, workbook.MaxUnpacked>>20)
	}
	u.err = u.explain(err)
	return n, u.err
}

func (u *unpacker) explain(err error) error {
	var corrupt flate.CorruptInputError
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return input.Errorf("%s: the gzip file is cut short; copy or pack it again", u.name)
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader), errors.As(err, &corrupt):
		return input.Errorf("%s: the gzip file is damaged; copy or pack it again", u.name)
	}
	return err
}

func openGzip(source io.Reader, raw *bufio.Reader, req Request) (Reader, error) {
	if _, packed := source.(*unpacker); packed {
		return nil, input.Errorf("%s: the file is packed with gzip twice; unpack it once", req.Name)
	}
	// Unpacking is much quicker than reading rows, so a file that is too large or damaged is refused before its first row.
	if file, ok := source.(interface {
		io.Seeker
		io.ReaderAt
	}); ok {
		if at, err := file.Seek(0, io.SeekCurrent); err == nil {
			whole := io.NewSectionReader(file, at-int64(raw.Buffered()), math.MaxInt64)
			if _, err := io.Copy(io.Discard, newUnpacker(whole, req.Name)); err != nil {
				return nil, input.Unreadable(req.Name, err)
			}
		}
	}
	return Open(newUnpacker(raw, req.Name), req)
}
