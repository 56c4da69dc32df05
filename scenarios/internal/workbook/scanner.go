package workbook

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io"
	"strconv"

	"github.com/tdewolff/parse/v2"
	"github.com/tdewolff/parse/v2/xml"
)

// scanner walks through the elements of an XML text, by their names without prefix. Its lexer is several
// times as fast as encoding/xml, and leaves the check of nesting to it. After a failure it finds nothing more.
type scanner struct {
	input *parse.Input
	lexer *xml.Lexer
	err   error
	// name and attributes are those of the element that began last.
	name       []byte
	attributes []attribute
	open       [][]byte
	// empty means that the innermost open element has no end tag.
	empty bool
	// limit is the offset that the row or text being read must not pass, or 0.
	limit int
	// characters are those of the last text, with entities unless raw.
	characters []byte
	raw        bool
}

type attribute struct{ name, value []byte }

type event uint8

const (
	stopped event = iota
	began
	ended
	characters
)

// scan returns a scanner at the outermost element.
func scan(data []byte) *scanner {
	s := &scanner{input: parse.NewInputBytes(data)}
	s.lexer = xml.NewLexer(s.input)
	for s.step() == characters {
		continue
	}
	return s
}

func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func local(name []byte) []byte {
	for k, c := range name {
		if c == ':' && string(name[:k]) != "xmlns" {
			return name[k+1:]
		}
	}
	return name
}

func (s *scanner) step() event {
	if s.empty && s.err == nil {
		s.empty, s.open = false, s.open[:len(s.open)-1]
		return ended
	}
	for s.err == nil {
		token, _ := s.lexer.Next()
		if s.limit > 0 && s.input.Offset() > s.limit {
			s.fail(errLongRow)
			break
		}
		switch token {
		case xml.StartTagToken:
			if s.open = append(s.open, s.lexer.Text()); len(s.open) > maxDepth {
				s.fail(errDeep)
			}
			s.name, s.attributes = local(s.lexer.Text()), s.attributes[:0]
		case xml.AttributeToken:
			s.addAttribute()
		case xml.StartTagCloseToken, xml.StartTagCloseVoidToken:
			if len(s.open) > 0 {
				s.empty = token == xml.StartTagCloseVoidToken
				return began
			}
		case xml.EndTagToken:
			if last := len(s.open) - 1; last >= 0 && bytes.Equal(s.open[last], s.lexer.Text()) {
				s.open = s.open[:last]
				return ended
			}
			s.fail(fmt.Errorf("the end tag %.40q is out of place", s.lexer.Text()))
		case xml.TextToken, xml.CDATAToken:
			s.characters, s.raw = s.lexer.Text(), token == xml.CDATAToken
			return characters
		case xml.ErrorToken:
			if errors.Is(s.lexer.Err(), io.EOF) {
				s.fail(errors.New("it ends too early"))
			}
			s.fail(errors.New("it has a zero byte"))
		}
	}
	return stopped
}

func (s *scanner) addAttribute() {
	const most = 1000
	value := s.lexer.AttrVal()
	if len(value) >= 2 && (value[0] == '"' || value[0] == '\'') {
		value = value[1 : len(value)-1]
	}
	if s.attributes = append(s.attributes, attribute{local(s.lexer.Text()), value}); len(s.attributes) > most {
		s.fail(fmt.Errorf("an element has more than %d attributes", most))
	}
}

// inside yields the name of each element within the one that began last, at any depth.
// The loop's body may read such an element to its end.
func (s *scanner) inside(yield func(name []byte) bool) {
	for depth := len(s.open); len(s.open) >= depth; {
		if e := s.step(); e == stopped || e == began && !yield(s.name) {
			return
		}
	}
}

// skip reads to the end of the element that began last.
func (s *scanner) skip() { s.inside(func([]byte) bool { return true }) }

// text returns all characters within the element that began last.
func (s *scanner) text() string {
	var first string
	var more []byte
	for depth := len(s.open); len(s.open) >= depth; {
		switch e := s.step(); {
		case e == stopped:
			return ""
		case e == characters && first == "":
			first = s.lastText()
		case e == characters:
			more = append(more, s.lastText()...)
		}
	}
	return first + string(more)
}

func (s *scanner) lastText() string {
	if s.raw {
		return string(s.characters)
	}
	return html.UnescapeString(string(s.characters))
}

// bounded reads a row or a text within the limit for one.
func (s *scanner) bounded(read func()) {
	s.limit = s.input.Offset() + maxRowBytes
	read()
	s.limit = 0
}

// value returns an attribute as it is written, or nil.
func (s *scanner) value(name string) []byte {
	for _, a := range s.attributes {
		if string(a.name) == name {
			return a.value
		}
	}
	return nil
}

func (s *scanner) attribute(name string) string { return html.UnescapeString(string(s.value(name))) }

func (s *scanner) flag(name string) bool {
	value := s.value(name)
	return string(value) == "1" || string(value) == "true"
}

// count returns an attribute that is a whole number of at least least. Huge ones are cut down to be safe in sums.
func (s *scanner) count(name string, least, absent int) int {
	value := s.value(name)
	if len(value) == 0 {
		return absent
	}
	n, err := strconv.ParseInt(string(value), 10, 64)
	if err != nil && !errors.Is(err, strconv.ErrRange) || n < int64(least) {
		s.fail(fmt.Errorf("%s is %.40q", name, value))
		return absent
	}
	return int(min(n, 2*maxRows))
}
