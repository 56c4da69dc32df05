package live

import (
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
	prepared, err := policy.Prepare(t.Context(), "least-setup", p, policy.Settings{})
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
	parkings := 0
	for seed := range uint64(40) {
		p := linetest.Random(seed, 15, line.Dynamic)
		v := NewView(io.Discard, func() (int, int) { return 80, 24 }, "", "", &p.Line)
		var inLine []string
		parkings += watch(t, p, func(e sim.Event) {
			v.Observe(e)
			if e.Kind == sim.Enter && e.Stop == 0 {
				inLine = append(inLine, e.Job.ID)
			} else if e.Kind == sim.Leave && e.Stop == len(v.route)-1 {
				inLine = slices.DeleteFunc(inLine, func(id string) bool { return id == e.Job.ID })
			}
			var shown []string
			for _, job := range slices.Concat(v.stations, slices.Concat(v.conveyors...), slices.Concat(v.places...)) {
				if job != (occupant{}) {
					shown = append(shown, job.id)
				}
			}
			slices.Sort(shown)
			if slices.Sort(inLine); !slices.Equal(shown, inLine) {
				t.Fatalf("seed %d, time %v: the view has %v, the line %v", seed, e.Time, shown, inLine)
			}
		}).JobChanges
		v.Close()
	}
	if parkings == 0 {
		t.Error("no job was parked")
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
