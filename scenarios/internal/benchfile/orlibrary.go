package benchfile

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"
)

// OR-Library joins its instances into one file, behind a page of text. Each has a heading between two rules of plus signs,
// then a line of description, the numbers of jobs and stations, and a row of pairs per job.
var heading = regexp.MustCompile(`(?im)^[ \t]*instance[ \t]+(\S+).*\n\s*\+{5,}.*$`)

func isCollection(text []byte) bool {
	return bytes.Contains(text, []byte("+++++")) && heading.Match(text)
}

// collection lists the instances without reading them, so that a fault in one does not bar the others.
func collection(name, text string) (entries []Entry) {
	headings := heading.FindAllStringSubmatchIndex(text, -1)
	for k, at := range headings {
		end := len(text)
		if k+1 < len(headings) {
			end = headings[k+1][0]
		}
		entries = append(entries, Entry{Name: text[at[2]:at[3]], Read: func() (Instance, error) {
			r := &reader{name: name, rest: text[at[1]:end], line: strings.Count(text[:at[1]], "\n")}
			shop := r.describedShop()
			return shop, r.err
		}})
	}
	return entries
}

func (r *reader) describedShop() Shop {
	for words := r.peek(); words != nil && !onlyNumbers(words); words = r.peek() {
		r.fields()
	}
	jobs, stations := r.size(r.numbers(2, "the numbers of jobs and stations"))
	shop := Shop{Times: r.pairs(jobs, stations)}
	if words := r.fields(); words != nil && onlyNumbers(words) {
		r.fail("more follows than the instance announces; check its numbers of jobs and stations")
	}
	return shop
}

func onlyNumbers(words []string) bool {
	for _, word := range words {
		if _, err := strconv.Atoi(word); err != nil {
			return false
		}
	}
	return true
}
