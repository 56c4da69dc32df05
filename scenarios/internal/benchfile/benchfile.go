// Package benchfile turns the flow-shop benchmark files of the literature into scenario documents.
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

// Shop is one instance: a row of times per job, and a matrix of setup times per station or none.
type Shop struct {
	Times  [][]int
	Setups [][][]int
}

var opening = regexp.MustCompile(`^(?i:number of jobs,|\d+\s+\d+\s|\d+\s*\d*$)`)

// Recognizes reports whether the text begins like a benchmark file.
func Recognizes(text []byte) bool {
	text = bytes.TrimSpace(text)
	return opening.Match(text[:min(len(text), 200)])
}

const maxLine = 4 << 20

type reader struct {
	name string
	rest string
	line int
	err  error
}

// Read returns all instances of a file.
func Read(name string, text []byte) (shops []Shop, err error) {
	r := &reader{name: name, rest: string(text)}
	for r.err == nil && r.peek() != nil {
		titled := r.label("number of jobs")
		if len(shops) > 0 && !titled {
			r.fields()
			r.fail("more follows than the first line announces; check the numbers of jobs and stations there")
			break
		}
		shops = append(shops, r.shop())
	}
	return shops, r.err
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

func (r *reader) shop() (shop Shop) {
	// The largest published instances have 48,000 times, and 5 million setup times.
	const mostStations, mostValues, mostSetups = 1000, 1_000_000, 6_000_000
	head := r.numbers(0, "the numbers of jobs and stations")
	apart := len(head) == 1
	if apart {
		head = append(head, r.numbers(1, "the number of stations")...)
	}
	if r.err != nil {
		return shop
	}
	jobs, stations := head[0], head[1]
	if jobs < 1 || stations < 1 || stations > mostStations || jobs > mostValues/stations {
		r.fail("%d jobs on %d stations are out of range; a benchmark may have from 1 to %d times, on up to %d stations", jobs, stations, mostValues, mostStations)
		return shop
	}
	titled := r.label("processing times")
	switch first := r.peek(); {
	case !titled && !apart && len(first) > 0 && first[0] == "0" && (len(first) != jobs && len(first) != stations || len(first) == 2*stations && paired(first)):
		shop.Times = r.pairs(jobs, stations)
	case apart || !titled && len(first) == stations && jobs != stations:
		shop.Times = r.rows(jobs, stations, "the row of job")
	default:
		shop.Times = transpose(r.rows(stations, jobs, "the row of station"), jobs)
	}
	// The layout with the counts apart always has setups, so a file that ends here is cut short.
	if r.label("ssd") || apart {
		if jobs > mostSetups/(jobs*stations) {
			r.fail("setups for %d jobs on %d stations are more than the limit of %d setup times; use a smaller instance", jobs, stations, mostSetups)
		}
		for i := 0; i < stations && r.err == nil; i++ {
			r.label("m")
			shop.Setups = append(shop.Setups, r.rows(jobs, jobs, fmt.Sprintf("station %d's setup row", i+1)))
		}
	}
	return shop
}

func paired(words []string) bool {
	for k := 0; k < len(words); k += 2 {
		if words[k] != strconv.Itoa(k/2) {
			return false
		}
	}
	return true
}

func (r *reader) pairs(jobs, stations int) (times [][]int) {
	for j := 0; j < jobs && r.err == nil; j++ {
		row := r.numbers(2*stations, fmt.Sprintf("the row of job %d of %d", j+1, jobs))
		for i := 0; i < stations && r.err == nil; i++ {
			if row[2*i] != i {
				r.fail("pair %d names station %d, but every job visits the stations in order from 0; mend the line", i+1, row[2*i])
			}
			row[i] = row[2*i+1]
		}
		times = append(times, row[:min(len(row), stations)])
	}
	return times
}

func transpose(rows [][]int, width int) [][]int {
	var columns [][]int
	for _, row := range rows {
		if len(row) != width {
			return nil
		}
		if columns == nil {
			columns = make([][]int, width)
		}
		for j, t := range row {
			columns[j] = append(columns[j], t)
		}
	}
	return columns
}

// Document returns the scenario of the instance, with stations S1, S2, … and jobs J1, J2, ….
func (s Shop) Document(name string) *tree.Node {
	row := func(xs []int) *tree.Node { return tree.ListOf(xs, tree.Number) }
	ids, jobs, stations := make([]string, len(s.Times)), tree.NewList(), tree.NewList()
	for j, times := range s.Times {
		ids[j] = fmt.Sprint("J", j+1)
		jobs.Add(tree.NewMap().Set("id", tree.Text(ids[j])).Set("times", row(times)))
	}
	for i := range s.Times[0] {
		station := tree.NewMap().Set("name", tree.Text(fmt.Sprint("S", i+1)))
		if s.Setups != nil {
			station.Set("setup", tree.NewMap().Set("by", tree.Text("id")).Set("values", tree.ListOf(ids, tree.Text)).Set("time", tree.ListOf(s.Setups[i], row)))
		}
		stations.Add(station)
	}
	return tree.NewMap().Set("version", tree.Number(1)).Set("name", tree.Text(name)).Set("stations", stations).Set("demand", tree.NewMap().Set("jobs", jobs))
}
