package input

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxFileSize is the limit for files that are read whole: scenarios, plans and benchmarks.
const MaxFileSize = 32 << 20

// ReadFile returns the bytes of a file within MaxFileSize.
func ReadFile(name string) ([]byte, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, Unreadable(name, err)
	}
	defer func() { _ = f.Close() }()
	data, err := io.ReadAll(io.LimitReader(f, MaxFileSize+1))
	switch {
	case err != nil:
		return nil, Unreadable(name, err)
	case len(data) > MaxFileSize:
		return nil, Errorf("%s: the file is larger than the limit of %d MB; use fewer jobs, or in a scenario move them into a table under demand.file", name, MaxFileSize>>20)
	}
	return data, nil
}

// Decode is [Text] for a whole file.
func Decode(data []byte) []byte {
	// Neither the source nor the transformers can fail.
	text, _ := io.ReadAll(Text(bufio.NewReader(bytes.NewReader(data))))
	return text
}

// Text turns UTF-8, UTF-16 or Windows-1252, with any line ends, into UTF-8 with \n.
// It never waits for more than it hands on, so it suits a slow pipe.
func Text(r *bufio.Reader) io.Reader {
	head, _ := r.Peek(2) // A shorter or failing input shows at the first read.
	var source io.Reader = r
	switch {
	case len(head) < 2:
	case head[0] == 0xff && head[1] == 0xfe, head[0] != 0 && head[1] == 0:
		source = transform.NewReader(r, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder())
	case head[0] == 0xfe && head[1] == 0xff, head[0] == 0 && head[1] != 0:
		source = transform.NewReader(r, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder())
	}
	return transform.NewReader(source, &normalizer{})
}

// normalizer reads as Windows-1252 the bytes that are not UTF-8. It decides anew for each, so
// that a stray byte spoils nothing after it and equal cells stay equal throughout a file.
type normalizer struct {
	transform.NopResetter
	afterCR bool
}

func (n *normalizer) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const byteOrderMark = 0xfeff
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if plain := unchanged(src[read:min(len(src), read+len(dst)-written)]); plain > 0 {
			if n.afterCR && src[read] == '\n' {
				read, plain = read+1, plain-1
			}
			copy(dst[written:], src[read:read+plain])
			written, read, n.afterCR = written+plain, read+plain, false
			continue
		}
		c := src[read]
		if c == '\r' {
			dst[written] = '\n'
			written, read, n.afterCR = written+1, read+1, true
			continue
		}
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(src[read:])
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(c)
		}
		if r != byteOrderMark {
			written += utf8.EncodeRune(dst[written:], r)
		}
		read, n.afterCR = read+size, false
	}
	return written, read, nil
}

// unchanged returns how many of the first bytes are ASCII without a carriage return, as most of any table is.
func unchanged(text []byte) (count int) {
	const ones, highBits = 0x0101010101010101, 0x8080808080808080
	for ; len(text)-count >= 8; count += 8 {
		// Taking 1 from each byte sets the high bit of one that was 0, as a carriage return is after the xor.
		word := binary.LittleEndian.Uint64(text[count:])
		if (word|((word^(ones*'\r'))-ones))&highBits != 0 {
			break
		}
	}
	for count < len(text) && text[count] < utf8.RuneSelf && text[count] != '\r' {
		count++
	}
	return count
}
