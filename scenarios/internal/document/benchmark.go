package document

import (
	"fmt"
	"os"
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

// Folder reads the only benchmark that is distributed as a folder, an instance of the ROADEF 2005 challenge.
func Folder(name string, withJobs bool) (*Scenario, error) {
	if _, err := os.Stat(filepath.Join(name, benchfile.RenaultCars)); err != nil {
		return nil, input.Errorf("%s: this is a folder, and has no %s as a ROADEF 2005 instance does; name a scenario file, or the folder of one instance", name, benchfile.RenaultCars)
	}
	day, err := benchfile.ReadRenaultDay(name)
	if err != nil {
		return nil, err
	}
	whole, _ := filepath.Abs(name) // It only gives "." a title.
	doc := day.Document(filepath.Base(whole)).Named(name)
	if !withJobs {
		// The day before belongs to the instance's cars, and not to a stream of others.
		doc.Get("demand").Set("already_built", nil)
	}
	s, err := Decode(name, doc, withJobs)
	if err == nil {
		s.Files = day.Files
	}
	return s, err
}

func parseBenchmark(name string, text []byte, instance int, withJobs bool) (*Scenario, error) {
	instances, err := benchfile.Read(name, text)
	if err != nil {
		return nil, err
	}
	if instance > len(instances) {
		return nil, input.Errorf("%s: the file has %d instances; choose from #1 to #%[2]d", name, len(instances))
	}
	title := filepath.Base(name)
	if len(instances) > 1 {
		title += fmt.Sprint("#", max(1, instance))
	}
	s, err := Decode(name, instances[max(1, instance)-1].Document(title).Named(name), withJobs)
	if err == nil && instance == 0 && len(instances) > 1 {
		s.note("%s has %d instances, and this is the first; %[1]s#2 is the second", name, len(instances))
	}
	return s, err
}
