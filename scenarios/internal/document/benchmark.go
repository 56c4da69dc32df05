package document

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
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

func parseBenchmark(name string, text []byte, asked string, withJobs bool) (*Scenario, error) {
	entries, err := benchfile.List(name, text)
	if err != nil {
		return nil, err
	}
	number, err := chooseInstance(name, entries, cmp.Or(asked, "1"))
	if err != nil {
		return nil, err
	}
	entry, title := entries[number-1], filepath.Base(name)
	instance, err := entry.Read()
	if err != nil {
		return nil, err
	}
	if len(entries) > 1 {
		title += fmt.Sprint("#", number)
	}
	if entry.Name != "" {
		title += " (" + entry.Name + ")"
	}
	s, err := Decode(name, instance.Document(title).Named(name), withJobs)
	if err == nil && asked == "" && len(entries) > 1 {
		s.note("%s has %d instances, and this is the first; %[1]s#2 is the second", name, len(entries))
	}
	return s, err
}

// chooseInstance returns the number, from 1, of the instance that is asked for by its number or its name.
func chooseInstance(file string, entries []benchfile.Entry, asked string) (int, error) {
	number, notNumber := strconv.Atoi(asked)
	if notNumber == nil && number >= 1 && number <= len(entries) {
		return number, nil
	}
	var names []string
	for _, entry := range entries {
		if entry.Name != "" {
			names = append(names, entry.Name)
		}
	}
	if at := slices.Index(names, spell.Keyword(asked, names...)); at >= 0 {
		return at + 1, nil
	}
	if notNumber != nil && names != nil {
		return 0, input.Errorf("%s: no instance is named %q; %s", file, asked, spell.Hint(asked, names))
	}
	return 0, input.Errorf("%s: the file has %d instances; choose from #1 to #%[2]d", file, len(entries))
}
