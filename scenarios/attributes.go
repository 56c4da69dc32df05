package scenarios

import (
	"encoding/binary"
	"maps"
	"strings"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/table"
)

// withAttribute leaves the map, which may be a model's, as it is.
func withAttribute(attributes map[string]string, key, value string) map[string]string {
	changed := make(map[string]string, len(attributes)+1)
	maps.Copy(changed, attributes)
	changed[key] = value
	return changed
}

// setAttribute copies the map only for a job's first attribute, which own records.
func setAttribute(job *line.Job, key, value string, own *bool) {
	if *own {
		job.Attributes[key] = value
		return
	}
	job.Attributes, *own = withAttribute(job.Attributes, key, value), true
}

// attributeSets lets rows with the same attributes share one map, which is larger than all else in a job.
type attributeSets struct {
	known map[string]map[string]string
	bytes int
	key   []byte
}

// of returns the model's attributes with the filled cells laid over them.
func (a *attributeSets) of(m *model, columns []table.Column, cells []string) map[string]string {
	if len(cells) == 0 {
		return m.attributes
	}
	a.key = a.key[:0]
	for _, text := range cells {
		a.key = append(binary.AppendUvarint(a.key, uint64(len(text))), text...)
	}
	a.key = append(a.key, m.name...)
	if set, found := a.known[string(a.key)]; found {
		return set
	}
	job, own := line.Job{Attributes: m.attributes}, false
	for k, text := range cells {
		if text != "" {
			// The cell is part of its row's text, which it would keep in memory.
			setAttribute(&job, columns[k].Name, strings.Clone(text), &own)
		}
	}
	// A stream may have new values without end.
	const mostBytes, perSet, perAttribute = 4 << 20, 400, 64
	if a.known == nil || a.bytes > mostBytes {
		a.known, a.bytes = map[string]map[string]string{}, 0
	}
	a.known[string(a.key)] = job.Attributes
	a.bytes += perSet + perAttribute*len(cells) + 2*len(a.key)
	return job.Attributes
}
