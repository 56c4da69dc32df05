package scenarios

import (
	"strings"

	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/line"
)

// spellings points out the names in a demand that are valid, but change its figures if they are slips.
type spellings struct {
	defaults *defaults
	note     func(format string, args ...any)
	// seen holds attribute and value. first maps them, folded, to the value as it was first written.
	seen  map[[2]string]bool
	first map[[2]string]string
	told  int
}

const (
	// A stream may have new names without end, and other notes must still find room.
	mostSpellings, mostSpellingNotes = 2000, 5
	longestSpelling                  = 100
)

func (sp *spellings) check(job *line.Job) {
	if len(sp.seen) >= mostSpellings || sp.told >= mostSpellingNotes {
		return
	}
	d := sp.defaults
	if sp.isNew("model", job.Model) {
		if len(d.order) > 0 && d.models[job.Model] == nil {
			sp.tell("the model %q is not under models, so its jobs get no defaults from there; %s", job.Model, spell.Hint(job.Model, d.someModels()))
		} else if d.byModel {
			sp.compare("model", job.Model)
		}
	}
	for _, attribute := range d.attributes {
		if value := job.Attributes[attribute]; sp.isNew(attribute, value) {
			sp.compare(attribute, value)
		}
	}
}

func (sp *spellings) isNew(attribute, value string) bool {
	if value == "" || len(value) > longestSpelling || sp.seen[[2]string{attribute, value}] {
		return false
	}
	if sp.seen == nil {
		sp.seen, sp.first = map[[2]string]bool{}, map[[2]string]string{}
	}
	// The value may be part of its row's text, which it would keep in memory.
	sp.seen[[2]string{attribute, strings.Clone(value)}] = true
	return true
}

func (sp *spellings) compare(attribute, value string) {
	key := [2]string{attribute, strings.Clone(strings.Join(strings.Fields(strings.ToLower(value)), ""))}
	if other, found := sp.first[key]; found {
		sp.tell("%s: %q and %q count as two values, with a setup between them; if they are one, write it one way", attribute, other, value)
	} else {
		sp.first[key] = strings.Clone(value)
	}
}

func (sp *spellings) tell(format string, args ...any) {
	sp.told++
	sp.note(format, args...)
}
