package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/mattn/go-runewidth"
)

const allRules = "fifo,overflow,spt,edd,least-setup,restore,level"

// awkwardLines writes a line whose names are long and wide, and one of 100 stations with 500 places.
func awkwardLines(t *testing.T) (folder string) {
	t.Helper()
	long, wide := strings.Repeat("a-very-long-name-", 6), strings.Repeat("塗装ライン", 10)
	files := map[string]string{
		"names.yaml": fmt.Sprintf(`name: %[1]s %[2]s
time_unit: min
stations:
  - {name: %[1]s, time: 3, failures: {between: 300, repair: 10}}
  - {name: %[2]s, time: 4, machines: 2, setup: {time: 5, cost: 1000000}, spacing: [{by: model, value: %[2]s, at_most: 1, in: 2}]}
  - {name: last, time: 1}
buffers: [{name: %[2]s%[1]s, after: %[1]s, lanes: [2, 2]}]
models: [{name: %[1]s}, {name: %[2]s}]
demand: {mode: dynamic, lookahead: 3, generate: {count: 40}}
objective: {makespan: 1, setup_cost: 1, violations: 1}
`, long, wide),
		"orders.csv": "model," + wide + "\n" + long + ",1\n" + wide + ",2\n",
		"long.yaml":  "stations:\n",
	}
	for k := range 100 {
		files["long.yaml"] += fmt.Sprintf("  - {name: s%d, time: %d, setup: {time: 1}}\n", k, k%7)
	}
	files["long.yaml"] += "buffers: [{name: store, after: s1, places: 500, inline: true}]\nmodels: [{name: a}, {name: b}]\ndemand: {mode: dynamic, generate: {count: 40}}\n"
	folder = t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// printed returns the lines that a call writes to standard output and to standard error. Only the calls that name "nothing" may fail.
func printed(t *testing.T, folder, columns, call string) (stdout, stderr []string) {
	t.Helper()
	var messages strings.Builder
	command := exec.CommandContext(t.Context(), "linesim", strings.Fields(call)...)
	command.Dir, command.Stderr, command.Env = folder, &messages, []string{"HOME=" + folder, "COLUMNS=" + columns, "LINESIM_EFFORT=20"}
	out, err := command.Output()
	if (err != nil) != strings.Contains(call, "nothing") {
		t.Fatalf("linesim %s: %v\n%s", call, err, &messages)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n"), strings.Split(strings.TrimSpace(messages.String()), "\n")
}

func widest(lines []string) (most int, text string) {
	for _, row := range lines {
		if width := runewidth.StringWidth(row); width > most {
			most, text = width, row
		}
	}
	return most, text
}

func TestTextFitsTheTerminal(t *testing.T) {
	t.Parallel()
	folder := awkwardLines(t)
	calls := []string{"--help", "completion bash --help", "run names.yaml --policy nothing"}
	for _, command := range []string{"run", "replay", "stress", "invest", "check", "init", "generate"} {
		calls = append(calls, command+" --help")
	}
	for _, call := range []string{
		"run example:car-plant --policy fifo,sealing=least-setup+audit=level", "run taillard:ta001", "run long.yaml --policy fifo,least-setup",
		"run names.yaml --policy " + allRules + ",fifo+" + strings.Repeat("a-very-long-name-", 6) + "=restore",
		"replay names.yaml orders.csv --hindsight", "check names.yaml", "check long.yaml", "check example:car-plant",
		"stress names.yaml --replications 2 --sweep failures=2 --policy " + allRules,
		"invest example:invest --policy least-setup", "invest names.yaml --policy least-setup --replications 2",
	} {
		calls = append(calls, call, call+" --details")
	}
	for _, call := range calls {
		stdout, stderr := printed(t, folder, "80", call)
		if width, text := widest(append(stdout, stderr...)); width > 80 {
			t.Errorf("linesim %s has a line of %d columns: %s", call, width, text)
		}
	}
}

func TestWidthFollowsColumns(t *testing.T) {
	t.Parallel()
	folder := awkwardLines(t)
	for columns, want := range map[string]int{"": 80, "wide": 80, "-3": 80, "60": 60, "140": 140} {
		stdout, _ := printed(t, folder, columns, "run names.yaml --details --policy "+allRules)
		if width, text := widest(stdout); width > want || width < want-10 {
			t.Errorf("with COLUMNS=%s the widest line has %d columns: %s", columns, width, text)
		}
	}
	if _, stderr := printed(t, folder, "", "run names.yaml --policy nothing"); len(stderr) != 1 {
		t.Errorf("a message for a log was wrapped: %q", stderr)
	}
}

func TestRunFitsAScreenAndAHalf(t *testing.T) {
	t.Parallel()
	const mostLines = 40
	folder := awkwardLines(t)
	for _, call := range []string{
		"run example:car-plant --policy fifo,sealing=least-setup+audit=level", "run example:paint-shop", "run taillard:ta001",
		"run example:paint-shop --policy fifo,spt,edd,auto", "run example:paint-shop --policy auto,ga," + allRules,
		"run example:car-plant --policy " + allRules, "run long.yaml --policy fifo,least-setup",
	} {
		if stdout, _ := printed(t, folder, "", call); len(stdout) > mostLines {
			t.Errorf("linesim %s has %d lines:\n%s", call, len(stdout), strings.Join(stdout, "\n"))
		}
	}
}
