package models

import (
	"strings"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
)

// SpellCheck points out the names in a demand that are valid, but change its figures if they are typos.
type SpellCheck struct {
	catalog *Catalog
	note    func(format string, args ...any)
	// seen holds the values of the model, and then those of each attribute. count is that of all.
	seen  []map[string]bool
	count int
	// first maps attribute and folded value to the value as it was first written.
	first    map[[2]string]string
	warnings int
}

const (
	// A stream may have new names without end, and other notes must still find room.
	mostSpellings, mostSpellingNotes = 2000, 5
	longestSpelling                  = 100
)

// NewSpellCheck returns a check for one list of jobs, which gives its warnings to note.
func (c *Catalog) NewSpellCheck(note func(format string, args ...any)) *SpellCheck {
	return &SpellCheck{catalog: c, note: note, first: map[[2]string]string{}}
}

// Check compares the job's model and attributes with the catalog and with the jobs before it.
func (sp *SpellCheck) Check(job *line.Job) {
	if sp.count >= mostSpellings || sp.warnings >= mostSpellingNotes {
		return
	}
	c := sp.catalog
	if sp.isNew(0, job.Model) {
		if len(c.names) > 0 && !c.Has(job.Model) {
			sp.warn("the model %q is not under models, so its jobs get no defaults from there; %s", job.Model, spell.Hint(job.Model, c.someNames()))
		} else if c.Uses("model") {
			sp.compare("model", job.Model)
		}
	}
	for k, attribute := range c.attributes {
		if value := job.Attributes[attribute]; sp.isNew(1+k, value) {
			sp.compare(attribute, value)
		}
	}
}

func (sp *SpellCheck) isNew(at int, value string) bool {
	if value == "" || len(value) > longestSpelling || at < len(sp.seen) && sp.seen[at][value] {
		return false
	}
	for len(sp.seen) <= at {
		sp.seen = append(sp.seen, map[string]bool{})
	}
	// The value may be part of its row's text, which it would keep in memory.
	sp.seen[at][strings.Clone(value)] = true
	sp.count++
	return true
}

func (sp *SpellCheck) compare(attribute, value string) {
	key, effect := [2]string{attribute, strings.Clone(folded(value))}, ", with a setup between them"
	if !sp.catalog.setupBy[attribute] {
		key[1], effect = strings.Clone(meaning(value)), " in spacing rules"
	}
	if other, found := sp.first[key]; found {
		sp.warn("%s: %q and %q count as two values%s; if they are one, write it one way", attribute, other, value, effect)
	} else {
		sp.first[key] = strings.Clone(value)
	}
}

func folded(value string) string { return strings.Join(strings.Fields(strings.ToLower(value)), "") }

func (sp *SpellCheck) warn(format string, args ...any) {
	sp.warnings++
	sp.note(format, args...)
}
