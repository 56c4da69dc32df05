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
	"os"
	"path/filepath"
	"strings"
	"sync"

	"github.com/linesim/linesim/internal/input"
)

const recordsPrefix = "records-"

type record struct {
	Key   string          `json:"key"`
	Sum   uint32          `json:"sum"`
	Value json.RawMessage `json:"value"`
	// Order is a digest of Study.Order. It stands outside the checksum, so that releases which know no order read the record too.
	Order string `json:"order,omitempty"`
}

// Journal is an open folder. Its methods are safe for concurrent use, other than Refresh.
type Journal struct {
	folder  string
	stored  Study
	seed    uint32
	order   string
	records map[string]record
	read    map[string]int64 // how far each file has been read

	mutex sync.Mutex
	own   *os.File
}

// Open begins a journal or goes on with one. It refuses that of another study. One of another
// revision opens, and the caller must then not add to it.
func Open(folder string, study Study) (*Journal, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, input.Errorf("%s: cannot be used as a journal (%v); name a folder that you may write to", folder, err)
	}
	stored, err := openHeader(folder, study)
	if err != nil {
		return nil, err
	}
	j := &Journal{folder: folder, stored: stored, seed: stored.checksumSeed(), records: map[string]record{}, read: map[string]int64{}}
	if len(study.Order) > 0 {
		j.order = Digest(func(w io.Writer) { _, _ = fmt.Fprint(w, study.Order) })
	}
	return j, j.Refresh()
}

// Revision returns that of the records. A header that names none is of revision 1.
func (j *Journal) Revision() Revision {
	return Revision{max(1, j.stored.Revision.Simulation), max(1, j.stored.Revision.Search)}
}

// Procedure returns that by which the runs were chosen.
func (j *Journal) Procedure() int { return j.stored.Procedure }

// LacksOrder reports that the study depends on an order of keys, and that a record does not say which it had.
func (j *Journal) LacksOrder(key string) bool { return j.order != "" && j.records[key].Order == "" }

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
		if json.Unmarshal(text, &r) == nil && r.Sum == j.sum(r) && (r.Order == "" || r.Order == j.order) && j.records[r.Key].Value == nil {
			j.records[r.Key] = r
		}
	}
}

func (j *Journal) sum(r record) uint32 {
	return crc32.Update(j.seed, crc32.IEEETable, bytes.Join([][]byte{[]byte(r.Key), r.Value}, []byte{0}))
}

// Get fills value from the record with this key, and reports whether there is one.
func (j *Journal) Get(key string, value any) bool {
	return j.records[key].Value != nil && json.Unmarshal(j.records[key].Value, value) == nil
}

// Put appends a record.
func (j *Journal) Put(key string, value any) (err error) {
	r := record{Key: key, Order: j.order}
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
