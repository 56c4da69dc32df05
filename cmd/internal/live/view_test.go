package live

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"

	"github.com/linesim/linesim/internal/linetest"
	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/policy"
	"github.com/linesim/linesim/sim"
)

type observerFunc func(sim.Event)

func (f observerFunc) Observe(e sim.Event) { f(e) }

func watch(t *testing.T, p *line.Problem, observe observerFunc) sim.Result {
	t.Helper()
	prepared, err := policy.Prepare(t.Context(), "overflow", p, policy.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	simulator, err := sim.New(p)
	if err != nil {
		t.Fatal(err)
	}
	result, err := simulator.Run(t.Context(), prepared.New(t.Context()), sim.Options{Observer: observe})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestViewHoldsEachJobOfTheLineOnce(t *testing.T) {
	seen := map[sim.EventKind]bool{}
	for seed := range uint64(120) {
		p := linetest.Random(seed, 15, line.Dynamic)
		if seed%3 > 0 {
			p = linetest.Plant(seed, 15, line.Dynamic)
			p.Line.Stations[0].Failures = line.Failures{Between: line.Distribution{Shape: line.Exponential, Mean: 20}, Repair: line.Distribution{Shape: line.Fixed, Mean: 3}}
			linetest.Spoil(p, seed)
		}
		v := NewView(io.Discard, func() (int, int) { return 80, 24 }, "", "", &p.Line)
		var inLine []string
		watch(t, p, func(e sim.Event) {
			v.Observe(e)
			if seen[e.Kind] = true; e.Kind == sim.Enter && !slices.Contains(inLine, e.Job.ID) {
				inLine = append(inLine, e.Job.ID)
			} else if e.Kind == sim.Scrap || e.Kind == sim.Leave && e.Stop == len(v.floor.route)-1 {
				inLine = slices.DeleteFunc(inLine, func(id string) bool { return id == e.Job.ID })
			}
			var shown []string
			all := slices.Concat(slices.Concat(v.floor.places...)...)
			for _, at := range v.floor.stops {
				all = slices.Concat(all, at.bays, at.sentBack, at.conveyor)
				for _, m := range at.machines {
					all = append(all, m.job)
				}
			}
			for _, job := range all {
				if job != (occupant{}) {
					shown = append(shown, job.id)
				}
			}
			slices.Sort(shown)
			if slices.Sort(inLine); !slices.Equal(shown, inLine) {
				t.Fatalf("seed %d, time %v: the view has %v, the line %v", seed, e.Time, shown, inLine)
			}
		})
		v.Close()
	}
	for _, kind := range []sim.EventKind{sim.Park, sim.Rework, sim.Return, sim.Scrap, sim.Fail} {
		if !seen[kind] {
			t.Errorf("no run had the event %s", kind)
		}
	}
}

func TestViewKeepsToTheTerminal(t *testing.T) {
	const columns, rows = 20, 3
	p := linetest.Paint("abab", 2, line.Dynamic)
	var out strings.Builder
	v := NewView(&out, func() (int, int) { return columns, rows }, "\x1b[2J塗装ラインの長い名前です", "min", &p.Line)
	v.Close()
	frames := strings.Split(out.String(), "\r\x1b[2A")
	drawn := strings.Split(frames[len(frames)-1], "\x1b[K\n")
	if len(drawn) != rows {
		t.Errorf("drew %q", drawn)
	}
	for _, row := range drawn {
		if runewidth.StringWidth(row) >= columns || strings.Contains(row, "\x1b") {
			t.Errorf("row %q would wrap or steer the terminal", row)
		}
	}
}

func TestViewOfALongLineKeepsItsProgressAndBuffers(t *testing.T) {
	l := &linetest.Paint("abab", 2, line.Dynamic).Line
	for k := range 100 {
		l.Stations = append(l.Stations, line.Station{Name: fmt.Sprint(k, strings.Repeat("塗装", 40))})
	}
	var out strings.Builder
	NewView(&out, func() (int, int) { return 80, 24 }, strings.Repeat("long title ", 20), "min", l).Close()
	for _, want := range []string{"0 jobs done", "[          ]", "more stations", l.Buffers[0].Name + ":"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is missing from\n%s", want, &out)
		}
	}
}
