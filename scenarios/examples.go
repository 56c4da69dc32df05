package scenarios

import (
	"embed"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
)

//go:embed examples/*.yaml
var examples embed.FS

// Examples lists the names that follow "example:".
func Examples() (names []string) {
	files, _ := examples.ReadDir("examples") // The folder is compiled in.
	for _, f := range files {
		names = append(names, strings.TrimSuffix(f.Name(), ".yaml"))
	}
	return names
}

// Example returns the commented text of an embedded example.
func Example(name string) ([]byte, error) {
	if !slices.Contains(Examples(), name) {
		return nil, input.Errorf("example:%s: there is no such example; %s", name, spell.Hint(name, Examples()))
	}
	return examples.ReadFile("examples/" + name + ".yaml")
}
