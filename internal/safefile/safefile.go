// Package safefile writes files whole or not at all, on every system that linesim is built for.
package safefile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// File collects output beside its destination, which it replaces on Commit.
type File struct {
	*bufio.Writer
	name, target string
	file         *os.File
	direct       bool
}

// Create begins a file. A device or a pipe cannot be replaced, and is written directly.
func Create(name string) (*File, error) {
	f := &File{name: name, target: name}
	info, err := os.Stat(name)
	if f.direct = err == nil && !info.Mode().IsRegular(); f.direct {
		f.file, err = os.OpenFile(name, os.O_WRONLY, 0)
	} else {
		if resolved, err := filepath.EvalSymlinks(name); err == nil {
			f.target = resolved
		}
		mode := fs.FileMode(0o666)
		if info != nil {
			mode = info.Mode().Perm()
		}
		f.file, err = os.OpenFile(filepath.Join(filepath.Dir(f.target), ".linesim-"+rand.Text()[:10]+".tmp"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	}
	if err != nil {
		return nil, f.explain(err)
	}
	f.Writer = bufio.NewWriterSize(f.file, 1<<16)
	return f, nil
}

// Commit puts the file in place. After an error, any older file is as it was.
func (f *File) Commit() error {
	defer f.Discard()
	err := f.Flush()
	if err == nil && !f.direct {
		err = f.file.Sync()
	}
	if err == nil {
		err = f.file.Close()
	}
	if err == nil && !f.direct {
		err = os.Rename(f.file.Name(), f.target)
	}
	return f.explain(err)
}

// Discard drops what was not committed. It does nothing after Commit, or on nil.
func (f *File) Discard() {
	if f == nil {
		return
	}
	_ = f.file.Close()
	if !f.direct {
		_ = os.Remove(f.file.Name())
	}
}

func (f *File) explain(err error) error {
	if err == nil {
		return nil
	}
	// The temporary name would only confuse.
	var path *fs.PathError
	if errors.As(err, &path) {
		err = path.Err
	}
	return fmt.Errorf("%s: cannot be written (%w); check the folder, its permissions and its free space", f.name, err)
}

// Write makes a file from what fill writes.
func Write(name string, fill func(io.Writer) error) error {
	f, err := Create(name)
	if err != nil {
		return err
	}
	defer f.Discard()
	if err := fill(f); err != nil {
		return f.explain(err)
	}
	return f.Commit()
}

// WriteBytes makes a file from data.
func WriteBytes(name string, data []byte) error {
	return Write(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
