package report

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func randomText(random *rand.Rand, most int) string {
	pieces := []string{"a", "weld", " ", " ", "塗装", "é", "+", "'", `\`, "-", "12 h 5 min", "3 ± 1", "🚗"}
	var text strings.Builder
	for range 1 + random.IntN(most) {
		text.WriteString(pieces[random.IntN(len(pieces))])
	}
	return text.String()
}

func TestWrapLosesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		text, width := randomText(random, 80), 2+random.IntN(80)
		lines := Wrap(text, width, "  ")
		if slices.Max(mapped(lines, columns)) > width || strings.ReplaceAll(strings.Join(lines, ""), " ", "") != strings.ReplaceAll(text, " ", "") {
			t.Fatalf("%q in %d columns gives %q", text, width, lines)
		}
	}
	if got, want := Wrap("it takes 22 h 55 min in all", 16, ""), []string{"it takes", "22 h 55 min in", "all"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTablesFitAndKeepTheirFigures(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		table, width := &Table{Words: random.IntN(4), Rows: make([][]string, 3)}, 80+random.IntN(40)
		var figures []string
		for k := range table.Words + 1 + random.IntN(15) {
			table.Header = append(table.Header, randomText(random, 30))
			for at := range table.Rows {
				cell := randomText(random, 60)
				if k >= table.Words {
					cell = fmt.Sprint(random.IntN(1e9), " ± ", random.IntN(1e4))
					figures = append(figures, cell)
				}
				table.Rows[at] = append(table.Rows[at], cell)
			}
		}
		lines := slices.Concat(table.fit(width)...)
		text := strings.Join(lines, "\n")
		if slices.Max(mapped(lines, columns)) > width || slices.ContainsFunc(figures, func(cell string) bool { return !strings.Contains(text, cell) }) {
			t.Fatalf("in %d columns, a line is too long or a figure is broken:\n%s", width, text)
		}
	}
}

func TestAShellReadsAWrappedCommandAsTheSame(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	random := rand.New(rand.NewPCG(3, 3))
	var script, want []string
	for range 200 {
		words := []string{randomText(random, 70), "--policy", randomText(random, 20), strings.Repeat("x", 1+random.IntN(100))}
		script, want = append(script, WrapCommand(`printf '%s\n' `+strings.Join(mapped(words, ShellWord), " "), 40)...), append(want, words...)
	}
	if widest := slices.Max(mapped(script, columns)); widest > 40 {
		t.Errorf("a line has %d columns", widest)
	}
	shell := exec.CommandContext(t.Context(), "sh")
	shell.Stdin = strings.NewReader(strings.Join(script, "\n"))
	if got, err := shell.Output(); err != nil || string(got) != strings.Join(want, "\n")+"\n" {
		t.Errorf("the shell read other words (%v):\n%s", err, got)
	}
}
