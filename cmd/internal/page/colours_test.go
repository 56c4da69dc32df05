package page

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestFrequentValuesGetAColourEach(t *testing.T) {
	for _, values := range []int{1, len(hues), len(hues) + 1, 200} {
		counts, jobs := map[string]int{}, 0
		names := []string{"grey", "Gray", "silver", "RED"}
		for k := range values {
			name := fmt.Sprint(k)
			if k < len(names) {
				name = names[k]
			}
			counts[name], jobs = 1000-k, jobs+1000-k
		}
		p, seen := newPalette("colour", counts, jobs), map[string]bool{}
		for _, entry := range p.legend() {
			seen[entry.Colour] = true
		}
		if want := min(values, len(hues)); len(seen) != want || len(p.legend()) != want || (p.OtherJobs > 0) != (values > len(hues)) {
			t.Errorf("%d values: the legend is %v", values, p.legend())
		}
		for k, v := range p.Values {
			if jobs -= v.Jobs; v.Jobs != 1000-k || p.colour(v.Value) != v.Fill {
				t.Errorf("%d values: rank %d is %+v", values, k, v)
			}
		}
		if jobs != p.OtherJobs || values > 3 && hex(p.colour("RED")) != "#c8321e" {
			t.Errorf("%d values: %d jobs are left, and the palette is %+v", values, jobs, p)
		}
	}
}

func TestJobsAreColouredByWhatTellsThemApart(t *testing.T) {
	const line = `version: 1
stations: [{name: a, time: 1, setup: {by: trim, time: 1}, spacing: [{by: roof, value: glass, at_most: 1, in: 2}]}]
demand: {generate: {count: 100, attributes: {trim: {one: 1}, roof: {glass: 1, steel: 9}}}}`
	_, recordings := recordRuns(t, load(t, line), "fifo")
	all := palettes(recordings)
	if len(all) != 1 || all[0].Attribute != "roof" || all[0].Values[0].Value != "steel" || all[0].Values[0].Jobs+all[0].Values[1].Jobs != 100 {
		t.Errorf("got %d palettes, first %+v", len(all), all[0])
	}
}

func TestShortenedValuesStayUnlike(t *testing.T) {
	long := strings.Repeat("x", 2*nameRoom)
	short := []string{shortValue(long + "a"), shortValue(long + "b"), shortValue("a\nb"), shortValue("a\tb"), shortValue("a b")}
	if slices.Sort(short); len(slices.Compact(short)) != 5 {
		t.Errorf("got %q", short)
	}
}
