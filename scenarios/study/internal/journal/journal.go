// Package journal keeps the finished parts of a study in a folder.
//
// study.json says which study it is. Each process appends to a file of its own, so shards need
// no locks, not even on a network drive. A record is one line with a checksum; a line that
// fails it counts as never written.
package journal

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/safefile"
)

const (
	formatVersion = 1
	headerName    = "study.json"
	recordsPrefix = "records-"
)

type header struct {
	Version int               `json:"version"`
	Study   map[string]string `json:"study"`
}

type record struct {
	Key   string          `json:"key"`
	Sum   uint32          `json:"sum"`
	Value json.RawMessage `json:"value"`
}

// Journal is an open folder. Its methods are safe for concurrent use, other than Refresh.
type Journal struct {
	folder string
	// study is part of every checksum, so records that were copied from another study never count.
	study   uint32
	records map[string]json.RawMessage
	read    map[string]int64 // how far each file has been read

	mutex sync.Mutex
	own   *os.File
}

// Open begins a journal or goes on with one. The study lists everything that its records depend on.
func Open(folder string, study map[string]string) (*Journal, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, input.Errorf("%s: cannot be used as a journal (%v); name a folder that you may write to", folder, err)
	}
	name := filepath.Join(folder, headerName)
	data, err := os.ReadFile(name)
	if errors.Is(err, fs.ErrNotExist) {
		if err = begin(name, study); err == nil {
			data, err = os.ReadFile(name)
		}
	}
	if err != nil {
		return nil, err
	}
	var stored header
	if err := json.Unmarshal(data, &stored); err != nil || stored.Version < 1 {
		return nil, input.Errorf("%s: this is not the header of a journal; name another folder", name)
	}
	if stored.Version > formatVersion {
		return nil, input.Errorf("%s: the journal has format version %d, and this linesim reads up to %d; use a newer linesim", name, stored.Version, formatVersion)
	}
	if changes := differences(stored.Study, study); changes != nil {
		return nil, input.Errorf("%s: the journal is of a different study: %s; undo that, or name another folder", folder, strings.Join(changes, ", "))
	}
	j := &Journal{folder: folder, study: crc32.ChecksumIEEE(fmt.Append(nil, study)), records: map[string]json.RawMessage{}, read: map[string]int64{}}
	return j, j.Refresh()
}

// begin lets the first of several processes write the header.
func begin(name string, study map[string]string) error {
	data, err := json.MarshalIndent(header{formatVersion, study}, "", "  ")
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

func differences(before, now map[string]string) (changes []string) {
	const most = 6
	all := maps.Clone(now)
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
			changes = append(changes, key+" changed")
		default:
			changes = append(changes, fmt.Sprintf("%s was %s and is now %s", key, show(before[key]), show(now[key])))
		}
	}
	return changes
}

// Refresh reads what other processes have added.
func (j *Journal) Refresh() error {
	files, err := os.ReadDir(j.folder)
	for _, f := range files {
		if strings.HasPrefix(f.Name(), recordsPrefix) && err == nil {
			err = j.readFile(filepath.Join(j.folder, f.Name()))
		}
	}
	return err
}

func (j *Journal) readFile(name string) error {
	f, err := os.Open(name)
	if err != nil {
		return err
	}
	defer func() { _ = f.Close() }()
	if _, err := f.Seek(j.read[name], io.SeekStart); err != nil {
		return err
	}
	for lines := bufio.NewReader(f); ; {
		text, err := lines.ReadBytes('\n')
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		j.read[name] += int64(len(text))
		var r record
		if json.Unmarshal(text, &r) == nil && r.Sum == j.sum(r) && j.records[r.Key] == nil {
			j.records[r.Key] = r.Value
		}
	}
}

func (j *Journal) sum(r record) uint32 {
	return crc32.Update(j.study, crc32.IEEETable, bytes.Join([][]byte{[]byte(r.Key), r.Value}, []byte{0}))
}

// Get fills value from the record with this key, and reports whether there is one.
func (j *Journal) Get(key string, value any) bool {
	return j.records[key] != nil && json.Unmarshal(j.records[key], value) == nil
}

// Put appends a record.
func (j *Journal) Put(key string, value any) (err error) {
	r := record{Key: key}
	if r.Value, err = json.Marshal(value); err != nil {
		return err
	}
	r.Sum = j.sum(r)
	j.mutex.Lock()
	defer j.mutex.Unlock()
	if j.own == nil {
		j.own, err = os.OpenFile(filepath.Join(j.folder, recordsPrefix+strings.ToLower(rand.Text()[:12])+".jsonl"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if err == nil {
		err = json.NewEncoder(j.own).Encode(r)
	}
	return j.explain(err)
}

// Close makes sure that the records are on the disk.
func (j *Journal) Close() error {
	if j.own == nil {
		return nil
	}
	return j.explain(errors.Join(j.own.Sync(), j.own.Close()))
}

func (j *Journal) explain(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the journal %s cannot be written (%w); make room, and the same command goes on from its last whole record", j.folder, err)
}
