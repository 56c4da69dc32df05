// Package benchfile turns the flow-shop and car-sequencing benchmark files of the literature into scenario documents.
package benchfile

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// Instance is one problem of a benchmark.
type Instance interface {
	// Document returns its scenario.
	Document(name string) *tree.Node
}

// Entry is an instance as a file lists it.
type Entry struct {
	// Name is empty unless the file gives one.
	Name string
	Read func() (Instance, error)
}

var opening = regexp.MustCompile(`^(?i:number of jobs,|\d+\s+\d+\s|\d+\s*\d*$)`)

// Recognizes reports whether the text begins like a benchmark file.
func Recognizes(text []byte) bool {
	text = bytes.TrimSpace(text)
	return opening.Match(text[:min(len(text), 200)]) || isCollection(text)
}

const maxLine = 4 << 20

type reader struct {
	name string
	rest string
	line int
	err  error
}

// List returns the instances of a file.
func List(name string, text []byte) (instances []Entry, err error) {
	if isCollection(text) {
		return collection(name, string(text)), nil
	}
	r := &reader{name: name, rest: string(text)}
	for r.err == nil && r.peek() != nil {
		titled := r.label("number of jobs")
		if len(instances) > 0 && !titled {
			r.fields()
			r.fail("more follows than the first line announces; check the numbers of jobs and stations there")
			break
		}
		var instance Instance
		if !titled && r.atCars() {
			instance = r.cars()
		} else {
			instance = r.shop()
		}
		instances = append(instances, Entry{Read: func() (Instance, error) { return instance, nil }})
	}
	return instances, r.err
}

func (r *reader) fail(format string, args ...any) {
	if r.err == nil {
		r.err = input.Errorf("%s:%d: %s", r.name, r.line, fmt.Sprintf(format, args...))
	}
}

// fields returns the words of the next line that has any, or nil at the end.
func (r *reader) fields() []string {
	for r.rest != "" {
		var text string
		text, r.rest, _ = strings.Cut(r.rest, "\n")
		r.line++
		if len(text) > maxLine {
			r.fail("the line is longer than the limit of %d MB; check the line ends", maxLine>>20)
			return nil
		}
		if words := strings.Fields(text); len(words) > 0 {
			return words
		}
	}
	return nil
}

func (r *reader) peek() []string {
	ahead := *r
	words := ahead.fields()
	r.err = ahead.err
	return words
}

// label skips a line that begins with the given text.
func (r *reader) label(prefix string) bool {
	found := strings.HasPrefix(strings.ToLower(strings.Join(r.peek(), " ")), prefix)
	if found {
		r.fields()
	}
	return found
}

// numbers reads a line of count numbers, or of any number of them if count is 0.
func (r *reader) numbers(count int, what string) []int {
	if r.err != nil {
		return nil
	}
	words := r.fields()
	if words == nil {
		r.fail("the file ends where %s should follow; it may be cut short, so fetch it again", what)
	} else if count > 0 && len(words) != count {
		r.fail("%s has %d numbers and should have %d; mend the line or fetch the file again", what, len(words), count)
	}
	row := make([]int, len(words))
	for k, word := range words {
		var err error
		if row[k], err = strconv.Atoi(word); err != nil || row[k] < 0 {
			r.fail("%q in %s is not a whole number of 0 or more; mend the line", word, what)
		} else if float64(row[k]) > line.MaxTime.Units() {
			r.fail("%s in %s would overflow the clock; stay at or below 1e12", word, what)
		}
	}
	return row
}

func (r *reader) rows(count, width int, what string) (rows [][]int) {
	for k := 0; k < count && r.err == nil; k++ {
		rows = append(rows, r.numbers(width, fmt.Sprintf("%s %d of %d", what, k+1, count)))
	}
	return rows
}

func scenario(name string, stations, demand *tree.Node) *tree.Node {
	return tree.NewMap().Set("version", tree.Number(1)).Set("name", tree.Text(name)).Set("stations", stations).Set("demand", demand)
}
