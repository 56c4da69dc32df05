package scenarios

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/scenarios/internal/document"
)

// Load reads a scenario file, a benchmark file (FILE#2 for its second instance, FILE#car1 for one by its name), the folder
// of a ROADEF 2005 instance, example:NAME or taillard:ta001.
func Load(name string) (*Scenario, error) { return fromDocument(load(name, true)) }

// LoadLine is [Load] for jobs that will come from elsewhere. It neither needs nor reads the scenario's own.
func LoadLine(name string) (*Scenario, error) { return fromDocument(load(name, false)) }

// Parse reads a scenario from memory. The name appears in messages, and its folder is that of demand.file.
func Parse(name string, data []byte) (*Scenario, error) {
	return fromDocument(document.Parse(name, data, "", true))
}

func load(name string, withJobs bool) (*document.Scenario, error) {
	if example, ok := strings.CutPrefix(name, "example:"); ok {
		data, err := Example(example)
		if err != nil {
			return nil, err
		}
		return document.Parse(name, data, "", withJobs)
	}
	if instance, ok := strings.CutPrefix(name, "taillard:"); ok {
		return document.Taillard(name, instance, withJobs)
	}
	if info, err := os.Stat(name); err == nil && info.IsDir() {
		return document.Folder(name, withJobs)
	}
	data, err := input.ReadFile(name)
	instance := ""
	if at := strings.LastIndexByte(name, '#'); err != nil && at > 0 {
		// The sign may as well be part of a mistyped name, which the message should then show whole.
		if info, missing := os.Stat(name[:at]); missing == nil && !info.IsDir() {
			name, instance = name[:at], name[at+1:]
			data, err = input.ReadFile(name)
		}
	}
	if _, missing := os.Stat(name); errors.Is(missing, fs.ErrNotExist) && slices.Contains(Examples(), name) {
		return nil, input.Errorf("%s: there is no such file; for the example of that name, write example:%[1]s", name)
	}
	if err != nil {
		return nil, err
	}
	s, err := document.Parse(name, data, instance, withJobs)
	if err == nil {
		s.Files = append(s.Files, name)
	}
	return s, err
}
