package journal

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/safefile"
)

const (
	headerName = "study.json"
	// formatVersion is the highest that can be read. Version 2 differs from 1 only in having a revision above 1, or a procedure.
	// Readers of version 1 know neither, so the version is what keeps them from adding their runs.
	formatVersion = 2
)

// Study is everything that the records of a journal depend on.
type Study struct {
	// Facts seed the checksums, so a stored study must never gain one.
	Facts    map[string]string `json:"study"`
	Revision Revision          `json:"revision"`
	// Order holds the order of keys where that changes the draws. Older headers lack it.
	Order map[string]string `json:"order,omitempty"`
	// Procedure numbers the ways in which releases choose a study's runs. The first is 0.
	// A journal keeps its own, so that it is never left with runs that nothing asks for.
	Procedure int `json:"procedure,omitempty"`
}

// Revision says how runs are computed. See package revision.
type Revision struct {
	Simulation int `json:"simulation"`
	// Search is 0 in a study that does not depend on the searches.
	Search int `json:"search,omitempty"`
}

func (r Revision) isFirst() bool { return r.Simulation <= 1 && r.Search <= 1 }

type header struct {
	Version int `json:"version"`
	Study
}

// checksumSeed keeps records that were copied from another study or revision from counting.
func (s Study) checksumSeed() uint32 {
	text := fmt.Append(nil, s.Facts)
	if !s.Revision.isFirst() {
		text = fmt.Appendf(text, " revision %d %d", s.Revision.Simulation, s.Revision.Search)
	}
	return crc32.ChecksumIEEE(text)
}

// openHeader returns the study that the folder holds, which is this one if the folder is new. Only the revision and the procedure may differ.
func openHeader(folder string, study Study) (Study, error) {
	name := filepath.Join(folder, headerName)
	data, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		if err = writeHeader(name, study); err == nil {
			data, err = os.ReadFile(name)
		}
	}
	if err != nil {
		return Study{}, err
	}
	var stored header
	if err := json.Unmarshal(data, &stored); err != nil || stored.Version < 1 {
		return Study{}, input.Errorf("%s: this is not the header of a journal; name another folder", name)
	}
	if stored.Version > formatVersion {
		return Study{}, input.Errorf("%s: the journal has format version %d, and this linesim reads up to %d; use a newer linesim", name, stored.Version, formatVersion)
	}
	changes := differences(stored.Facts, study.Facts, "")
	if changes == nil && stored.Order != nil {
		changes = differences(stored.Order, study.Order, "the order of ")
	}
	if changes != nil {
		return Study{}, input.Errorf("%s: the journal is of a different study: %s; undo that, or name another folder", folder, strings.Join(changes, ", "))
	}
	if stored.Procedure > study.Procedure {
		return Study{}, input.Errorf("%s: a later release chose the runs of this journal; use a newer linesim, or name another folder", name)
	}
	return stored.Study, nil
}

// writeHeader lets the first of several processes write the header.
func writeHeader(name string, study Study) error {
	h := header{formatVersion, study}
	if study.Revision.isFirst() && study.Procedure == 0 {
		h.Version = 1
	}
	data, err := json.MarshalIndent(h, "", "  ")
	if err != nil {
		return err
	}
	draft := name + "." + rand.Text()
	if err := safefile.WriteBytes(draft, append(data, '\n')); err != nil {
		return err
	}
	if err := os.Link(draft, name); err != nil && !errors.Is(err, fs.ErrExist) {
		// Some file systems have no links.
		return os.Rename(draft, name)
	}
	return os.Remove(draft)
}

func differences(before, now map[string]string, prefix string) (changes []string) {
	const most = 6
	all := map[string]string{}
	maps.Copy(all, now)
	maps.Copy(all, before)
	show := func(value string) string {
		if value == "" {
			return "not set"
		}
		return value
	}
	for _, key := range slices.Sorted(maps.Keys(all)) {
		switch {
		case before[key] == now[key]:
		case len(changes) == most:
			return append(changes, "and more")
		case strings.HasPrefix(all[key], digestMark):
			changes = append(changes, prefix+key+" changed")
		default:
			changes = append(changes, fmt.Sprintf("%s%s was %s and is now %s", prefix, key, show(before[key]), show(now[key])))
		}
	}
	return changes
}
