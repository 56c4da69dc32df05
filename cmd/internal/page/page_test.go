package page

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"

	"github.com/linesim/linesim/cmd/internal/compare"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

func TestConclusionComesFirstAndTheCommandLast(t *testing.T) {
	pages := map[string][]string{
		runPage(t, load(t, "example:paint-shop"), "fifo", "least-setup"):        {"least-setup does best", "side by side", "The order at each point", "The line at work", "Throughput", "share of the makespan (%)", "Work in progress"},
		stressPage(t, load(t, "example:stress"), 8, nil, "fifo", "least-setup"): {"least-setup is better", "Under fifo", "difference in jobs per hour", "standard deviation"},
		investPage(t, load(t, "example:invest")):                                {"Buy ", "net present value against size", "Where the saving comes from", "What it rests on", "The recommended line", "gain against size", "Price against gain", "paid back after", "If volume or value"},
	}
	for text, parts := range pages {
		for _, part := range append(parts, "linesim v9.9.9 with seed 1", "linesim again") {
			var found bool
			if _, text, found = strings.Cut(text, part); !found {
				t.Fatalf("%q is missing, or out of the order %q", part, parts)
			}
		}
	}
}

func TestChartsSurviveDegenerateResults(t *testing.T) {
	worthless := load(t, "example:invest")
	worthless.Invest.Value = 1e-9
	unpriced := load(t, "example:invest")
	unpriced.Invest.Priced = false
	idle := "version: 1\nstations: [{name: a}]\ndemand: {jobs: [{id: x, times: [0]}]}"
	for want, text := range map[string]string{
		"The result":               runPage(t, load(t, idle), "fifo"),
		"No policy does better":    runPage(t, load(t, idle), "fifo", "least-setup"),
		"replications: 1":          stressPage(t, load(t, "example:stress"), 1, nil, "fifo", "least-setup"),
		"How much the result":      stressPage(t, load(t, "example:two-jobs"), 2, nil, "fifo"),
		"The line stays as it is":  investPage(t, worthless),
		"The line that gains most": investPage(t, unpriced),
		"What places bring":        investPage(t, load(t, "example:two-jobs")),
	} {
		wantAll(t, text, want)
		if bad := regexp.MustCompile(`.{0,60}(NaN|[+-]Inf\b|ZgotmplZ).{0,20}`).FindString(text); bad != "" {
			t.Errorf("the page with %q holds %q", want, bad)
		}
	}
}

func TestTenThousandJobsFitWhole(t *testing.T) {
	text := runPage(t, load(t, tenStations(10_000)), "fifo", "least-setup")
	if len(text) >= 10e6 || strings.Contains(text, `id="summarized"`) {
		t.Errorf("the page has %d bytes, or is summarized", len(text))
	}
}

func TestLongRunIsSummarized(t *testing.T) {
	wantAll(t, runPage(t, load(t, tenStations(20_000)), "fifo"), `id="summarized"`, " of 20000 jobs, up to time ")
}

func TestEventLogKeepsToItsRoom(t *testing.T) {
	s := load(t, tenStations(2000))
	const runs = 60
	recording := NewRecording(s, runs)
	match := compare.Request{Scenario: s, Policies: []string{"fifo"}, Watch: func(context.Context, string, bool) []sim.Observer { return []sim.Observer{recording} }}
	must(match.Run(t.Context()))(t)
	if size := len(recording.eventLog.close()); !recording.eventLog.cut || size > logBytes/runs+logBatch {
		t.Errorf("cut is %v at %d bytes", recording.eventLog.cut, size)
	}
}

func TestDrawingMarksOnlyWhatIsNew(t *testing.T) {
	before := load(t, "example:central-store").Problem.Line
	after := line.Line{Stations: slices.Clone(before.Stations), Buffers: slices.Clone(before.Buffers)}
	after.Stations[2].Conveyor.Capacity++
	after.Buffers[0].Places = []float64{1, 2, 2, 3}
	d := drawLine(&after, &before)
	var fresh []bool
	for _, place := range d.Buffers[0].Places {
		fresh = append(fresh, place.New)
	}
	if !slices.Equal(fresh, []bool{false, false, true, false}) || d.Stations[2].Conveyor != "holds 3 (+1)" || d.Stations[1].Longer {
		t.Errorf("got %+v", d)
	}
	after.Stations[0].Machines, after.Buffers[0].Places = 2, slices.Repeat([]float64{line.AnySize}, 500)
	if d = drawLine(&after, &before); !d.Stations[0].MoreMachines || d.Stations[1].MoreMachines || d.Buffers[0].Places != nil || !d.Buffers[0].NewBlock || !strings.HasSuffix(d.Buffers[0].Name, "(+497)") {
		t.Errorf("with a second machine and a large store, got %+v", d)
	}
	if drawLine(&before, &before).Additions {
		t.Error("an unchanged line has additions")
	}
}

func TestTicksAreRound(t *testing.T) {
	for want, c := range map[string][2]float64{"0 20 40 60 80 100": {0, 100}, "-0.1 0.0 0.1 0.2 0.3": {-0.15, 0.3}, "0 5,000 10,000": {-1, 14000}} {
		var labels []string
		for _, tick := range (roundTicks{most: 6}).Ticks(c[0], c[1]) {
			labels = append(labels, tick.Label)
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("%v: got %q, want %q", c, got, want)
		}
	}
}

func TestThinningKeepsOutliers(t *testing.T) {
	points := make(plotter.XYs, 100_000)
	for k := range points {
		points[k] = plotter.XY{X: float64(k % 317), Y: float64(k % 311)}
	}
	far := plotter.XY{X: 400, Y: 400}
	if kept := thin(append(points, far)); len(kept) > 5000 || !slices.Contains(kept, far) {
		t.Errorf("kept %d points, or lost the outlier", len(kept))
	}
}

func TestRulesForEachGateKeepTheEndOfTheirName(t *testing.T) {
	if got := rowLabel("primer=least-setup+inspect=level"); got != "primer=least-setup\n+inspect=level" {
		t.Errorf("got %q", got)
	}
}
