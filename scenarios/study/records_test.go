package study_test

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"maps"
	"regexp"
	"strings"
	"testing"

	"github.com/linesim/linesim/scenarios/study"
)

const mixed = `
stations:
  - {name: cut, setup: {by: tool, cost: 3}}
  - {name: paint, setup: {by: colour, time: 2, cost: 5}}
  - {name: pack, setup: {by: box, cost: 1}}
  - {name: ship, setup: {by: label, cost: 1}}
models: [{name: a, times: [1, 5, 1, 1]}, {name: b, times: [4, 2, 1, 1]}, {name: c, times: [1, 1, 1, 1]}]
buffers: [{name: rack, after: [cut], places: [1, 1]}]
objective: {makespan: 1, setup_cost: 1}
demand:
  mode: dynamic
  generate:
    count: 30
    mix: {a: 2, b: 1, c: 0}
    sizes: {1: 3, 2: 1}
    attributes: {colour: {red: 2, blue: 1}, tool: {x: 1, y: 3}, box: {small: 1}, label: {plain: 1}}
`

func reordered(t *testing.T, first, second string) string {
	t.Helper()
	if !strings.Contains(mixed, first+", "+second) {
		t.Fatalf("the scenario lacks %s, %s", first, second)
	}
	return strings.Replace(mixed, first+", "+second, second+", "+first, 1)
}

func TestAJournalRefusesAnOrderOfKeysOnlyIfThatChangesTheDraws(t *testing.T) {
	plain := study.StressOptions{Options: study.Options{Replications: 3}, Policies: []string{"least-setup"}}
	kept := plain
	kept.Journal = t.TempDir()
	want := asJSON(t, stress(t, parse(t, mixed), kept))
	for _, c := range []struct{ first, second, refusal string }{
		{"a: 2", "b: 1", `the order of demand.generate.mix was ["a","b"] and is now ["b","a"]`},
		{"1: 3", "2: 1", "the order of demand.generate.sizes was"},
		{"red: 2", "blue: 1", "the order of demand.generate.attributes.colour was"},
		{"colour: {red: 2, blue: 1}", "tool: {x: 1, y: 3}", "the order of demand.generate.attributes was"},
		{"tool: {x: 1, y: 3}", "box: {small: 1}", "the order of demand.generate.attributes was"},
		{"box: {small: 1}", "label: {plain: 1}", ""},
		{"b: 1", "c: 0", ""},
		{"makespan: 1", "setup_cost: 1", ""},
		{"time: 2", "cost: 5", ""},
	} {
		s := parse(t, "%s", reordered(t, c.first, c.second))
		if same := asJSON(t, stress(t, s, plain)) == want; same != (c.refusal == "") {
			t.Errorf("%s after %s: same figures: %v", c.first, c.second, same)
		}
		if _, err := study.Stress(t.Context(), s, kept); (err == nil) != (c.refusal == "") || err != nil && !strings.Contains(err.Error(), c.refusal) {
			t.Errorf("%s after %s: want %q, got %v", c.first, c.second, c.refusal, err)
		}
	}
}

func TestAReleasedJournalNoticesAnotherOrderByRepeatingARun(t *testing.T) {
	setRevision(t, firstRevision)
	opts := study.StressOptions{Options: study.Options{Journal: released(t, "stress"), Replications: 4}, Policies: []string{"fifo", "auto"}, Sweep: []study.Variant{{Knob: "failures", Factor: 2}}}
	before := readFolder(t, opts.Journal)
	r, err := study.Stress(t.Context(), parse(t, "%s", strings.Replace(coating, "grey: 3, black: 2", "black: 2, grey: 3", 1)), opts)
	if r != nil || err == nil || !strings.Contains(err.Error(), "order of keys has changed in demand.generate.attributes.colour") || !maps.Equal(before, readFolder(t, opts.Journal)) {
		t.Errorf("got %v", err)
	}
	opts.Note = func(text string) { t.Errorf("with the order as it was: %s", text) }
	if r := stress(t, parse(t, coating), opts); r.Replications != 4 {
		t.Errorf("it goes on to %d replications", r.Replications)
	}
}

func TestAnOrderThatCannotBeCheckedIsNoted(t *testing.T) {
	notes := ""
	opts := study.StressOptions{Options: study.Options{Journal: t.TempDir(), Replications: 1, Note: func(text string) { notes += text }}, Policies: []string{"auto"}}
	stress(t, parse(t, coating), opts)
	editFiles(t, opts.Journal, "records-", func(text string) string { return regexp.MustCompile(`,"order":"[^"]*"`).ReplaceAllString(text, "") })
	if stress(t, parse(t, coating), opts); strings.Count(notes, "does not record the order") != 1 {
		t.Errorf("the notes are %q", notes)
	}
}

func TestAMetricThatStoredRunsLackIsLeftOut(t *testing.T) {
	setRevision(t, firstRevision)
	opts := study.StressOptions{Options: study.Options{Journal: t.TempDir(), Replications: 2}, Policies: []string{"fifo", "least-setup"}}
	stress(t, parse(t, coating), opts)
	dropMetric(t, opts.Journal, "wip")
	// The third replication has the metric, and must not stand for all three.
	for _, opts.Replications = range []int{2, 3} {
		r := stress(t, parse(t, coating), opts)
		for _, metric := range study.Metrics() {
			_, estimated := r.Policies[1].Metrics[metric]
			_, compared := r.Differences[0].Metrics[metric]
			if want := metric != "wip"; estimated != want || compared != want {
				t.Errorf("%d replications: %s is estimated: %v, and compared: %v", opts.Replications, metric, estimated, compared)
			}
		}
		if len(r.Warnings) != 2 || !strings.Contains(r.Warnings[0], "did not measure wip,") || !strings.Contains(r.Warnings[1], "failed only") {
			t.Errorf("warnings: %q", r.Warnings)
		}
	}
}

// dropMetric leaves the records as a release without the metric would have written them.
func dropMetric(t *testing.T, folder, metric string) {
	t.Helper()
	var header struct{ Study map[string]string }
	if err := json.Unmarshal([]byte(readFolder(t, folder)["study.json"]), &header); err != nil {
		t.Fatal(err)
	}
	figure := regexp.MustCompile(`,"` + metric + `":[^,}]*`)
	editFiles(t, folder, "records-", func(text string) (edited string) {
		for line := range strings.Lines(figure.ReplaceAllString(text, "")) {
			var r struct {
				Key   string
				Value json.RawMessage
			}
			if err := json.Unmarshal([]byte(line), &r); err != nil {
				t.Fatal(err)
			}
			sum := crc32.ChecksumIEEE(fmt.Appendf(nil, "%v%s\x00%s", header.Study, r.Key, r.Value))
			edited += fmt.Sprintf("{\"key\":%q,\"sum\":%d,\"value\":%s}\n", r.Key, sum, r.Value)
		}
		return edited
	})
}
