package scenarios

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/sim"
)

func TestSourcesCountTheirUnreadJobs(t *testing.T) {
	const station = "stations: [{name: a, time: 50}]\n"
	afterOne := func(source sim.Source, err error) int {
		t.Helper()
		if err == nil {
			_, err = source.Next()
		}
		if err != nil {
			t.Fatal(err)
		}
		return source.(sim.Backlog).Waiting(35 * line.Unit)
	}
	for _, c := range []struct {
		demand string
		load   float64
		want   int
	}{
		{"generate: {count: 1000000000}", 0, 999_999_999},
		{"already_built: 4, generate: {count: 20}", 0, 15},
		{"generate: {count: 20, interarrival: 10}", 0, 3},
		{"generate: {count: 3, interarrival: 10}", 0, 2},
		{"already_built: 4, generate: {count: 20, interarrival: 10}", 2, 7},
		{"until: 100, generate: {interarrival: 10}", 0, 3},
	} {
		s := parsed(t, station+"demand: {mode: dynamic, "+c.demand+"}")
		s.load = c.load
		_, source, err := s.Draw(1)
		if got := afterOne(source, err); got != c.want {
			t.Errorf("%s: %d jobs wait, want %d", c.demand, got, c.want)
		}
	}
	name := filepath.Join(t.TempDir(), "jobs.csv")
	equal(t, os.WriteFile(name, []byte("id,arrival\na,0\nb,20\nc,35\nd,36\n"), 0o600), nil)
	stream, err := parsed(t, station+"demand: {generate: {count: 1}}").OpenStream(name, func(string) {})
	equal(t, afterOne(stream, err), 2)
	equal(t, stream.Close(), nil)
}
