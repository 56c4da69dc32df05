package page

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

// busyPlant has every way in which a job can leave its place in the order.
func busyPlant(jobs int, backTo string) string {
	return fmt.Sprintf(`version: 1
time_unit: s
stations:
  - {name: body, time: 50, variability: {dist: lognormal, cv: 0.3}, conveyor: {capacity: 3, travel: 20}}
  - {name: primer, time: 50}
  - {name: booth, machines: 2, time: 90, setup: {by: colour, time: 20}, conveyor: {capacity: 2, travel: 5}}
  - {name: check, time: 40, rework: {share: 0.1, scrap: 0.05, time: {dist: exponential, mean: 400}, bays: 3%s}, conveyor: {capacity: 0}}
  - {name: wax, time: 45}
  - name: trim
    time: 55
    spacing: [{by: roof, value: glass, at_most: 1, in: 3, weight: 2.5}, {by: colour, at_most: 3, in: 9}]
buffers: [{name: bank, after: [primer], lanes: [3, 3], inline: true}, {name: rack, after: [body], places: 2}]
objective: {makespan: 1, setup_time: 1}
demand: {mode: dynamic, lookahead: 4, already_built: 6, generate: {count: %d, attributes: {colour: {red: 3, blue: 2, white: 1}, roof: {glass: 1, steel: 2}}}}
`, backTo, jobs)
}

func near(tb testing.TB, what string, got, want float64) {
	tb.Helper()
	if want == 0 || !(math.Abs(got-want) <= 1e-9*math.Abs(want)) {
		tb.Errorf("%s is %v, want %v and not 0", what, got, want)
	}
}

func TestCourseAgreesWithTheSimulator(t *testing.T) {
	for _, backTo := range []string{"", ", back_to: booth", ", back_to: primer", ", back_to: body"} {
		t.Run(backTo, func(t *testing.T) {
			o, recordings := recordRuns(t, load(t, busyPlant(2*mostCells+500, backTo)), "least-setup")
			run, c := o.Runs[0], recordings["least-setup"].course
			end := line.TimeOf(run.Makespan)
			c.levels.settle(end, 3*end)
			want := []float64{6 * run.Buffers[0].Utilization, 2 * run.Buffers[1].Utilization, run.WIP}
			for _, conveyor := range run.Conveyors {
				want = append(want, conveyor.Mean)
			}
			if len(want) != len(c.levels.held) {
				t.Fatalf("%d levels are followed, want %d", len(c.levels.held), len(want))
			}
			for count := range want {
				got, _ := c.levels.mean(count, 0, end)
				near(t, fmt.Sprint("level ", count), got, want[count])
			}

			var all exitPeriod
			for _, s := range c.exits.steps(end) {
				all.add(s.exitPeriod)
			}
			near(t, "the number of exits", float64(all.jobs), float64(run.Jobs))
			near(t, "the furthest behind", float64(all.furthest), float64(run.MaxDisplacement))
			if len(c.exits.gone)+len(c.exits.scrapAhead)+len(c.parked) > 0 {
				t.Error("jobs that have left are still remembered")
			}

			booth, trim := c.orders[2], c.orders[5]
			changes, _, _ := booth.totals(0)
			_, _, violations := trim.totals(0)
			near(t, "the changes on the booths", float64(changes), float64(run.Stations[2].Changeovers))
			near(t, "the violations", violations, run.Violations)
			if len(booth.cells) > mostCells || booth.perCell < 4 {
				t.Errorf("%d cells hold %d jobs each", len(booth.cells), booth.perCell)
			}
		})
	}
}

func TestFallingBehindIsCountedByClass(t *testing.T) {
	x := newExits(time.Second)
	x.scrap(2)
	for _, number := range []int{1, 3, 4, 5, 0, 7, 6} {
		x.leave(line.Unit, number)
	}
	_, table := behindClasses([]string{"fifo"}, []*exits{x})
	if got, want := fmt.Sprint(table.Rows), "[[none, or ahead 5] [1 1] [2 0] [3 to 5 1]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestThroughputGoesByTheHourInEveryUnit(t *testing.T) {
	for _, unit := range []time.Duration{time.Second, time.Minute, time.Hour} {
		x, hour := newExits(unit), line.Time(time.Hour/unit)*line.Unit
		// The last two jobs make a rest that is too short for a step of its own.
		const jobs = 8*20 + 2
		for k := range jobs {
			x.leave(line.Time(k+1)*hour/20, k)
		}
		x.settle(jobs*hour/20, hour, jobs)
		var got []int
		for _, s := range x.steps(jobs * hour / 20) {
			got = append(got, s.jobs)
		}
		if x.period != hour || !slices.Equal(got, []int{20, 20, 20, 20, 20, 20, 20, 22}) {
			t.Errorf("in %v: steps of %v hold %v", unit, x.period, got)
		}
	}
}

func TestBandShowsColoursAndMarksTheJobThatBreaksARule(t *testing.T) {
	text := runPage(t, load(t, `version: 1
stations: [{name: a, time: 1, spacing: [{by: colour, value: red, at_most: 1, in: 2}]}]
demand:
  already_built: 1
  jobs:
    - {id: old, colour: red}
    - {id: p, colour: red}
    - {id: q, colour: blue}
    - {id: r, colour: red}
    - {id: s, colour: red}
`), "fifo")
	wantAll(t, text, `d="M0.5 0v24M3.5 0v24"`, `d="m0 0h1m1 0h2"`, `stroke="`+hex(blue)+`" d="m1 0h1"`, "changes of colour: 2; jobs that break a rule: 2; violations: 2")
}

func TestBandsKeepToTheirRoomAndToThePointsThatMatter(t *testing.T) {
	if got, _ := orderPoints(load(t, busyPlant(10, "")).Problem.Line.Route(), 1); !slices.Equal(got, []int{0, 1, 2, 3, 5}) {
		t.Errorf("the points are %v", got)
	}
	route := make([]line.Stop, 500)
	route[400].Spacing = []line.Spacing{{}}
	if got, possible := orderPoints(route, 8); len(got) != mostBands/8 || possible != 501 || got[0] != 0 || !slices.Contains(got, 400) {
		t.Errorf("the points are %v, of %d", got, possible)
	}
}

func TestCourseOfALongStreamStaysSmall(t *testing.T) {
	s := load(t, busyPlant(10, ""))
	c, job := newCourse(s, 1), &line.Job{}
	const jobs = 50_000
	for k := range jobs {
		job.Attributes = map[string]string{"colour": fmt.Sprint(k)}
		for stop := range c.route {
			for _, kind := range []sim.EventKind{sim.Enter, sim.Leave} {
				c.observe(&sim.Event{Kind: kind, Time: line.Time(k) * 60 * line.Unit, Job: job, Number: k, Stop: stop}, stop == 0 && kind == sim.Enter)
			}
		}
	}
	if o := c.orders[0]; o.jobs != jobs || cap(o.cells) > 2*mostCells || len(c.exits.gone) > 0 || c.exits.period != 8*3600*line.Unit {
		t.Errorf("%d jobs take %d cells, and exits go by %v", o.jobs, cap(o.cells), c.exits.period)
	}
}

func TestKeyFiguresLeadWithWhatAPlantCounts(t *testing.T) {
	top, _, _ := strings.Cut(runPage(t, load(t, busyPlant(300, "")), "fifo", "least-setup"), "</header>")
	for _, name := range []string{"jobs per hour", "changeovers", "mean time in line", "work in progress", "violations", "positions behind (worst job)"} {
		var found bool
		if _, top, found = strings.Cut(top, "<dt>"+name+"</dt>"); !found {
			t.Fatalf("%q is missing or out of order", name)
		}
	}
}

func TestAnHourAfterANightIsNamedByItsMorning(t *testing.T) {
	s := load(t, busyPlant(10, "")+`start: 2026-05-04 06:00
shifts: {week: [{days: mon-fri, from: "06:00", to: "14:00"}]}
`)
	const shift = 8 * 3600 * line.Unit
	scale := Page{Scenario: s, clock: s.Clock}.timeScale(3 * shift)
	if got := scale.between(shift, 2*shift); got != "Tue 06:00 to Tue 14:00" {
		t.Errorf("got %q", got)
	}
}
