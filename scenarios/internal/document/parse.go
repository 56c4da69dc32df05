package document

import (
	"bytes"
	"path/filepath"
	"unicode/utf8"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios/internal/benchfile"
)

// Parse reads the text of a scenario file or a benchmark file. The instance is a number or a name, or empty if none was asked for.
func Parse(name string, data []byte, instance string, withJobs bool) (*Scenario, error) {
	text := input.Decode(data)
	if benchfile.Recognizes(text) {
		return parseBenchmark(name, text, instance, withJobs)
	}
	if instance != "" {
		return nil, input.Errorf("%s: only benchmark files hold several instances; remove #%s", name, instance)
	}
	if benchfile.IsPartOfRenaultDay(name) {
		return nil, input.Errorf("%s: this is one file of a ROADEF 2005 instance; name its folder, %s", name, filepath.Dir(name))
	}
	root, err := tree.Parse(name, text)
	if err != nil {
		return nil, err
	}
	if root.Kind != tree.Map {
		return nil, input.Errorf("%s:1: this is neither a scenario nor a benchmark file; a scenario has keys such as stations and demand, and linesim init writes one", name)
	}
	composeAccents(root)
	s, err := Decode(name, root, withJobs)
	// UTF-16 has zero bytes.
	if err == nil && !utf8.Valid(data) && bytes.IndexByte(data, 0) < 0 {
		s.note("%s: text that is not UTF-8 is read as Windows-1252; if names look wrong, save the file as UTF-8", name)
	}
	return s, err
}
