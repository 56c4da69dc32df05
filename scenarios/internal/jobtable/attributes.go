package jobtable

import (
	"encoding/binary"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/linesim/linesim/line"
	"github.com/linesim/linesim/scenarios/internal/models"
	"github.com/linesim/linesim/scenarios/internal/table"
)

// attributeSets lets rows with the same attributes share one map, which is larger than all else in a job.
type attributeSets struct {
	known map[string]map[string]string
	bytes int
	key   []byte
}

// of returns the attributes that a job has from its model, with the filled cells laid over them.
func (a *attributeSets) of(catalog *models.Catalog, base *line.Job, columns []table.Column, cells []string) map[string]string {
	if len(cells) == 0 {
		return base.Attributes
	}
	a.key = a.key[:0]
	for _, text := range cells {
		a.key = append(binary.AppendUvarint(a.key, uint64(len(text))), text...)
	}
	if catalog.Has(base.Model) {
		a.key = append(a.key, base.Model...)
	}
	if set, found := a.known[string(a.key)]; found {
		return set
	}
	job, own := line.Job{Attributes: base.Attributes}, false
	for k, text := range cells {
		if text != "" {
			// The cell is part of its row's text, which it would keep in memory.
			models.SetAttribute(&job, columns[k].Name, strings.Clone(norm.NFC.String(text)), &own)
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
