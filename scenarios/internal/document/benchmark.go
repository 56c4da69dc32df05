package document

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/taillard"
	"github.com/linesim/linesim/scenarios/internal/benchfile"
)

// Taillard returns an instance such as ta001. The name appears in messages.
func Taillard(name, instance string, withJobs bool) (*Scenario, error) {
	number, err := strconv.Atoi(strings.TrimPrefix(instance, "ta"))
	if err != nil || number < 1 || number > taillard.Count {
		return nil, input.Errorf("%s: there is no such instance; use taillard:ta001 to taillard:ta%d", name, taillard.Count)
	}
	return Decode(name, benchfile.Shop{Times: taillard.Times(number)}.Document(instance).Named(name), withJobs)
}

func parseBenchmark(name string, text []byte, instance int, withJobs bool) (*Scenario, error) {
	shops, err := benchfile.Read(name, text)
	if err != nil {
		return nil, err
	}
	if instance > len(shops) {
		return nil, input.Errorf("%s: the file has %d instances; choose from #1 to #%[2]d", name, len(shops))
	}
	title := filepath.Base(name)
	if len(shops) > 1 {
		title += fmt.Sprint("#", max(1, instance))
	}
	s, err := Decode(name, shops[max(1, instance)-1].Document(title).Named(name), withJobs)
	if err == nil && instance == 0 && len(shops) > 1 {
		s.note("%s has %d instances, and this is the first; %[1]s#2 is the second", name, len(shops))
	}
	return s, err
}
