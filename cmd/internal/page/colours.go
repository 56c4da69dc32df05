package page

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"image/color"
	"maps"
	"slices"
	"strings"

	"github.com/linesim/linesim/cmd/internal/report"
	"github.com/linesim/linesim/line"
)

// hue is a colour for jobs. A red body drawn in blue would mislead, so a value that is one of the names gets this one.
type hue struct {
	fill  color.NRGBA
	names string
}

// hues are handed out in this order. The first are those of Okabe and Ito, which colour-blind readers can tell apart.
var hues = []hue{
	{blue, "blue"}, {rgb(0xf0e442), "yellow"}, {green, "green"}, {rgb(0xc8321e), "red"}, {sky, "cyan turquoise"},
	{rgb(0x333b45), "black"}, {orange, "orange"}, {purple, "pink"}, {rgb(0x6a3d9a), "purple violet"}, {rgb(0xa6d854), "lime"},
	{rgb(0x7f4f24), "brown"}, {rgb(0xffffff), "white"}, {rgb(0xe8d0a0), "sand beige"}, {rgb(0x7d8791), "grey gray"}, {neutral, "silver"},
}

// neutral is shared by the rarer values, if there are more values than hues. No single value then has it.
var neutral = rgb(0xc9cfd6)

// palette gives the most frequent values of an attribute a colour each.
type palette struct {
	Attribute string
	// Values has the most frequent first.
	Values []colouredValue
	// OtherJobs counts the jobs whose values share the neutral colour.
	OtherJobs int
}

type colouredValue struct {
	Value string
	Jobs  int
	Fill  color.NRGBA
}

// palettes has one palette for each attribute that jobs can be coloured by, and at least one. The page opens with the first.
// They hold for all runs of the page.
func palettes(recordings map[string]*Recording) (all []*palette) {
	// A run that was stopped has seen only some of the jobs.
	var fullest *tally
	for _, policy := range slices.Sorted(maps.Keys(recordings)) {
		if t := recordings[policy].tally; fullest == nil || t.jobs > fullest.jobs {
			fullest = t
		}
	}
	for k, attribute := range fullest.attributes {
		all = append(all, newPalette(attribute, fullest.counts[k], fullest.jobs))
	}
	// An attribute in which all jobs are alike, or all differ, shows nothing.
	if telling := slices.DeleteFunc(slices.Clone(all), func(p *palette) bool { return len(p.legend()) < 2 }); len(telling) > 0 {
		return telling
	}
	return all[:1]
}

func newPalette(attribute string, counts map[string]int, jobs int) *palette {
	p := &palette{Attribute: attribute, OtherJobs: jobs}
	values := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(counts[b]-counts[a], len(a)-len(b), strings.Compare(a, b))
	})
	free := slices.Clone(hues)
	if len(values) > len(hues) {
		free = free[:len(free)-1]
		// Among more jobs, the colour of a single one would say nothing about the order.
		const fewJobs = 50
		values = slices.DeleteFunc(values[:len(free)], func(value string) bool { return counts[value] == 1 && jobs > fewJobs })
	}
	p.Values = make([]colouredValue, len(values))
	for _, byName := range []bool{true, false} {
		for k, value := range values {
			at := slices.IndexFunc(free, func(h hue) bool { return !byName || slices.Contains(strings.Fields(h.names), strings.ToLower(value)) })
			if at >= 0 && p.Values[k].Jobs == 0 {
				p.Values[k] = colouredValue{value, counts[value], free[at].fill}
				free, p.OtherJobs = slices.Delete(free, at, at+1), p.OtherJobs-counts[value]
			}
		}
	}
	return p
}

// colour takes what colourValue returns.
func (p *palette) colour(value string) color.NRGBA {
	for _, v := range p.Values {
		if v.Value == value {
			return v.Fill
		}
	}
	return neutral
}

func (p *palette) legend() (legend []swatch) {
	for _, v := range p.Values {
		legend = append(legend, swatch{shortValue(cmp.Or(v.Value, "none")), hex(v.Fill)})
	}
	if p.OtherJobs > 0 {
		legend = append(legend, swatch{fmt.Sprintf("other, rarer values (%s of the jobs)", report.Number(float64(p.OtherJobs))), hex(neutral)})
	}
	return legend
}

// colourValue is what a job is coloured by. One without a model is a model of its own.
func colourValue(job *line.Job, attribute string) string {
	if attribute == "model" && job.Model == "" {
		return job.ID
	}
	return job.Value(attribute)
}

// shortValue fits a value into the page. One that has to be changed gets a checksum, so that it stays unlike the others.
func shortValue(value string) string {
	if short := clip(value, nameRoom); short != value {
		return fmt.Sprintf("%s #%08x", short, crc32.ChecksumIEEE([]byte(value)))
	}
	return value
}

// tally counts the values of the jobs that enter the line.
type tally struct {
	attributes []string
	counts     []map[string]int
	jobs       int
}

// mostTallied bounds the memory for an endless stream. A value that first shows after so many others counts as rare.
const mostTallied = 4096

func newTally(attributes []string) *tally {
	t := &tally{attributes: attributes}
	for range attributes {
		t.counts = append(t.counts, map[string]int{})
	}
	return t
}

func (t *tally) add(job *line.Job) {
	t.jobs++
	for k, counts := range t.counts {
		if value := colourValue(job, t.attributes[k]); len(counts) < mostTallied || counts[value] > 0 {
			counts[value]++
		}
	}
}

// traits lists the attributes that jobs can be coloured by. Those behind setups come
// first and those of spacing rules next, since they show why a policy reorders.
func traits(l *line.Line) (names []string) {
	// Each one takes room in the file for every job.
	const most = 16
	add := func(name string) {
		if !slices.Contains(names, name) && (len(names) < most || name == "model") {
			names = append(names, name)
		}
	}
	for _, s := range l.Stations {
		if by := s.Setup.Attribute(); by != "model" && !s.Setup.IsZero() {
			add(by)
		}
	}
	if slices.ContainsFunc(l.Stations, func(s line.Station) bool { return s.Setup.Attribute() == "model" && !s.Setup.IsZero() }) {
		add("model")
	}
	for _, s := range l.Stations {
		for _, rule := range s.Spacing {
			add(rule.By)
		}
	}
	add("model")
	return names
}
