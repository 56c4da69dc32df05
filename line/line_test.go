package line_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
)

func TestTimesAreExactDecimals(t *testing.T) {
	for _, text := range []string{"0", "0.3", "12.000001", "999999999999.999999"} {
		if parsed, err := line.ParseTime(text); err != nil || parsed.String() != text {
			t.Errorf("%s came back as %v (%v)", text, parsed, err)
		}
	}
	if line.TimeOf(0.1)+line.TimeOf(0.2) != line.TimeOf(0.3) {
		t.Error("0.1 + 0.2 does not tie with 0.3")
	}
	for _, text := range []string{"", "-1", "NaN", "Inf", "1e13", "1e-9", "0x10", "1_0", "four"} {
		if parsed, err := line.ParseTime(text); err == nil {
			t.Errorf("%q was read as %v", text, parsed)
		}
	}
}

func paths(err error) (list []string) {
	var faults line.Faults
	errors.As(err, &faults)
	for _, f := range faults {
		list = append(list, f.Path)
	}
	return list
}

func TestValidateReportsEveryFaultWithItsPath(t *testing.T) {
	p := linetest.Shop([]float64{1, 1, 1}, []float64{1, 1, 1})
	p.Line.Stations[0].Setup = line.Setup{Values: []string{"M1", "x"}, Costs: [][]float64{{0, math.NaN()}, {1}}}
	p.Line.Stations[1].Variability = line.Distribution{Shape: line.Triangular, Min: 1, Mode: 5, Max: 2}
	p.Line.Buffers = []line.Buffer{linetest.Buffer("A", 1, "S1"), linetest.Buffer("B", 1, "S1", "S3")}
	p.Demand.Jobs[1].ID = "J1"
	want := []string{
		"stations[0].setup.cost[0][1]", "stations[0].setup.cost[1]", "stations[1].variability.mode",
		"buffers[1].after[0]", "buffers[1].after[1]", "demand.jobs[1].model", "demand.jobs[1].id",
	}
	if got := paths(p.Validate()); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := paths(linetest.Shop([]float64{9e11}, []float64{9e11}).Validate()); !slices.Equal(got, []string{"demand"}) {
		t.Errorf("times that overflow gave %v", got)
	}
}

func TestValidatePlan(t *testing.T) {
	p := linetest.Paint("abc", 2, line.SemiDynamic)
	p.Limits.Up = 1
	for want, plan := range map[string]line.Plan{
		"":                  {{0, 1, 2}, {1, 0, 2}},
		"orders":            {{0, 1, 2}},
		"orders[1].jobs":    {{0, 1, 2}, {0, 1}},
		"orders[0].jobs[0]": {{1, 0, 2}, {1, 0, 2}},
		"orders[1].jobs[0]": {{0, 1, 2}, {2, 0, 1}},
	} {
		if got := append(paths(p.ValidatePlan(plan)), ""); got[0] != want {
			t.Errorf("%v: got %q, want %q", plan, got, want)
		}
	}
}

func TestADueDateThatWouldNotCountIsAFault(t *testing.T) {
	l := line.Line{Stations: []line.Station{{Name: "a"}}}
	if got := paths(l.JobCheck()(&line.Job{ID: "x", Times: []line.Time{1}, Due: line.Unit})); len(got) != 1 || got[0] != "due" {
		t.Errorf("got faults at %q", got)
	}
}
