package scenarios

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/line"
)

const (
	twoStations = "stations: [{name: a, time: 1}, {name: b, time: 2}]\n"
	oneJob      = "demand: {jobs: [{id: x}]}\n"
)

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func parsed(t testing.TB, text string) *Scenario {
	t.Helper()
	return must(Parse("s.yaml", []byte(text)))(t)
}

// lineOnly loads a scenario without its jobs.
func lineOnly(t testing.TB, text string) *Scenario {
	t.Helper()
	return must(LoadLine(write(t, t.TempDir(), "s.yaml", text)))(t)
}

func write(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// refused checks for bad input whose every message has a mend, and which holds all the parts.
func refused(t *testing.T, err error, parts ...string) {
	t.Helper()
	if bad := new(input.Error); !errors.As(err, &bad) {
		t.Fatalf("got %v, want bad input with %q", err, parts)
	}
	for message := range strings.Lines(err.Error()) {
		if !strings.Contains(message, "; ") && !strings.HasPrefix(message, "and ") {
			t.Errorf("no mend in %q", message)
		}
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("no %q in:\n%v", part, err)
		}
	}
}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got\n%v\nwant\n%v", got, want)
	}
}

// each lists one feature of every job.
func each[T any](jobs []line.Job, feature func(line.Job) T) string {
	texts := make([]string, len(jobs))
	for k, j := range jobs {
		texts[k] = fmt.Sprint(feature(j))
	}
	return strings.Join(texts, " ")
}

func id(j line.Job) string         { return j.ID }
func arrival(j line.Job) line.Time { return j.Arrival }
func due(j line.Job) line.Time     { return j.Due }
func times(j line.Job) []line.Time { return j.Times }
func whole(j line.Job) line.Job    { return j }
