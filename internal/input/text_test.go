package input

import (
	"bufio"
	"bytes"
	"io"
	"testing"
	"testing/iotest"
	"unicode/utf8"
)

func FuzzText(f *testing.F) {
	for _, text := range []string{"a\r\nb\r", "\xef\xbb\xbfT\xc3\xbcr", "T\xfcr\xe2\x82", "\xff\xfea\x00\r\x00\n\x00", "\x00a\xd8\x00"} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		text := Decode(data)
		if !utf8.Valid(text) || bytes.ContainsAny(text, "\r\ufeff") {
			t.Errorf("got %q", text)
		}
		if slow, err := io.ReadAll(Text(bufio.NewReader(iotest.OneByteReader(bytes.NewReader(data))))); err != nil || !bytes.Equal(slow, text) {
			t.Errorf("byte by byte it is %q (%v), whole it is %q", slow, err, text)
		}
	})
}
