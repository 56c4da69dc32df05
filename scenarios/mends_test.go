package scenarios

import (
	"path/filepath"
	"strings"
	"testing"
)

// TestAMendLeadsToAValidFile holds messages to mends that can be followed, and that fit the key.
func TestAMendLeadsToAValidFile(t *testing.T) {
	station := func(keys string) string {
		return "stations: [{name: a, time: 1, " + keys + "}]\ndemand: {jobs: [{model: m, colour: red}]}\n"
	}
	for _, c := range [][2]string{
		{station("machines: -1"), "write a whole number from 1 to 1000"},
		{station("machines: two"), "write a whole number from 1 to 1000"},
		{station("rework: 0.1"), "with keys from share, time, bays"},
		{station("setup: {time: 1, purge: 10}"), "with keys from every"},
		{station("spacing: [1 in 3]"), "with keys from by, value, at_most, in"},
		{station("setup: {by: colour, time: 1}, spacing: [{by: color, at_most: 1, in: 3}]"), `perhaps to "colour"`},
		{station("machines: 1") + "objective: {scrap: 1}", "the choices are makespan"},
		{station("machines: 1") + "objective: {changeovers: 1}", "weigh setup_cost"},
		{"stations: [{name: a, time: 1, setup: {by: colour, time: 1}}]\ndemand: {generate: {count: 2}}", `a generated job has no "colour"`},
	} {
		if _, err := Parse("s.yaml", []byte(c[0])); err == nil || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%s\ngives %v, want %q", c[0], err, c[1])
		}
	}
}

func TestOneFileOfARenaultDayPointsToItsFolder(t *testing.T) {
	folder := renaultFolder(t, "", "")
	if _, err := Load(filepath.Join(folder, "ratios.txt")); err == nil || !strings.HasSuffix(err.Error(), "name its folder, "+folder) {
		t.Errorf("got %v", err)
	}
}

func TestAnAvailabilityIsSavedAsARoundTime(t *testing.T) {
	s := parsed(t, "stations: [{name: a, time: 1, failures: {availability: 0.98, repair: 240}}]\n"+oneJob)
	if text := string(must(s.Marshal("s.yaml"))(t)); !strings.Contains(text, "mean: 11760}") {
		t.Errorf("got\n%s", text)
	}
}
