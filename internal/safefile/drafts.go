package safefile

import (
	"crypto/rand"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// draftList holds the temporary files that are not yet in place.
type draftList struct {
	sync.Mutex
	open map[*os.File]bool
}

var drafts = draftList{open: map[*os.File]bool{}}

func (d *draftList) create(folder string, mode fs.FileMode) (*os.File, error) {
	d.Lock()
	defer d.Unlock()
	file, err := os.OpenFile(filepath.Join(folder, ".linesim-"+rand.Text()[:10]+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err == nil {
		d.open[file] = true
	}
	return file, err
}

// finish takes a file off the list and hands its name to last. It does nothing for one that is not on the list.
func (d *draftList) finish(file *os.File, last func(name string) error) error {
	d.Lock()
	defer d.Unlock()
	if !d.open[file] {
		return nil
	}
	delete(d.open, file)
	return last(file.Name())
}

// Abandon removes all unfinished files, for a process that is about to end without running its deferred calls.
// Whoever begins or finishes a file after that waits for the end.
func Abandon() {
	drafts.Lock()
	for file := range drafts.open {
		_ = file.Close() // Windows removes no open file.
		_ = os.Remove(file.Name())
	}
}
